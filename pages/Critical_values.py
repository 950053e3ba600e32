"""Critical values against the sample size T."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from contextlib import suppress
from functools import partial
from typing import Any, cast

import streamlit as st

from expgof import (
    DataError,
    Result,
    Sample,
    Settings,
    compare_estimators,
    critical_table,
    critical_value,
    estimate_seconds,
    figures,
    gof_test,
    surface_ranges,
    true_sizes,
)
from expgof.api.menus import ESTIMATORS, MUNIR_TESTS
from expgof.core.display import number, percent
from expgof.present.code import command_line
from expgof.present.study_tables import (
    coefficient_table,
    critical_caption,
    critical_headline,
    held_out_table,
    ranges_table,
)
from expgof.present.titles import ESTIMATOR_TITLES, test_title
from expgof.statistics import COMBINED, parse_spec
from expgof.studies.surface_ranges import parse_range
from expgof.ui import charts, controls, text, work
from expgof.ui.downloads import table_download
from expgof.ui.frame import LEVELS, chart, fragment, page, section, text_table
from expgof.ui.picker import BY_FAMILY, test_label
from expgof.ui.selection import Selection, choose_data
from expgof.ui.studies import run_study
from expgof.ui.upload import title_of

TESTS = [COMBINED, *BY_FAMILY]


def marks(sample: Sample, tests: list[str], settings: Settings) -> dict[str, Result]:
    """The visitor's own sample under each test that can run on it, and takes less than a second."""
    sample.check_testable(settings.alpha)
    found = {}
    for test in tests:
        call = partial(gof_test, sample, test, **settings.keywords())
        with suppress(DataError):
            if estimate_seconds(call) < 1:
                found[test] = call()
    return found


def show_curves(test: str, alphas: list[float], largest: int, own: Result | None, data: str) -> None:
    """With the visitor's sample, the null distribution at its size shows where a critical value comes from."""
    caption = critical_caption(test)
    drawn = figures.critical_value_plot(test, alphas, largest, own)
    if own is None or own.null is None:
        chart(drawn, test_title(test), caption)
        return
    st.info(text.said(critical_headline(own, data)), icon=":material/star:")
    left, right = charts.tiles([3, 2], test)
    with left:
        chart(drawn, test_title(test), caption)
    with right:
        caption = f"The critical value cuts off the most extreme {percent(own.alpha)} of exponential samples."
        chart(figures.null_plot(own), f"The statistic at T = {own.n:,}", caption, f"null {test}", height=400)


@fragment
def choose_curves(chosen: Selection | None, settings: Settings) -> None:
    """Its controls rerun this alone."""
    left, middle, right = st.columns([2, 2, 1])
    with left:
        tests = controls.choices(
            "Tests",
            "curves",
            TESTS,
            ["zk"],
            format_func=test_label,
            select_all=False,
            help="One plot each, at the default parameter.",
        )
    with middle:
        alphas = controls.choices(
            "Levels", "levels", LEVELS, [0.01, 0.05, 0.1], format_func=percent, help="One line each."
        )
    with right:
        hint = "The most used tests have tables to 2,000,000; the slowest, to 200."
        largest = controls.choice(
            "Largest T", "largest", [100, 5_000, 2_000_000], 5_000, format_func="{:,}".format, help=hint
        )
    own = {}
    if chosen:
        with section():
            sample = chosen.sample(settings)
            marked = tests if sample.events <= largest else []
            signature = chosen.signature(), marked, settings
            own = work.remember("marks", signature, lambda: marks(sample, marked, settings))
    if tests and alphas:
        for test in tests:
            with section():
                show_curves(test, sorted(alphas), largest, own.get(test), title_of(chosen.source) if chosen else "")
        table_download(critical_table(tests, alphas, largest=largest), "critical-values", latex=True)
    else:
        st.info("Choose at least one test and one level.")


def curves(settings: Settings) -> None:
    plots, chosen = st.container(), choose_data(folded=True)[0]
    with plots:
        choose_curves(chosen, settings)


def pick_test() -> str:
    return controls.choice("Test", "critical_test", TESTS, "zc", format_func=test_label, help="Type to search.")


