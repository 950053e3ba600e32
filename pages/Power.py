"""Power: which test suits a problem, and how much data it needs."""

from collections.abc import Callable
from concurrent.futures import Executor

import pandas as pd
import streamlit as st

from expgof import figures, sample_size
from expgof.core.checks import check_size
from expgof.core.display import duration, percent
from expgof.core.errors import DataError
from expgof.core.parallel import workers_for
from expgof.core.progress import Progress, stage
from expgof.inference.settings import Settings
from expgof.present.code import command_line
from expgof.statistics import COMBINED
from expgof.studies.alternatives import built_in
from expgof.studies.power import Study, ranking
from expgof.studies.presets import PRESETS
from expgof.studies.sample_size import search_seconds
from expgof.ui import controls, text, work
from expgof.ui.downloads import table_download
from expgof.ui.frame import chart, page
from expgof.ui.picker import BY_FAMILY, pick_alternatives, pick_tests, test_label

SHARE = st.column_config.NumberColumn(format="percent", step=0.001)


def run_study(
    name: str, command: str, seconds: float, study: Callable[[Executor | None, Progress], pd.DataFrame]
) -> pd.DataFrame | None:
    workers = workers_for(seconds)

    def compute(progress: Progress) -> pd.DataFrame:
        with work.study_executor(seconds) as executor:
            return study(executor, progress)

    if seconds <= work.QUICK_SECONDS:
        st.caption(f"Estimated time: about {duration(seconds)}, so it runs at once.")
    return work.run(
        name, command, seconds if workers == 1 else 2 + seconds / workers, compute, "Run the study", command=command
    )


