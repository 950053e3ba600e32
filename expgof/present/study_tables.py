"""The results of studies as tables for people: titles for specs, and shares as percentages."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from expgof.core.display import number, plural
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.results import Result
from expgof.null.munir import munir_surface
from expgof.null.surfaces import Surface
from expgof.present.titles import ESTIMATOR_TITLES, alternative_title, test_title
from expgof.statistics import parse_spec
from expgof.studies.own_alternatives import HazardTable
from expgof.studies.power import ranking
from expgof.studies.presets import PRESETS, summary_of

AVERAGED, CALIBRATED = "Chosen γ, averaged", "Chosen γ, calibrated"


def _percent(share: float, digits: int = 0) -> str:
    return f"{100 * share:.{digits}f}%"


def preset_summary(name: str) -> Note:
    return summary_of(PRESETS[name])


def power_headline(table: pd.DataFrame) -> str:
    """Tests share the lead where their mean powers are within two standard errors of the difference. That error is
    rough: it takes all cells as independent, though the tests and the levels share their samples."""
    order = ranking(table).set_index("test")
    means = order.mean_power
    if len(order) == 1:
        return f"{test_title(order.index[0])} has a power of {means.iloc[0]:.0%}, on average over the study."
    errors = table.groupby("test").std_error.apply(lambda each: np.linalg.norm(each) / len(each))[order.index]
    best, *level = map(test_title, order.index[means.iloc[0] - means <= 2 * np.hypot(errors, errors.iloc[0])])
    over = " over all sizes" * (table.n.nunique() > 1)  # the heat map under it shows one
    sentence = f"Most powerful on average{over}: {best} ({means.iloc[0]:.0%})"
    if level:
        sentence += f", too close to call with {level[0] if len(level) == 1 else plural(len(level), 'other test')}"
    safest, behind = str(order.worst_shortfall.idxmin()), plural(round(100 * order.worst_shortfall.min()), "point")
    return f"{sentence}. Safest here: {test_title(safest)}, at most {behind} behind the best."


def ranking_table(table: pd.DataFrame) -> pd.DataFrame:
    order = ranking(table)
    behind = [
        f"{plural(round(100 * shortfall), 'point')}, against {alternative_title(against)}"
        if shortfall > 0.005
        else "Never behind"
        for shortfall, against in zip(order.worst_shortfall, order.worst_against, strict=True)
    ]
    columns = {"Test": order.test.map(test_title), "Mean power": order.mean_power.map(_percent)}
    return pd.DataFrame({**columns, "Furthest behind the best test": behind})


def gaps_table(table: pd.DataFrame, most: int = 8) -> pd.DataFrame:
    """The cells of a preset's table that are furthest from the published power."""
    rows = table.loc[(table.power - table.published).abs().dropna().nlargest(most).index]
    columns = {
        "Test": rows.test.map(test_title),
        "Alternative": rows.alternative.map(alternative_title),
        "n": rows.n,
        **({"Level": rows.alpha.map(_percent)} if table.alpha.nunique() > 1 else {}),
        **({"Beyond age": rows.threshold.map("{:.2f}".format)} if rows.threshold.notna().any() else {}),
        "Published": rows.published.map(_percent),
        "Here": rows.power.map(_percent),
    }
    return pd.DataFrame(columns)