def look_up(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        test = pick_test()
    with right:
        n = controls.number("Sample size T", "T", 50, 5, 10_000_000, help="The level is set in the sidebar.")
    options: dict[str, Any] = {name: getattr(settings, name) for name in ("alpha", "method", "n_resamples", "seed")}
    call = partial(critical_value, test=test, n=n, **options)
    found = run_study("look up", call, "Simulate it", command_line("critical", test, str(n), **options))
    if found is None:
        return
    asked, value = found
    test, n, alpha = asked["test"], asked["n"], asked["alpha"]
    digits = 5 if n <= 5_000 else 8
    with st.container(horizontal=True):
        if isinstance(value, tuple):
            st.metric("Rejects below", number(value[0], digits))
        absolute = " in absolute value" * (parse_spec(test).tail == "absolute")
        st.metric(f"Rejects above{absolute}", number(value[1] if isinstance(value, tuple) else value, digits))
        if test in MUNIR_TESTS:
            try:
                published = cast(float, critical_value(test, n, alpha, method="munir"))  # his tests have one tail
                st.metric("Munir (2025) gives", number(published, digits))
            except DataError:
                st.metric("Munir (2025) gives", "none", help="His values end at T = 4,500.")
    st.caption(f"{test_title(test)}, at the {percent(alpha)} level, for {n:,} exact values with the rate estimated.")
    largest = 5_000 if n <= 5_000 else 2_000_000
    chart(figures.critical_value_plot(test, [alpha], largest), "At other sample sizes")


def true_size(settings: Settings) -> None:
    left, middle, right = st.columns([2, 2, 1])
    with left:
        test = pick_test()
    with middle:
        offered = [10, 15, 25, 35, 50, 80, 150, 400, 1_100, 4_500, 10_000, 100_000]
        sizes = sorted(controls.choices("Sample sizes", "checked", offered, [10, 25, 35, 50, 150], help="To check."))
    with right:
        count = controls.number("Fresh samples", "fresh", 20_000, 1_000, 10_000_000, step=10_000, help="At each size.")
    call = partial(true_sizes, test, sizes, settings.alpha, n_resamples=count, seed=settings.seed)
    outcome = run_study("true size", call)
    if outcome and len(table := outcome[1]):
        caption = "How often each source's value rejects true exponential samples. Bars are two standard errors."
        chart(figures.size_plot(table, table.alpha[0]), f"True size of {test_title(table.test[0])}", caption)
        table_download(table, "true-sizes")


def refit(settings: Settings) -> None:
    st.markdown(
        "Munir (2025) fits $g_0 + g_1T^{-1/2} + g_2T^{-1} + g_3T^{-3/2} + g_4T^{-2}$ to simulated critical values by "
        "median regression. Repeat that for any test, beside least squares (OLS) and weighted least squares (GLS)."
    )
    left, right = st.columns([3, 1])
    with left:
        test = pick_test()
    with right:
        count = controls.number(
            "Samples at each size", "refit", 5_000, 1_000, 1_000_000, step=5_000, help="He used 20,000."
        )
    call = partial(compare_estimators, test, settings.alpha, n_resamples=count, seed=settings.seed)
    if outcome := run_study("refit", call, "Simulate and fit"):
        surfaces, held_out = outcome[1]
        chart(figures.surface_plot(surfaces), "Three fits to one simulation")
        st.markdown("**Coefficients, with their standard errors**")
        text_table(coefficient_table(surfaces))
        st.markdown("**True size at values of T that were not fitted**")
        text_table(held_out_table(held_out))
    else:
        chart(figures.critical_value_plot(test, [settings.alpha]), "The critical values that a surface should follow")


def by_range(settings: Settings) -> None:
    st.markdown(
        "Munir (2025) asks how the range of T that a surface is fitted on affects it. Fit one on each range, and see "
        "how often it rejects true exponential samples inside that range and outside."
    )
    first, left, middle, right = st.columns([4, 5, 3, 3])
    with first:
        test = pick_test()
    with left:
        offered = ["5-20", "5-100", "5-4500", "20-100", "20-500", "20-4500", "100-1000", "100-4500"]
        hint = "Pick one, or type your own, such as 10-300."
        ranges = controls.open_choices(
            "Ranges of T", "ranges", offered, ["5-20", "20-100", "20-500"], parse_range, help=hint
        )
    with middle:
        hint = "Munir used median regression."
        method = controls.choice(
            "Fitted by", "estimator", ESTIMATORS, "median", format_func=ESTIMATOR_TITLES.get, help=hint
        )
    with right:
        count = controls.number(
            "Samples at each T", "range_samples", 20_000, 1_000, 1_000_000, step=5_000, help="He used 20,000."
        )
    options: dict[str, Any] = {
        "alpha": settings.alpha,
        "n_resamples": count,
        "estimator": method,
        "seed": settings.seed,
    }
    call = partial(surface_ranges, test=test, ranges=ranges, **options)
    outcome = run_study("ranges", call, "Simulate and fit", command_line("surface-ranges", test, *ranges, **options))
    if outcome:
        asked, table = outcome
        test, alpha = asked["test"], asked["alpha"]
        caption = "Each line is solid inside its range and dotted outside. A good surface stays on the dashes."
        chart(figures.ranges_plot(table, alpha), f"True size of {test_title(test)}, at {percent(alpha)}", caption)
        text_table(ranges_table(table))
        table_download(table, "surface-ranges")


def main() -> None:
    with page("Critical values", "Critical values", "Where each test rejects, at any sample size T.") as settings:
        views = {
            "Curves": curves,
            "Look up one": look_up,
            "Check the true size": true_size,
            "Refit a surface": refit,
            "The range of T": by_range,
        }
        views[controls.tabs("critical_view", list(views))](settings)


if __name__ == "__main__":
    main()
