"""Test your data: the app's first page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from expgof import Analysis, GroupAnalysis, Groups, Sample, Settings, analyze, analyze_groups, estimate_seconds
from expgof.present.answer import answer_of
from expgof.present.results.analysis import VERDICT_IS_FIXED
from expgof.statistics.specs import DEFAULT_TESTS
from expgof.ui import controls, internals, picker, questions, results, text, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import page, section
from expgof.ui.selection import Places, Selection, choose_data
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


def show(chosen: Selection, settings: Settings, places: Places) -> None:
    last = st.container()
    with places.answer, section():
        grouped = chosen.data.groups is not None
        data = chosen.groups(settings) if grouped else chosen.sample(settings)
        head, (left, right), panel = st.container(), st.columns([2, 1]), st.container()
        numbers, meaning = left.container(), left.container(key=internals.MEANING)
        steps = left.container(horizontal=True, vertical_alignment="center")
        with steps:
            onward = st.container(horizontal=True, vertical_alignment="center", width="content")
            settings = with_targets(settings, chosen.source)
        with right:
            tests = picked = picker.choose_tests("tests", DEFAULT_TESTS, hint=VERDICT_IS_FIXED)
            each_test = wants_each_test(tests)
            # The verdict does not wait for slow tests.
            slow = seconds(tests, data, settings) > work.QUICK_SECONDS
            ready = [t for t in tests if not slow or seconds([t], data, settings) <= seconds([], data, settings)]
            result = (
                analysis_of("all tests", chosen, data, tests, settings, "Run the slower tests")
                if ready != tests
                else None
            )
        if each_test:
            panel = panel.container(border=True)
            with panel, st.container(horizontal=True):
                picker.choose_set("tests")
                picker.choose_parameters("tests", picked, max([5, *(one.events for one in samples_of(data)[:1])]))
        with head:
            if result is None:
                tests, result = ready, analysis_of("verdict", chosen, data, ready, settings, "Run the analysis")
            if result is None:
                return
            analysis = result if isinstance(result, Analysis) else results.show_groups(result, chosen.source)
        if not grouped:
            with onward:
                results.show_next_steps(analysis, chosen.source)
            if each_test or analysis.verdict.pvalue_is_bound:
                with onward if analysis.verdict.pvalue_is_bound else panel:
                    result = analysis = refined(analysis, chosen, tests)
        with places.plots:  # before the answer, which may have other models to fit
            results.show_plots(analysis)
        with head:
            answer = work.remember(
                "answer", id(analysis), lambda: (analysis, answer_of(analysis)), "Fitting other models…"
            )[1]
            questions.warn(() if grouped else answer.warnings, chosen.source, analysis.sample)
            text.verdict(answer.verdict, answer.outcome)
        with numbers:
            results.show_numbers(answer)
        with meaning:
            results.show_meaning(answer)
        if each_test:
            with panel:
                results.show_tests(analysis.verdict, analysis.results, analysis.skipped)
        with last:
            results.show_details(answer)
            result_downloads(result, chosen, tests=tests, **analysis.settings.keywords())


def draw() -> None:
    with page("Test your data", "Are these times exponential?") as settings:
        chosen, places = choose_data(groups=True)
        if chosen and places:
            show(chosen, settings, places)
