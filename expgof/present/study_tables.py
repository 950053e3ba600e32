"""The results of studies as tables for people: titles for specs, and shares as percentages."""

import pandas as pd

from expgof.present.titles import ESTIMATOR_TITLES, alternative_title, test_title
from expgof.studies.power import ranking
from expgof.studies.surface_ranges import range_summary

AVERAGED, CALIBRATED = "Chosen γ, averaged", "Chosen γ, calibrated"


def _percent(share: float, digits: int = 0) -> str:
    return f"{100 * share:.{digits}f}%"


def ranking_table(table: pd.DataFrame) -> pd.DataFrame:
    order = ranking(table)
    behind = [
        f"{100 * shortfall:.0f} points, against {alternative_title(against)}" if shortfall >= 0.005 else "Never behind"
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


def allison_table(versions: dict[str, pd.DataFrame]) -> pd.DataFrame:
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


def held_out_table(table: pd.DataFrame) -> pd.DataFrame:
    sizes = {title: table[name].map(lambda share: _percent(share, 1)) for name, title in ESTIMATOR_TITLES.items()}
    return pd.DataFrame({"T": table.n.map("{:,}".format), **sizes})


def ranges_table(table: pd.DataFrame) -> pd.DataFrame:
    """For each fitted range, the span of true sizes at smaller T, inside it and at larger T."""
    places = {"below": "True size at smaller T", "inside": "Inside the range", "above": "At larger T"}
    rows: dict[str, dict[str, str]] = {}
    for found in range_summary(table).to_dict("records"):
        row = rows.setdefault(f"{found['low']:,} to {found['high']:,}", dict.fromkeys(places.values(), ""))
        row[places[found["where"]]] = f"{_percent(found['least'], 1)} to {_percent(found['greatest'], 1)}"
    return pd.DataFrame([{"Fitted on T from": name, **row} for name, row in rows.items()])
