"""Test your data: the app's first page."""

from dataclasses import replace

import streamlit as st

from expgof.core.progress import Progress
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.gof.verdict import finer, run_seconds
from expgof.inference.groups.analysis import GroupAnalysis, analyze_split
from expgof.inference.groups.splitting import Groups, split
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.present.answer import answer_of
from expgof.statistics import VERDICT, parse_specs
from expgof.statistics.specs import DEFAULT_TESTS
from expgof.ui import results, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import page, section
from expgof.ui.internals import DeltaGenerator
from expgof.ui.picker import pick_tests, tests_panel
from expgof.ui.selection import Selection, choose_data


def samples_of(data: Sample | Groups) -> list[Sample]:
    return [data] if isinstance(data, Sample) else list(data.samples.values())


def seconds(tests: list[str], data: Sample | Groups, settings: Settings) -> float:
    return sum(run_seconds([VERDICT, *parse_specs(tests)], sample, settings) for sample in samples_of(data))


def analysis_of(
    name: str,
    chosen: Selection,
    data: Sample | Groups,
    tests: list[str],
    settings: Settings,
    label: str,
    quick: float = work.QUICK_SECONDS,
) -> Analysis | GroupAnalysis | None:
    def compute(progress: Progress) -> Analysis | GroupAnalysis:
        if isinstance(data, Groups):
            return analyze_split(data, parse_specs(tests), settings, progress)
        return analyze_sample(data, parse_specs(tests), settings, progress)

    command = chosen.command("test", settings, tests=tests, method=settings.method)
    signature = chosen.signature(), tests, settings
    return work.run(name, signature, seconds(tests, data, settings), compute, label, command=command, quick=quick)


def refined(analysis: Analysis, chosen: Selection, tests: list[str]) -> Analysis:
    """Offers to resolve a p-value that lies below the table's floor."""
    results = (analysis.verdict, *analysis.results.values())
    if not any(result.pvalue_is_bound and result.method == "table" for result in results):
        return analysis
    settings = finer([VERDICT, *parse_specs(tests)], analysis.sample, analysis.settings)
    label = "Refine the p-values by simulation"
    found = settings and analysis_of("refined", chosen, analysis.sample, tests, settings, label, quick=0)
    return found if isinstance(found, Analysis) else analysis


def show(chosen: Selection, settings: Settings, top: DeltaGenerator) -> None:
    plots, panel = st.container(), tests_panel("Each test, and its parameter", "tests", "null")
    last = st.container()
    with top, section():
        grouped = chosen.data.groups is not None
        signature = chosen.signature(), settings.seed
        data = (
            work.remember("groups", signature, lambda: split(chosen.data, None, settings.seed, **chosen.options))
            if grouped
            else chosen.sample(settings)
        )
        with panel:
            tests = pick_tests("tests", DEFAULT_TESTS, max([5, *(sample.events for sample in samples_of(data)[:1])]))
            # The verdict does not wait for slow tests.
            slow = seconds(tests, data, settings) > work.QUICK_SECONDS
            ready = [t for t in tests if not slow or seconds([t], data, settings) <= seconds([], data, settings)]
            result = (
                analysis_of("all tests", chosen, data, tests, settings, "Run the slower tests")
                if ready != tests
                else None
            )
        if result is None:
            tests, result = ready, analysis_of("verdict", chosen, data, ready, settings, "Run the analysis")
        if result is None:
            return
        analysis = result if isinstance(result, Analysis) else results.show_groups(result, chosen.source)
        first, steps = st.container(), st.container(horizontal=True, vertical_alignment="center")
        if not grouped:
            with steps:
                results.show_next_steps(analysis, chosen.source)
            with steps if analysis.verdict.pvalue_is_bound else panel:
                result = analysis = refined(analysis, chosen, tests)
        with first:
            answer = work.remember(
                "answer", id(analysis), lambda: (analysis, answer_of(analysis)), "Fitting other models…"
            )[1]
            results.show_answer(replace(answer, warnings=()) if grouped else answer, chosen.source, analysis.sample)
        with plots:
            results.show_plots(analysis)
        with panel:
            results.show_tests(analysis.verdict, analysis.results, analysis.skipped)
        with last:
            results.show_details(answer)
            result_downloads(result, chosen, tests=tests, **analysis.settings.keywords())


def main() -> None:
    lead = (
        "Test lifetimes or waiting times against the exponential distribution, with the rate estimated from the data."
    )
    with page("Test your data", "Are these times exponential?", lead) as settings:
        chosen, top = choose_data(groups=True)
        if chosen and top:
            show(chosen, settings, top)


# Worker processes import the running script, and must not draw the page.
if __name__ == "__main__":
    main()
