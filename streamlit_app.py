"""Test your data: the app's first page."""

import streamlit as st

from expgof.core.progress import Progress
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.groups import GroupAnalysis, analyze_groups, group_samples
from expgof.inference.running import run_seconds
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.statistics import VERDICT, parse_specs
from expgof.statistics.specs import DEFAULT_TESTS
from expgof.ui import results, text, work
from expgof.ui.downloads import analysis_downloads
from expgof.ui.frame import page
from expgof.ui.picker import pick_tests
from expgof.ui.selection import Selection, choose_data


def seconds(tests: list[str], samples: list[Sample], settings: Settings) -> float:
    return sum(run_seconds([VERDICT, *parse_specs(tests)], sample, settings) for sample in samples)


def analysis_of(
    name: str, chosen: Selection, samples: list[Sample], tests: list[str], settings: Settings, label: str
) -> Analysis | GroupAnalysis | None:
    def compute(progress: Progress) -> Analysis | GroupAnalysis:
        if chosen.data.groups is None:
            return analyze_sample(samples[0], parse_specs(tests), settings, progress)
        return analyze_groups(chosen.data, None, tests, progress=progress, **chosen.options, **settings.keywords())

    command = chosen.command("test", settings, tests=tests, method=settings.method)
    return work.run(
        name, (chosen.signature(), tests, settings), seconds(tests, samples, settings), compute, label, command=command
    )


def show(chosen: Selection, settings: Settings) -> None:
    if chosen.data.groups is None:
        samples = [chosen.sample(settings)]
    else:
        signature = chosen.signature(), settings.seed
        samples = work.remember(
            "groups", signature, lambda: group_samples(chosen.data, settings.seed, **chosen.options)
        )
    answer, detail = st.container(), st.container()
    with detail:
        st.subheader("Tests", anchor=False)
        tests = pick_tests("tests", DEFAULT_TESTS, max(samples[0].events, 5) if samples else 5)
        # The verdict does not wait for slow tests.
        slow = seconds(tests, samples, settings) > work.QUICK_SECONDS
        ready = [t for t in tests if not slow or seconds([t], samples, settings) <= seconds([], samples, settings)]
        result = (
            analysis_of("all tests", chosen, samples, tests, settings, "Run the slower tests")
            if ready != tests
            else None
        )
    with answer:
        if result is None:
            tests, result = ready, analysis_of("verdict", chosen, samples, ready, settings, "Run the analysis")
        if result is None:
            return
        analysis = result if isinstance(result, Analysis) else results.show_groups(result, chosen.source)
        results.show_verdict(analysis)
        results.show_plots(analysis)
    results.show_tests(analysis.verdict, analysis.results, analysis.skipped)
    st.subheader("What was assumed", anchor=False)
    text.bullets(analysis.notes)
    st.subheader("Take it away", anchor=False)
    analysis_downloads(result, chosen, tests, settings)


def main() -> None:
    lead = (
        "Test lifetimes or waiting times against the exponential distribution, with the rate estimated from the data."
    )
    with page("Test your data", "Are these times exponential?", lead) as settings:
        if chosen := choose_data(groups=True):
            show(chosen, settings)


# Worker processes import the running script, and must not draw the page.
if __name__ == "__main__":
    main()
