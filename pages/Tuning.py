"""Tuning: what a test's parameter does, and the price of choosing it from the data."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from expgof import Settings, TuningCurve, allison_table, analyze, gof_test, tuning_curve, tuning_power
from expgof.api.menus import ALLISON_TABLES
from expgof.core.display import percent, pvalue_text
from expgof.core.notes import warnings_among
from expgof.figures import tuning as plots
from expgof.figures.frames import frames
from expgof.present.study_tables import AVERAGED, CALIBRATED, allison_layout, tuning_sentences
from expgof.statistics import CATALOGUE, Parameter, parse_spec
from expgof.ui import charts, controls, questions, text, work
from expgof.ui.downloads import result_downloads, table_download
from expgof.ui.frame import chart, fragment, page, text_table
from expgof.ui.picker import BY_FAMILY, pick_alternatives, test_label
from expgof.ui.selection import Selection, choose_data
from expgof.ui.studies import run_study

TUNABLE = {name: parameter for name in BY_FAMILY if (parameter := CATALOGUE[name].parameter)}


def pick_test() -> tuple[str, Parameter]:
    hint = "The tests that have a tuning parameter."
    test = controls.choice("Test", "test", list(TUNABLE), "baringhaus_henze", format_func=test_label, help=hint)
    return test, TUNABLE[test]


def pick_grid(test: str) -> tuple[float, ...] | None:
    hint = "Numbers with commas between them, such as 0.1, 1, 10. Leave it empty for the usual grid."
    setting = controls.Setting(f"{test}_grid", optional=True)
    words = controls.typed(f"Your own grid of {TUNABLE[test].symbol}", setting, placeholder="The usual grid", help=hint)
    return parse_spec(f"{test}:auto:{words}").grid if words else None


def chosen_by(rule: str, test: str, grid: tuple[float, ...] | None) -> str:
    return f"{test}:{rule}" + (f":{','.join(map(str, grid))}" if grid else "")


def slider_frames(curve: TuningCurve, test: str) -> dict[str, Any]:
    found, moving = curve.sweep.discrepancy, {"pvalue": plots.pvalue_traces}
    if found:
        moving["weight"] = plots.discrepancy_traces
    elif TUNABLE[test].weight:
        moving["weight"] = lambda curve, value: plots.weight_traces(test, value)
    if found and found.kind.integrated:
        moving["weighted"] = plots.weighted_traces
    return {key: frames([traces(curve, value) for value in curve.sweep.values]) for key, traces in moving.items()}


@fragment
def slider(curve: TuningCurve, test: str, chosen: Selection) -> float:
    """A move reruns this alone. The plots follow it in the browser."""
    parameter, label = TUNABLE[test], st.container()
    with charts.followed():
        value = controls.choice(
            parameter.symbol,
            f"{test}_at",
            curve.sweep.values,
            min(curve.sweep.values, key=lambda value: abs(value - parameter.default(curve.honest.n))),
            of=chosen.source if parameter.whole else None,
            widget=st.select_slider,
            format_func="{:g}".format,
            label_visibility="collapsed",
        )
    label.markdown(
        f"Drag {parameter.symbol}, which sets {parameter.meaning}. Had you fixed **{parameter.symbol} = {value:g}** "
        f"beforehand, you would get **{curve.sweep.at(value)[1]}**."
    )
    return value


def explore(curve: TuningCurve, test: str, value: float, keys: dict[str, str]) -> None:
    parameter, found = TUNABLE[test], curve.sweep.discrepancy
    symbol = parameter.symbol
    pictures = []
    if found:
        caption = f"Where the line leaves the band, your data are unusual for an exponential. {found.kind.reading}"
        pictures.append((plots.discrepancy_plot(curve, value), "The discrepancy and its weight", caption, "weight"))
    elif parameter.weight:
        caption = "The weight of the middle value. Grey lines are other values of the parameter."
        pictures.append((plots.weight_plot(test, value), "The weight", caption, "weight"))
    if found and found.kind.integrated:
        caption = "The blue area is the statistic. The test rejects when it is several times the area under the dashes."
        pictures.append((plots.weighted_plot(curve, value), "What the test adds up", caption, "weighted"))
    caption = f"The exponential is rejected at each {symbol} where the blue line is below the dashes."
    pictures.append((plots.tuning_plot(curve, value), f"The p-value against {symbol}", caption, "pvalue"))
    for tile, (drawn, title, caption, name) in zip(charts.tiles(len(pictures)), pictures, strict=True):
        with tile:
            chart(drawn, title, caption, keys[name])


def bootstrap_rule(curve: TuningCurve, test: str, chosen: Selection, settings: Settings) -> None:
    symbol, sample = TUNABLE[test].symbol, chosen.sample(settings)
    left, right = st.columns(2)
    with right:
        chart(plots.tuning_plot(curve, column="bootstrap_power"), "Bootstrap power")
    with left:
        st.markdown(
            f"**Allison and Santana's rule** resamples your data {settings.n_bootstrap:,} times, and takes the "
            f"{symbol} at which most resamples are rejected: here **{symbol} = {curve.bootstrap_choice:g}**. "
            "Its honest p-value repeats that whole choice on every simulated sample."
        )
        call = partial(
            gof_test,
            sample,
            test=chosen_by("bootstrap", test, parse_spec(curve.honest.test).grid),
            **settings.keywords(),
        )
        if result := work.run("bootstrap", work.task(call, chosen.signature()), "Find its honest p-value", quick=0):
            st.metric("Honest p-value of the bootstrap rule", result.pvalue_text)


def price_of_choosing(curve: TuningCurve, symbol: str) -> None:
    honest = curve.honest
    st.subheader(f"The price of choosing {symbol} from the data", anchor=False)
    with st.container(horizontal=True):
        naive = pvalue_text(curve.naive_pvalue, honest.pvalue_is_bound)
        st.metric(f"Smallest p, at {symbol} = {honest.parameter:g}", naive, help="Not a valid p-value.")
        st.metric("Honest p after choosing", honest.pvalue_text, help=f"In code, the test `{honest.test}`.")
    st.markdown(
        f"The best of {len(curve.table)} tries is small by luck as well. Taken at face value, it would reject "
        f"**{curve.naive_size:.1%}** of true exponential samples at the {percent(honest.alpha)} level. "
        "The honest p-value lets every simulated sample pick its own best too, and ranks yours among them."
    )


def on_the_data(settings: Settings) -> None:
    left, middle, right = st.columns([3, 2, 5])
    with left:
        test, parameter = pick_test()
    with middle:
        grid = pick_grid(test)
    with right:
        chosen = choose_data(folded=True, example="early_failures")[0]
    if chosen is None:
        return
    sample, tests = chosen.sample(settings), [chosen_by("auto", test, grid)]
    task = work.task(partial(tuning_curve, sample, test=test, grid=grid, **settings.keywords()), chosen.signature())
    curve, signature = work.run("tuning", task, command=chosen.command("test", settings, tests=tests)), task.signature
    if curve is None:
        return
    honest, symbol = curve.honest, parameter.symbol
    questions.warn(warnings_among([*chosen.data.notes, *sample.notes, *honest.notes]), chosen.source, sample)
    rejects = curve.sweep.pvalues <= settings.alpha
    matters = f"The answer depends on {symbol}. " if rejects.any() and not rejects.all() else ""
    decision = "rejected" if honest.reject else "not rejected"
    text.verdict(
        f"{matters}With {symbol} chosen honestly, the exponential is {decision} ({honest.p_phrase}).", honest.decision
    )
    if (value := slider(curve, test, chosen)) is None:
        return
    explore(curve, test, value, charts.follow(work.remember("frames", signature, lambda: slider_frames(curve, test))))
    price_of_choosing(curve, symbol)
    if curve.bootstrap_choice is not None:
        bootstrap_rule(curve, test, chosen, settings)
    analysis = work.remember("tuned analysis", signature, lambda: analyze(sample, tests, **settings.keywords()))
    result_downloads(analysis, chosen, tests=tests, **settings.keywords())


def show_tuning_power(table: pd.DataFrame, test: str, whose: str = "", caption: str = "") -> None:
    symbol, (left, right) = TUNABLE[test].symbol, st.columns(2)
    with left:
        chart(plots.tuning_power_plot(table, test), f"Power against {symbol}{whose}", caption)
    if TUNABLE[test].bootstrap:
        with right:
            title = f"How often the bootstrap rule picks each {symbol}{whose}"
            chart(plots.tuning_power_plot(table, test, "chosen"), title)


def against_alternatives(settings: Settings) -> None:
    left, right = st.columns([3, 2])
    with left:
        test, _ = pick_test()
    with right:
        grid = pick_grid(test)
    left, middle, right = st.columns([3, 1, 1])
    with left:
        alternatives = pick_alternatives("against", ["lognormal:1.5", "power:2", "extreme_value:1.5"])
    with middle:
        n = controls.number("Sample size", "size", 20, 5, 100_000, help="Values in each sample.")
    with right:
        count = controls.number("Samples", "samples", 500, 100, 1_000_000, step=500, help="From each alternative.")
    options: dict[str, Any] = {"alpha": settings.alpha, "n_resamples": count, "seed": settings.seed, "grid": grid}
    outcome = run_study("tuning power", partial(tuning_power, test=test, alternatives=alternatives, n=n, **options))
    if outcome is None:
        return
    test, table = outcome[0]["test"], outcome[1]
    show_tuning_power(
        table, test, caption="As in Figures 1 and 2 of Allison et al. (2017). Bars are two standard errors."
    )
    text.bullets(tuning_sentences(table, TUNABLE[test].symbol))
    table_download(table, "tuning-power", latex=True)


def allison(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        test = controls.choice(
            "Table of Allison et al. (2017)",
            "allison_test",
            list(ALLISON_TABLES),
            "henze_meintanis",
            format_func=lambda name: f"Table {ALLISON_TABLES[name]}: {test_label(name)}",
            help="Both are for samples of 20, at the 5% level.",
        )
    with right:
        count = controls.number(
            "Samples", "allison_samples", 5_000, 100, 1_000_000, step=1_000, help="They used 5,000."
        )
    task = work.task(partial(allison_table, test, n_resamples=count, seed=settings.seed))
    recomputed = work.run(f"allison {test}", task, "Recompute it", keep_last=True)
    published = allison_table(test, published=True)
    show_tuning_power(published.dropna(subset="parameter"), test, ", as published")
    st.markdown("Each cell is the power in %, and in brackets how often the bootstrap rule picks that γ.")
    text_table(allison_layout({"Published": published} | ({} if recomputed is None else {"Here": recomputed})))
    st.markdown(
        f"The paper's last column (“{AVERAGED}”) equals the fixed-γ powers, averaged by how often each γ is picked. "
        "A test on one sample does not attain that, because the choice and the test use the same data. "
        + ("Recompute the table to see" if recomputed is None else f"“{CALIBRATED}” is")
        + " the power of the rule when it is made to hold its 5% level."
    )
    if recomputed is not None:
        table_download(recomputed, f"allison-table-{ALLISON_TABLES[test]}", latex=True)


def main() -> None:
    lead = "See what a test's parameter does, and what choosing it from the data costs."
    with page("Tuning", "Tuning a test", lead) as settings:
        views = {
            "On your data": on_the_data,
            "Power against the parameter": against_alternatives,
            "Allison's tables": allison,
        }
        views[controls.tabs("tuning_view", list(views))](settings)


if __name__ == "__main__":
    main()
