"""Test your data: the app's first page."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from expgof import Analysis, GroupAnalysis, Groups, Sample, Settings, analyze, analyze_groups, estimate_seconds
from expgof.present.answer import Answer, answer_of, without_warnings_of
from expgof.present.results.analysis import VERDICT_IS_FIXED
from expgof.statistics.specs import DEFAULT_TESTS
from expgof.ui import controls, internals, picker, results, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import page, section
from expgof.ui.internals import DeltaGenerator
from expgof.ui.selection import Places, Selection, choose_data, show_what_was_read
from expgof.ui.targets import with_targets

REFINED_RESAMPLES = (999_999, 99_999, 19_999)
"""Fewer would resolve no more than a table does."""
REFINING_SECONDS = 15


def samples_of(data: Sample | Groups) -> list[Sample]:
    return [data] if isinstance(data, Sample) else list(data.samples.values())


def call_of(data: Sample | Groups, tests: list[str], settings: Settings) -> partial[Analysis | GroupAnalysis]:
    function: Callable[..., Analysis | GroupAnalysis] = analyze_groups if isinstance(data, Groups) else analyze
    return partial(function, data, tests=tests, **settings.keywords())


def seconds(tests: list[str], data: Sample | Groups, settings: Settings) -> float:
    return estimate_seconds(call_of(data, tests, settings))


def analysis_of(
    name: str,
    chosen: Selection,
    data: Sample | Groups,
    tests: list[str],
    settings: Settings,
    label: str,
    quick: float = work.QUICK_SECONDS,
) -> Analysis | GroupAnalysis | None:
    targets = {"tolerance": settings.tolerance, "stated_mean": settings.stated_mean}
    command = chosen.command("test", settings, tests=tests, method=settings.method, **targets)
    task = work.task(call_of(data, tests, settings), chosen.signature())
    return work.run(name, task, label, command=command, quick=quick)


def refined(analysis: Analysis, chosen: Selection, tests: list[str]) -> Analysis:
    """Offers to resolve a p-value that lies below the table's floor."""
    results = (analysis.verdict, *analysis.results.values())
    if not any(result.pvalue_is_bound and result.method == "table" for result in results):
        return analysis
    finer = (replace(analysis.settings, method="simulate", n_resamples=count) for count in REFINED_RESAMPLES)
    settings = next((one for one in finer if seconds(tests, analysis.sample, one) < REFINING_SECONDS), None)
    label = "Refine p by simulation"
    found = settings and analysis_of("refined", chosen, analysis.sample, tests, settings, label, quick=0)
    return found if isinstance(found, Analysis) else analysis


def wants_each_test(tests: list[str]) -> bool:
    """Whoever picks other tests wants to see what they say."""
    null = controls.Setting("null")
    wanted = controls.switch("Show p-values", "each_test", tests != list(DEFAULT_TESTS) or null.is_chosen())
    if not wanted:
        null.get(None, controls.last_word)  # the address names it all the same
    return wanted


class Layout(NamedTuple):
    """The page's places, in the order in which they are read. They are filled in another: quickest first."""

    verdict: DeltaGenerator
    findings: DeltaGenerator
    what_was_read: DeltaGenerator
    refining: DeltaGenerator
    choices: DeltaGenerator
    """Beside the three before it, as the next steps are."""
    next_steps: DeltaGenerator
    each_test: DeltaGenerator
    plots: DeltaGenerator
    details: DeltaGenerator

    @classmethod
    def of(cls, places: Places) -> "Layout":
        verdict = places.answer.container()
        left, right = places.answer.columns([2, 1])
        findings = left.container(key=internals.FINDINGS)
        foot = left.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=internals.FOOT)
        choices = right.container(key=internals.CHOICES)
        steps = right.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=internals.NEXT_STEPS)
        rest = places.answer.container(), places.plots, st.container()
        return cls(verdict, findings, foot.container(), foot, choices, steps, *rest)


def run_tests(
    chosen: Selection, data: Sample | Groups, tests: list[str], settings: Settings, layout: Layout
) -> tuple[Analysis | GroupAnalysis | None, list[str]]:
    """The result, and the tests that are in it. The verdict does not wait for slow tests."""
    if seconds(tests, data, settings) > work.QUICK_SECONDS:
        verdict_alone = seconds([], data, settings)
        ready = [test for test in tests if seconds([test], data, settings) <= verdict_alone]
        if ready != tests:
            with layout.choices:
                result = analysis_of("all tests", chosen, data, tests, settings, "Run the slower tests")
            if result is not None:
                return result, tests
            tests = ready
    return analysis_of("verdict", chosen, data, tests, settings, "Run the analysis"), tests


def show_analysis(analysis: Analysis, chosen: Selection, layout: Layout, groups: GroupAnalysis | None) -> Answer:
    with layout.plots:  # before the answer, which may have other models to fit
        results.show_plots(analysis)
    # The analysis is kept with its answer, so that no other object can take its id.
    _, answer = work.remember("answer", id(analysis), lambda: (analysis, answer_of(analysis)), "Fitting other models…")
    results.show_verdict(
        answer if groups is None else without_warnings_of(groups, analysis, answer), chosen.source, analysis.sample
    )
    with layout.findings:
        results.show_findings(answer)
    return answer


def show(chosen: Selection, settings: Settings, layout: Layout) -> None:
    """What is given no other place goes where the verdict does: a run's button, the groups, an error."""
    data = chosen.sample(settings) if chosen.data.groups is None else chosen.groups(settings)
    with layout.choices:
        tests = picker.choose_tests("tests", DEFAULT_TESTS, hint=VERDICT_IS_FIXED)
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            panel = layout.each_test.container(border=True) if wants_each_test(tests) else None
            settings = with_targets(settings, chosen.source)
    if panel is not None:
        with panel, st.container(horizontal=True):
            picker.choose_set("tests")
            picker.choose_parameters("tests", tests, max([5, *(one.events for one in samples_of(data)[:1])]))
    result, tests = run_tests(chosen, data, tests, settings, layout)
    if result is None:
        return
    if isinstance(result, GroupAnalysis):
        analysis = results.show_groups(result, chosen.source)
    else:
        with layout.next_steps:
            results.show_next_steps(result, chosen.source)
        if (place := layout.refining if result.verdict.pvalue_is_bound else panel) is not None:
            with place:
                result = refined(result, chosen, tests)
        analysis = result
    answer = show_analysis(analysis, chosen, layout, result if isinstance(result, GroupAnalysis) else None)
    if panel is not None:
        with panel:
            results.show_tests(analysis.verdict, analysis.results, analysis.skipped)
    with layout.details:
        results.show_details(answer)
        result_downloads(result, chosen, tests=tests, **analysis.settings.keywords())


def main() -> None:
    with page("Test your data", "Are these times exponential?") as settings:
        chosen, places = choose_data(groups=True)
        if chosen and places:
            layout = Layout.of(places)
            with layout.what_was_read:
                show_what_was_read(chosen)
            with layout.verdict, section():
                show(chosen, settings, layout)


# Worker processes import the running script, and must not draw the page.
if __name__ == "__main__":
    main()
