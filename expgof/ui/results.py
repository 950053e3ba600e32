"""Showing an analysis: the answer, the plots and the tests."""

from collections.abc import Mapping

import streamlit as st

from expgof import Analysis, GroupAnalysis, Result, Sample, figures
from expgof.api.menus import USUAL_MODEL_NAMES
from expgof.core.display import plural
from expgof.figures.events import event_plots
from expgof.figures.gallery import HAZARD, QQ, Plot, plots_for
from expgof.present.answer import Answer
from expgof.present.choices import next_steps
from expgof.present.pages import GROUPS_PLOT
from expgof.present.results.analysis import VERDICT_CAPTION, notes_on_tests, readable_frame
from expgof.present.results.groups import group_notes, groups_frame
from expgof.present.titles import test_title
from expgof.statistics import COMBINED, parse_spec
from expgof.ui import controls, questions, text
from expgof.ui.charts import tiles
from expgof.ui.events import show_steadiness
from expgof.ui.frame import LOW, chart, chart_grid, fragment, link_to, text_table
from expgof.ui.visitor import DataSource

_SHORTEST, _LONGEST = 28, 42
"""In letters. A number's share of its row follows its label and its interval, within these."""
_MOST_GROUP_WARNINGS = 4
"""Each group may bring its own, and more would bury the verdict."""


def show_verdict(answer: Answer, source: DataSource, sample: Sample) -> None:
    questions.warn(answer.warnings, source, sample)
    text.verdict(answer.verdict, answer.outcome)


def show_findings(answer: Answer) -> None:
    """What stands under the verdict."""
    if answer.closeness:
        st.markdown(" ".join(map(text.said, answer.closeness)))
    for start in range(0, len(answer.numbers), 3):
        row = answer.numbers[start : start + 3]
        widths = [max(_SHORTEST, len(label), min(len(span), _LONGEST)) for label, _, span in row]
        widths += [_SHORTEST] * (3 - len(row))
        for place, (label, value, span) in zip(st.columns(widths, gap="xsmall"), row, strict=False):
            place.metric(text.plain(label), value.replace("*", r"\*"), delta_description=text.plain(span))
    if answer.promise:
        st.markdown(text.said(answer.promise))
    if answer.meaning:
        st.markdown(" ".join(map(text.said, answer.meaning)))


def show_details(answer: Answer) -> None:
    with st.expander("Detail and assumptions", icon=":material/notes:"):
        text.bullets([*answer.detail, *answer.notes])


def show_next_steps(analysis: Analysis, source: DataSource) -> None:
    if analysis.verdict.reject and not (analysis.unsteady or analysis.departure.few_rows):
        questions.buttons(next_steps(analysis), source, "next")
        link_to("Which model?", "Find the model that fits")


@fragment
def qq_chart(analysis: Analysis, caption: str, title: str = QQ, height: int = LOW) -> None:
    """Its switches rerun this alone."""
    place = st.container()
    with st.container(horizontal=True):
        log = controls.switch("Log axes", "log_axes", help="The earliest failures show only on these.")
        can_fit = not analysis.sample.origin_is_estimated
        others = can_fit and controls.switch(
            "Other models", "overlay", help="Draws where the points would lie under each of them."
        )
    with place:
        drawn = figures.qq_plot(analysis, log=log, models=list(USUAL_MODEL_NAMES[1:]) * others)
        chart(drawn, title, caption, height=height)


def _show_plot(plot: Plot, analysis: Analysis) -> None:
    if plot.title == QQ:
        qq_chart(analysis, plot.caption)
    else:
        chart(plot.draw(analysis), plot.title, plot.caption, height=LOW)


def show_plots(analysis: Analysis) -> None:
    """Two at once, and any other on request. After a rejection, the hazard is the evidence for its kind.

    A log's row starts with the plot that says most about its timing.
    """
    first, second, *rest = plots_for(analysis)
    timing = [(title, *plot) for title, plot in event_plots(analysis).items()]
    places = tiles(3, "log") if timing else st.columns(2)
    for place, (title, drawn, caption) in zip(places, timing[:1], strict=False):
        with place:
            chart(drawn, title, caption, height=LOW)
    for place, plot in zip(places[-2:], (first, second), strict=True):
        with place:
            _show_plot(plot, analysis)
    chart_grid({title: (drawn, caption) for title, drawn, caption in timing[1:]})
    show_steadiness(analysis)
    _more_plots({plot.title: plot for plot in rest}, analysis)


@fragment
def _more_plots(others: Mapping[str, Plot], analysis: Analysis) -> None:
    label = "More plots" + f": “{HAZARD}” shows how the failure rate changes with age" * analysis.verdict.reject
    if more := controls.choice(label, "plot", list(others), None, widget=st.pills, wrap=True):
        _show_plot(others[more], analysis)


def show_tests(verdict: Result, results: Mapping[str, Result], skipped: Mapping[str, str]) -> None:
    shown = {COMBINED: verdict, **results}
    text_table(readable_frame(shown.values()))
    st.caption(VERDICT_CAPTION)
    text.bullets(notes_on_tests(results, skipped, verdict.notes))
    look = controls.choice(
        "See a statistic on its null distribution",
        "null",
        list(shown),
        None,
        widget=st.pills,
        help="Shows where a statistic lies among those of samples for which the model is right.",
        format_func=lambda spec: text.plain(test_title(spec, with_default=False)),
        wrap=True,
    )
    if look:
        entry = parse_spec(look).entry
        chart(
            figures.null_plot(shown[look]),
            caption=text.plain(f"{entry.description} Detects: {entry.detects}"),
            key="null",
        )


def show_groups(groups: GroupAnalysis, source: DataSource) -> Analysis:
    """The groups side by side. Returns the one chosen for a closer look."""
    names, (verdict, *rest) = list(groups), groups.sentences
    warnings, sample = groups.warnings, groups[names[0]].sample
    questions.warn(warnings[:_MOST_GROUP_WARNINGS], source, sample, "groups")
    if further := warnings[_MOST_GROUP_WARNINGS:]:
        with st.expander(plural(len(further), "more warning"), icon=":material/warning:"):
            questions.warn(further, source, sample, "more groups")
    text.verdict(verdict, groups.outcome, "groups")
    left, right = tiles([5, 3], "groups")
    with left:
        st.markdown(" ".join(map(text.said, rest)))
        text_table(groups_frame(groups))
        st.caption(" ".join(map(text.said, group_notes(groups))))
    with right:
        height = LOW + 20 * min(len(names), 28)  # the legend may take a line for each group that is drawn
        chart(figures.groups_plot(groups), "Cumulative hazard of each group", GROUPS_PLOT, height=height)
    return groups[controls.choice("A closer look at the group", "group", names, names[0], of=source, width=400)]
