"""Showing an analysis: the verdict, the plots and the tests."""

from collections.abc import Mapping

import streamlit as st

from expgof import figures
from expgof.core.display import number, percent
from expgof.inference.analysis import Analysis
from expgof.inference.bands import band_level
from expgof.inference.groups import GroupAnalysis
from expgof.inference.results import Result
from expgof.present.results.analysis import readable_frame
from expgof.statistics import COMBINED, parse_spec
from expgof.ui import controls, text
from expgof.ui.frame import chart, link_to
from expgof.ui.visitor import Source

_MORE_PLOTS = {
    "Histogram": (figures.histogram, "An exponential's bars fall steadily from zero."),
    "Total time on test": (figures.ttt_plot, "Above the diagonal the hazard rises with age; below it, it falls."),
    "Cumulative hazard": (figures.hazard_plot, "A straight line for an exponential. Bending up means wear-out."),
}


def show_verdict(analysis: Analysis) -> None:
    headline, rest = analysis.sentences[0], analysis.sentences[1:]
    text.verdict(headline, analysis.verdict.decision != "compatible" or analysis.unsteady)
    unit, departure = analysis.unit, analysis.departure
    with st.container(horizontal=True):
        st.metric(text.plain(f"Mean ({unit})" if unit else "Mean"), number(analysis.mean), help="One over the rate.")
        st.metric("Rate", number(analysis.rate), help="Events per unit of time on test.")
        if analysis.trend and "trend" in analysis.trend.findings:
            st.metric("Events", "speed up" if analysis.trend.laplace > 0 else "slow down")
        else:
            direction = departure.direction.replace("neither", "no clear change")
            st.metric("Hazard", direction, help="How the risk of failing changes with age.")
        if departure.weibull_shape:
            st.metric(
                "Weibull shape", number(departure.weibull_shape, 3), help="1 for an exponential; above 1 for wear-out."
            )
    text.bullets(rest)
    for note in analysis.notes:
        if note.startswith("The verdict depends"):
            st.warning(text.plain(note))
    if analysis.verdict.reject and not analysis.trend:
        link_to("Model check", "Is a Weibull enough? Check it")


def show_plots(analysis: Analysis) -> None:
    if analysis.trend:
        chart(figures.events_plot(analysis), "Events over time", "A steady process follows the straight line.")
    level = percent(1 - band_level(analysis.settings.alpha))
    left, right = st.columns(2)
    with left:
        caption = f"{level} of exponential samples stay wholly inside the band, with the rate estimated."
        chart(figures.qq_plot(analysis), "Q-Q plot", caption)
    with right:
        caption = "This band is most sensitive in the middle; the Q-Q plot's is most sensitive at the ends."
        chart(
            figures.edf_plot(analysis), "Distribution function (EDF)", "" if analysis.observations.censored else caption
        )
    more = controls.choice("More plots", "plot", list(_MORE_PLOTS), None, widget=st.pills)
    if more:
        make, caption = _MORE_PLOTS[more]
        chart(make(analysis), caption=caption, key="more")


def show_tests(verdict: Result, results: Mapping[str, Result], skipped: Mapping[str, str]) -> None:
    shown = {COMBINED: verdict, **results}
    table = readable_frame(shown.values())
    st.dataframe(table, hide_index=True, height="content" if len(table) < 16 else 560)
    st.caption("The verdict is “combined”. The rest is detail: picking the smallest p-value would raise false alarms.")
    for name, reason in skipped.items():
        st.warning(text.plain(f"{name} was skipped. {reason}"))
    text.bullets(f"{spec}: {note}" for spec, result in results.items() for note in result.notes)
    hint = "Shows where a statistic lies among those of exponential samples."
    look = controls.choice(
        "See a statistic on its null distribution",
        "null",
        list(shown),
        None,
        widget=st.pills,
        help=hint,
        format_func=text.plain,
        wrap=True,
    )
    if look:
        spec = parse_spec(look)
        about = "Three tests that see different departures, combined into one."
        if spec.name != COMBINED:
            about = f"{spec.entry.description} Detects: {spec.entry.detects}"
        chart(figures.null_plot(shown[look]), caption=text.plain(about), key="null")


def show_groups(groups: GroupAnalysis, source: Source) -> Analysis:
    """The groups side by side. Returns the one chosen for a closer look."""
    text.verdict(groups.summary, bool(groups.rejected) or any(analysis.unsteady for analysis in groups.values()))
    st.dataframe(groups.readable_frame(), hide_index=True)
    text.bullets(f"{group} was not tested. {reason}" for group, reason in groups.skipped.items())
    chart(figures.groups_plot(groups), "Cumulative hazard of each group", "Straight lines for exponentials.")
    names = list(groups)
    return groups[controls.choice("A closer look at the group", "group", names, names[0], of=source)]
