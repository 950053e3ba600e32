"""Tuning: what a test's parameter does, and the price of choosing it from the data."""

import streamlit as st

from expgof import figures
from expgof.core.display import percent, pvalue_text
from expgof.inference.running import run_seconds, run_tests
from expgof.inference.settings import Settings
from expgof.inference.tuning_curve import tuning_curve
from expgof.sample.prepare import Sample
from expgof.statistics import CATALOGUE, Parameter, parse_specs
from expgof.studies.tuning_power import tuning_power, tuning_power_seconds
from expgof.ui import controls, text, work
from expgof.ui.downloads import table_download
from expgof.ui.frame import chart, page
from expgof.ui.picker import BY_FAMILY, pick_alternatives, test_label
from expgof.ui.selection import Selection, choose_data


def bootstrap_rule(chosen: Selection, sample: Sample, test: str, settings: Settings) -> None:
    specs = parse_specs(f"{test}:bootstrap")
    seconds, signature = run_seconds(specs, sample, settings), (chosen.signature(), test, settings)
    label = "Honest p-value of the bootstrap rule"
    if outcome := work.run(
        "bootstrap", signature, seconds, lambda p: run_tests(specs, sample, settings, p), label, quick=0
    ):
        text.bullets(
            [
                *(f"By the bootstrap rule, {r.p_phrase}. {r.notes[-1]}" for r in outcome[0].values()),
                *map(str, outcome[1].values()),
            ]
        )


def on_the_data(chosen: Selection, test: str, parameter: Parameter, settings: Settings) -> None:
    sample, symbol = chosen.sample(settings), parameter.symbol
    seconds = run_seconds(parse_specs(f"{test}:auto"), sample, settings)
    command = chosen.command("test", settings, tests=[f"{test}:auto"])
    signature = chosen.signature(), test, settings
    curve = work.run("tuning", signature, seconds, lambda p: tuning_curve(sample, test, settings, p), command=command)
    if curve is None:
        return
    honest, rows = curve.honest, curve.table.set_index("parameter")
    decision = "rejected" if honest.reject else "not rejected"
    text.verdict(f"With {symbol} chosen honestly, the exponential is {decision} ({honest.p_phrase}).", honest.reject)
    grid = rows.index.tolist()
    value = controls.choice(
        f"{symbol}: {parameter.meaning}",
        f"{test}_at",
        grid,
        parameter.default(honest.n),
        widget=st.select_slider,
        format_func="{:g}".format,
        help="One simulation serves the whole grid, so the page redraws at once.",
    )
    with st.container(horizontal=True):
        fixed = pvalue_text(rows.pvalue[value], rows.pvalue_is_bound[value])
        st.metric(f"p at {symbol} = {value:g}", fixed, help="Valid if you fixed this value before seeing the data.")
        naive = pvalue_text(curve.naive_pvalue, honest.pvalue_is_bound)
        st.metric(f"Naive p at the best, {symbol} = {honest.parameter:g}", naive, help="Not a valid p-value.")
        st.metric("Honest p after choosing", honest.pvalue_text, help=f"What the spec {test}:auto gives.")
    st.markdown(
        f"Why they differ: the best of {len(grid)} tries is small by luck as well. Taken at face value, it would "
        f"reject **{curve.naive_size:.1%}** of true exponential samples at the {percent(settings.alpha)} level. "
        "The honest p-value lets every simulated sample pick its own best too, and ranks yours among them."
    )
    left, right = st.columns(2)
    with left:
        chart(figures.tuning_plot(curve, value), f"p-value against {symbol}")
    with right:
        if parameter.weight:
            chart(figures.weight_plot(test, value), "Weight function", "Grey lines are the rest of the grid.")
    if curve.bootstrap_choice is not None:
        with left if parameter.weight else right:
            caption = f"Allison and Santana's rule takes the {symbol} at which resamples of the data are rejected most."
            chart(figures.tuning_plot(curve, value, "bootstrap_power"), "Bootstrap power", caption)
        bootstrap_rule(chosen, sample, test, settings)


def against_alternatives(test: str, parameter: Parameter, settings: Settings) -> None:
    left, middle, right = st.columns([3, 1, 1])
    with left:
        alternatives = pick_alternatives("against", ["lognormal:1.5", "power:2", "extreme_value:1.5"])
    with middle:
        n = controls.number("Sample size", "size", 20, 5, 100_000)
    with right:
        count = controls.number(
            "Samples", "samples", 500, 100, 1_000_000, step=500, help="Drawn from each alternative."
        )
    table = work.run(
        "tuning power",
        (test, alternatives, n, count, settings),
        tuning_power_seconds(test, len(alternatives), n, count),
        lambda p: tuning_power(
            test, alternatives, n, alpha=settings.alpha, n_resamples=count, seed=settings.seed, progress=p
        ),
    )
    if table is None:
        return
    auto = ", ".join(
        f"{power:.0%} against {name}"
        for name, power in table.groupby("alternative", sort=False).auto_power.first().items()
    )
    st.markdown(text.plain(f"No one {parameter.symbol} is best for everything. {test}:auto has a power of {auto}."))
    left, right = st.columns(2)
    with left:
        chart(
            figures.tuning_power_plot(table, test), f"Power against {parameter.symbol}", "Bars are two standard errors."
        )
    if parameter.bootstrap:
        with right:
            chart(
                figures.tuning_power_plot(table, test, "chosen"),
                "The bootstrap rule's choices",
                "As in Tables 2 and 3 of Allison et al. (2017).",
            )
    table_download(table, "tuning-power")


def main() -> None:
    with page(
        "Tuning", "Tuning a test", "See what a test's parameter does, and what choosing it from the data costs."
    ) as settings:
        chosen = choose_data(folded=True)
        tunable = {name: parameter for name in BY_FAMILY if (parameter := CATALOGUE[name].parameter)}
        test = controls.choice(
            "Test",
            "test",
            list(tunable),
            "baringhaus_henze",
            format_func=test_label,
            help="The tests that have a parameter.",
        )
        if controls.tabs("tuning_view", ["On your data", "Power against the parameter"]) != "On your data":
            against_alternatives(test, tunable[test], settings)
        elif chosen:
            on_the_data(chosen, test, tunable[test], settings)


if __name__ == "__main__":
    main()