def allison_layout(versions: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Tables 2 and 3 of Allison et al. (2017), with a row for each alternative in each version of the figures."""
    rows = []
    for name in next(iter(versions.values())).alternative.unique():
        for i, (version, table) in enumerate(versions.items()):
            own = table[table.alternative == name]
            fixed, (tuned,) = own.dropna(subset="parameter"), own[own.parameter.isna()].to_dict("records")
            row = {"Alternative": "" if i else alternative_title(name), "Figures": version}
            for value, power, chosen in zip(fixed.parameter, fixed.power, fixed.chosen, strict=True):
                row[f"γ\u00a0=\u00a0{value:g}"] = f"{100 * power:.0f}\u00a0({100 * chosen:.0f})"
            row[AVERAGED] = f"{100 * tuned['power']:.0f}"
            rows.append(row | ({CALIBRATED: f"{100 * tuned['calibrated']:.0f}"} if "calibrated" in tuned else {}))
    return pd.DataFrame(rows).fillna("")


def hazards_table(table: HazardTable) -> pd.DataFrame:
    rows = table.to_frame()
    columns = {"From the age": rows.age.map("{:,.6g}".format), "Hazard": rows.hazard.map(number)}
    return pd.DataFrame({**columns, "Share that reaches the age": rows.surviving.map(_percent)})


def held_out_table(table: pd.DataFrame) -> pd.DataFrame:
    sizes = {title: table[name].map(lambda share: _percent(share, 1)) for name, title in ESTIMATOR_TITLES.items()}
    return pd.DataFrame({"T": table.n.map("{:,}".format), **sizes})


def munirs_terms(surface: Surface) -> dict[str, str]:
    """His coefficients for the same test and level. Empty where he has none."""
    try:
        return munir_surface(parse_spec(surface.test).name, surface.alpha).terms()
    except DataError:
        return {}


def coefficient_table(surfaces: Mapping[str, Surface]) -> pd.DataFrame:
    """Each term's coefficient and standard error, with one column an estimator, and one for Munir's."""
    columns = {ESTIMATOR_TITLES[name]: surface.terms() for name, surface in surfaces.items()}
    if his := munirs_terms(next(iter(surfaces.values()))):
        columns["Munir (2025), on T from 5"] = his
    return pd.DataFrame(columns).reset_index(names="Term")


def range_summary(table: pd.DataFrame) -> pd.DataFrame:
    """For each range, the least and greatest true size inside it, below it and above it."""
    where = np.where(table.inside, "inside", np.where(table.n < table.low, "below", "above"))
    extremes = table.assign(where=where).groupby(["low", "high", "where"], sort=False)["size"]
    return extremes.agg(least="min", greatest="max").reset_index()


def ranges_table(table: pd.DataFrame) -> pd.DataFrame:
    """For each fitted range, the span of true sizes at smaller T, inside it and at larger T."""
    places = {"below": "True size at smaller T", "inside": "Inside the range", "above": "At larger T"}
    rows: dict[str, dict[str, str]] = {}
    for found in range_summary(table).to_dict("records"):
        row = rows.setdefault(f"{found['low']:,} to {found['high']:,}", dict.fromkeys(places.values(), ""))
        row[places[found["where"]]] = f"{_percent(found['least'], 1)} to {_percent(found['greatest'], 1)}"
    return pd.DataFrame([{"Fitted on T from": name, **row} for name, row in rows.items()])


def critical_headline(own: Result, data: str) -> Note:
    region = own.critical_text.replace(">", "above").replace("<", "below")
    facts = {"n": own.n, "alpha": own.alpha, "statistic": own.statistic_text, "data": data, "reject": own.reject}
    return Note("critical_headline", title=test_title(own.test), region=region, **facts)


def critical_caption(test: str) -> str:
    where = {
        "upper": "its statistic falls above the line",
        "lower": "its statistic falls below the line",
        "absolute": "its statistic, without its sign, falls above the line",
        "both": "its statistic falls outside the pair of lines",
    }
    return f"A sample is rejected when {where[parse_spec(test).tail]} for its size and your level."


def tuning_sentences(table: pd.DataFrame, symbol: str) -> list[str]:
    """From ``tuning_power``. Values whose power is within two standard errors of the highest are named with it."""
    sentences = []
    for name, rows in table.groupby("alternative", sort=False):
        best = rows.iloc[rows.power.argmax()]
        near = rows.parameter[rows.power >= best.power - 2 * best.std_error]
        others = f" (the range {near.min():g} to {near.max():g} does about as well)" if len(near) > 1 else ""
        sentences.append(
            f"Against {alternative_title(str(name))}, the best {symbol} is {best.parameter:g}{others}, with a power "
            f"of {best.power:.0%}. Choosing honestly from each sample gives {best.auto_power:.0%}."
        )
    return sentences
