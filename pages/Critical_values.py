"""Critical values against the sample size T."""

import streamlit as st

from expgof import figures
from expgof.core.display import number, percent
from expgof.core.errors import DataError
from expgof.inference.nulls import seconds_needed
from expgof.inference.running import run_seconds, run_tests
from expgof.inference.settings import Settings
from expgof.inference.single import critical_value
from expgof.null import munir
from expgof.null.simulation import Plain
from expgof.present.code import command_line
from expgof.statistics import COMBINED, parse_spec, parse_specs
from expgof.studies.critical_curves import coefficient_table, compare_estimators, critical_table, refit_seconds
from expgof.studies.true_size import size_seconds, true_sizes
from expgof.ui import controls, work
from expgof.ui.downloads import table_download
from expgof.ui.frame import LEVELS, chart, page, section
from expgof.ui.picker import BY_FAMILY, test_label
from expgof.ui.selection import Selection, choose_data

TESTS = [COMBINED, *BY_FAMILY]


def curves(chosen: Selection | None, settings: Settings) -> None:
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
        alphas = controls.choices("Levels", "levels", LEVELS, [0.01, 0.05, 0.1], format_func=percent)
    with right:
        hint = "The most used tests have tables to 2,000,000; the slowest, to 200."
        largest = controls.choice(
            "Largest T", "largest", [100, 5_000, 2_000_000], 5_000, format_func="{:,}".format, help=hint
        )
    own = {}
    if chosen:
        with section():
            sample = chosen.sample(settings)
            specs = [
                spec
                for spec in parse_specs(tests)
                if run_seconds([spec], sample, settings) < 1 and len(sample.plain) <= largest
            ]
            own = work.remember(
                "marks", (chosen.signature(), specs, settings), lambda: run_tests(specs, sample, settings)[0]
            )
    for test in tests if alphas else []:
        caption = (
            "Rejects outside each pair of lines." if parse_spec(test).tail == "both" else "Rejects above the line."
        )
        chart(
            figures.critical_value_plot(test, sorted(alphas), largest, own.get(parse_spec(test))),
            test_label(test),
            caption,
        )
    if tests and alphas:
        table_download(critical_table(tests, alphas, largest), "critical-values")


def look_up(test: str, settings: Settings) -> None:
    n = controls.number("Sample size T", "T", 50, 5, 10_000_000, help="The level is set in the sidebar.", width=250)
    options = {
        "alpha": settings.alpha,
        "method": settings.method,
        "n_resamples": settings.n_resamples,
        "seed": settings.seed,
    }
    value = work.run(
        "look up",
        (test, n, settings),
        seconds_needed([parse_spec(test)], Plain(n), settings),
        lambda p: critical_value(
            test,
            n,
            settings.alpha,
            method=settings.method,
            n_resamples=settings.n_resamples,
            seed=settings.seed,
            progress=p,
        ),
        "Simulate it",
        command=command_line("critical", test, str(n), **options),
    )
    if value is None:
        return
    digits = 5 if n <= 5_000 else 8
    with st.container(horizontal=True):
        if isinstance(value, tuple):
            st.metric("Rejects below", number(value[0], digits))
        absolute = " in absolute value" * (parse_spec(test).tail == "absolute")
        st.metric(f"Rejects above{absolute}", number(value[1] if isinstance(value, tuple) else value, digits))
        if test in munir.TESTS:
            try:
                st.metric("Munir (2025) gives", number(munir.munir_critical_value(test, n, settings.alpha), digits))
            except DataError:
                st.metric("Munir (2025) gives", "none", help="His values end at T = 4,500.")
    st.caption(f"At the {percent(settings.alpha)} level, for exact, complete data with the rate estimated.")


def true_size(test: str, settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        offered = [10, 15, 25, 35, 50, 80, 150, 400, 1_100, 4_500, 10_000, 100_000]
        sizes = sorted(controls.choices("Sample sizes", "checked", offered, [10, 25, 35, 50, 150]))
    with right:
        count = controls.number("Fresh samples", "fresh", 20_000, 1_000, 10_000_000, step=10_000, help="At each size.")
    table = work.run(
        "true size",
        (test, sizes, count, settings),
        size_seconds(test, sizes, count),
        lambda p: true_sizes([test], sizes, [settings.alpha], n_resamples=count, seed=settings.seed, progress=p),
    )
    if table is not None and len(table):
        caption = "How often each source's value rejects true exponential samples. Bars are two standard errors."
        chart(figures.size_plot(table, settings.alpha), "True size", caption)
        table_download(table, "true-sizes")


def refit(test: str, settings: Settings) -> None:
    st.markdown(
        "Munir (2025) fits $g_0 + g_1T^{-1/2} + g_2T^{-1} + g_3T^{-3/2} + g_4T^{-2}$ by median regression. "
        "Repeat that for any test, beside OLS and GLS."
    )
    count = controls.number(
        "Samples at each size", "refit", 5_000, 1_000, 1_000_000, step=5_000, width=250, help="He used 20,000."
    )
    outcome = work.run(
        "refit",
        (test, count, settings),
        refit_seconds(test, count),
        lambda p: compare_estimators(test, settings.alpha, n_resamples=count, seed=settings.seed, progress=p),
        "Simulate and fit",
    )
    if outcome:
        surfaces, held_out = outcome
        chart(figures.surface_plot(surfaces), "Three fits to one simulation")
        left, right = st.columns([3, 2])
        left.markdown("**Coefficients**")
        left.dataframe(coefficient_table(surfaces))
        right.markdown("**True size at sizes that were not fitted**")
        right.dataframe(
            held_out,
            hide_index=True,
            column_config=dict.fromkeys(surfaces, st.column_config.NumberColumn(format="percent")),
        )


def main() -> None:
    with page("Critical values", "Critical values", "Where each test rejects, at any sample size T.") as settings:
        chosen = choose_data(folded=True)
        views = {"Look up one": look_up, "Check the true size": true_size, "Refit a surface": refit}
        view = controls.tabs("critical_view", ["Curves", *views])
        if view in views:
            views[view](controls.choice("Test", "critical_test", TESTS, "zc", format_func=test_label), settings)
        else:
            curves(chosen, settings)


if __name__ == "__main__":
    main()
