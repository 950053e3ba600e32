"""Power: which test suits a problem, and how much data it needs."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from expgof import DataError, Note, Settings, figures, power, preset_power, sample_size, size_and_power
from expgof.api.menus import PRESET_TITLES
from expgof.core.checks import check_size
from expgof.core.display import percent
from expgof.present.code import command_line
from expgof.present.study_tables import gaps_table, power_headline, preset_summary, ranking_table
from expgof.present.titles import alternative_title
from expgof.statistics import COMBINED
from expgof.ui import charts, controls, text
from expgof.ui.downloads import table_download
from expgof.ui.frame import chart, fragment, page, text_table
from expgof.ui.own_alternative import more_options, own_alternative
from expgof.ui.picker import BY_FAMILY, pick_alternative, pick_alternatives, pick_tests, test_label
from expgof.ui.studies import draw_a_sample, run_each, run_on_workers, run_study, show_alternatives


def show_table(table: pd.DataFrame, name: str) -> None:
    st.success(text.plain(power_headline(table)), icon=":material/bolt:")
    show_cases(table, ranking_table(table), name)


@fragment
def show_cases(table: pd.DataFrame, order: pd.DataFrame, name: str) -> None:
    """Its controls rerun this alone."""
    sizes = sorted(table.n.unique().tolist())
    with st.container(horizontal=True):
        n = controls.choice(
            "Power in % at the sample size",
            f"{name}_at",
            sizes,
            sizes[len(sizes) // 2],
            widget=st.segmented_control,
            required=True,
            wrap=True,
        )
        for column, label, words in (("alpha", "Level", percent), ("threshold", "Beyond the age", "{:.2f}".format)):
            if column in table and len(values := table[column].dropna().unique().tolist()) > 1:
                shown = controls.choice(label, f"{name}_{column}", values, values[0], format_func=words, width=200)
                table = table[table[column] == shown]
    charts.wide_chart(figures.power_heatmap(table[table.n == n]), f"{name}_map")
    st.caption(text.said(Note("heat_map_caption", error=table.std_error[table.n == n].max())))
    left, right = st.columns(2) if len(sizes) > 1 else (None, st.container())
    if left:
        alternatives = table.alternative.unique().tolist()
        first = next((name for name in alternatives if name != "exponential"), alternatives[0])
        with left:
            against = controls.choice(
                "Power curves against", f"{name}_curve", alternatives, first, format_func=alternative_title
            )
            curves = figures.power_curves(table[table.alternative == against])
            chart(curves, key=f"{name} curves", caption="Bars are two standard errors.")
    with right:
        st.markdown("**Ranking, over the whole study**")
        text_table(order)


def size_word(word: str) -> int:
    if not word.strip().isdecimal():
        raise DataError.of("not_a_size", given=word)
    return check_size(int(word))


def choose_recording() -> dict[str, Any]:
    st.caption(
        "Times are in units of the alternative's scale: 63% of Weibull lives end by the age 1. An alternative of "
        "your own keeps its own unit. Leave a box at 0 for none."
    )
    boxes = {
        "censor_at": ("The study stops at the age", "Units that outlive it are censored."),
        "dropout": ("Mean time until a unit drops out", "Units also leave the study at random."),
        "resolution": ("Failures are recorded to a step of", "To the nearest step, and the analysis is told so."),
    }
    with st.container(horizontal=True):
        return {
            name: controls.number(label, f"plan_{name}", 0.0, 0.0, step=0.1, format="%g", help=hint) or None
            for name, (label, hint) in boxes.items()
        }


def own_study(settings: Settings) -> None:
    tests = pick_tests("power_tests", [COMBINED, "ks", "ad", "za", "gini"], 50, with_verdict=True)
    left, right = st.columns([5, 2])
    with left:
        alternatives = pick_alternatives("alternatives", ["weibull:1.5", "gamma:0.7", "lognormal:0.8", "bathtub:0.5,3"])
    with right:
        offered = ["10", "20", "30", "50", "75", "100", "200", "500", "1000"]
        sizes = controls.open_choices(
            "Sample sizes", "n", offered, ["10", "20", "50", "100"], size_word, help="Pick or type."
        )
    with more_options("Your own alternative, censoring, rounding and precision"):
        own, recording = own_alternative(settings), choose_recording()
        with st.container(horizontal=True):
            hint = "2,000 give about ±2 points; 10,000 give ±1."
            count = controls.number("Samples for each case", "cases", 2_000, 100, 10_000_000, step=1_000, help=hint)
            hint = "0 for whole lives."
            age = controls.number("Residual life beyond the age", "beyond", 0.0, 0.0, step=0.1, help=hint)
    design: dict[str, Any] = {"tests": tests, "alternatives": [*own, *alternatives]}
    design |= {
        "n": [size_word(word) for word in sizes],
        "alpha": settings.alpha,
        "n_resamples": count,
        "threshold": age or None,
        "seed": settings.seed,
        **recording,
    }
    table = run_on_workers("study", partial(power, **design), None if own else command_line("power", **design))
    if table is not None:
        show_table(table, "study")
        table_download(table, "power", latex=True)
    if alternatives or own:
        st.subheader("The alternatives", anchor=False)
        show_alternatives(alternatives, own)


def at_every_level(settings: Settings) -> None:
    tests = pick_tests("level_tests", [COMBINED, "ks", "ad", "gini"], 30, with_verdict=True)
    left, middle, right = st.columns([2, 1, 1])
    with left:
        against = pick_alternative("Alternative", "level_against", "weibull:1.5")
    with middle:
        n = controls.number("Sample size", "level_n", 30, 5, 1_000_000, step=10, help="Values in each sample.")
    with right:
        hint = "Under the exponential, and again under the alternative."
        count = controls.number("Samples", "level_cases", 10_000, 100, 10_000_000, step=5_000, help=hint)
    with st.expander("Censoring and rounding"):
        recording = choose_recording()
    design: dict[str, Any] = {"tests": tests, "alternatives": against, "n": n, "n_resamples": count, **recording}
    if (outcome := run_study("levels", partial(size_and_power, **design, seed=settings.seed))) is None:
        return
    show_levels(outcome[1])


@fragment
def show_levels(table: pd.DataFrame) -> None:
    """Its control reruns this alone."""
    plots = st.container()
    largest = controls.choice("Show levels up to", "level_most", [0.1, 0.2, 1.0], 1.0, format_func=percent, width=200)
    left, right = plots.columns(2)
    with left:
        drawn = figures.pvalue_discrepancy_plot(table, largest)
        chart(drawn, "P-value discrepancy", text.said(Note("discrepancy_caption")))
    with right:
        title = f"Size and power against {alternative_title(table.alternative[0])}"
        chart(figures.size_power_plot(table, largest), title, text.said(Note("size_power_caption")))
    table_download(table, "size-and-power")


def against_print(table: pd.DataFrame) -> None:
    printed = table.dropna(subset="published")
    close = ((printed.power - printed.published).abs() <= 0.03).mean()
    rest = len(table) - len(printed)
    st.subheader("Published beside recomputed", anchor=False)
    st.markdown(
        f"Of {len(printed):,} published powers, **{close:.0%}** are within 3 points of those recomputed here."
        + (f" The other {rest:,} cases have no printed figure that can be trusted." if rest else "")
    )
    left, right = charts.tiles(2)
    with left:
        chart(figures.published_plot(table), key="published")
    with right:
        st.markdown("**The largest differences**")
        text_table(gaps_table(table))


def paper_study(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        hint = "Each has its own tests, alternatives, sizes and levels."
        name = controls.choice(
            "Study", "preset", list(PRESET_TITLES), "smuts", format_func=PRESET_TITLES.get, help=hint
        )
    with right:
        hint = "2,000 give about ±2 points."
        count = controls.number("Samples for each case", "preset_cases", 2_000, 100, 1_000_000, step=1_000, help=hint)
    st.caption(text.said(preset_summary(name)))
    design: dict[str, Any] = {"preset": name, "n_resamples": count, "seed": settings.seed}
    table = run_on_workers(f"preset {name}", partial(preset_power, **design), command_line("power", **design))
    if table is not None:
        show_table(table, "preset")
        if table.published.notna().any():
            against_print(table)
        table_download(table, f"power-{name}", latex=True)


def needed(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        hint = "The test that you will run on the data."
        test = controls.choice("Test", "size_test", [COMBINED, *BY_FAMILY], COMBINED, format_func=test_label, help=hint)
    with right:
        targets, hint = [0.5, 0.7, 0.8, 0.9, 0.95, 0.99], "The chance of noticing the alternative, if it is true."
        target = controls.choice("Power to reach", "target", targets, 0.8, format_func=percent, help=hint)
    alternatives = pick_alternatives("size_against", ["weibull:1.5"])
    with more_options("Your own alternative, censoring and rounding"):
        own, recording = own_alternative(settings), choose_recording()
    design: dict[str, Any] = {"power": target, "alpha": settings.alpha, "seed": settings.seed, **recording}
    calls = [partial(sample_size, test=test, alternative=name, **design) for name in [*own, *alternatives]]
    for asked, n in run_each("needed", calls, "Search"):
        if isinstance(n, Note):
            st.warning(text.said(n))
        else:
            against = asked["alternative"]
            title = alternative_title(against) if isinstance(against, str) else against.label
            st.success(text.said(Note("units_needed", n=n, test=asked["test"], power=asked["power"], title=title)))
    if alternatives or own:
        show_alternatives(alternatives, own)


def main() -> None:
    with page("Power", "Power", "How often does each test notice that data are not exponential?") as settings:
        views: dict[str, Callable[[Settings], None]] = {
            "Your own study": own_study,
            "A paper's study": paper_study,
            "How many observations?": needed,
            "Size and power": at_every_level,
            "Draw a sample": lambda settings: draw_a_sample(),
        }
        views[controls.tabs("power_view", list(views))](settings)


if __name__ == "__main__":
    main()
