"""How one test, and a whole analysis, print."""

from collections.abc import Iterable, Mapping

import pandas as pd

from expgof.core.display import Description, number, pvalue_text
from expgof.core.notes import Note
from expgof.inference.analysis import Analysis
from expgof.inference.diagnostics.closeness import Closeness
from expgof.inference.gof.tuning_curve import TuningCurve
from expgof.inference.results import Result
from expgof.present.answer import answer_of
from expgof.present.results.events import unsaid_trend_facts
from expgof.present.titles import test_title

VERDICT_CAPTION = (
    "The first row is the verdict. The rest is detail: picking the smallest p-value would raise false alarms."
)
VERDICT_IS_FIXED = (
    "Each test that you pick gets its own p-value. The verdict stays as it is: it comes from one test that was fixed "
    "beforehand, since a test picked for its p-value would raise false alarms."
)
_SOURCES = {"exact": "exact law", "likelihood": "likelihood test", "munir": "Munir (2025)"}


def titled(result: Result) -> str:
    """With the parameter that was used, also where the data or their number chose it."""
    title = test_title(result.test)
    return title if result.parameter is None or "=" in title else f"{title} ({result.parameter:g})"


def readable_frame(results: Iterable[Result]) -> pd.DataFrame:
    """One row a test, as text for people."""
    rows = [
        (titled(r), r.pvalue_text, r.decision, r.statistic_text, r.critical_text, _SOURCES.get(r.method, r.method))
        for r in results
    ]
    return pd.DataFrame(rows, columns=["Test", "p-value", "Decision", "Statistic", "Rejects", "p-value from"])


def result_facts(verdict: Result, results: Mapping[str, Result], skipped: Mapping[str, str]) -> list[tuple[str, str]]:
    shown = {verdict.test: verdict, **results}
    return [
        *((titled(r), f"{r.statistic_text:>10}  {r.p_phrase}{'  reject' if r.reject else ''}") for r in shown.values()),
        *((test_title(spec), "skipped") for spec in skipped),
    ]


def notes_on_tests(results: Mapping[str, Result], skipped: Mapping[str, str], said: Iterable[str] = ()) -> list[Note]:
    """Each remark once, with the tests that it concerns, but for those that were ``said`` already."""
    tests: dict[tuple[str, bool], list[str]] = {}
    for spec, result in results.items():
        for note in result.notes:
            tests.setdefault((note, False), []).append(spec)
    for spec, reason in skipped.items():
        tests.setdefault((reason, True), []).append(spec)
    said, total = set(said), len(results) + len(skipped)
    return [
        Note(
            "about_tests",
            tests=[Note("test", test=spec) for spec in specs],
            all=1 < len(specs) == total,
            note=note,
            skipped=skip,
        )
        for (note, skip), specs in tests.items()
        if note not in said
    ]


def describe_result(result: Result) -> Description:
    error = f" ± {result.pvalue_error:.1g}" if result.pvalue_error and not result.pvalue_is_bound else ""
    facts = [
        ("n", f"{result.n:,}"),
        *([] if result.parameter is None else [("parameter", f"{result.parameter:g}")]),
        ("statistic", result.statistic_text),
        ("rejects", result.critical_text),
        ("p-value", f"{result.pvalue_text}{error} ({result.method})"),
    ]
    found = {"test": result.test, "decision": result.decision, "alpha": result.alpha}
    heading = Note("improvement_result" if result.test == "improvement" else "one_result", **found)
    return Description([heading], facts, result.notes)


def describe_tuning_curve(curve: TuningCurve) -> Description:
    """The honest result, and then what each value would have given had it been fixed beforehand."""
    honest, table = describe_result(curve.honest), curve.table
    fixed = [
        (f"fixed at {value:g}", f"p {'' if bound else '= '}{pvalue_text(pvalue, bound)}")
        for value, pvalue, bound in zip(table.parameter, table.pvalue, table.pvalue_is_bound, strict=True)
    ]
    return Description(honest.heading, [*honest.facts, *fixed], honest.notes)


def describe_closeness(found: Closeness) -> Description:
    needed = [("units needed", f"{found.units_needed:,}")] if found.units_needed else []
    facts = [("low", number(found.low)), ("high", number(found.high)), ("tolerance", f"{found.tolerance:g}"), *needed]
    return Description([f"The largest gap from the exponential's chance of failing: {found.conclusion}"], facts)


def describe_analysis(analysis: Analysis) -> Description:
    answer = answer_of(analysis)
    facts = [
        *((name, f"{value} ({span})") for name, value, span in answer.numbers),
        *(unsaid_trend_facts(analysis.trend) if analysis.trend else []),
        *result_facts(analysis.verdict, analysis.results, analysis.skipped),
    ]
    on_tests = notes_on_tests(analysis.results, analysis.skipped, analysis.notes)
    heading = [answer.verdict, *answer.closeness, *filter(None, [answer.promise]), *answer.meaning]
    return Description(heading, facts, [*answer.warnings, *answer.detail, *answer.notes, *on_tests])