def show_table(table: pd.DataFrame, name: str) -> None:
    order = ranking(table)
    best, safest = order.iloc[0], order.sort_values("worst_shortfall").iloc[0]
    st.success(
        text.plain(
            f"Most powerful on average: {best.test} ({best.mean_power:.0%}). Safest: {safest.test}, never more than "
            f"{100 * safest.worst_shortfall:.0f} points behind the best."
        ),
        icon=":material/bolt:",
    )
    with st.container(horizontal=True):
        for column, label in (("alpha", "Level"), ("threshold", "Threshold")):
            if column in table and len(values := table[column].dropna().unique().tolist()) > 1:
                table = table[table[column] == controls.choice(label, f"{name}_{column}", values, values[0], width=200)]
    sizes, alternatives = sorted(table.n.unique().tolist()), table.alternative.unique().tolist()
    wide = table.test.nunique() > 8 or len(sizes) == 1
    left, right = (st.container(), st.container()) if wide else st.columns(2)
    with left:
        n = controls.choice("Power in % at the sample size", f"{name}_at", sizes, sizes[len(sizes) // 2])
        chart(figures.power_heatmap(table[table.n == n]), key=f"{name} map")
    if len(sizes) > 1:
        with right:
            first = next((name for name in alternatives if name != "exponential"), alternatives[0])
            against = controls.choice("Power curves against", f"{name}_curve", alternatives, first)
            chart(
                figures.power_curves(table[table.alternative == against]),
                key=f"{name} curves",
                caption="Bars are two standard errors.",
            )
    order.columns = ["Test", "Mean power", "Worst shortfall from the best", "Which is against"]
    st.dataframe(order, hide_index=True, column_config=dict.fromkeys(order.columns[1:3], SHARE))


def size_word(word: str) -> int:
    if not word.strip().isdecimal():
        raise DataError(f'A sample size is a whole number, not "{word}".')
    return check_size(int(word))


def own_study(settings: Settings) -> None:
    tests = pick_tests("power_tests", [COMBINED, "ks", "ad", "za", "gini"], 50, with_verdict=True)
    left, right = st.columns([3, 2])
    with left:
        alternatives = pick_alternatives("alternatives", ["weibull:1.5", "gamma:0.7", "lognormal:0.8", "bathtub:0.5,3"])
    with right:
        offered = ["10", "20", "30", "50", "75", "100", "200", "500", "1000"]
        sizes = controls.open_choices(
            "Sample sizes", "n", offered, ["10", "20", "50", "100"], size_word, help="Pick or type."
        )
    with st.expander("Precision and residual life"), st.container(horizontal=True):
        count = controls.number(
            "Samples for each case",
            "cases",
            2_000,
            100,
            10_000_000,
            step=1_000,
            help="2,000 give about ±2 points; 10,000 give ±1.",
        )
        age = controls.number("Residual life beyond the age", "beyond", 0.0, 0.0, step=0.1, help="0 for whole lives.")
    if not (tests and alternatives and sizes):
        st.info("Pick at least one test, one alternative and one sample size.")
        return
    n, threshold = [size_word(word) for word in sizes], age or None
    study = Study.of(
        tests, alternatives, n, alpha=settings.alpha, n_resamples=count, threshold=threshold, seed=settings.seed
    )
    command = command_line(
        "power",
        tests=tests,
        alternatives=alternatives,
        n=n,
        alpha=settings.alpha,
        n_resamples=count,
        threshold=threshold,
        seed=settings.seed,
    )
    table = run_study("study", command, study.seconds(), lambda executor, progress: study.run(executor, None, progress))
    if table is not None:
        show_table(table, "study")
        table_download(table, "power")
    st.subheader("The alternatives", anchor=False)
    st.caption(
        text.plain("Hazards: " + "; ".join(f"{name} {built_in(name).hazard_shape}" for name in alternatives) + ".")
    )
    for place, what in zip(st.columns(2), ("density", "hazard"), strict=True):
        with place:
            chart(figures.alternatives_plot(alternatives[:12], what), what.capitalize())


def paper_study(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        name = controls.choice(
            "Study",
            "preset",
            list(PRESETS),
            "smuts",
            format_func=lambda key: PRESETS[key].title,
            help="Each has its own levels.",
        )
    with right:
        count = controls.number("Samples for each case", "preset_cases", 2_000, 100, 1_000_000, step=1_000)
    paper, seed = PRESETS[name], settings.seed
    seconds = work.remember(
        "preset time", (name, count), lambda: sum(study.seconds() for study in paper.studies(count))
    )
    command = command_line("power", preset=name, n_resamples=count, seed=seed)
    table = run_study(
        "preset", command, seconds, lambda executor, progress: paper.run(count, seed, executor, None, progress)
    )
    if table is None:
        return
    printed = table.dropna(subset="published")
    close = ((printed.power - printed.published).abs() <= 0.03).mean()
    st.markdown(f"Of {len(printed):,} published powers, **{close:.0%}** are within 3 points of those recomputed here.")
    left, right = st.columns(2)
    with left:
        chart(figures.published_plot(table), key="published")
    shown = printed.drop(columns="std_error").dropna(axis="columns", how="all").rename(columns={"power": "recomputed"})
    right.dataframe(shown, hide_index=True, column_config=dict.fromkeys(["recomputed", "published"], SHARE))
    show_table(table, "preset")
    table_download(table, f"power-{name}")


def needed(settings: Settings) -> None:
    left, right = st.columns([3, 1])
    with left:
        test = controls.choice("Test", "size_test", [COMBINED, *BY_FAMILY], COMBINED, format_func=test_label)
    with right:
        target = controls.choice("Power to reach", "target", [0.5, 0.7, 0.8, 0.9, 0.95, 0.99], 0.8, format_func=percent)
    alternatives = pick_alternatives("size_against", ["weibull:1.5"])

    def search(progress: Progress) -> list[str]:
        answers = []
        for i, name in enumerate(alternatives):
            step = stage(progress, i / len(alternatives), (i + 1) / len(alternatives))
            try:
                n = sample_size(test, name, power=target, alpha=settings.alpha, seed=settings.seed, progress=step)
                answers.append(f"About {n:,} observations give {test} a power of {percent(target)} against {name}.")
            except DataError as problem:
                answers.append(str(problem))
        return answers

    seconds = work.remember(
        "search time", (test, alternatives), lambda: sum(search_seconds(test, name) for name in alternatives)
    )
    for answer in work.run("needed", (test, alternatives, target, settings), seconds, search, "Search") or []:
        (st.success if answer.startswith("About") else st.warning)(text.plain(answer))


def main() -> None:
    with page("Power", "Power", "How often does each test notice that data are not exponential?") as settings:
        views = {"Your own study": own_study, "A paper's study": paper_study, "How many observations?": needed}
        views[controls.tabs("power_view", list(views))](settings)


if __name__ == "__main__":
    main()
