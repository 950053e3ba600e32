"""Showing an analysis: the answer, the plots and the tests."""

from collections.abc import Mapping

import streamlit as st

from expgof import Analysis, GroupAnalysis, Result, Sample, figures
from expgof.api.menus import USUAL_MODEL_NAMES
from expgof.figures.gallery import HAZARD, QQ, Plot, plots_for
from expgof.present.answer import Answer
from expgof.present.choices import next_steps
from expgof.present.results.analysis import VERDICT_CAPTION, notes_on_tests, readable_frame
from expgof.present.results.groups import group_notes, groups_frame
from expgof.present.titles import test_title
from expgof.statistics import COMBINED, parse_spec
from expgof.ui import controls, questions, text
from expgof.ui.events import show_events
from expgof.ui.frame import SHORT, chart, link_to, text_table
from expgof.ui.visitor import DataSource


def show_answer(answer: Answer, source: DataSource, sample: Sample) -> None:
    questions.warn(answer.warnings, source, sample)
    text.verdict(answer.verdict, answer.outcome)
    show_numbers(answer)
    show_meaning(answer)


def show_numbers(answer: Answer) -> None:
    """What stands under the verdict."""
    if answer.closeness:
        st.markdown(" ".join(map(text.said, answer.closeness)))
    if answer.numbers:
        for start in range(0, len(answer.numbers), 3):
            for place, (label, value, span) in zip(st.columns(3), answer.numbers[start:], strict=False):
                place.metric(text.plain(label), value.replace("*", r"\*"), delta_description=text.plain(span))
    if answer.promise:
        st.markdown(text.said(answer.promise))


def show_meaning(answer: Answer) -> None:
    if answer.meaning:
        st.markdown(" ".join(map(text.said, answer.meaning)))


def show_details(answer: Answer) -> None:
    with st.expander("Detail and assumptions", icon=":material/notes:"):
        text.bullets([*answer.detail, *answer.notes])


def show_next_steps(analysis: Analysis, source: DataSource) -> None:
    if analysis.verdict.reject and not (analysis.unsteady or analysis.departure.few_rows):
        questions.buttons(next_steps(analysis), source, "next")
        link_to("Which model?", "Find the model that fits")


@st.fragment
def qq_chart(analysis: Analysis, caption: str, title: str = QQ, height: int = SHORT) -> None:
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
        chart(plot.draw(analysis), plot.title, plot.caption, height=SHORT)


def show_plots(analysis: Analysis) -> None:
    """Two at once, and any other on request. After a rejection, the hazard is the evidence for its kind."""
    show_events(analysis)
    first, second, *rest = plots_for(analysis)
    for place, plot in zip(st.columns(2), (first, second), strict=True):
        with place:
            _show_plot(plot, analysis)
    _more_plots({plot.title: plot for plot in rest}, analysis)


@st.fragment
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
    questions.warn(groups.warnings[:4], source, groups[names[0]].sample, "groups")
    text.verdict(verdict, groups.outcome, "groups")
    st.markdown(" ".join(map(text.said, rest)))
    text_table(groups_frame(groups))
    st.caption(" ".join(map(text.said, group_notes(groups))))
    chart(figures.groups_plot(groups), "Cumulative hazard of each group", "Straight lines for exponentials.")
    return groups[controls.choice("A closer look at the group", "group", names, names[0], of=source)]
