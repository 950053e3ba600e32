"""Residual life: is the life that remains beyond an age exponential?"""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from functools import partial

import streamlit as st

from expgof import Analysis, Note, Settings, analyze, figures, pvalues_by_age, residual_ages
from expgof.figures.gallery import qq_caption
from expgof.present import pages as says
from expgof.present.answer import residual_verdict
from expgof.present.results.analysis import notes_on_tests, readable_frame
from expgof.ui import controls, questions, results, text, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import SHORT, chart, page, section, text_table
from expgof.ui.picker import pick_tests
from expgof.ui.selection import Selection, choose_data


def choose_age(chosen: Selection, ages: list[float]) -> float:
    if len(ages) < 2:
        return 0.0
    unit, (slider, advice) = chosen.data.unit, st.columns(2, vertical_alignment="center")
    advice.info(says.CHOOSING_THE_AGE, icon=":material/lightbulb:")
    with slider:
        return controls.choice(
            text.plain(f"Age t{f' ({unit})' if unit else ''}"),
            "age",
            ages,
            ages[len(ages) // 4],
            of=chosen.source,
            widget=st.select_slider,
            format_func="{:g}".format,
            help="Only units that outlive this age are tested. The first page takes any other age.",
        )


def show_verdict(chosen: Selection, settings: Settings, tests: list[str], age: float) -> Analysis | None:
    survivors = chosen.sample(settings, "survivors", threshold=age or None)
    task = work.task(partial(analyze, survivors, tests=tests, **settings.keywords()), (chosen.signature(), age))
    analysis = work.run("beyond", task, command=chosen.command("test", settings, tests=tests, threshold=age or None))
    if analysis is not None:
        # This page quotes no mean, so the warning that it is extrapolated has no place here.
        questions.warn([note for note in analysis.warnings if note.code != "extrapolated"], chosen.source, survivors)
        text.verdict(residual_verdict(analysis, age), analysis.verdict.decision)
    return analysis


def show(chosen: Selection, settings: Settings) -> None:
    sample = chosen.sample(settings, "from zero", threshold=None)
    ages, unit = residual_ages(sample, seed=settings.seed), chosen.data.unit
    if chosen.options.get("threshold"):
        st.warning(text.said(Note("page_sets_threshold", "threshold")), icon=":material/warning:")
    answer = st.container()
    age = choose_age(chosen, ages)
    plots = st.container()
    tests = pick_tests("residual_tests", ["lw_vasicek", "lw_correa", "ad"], max(sample.events, 5))
    given = {"tests": tests, **settings.keywords()}
    analysis = None
    with answer, section():
        analysis = show_verdict(chosen, settings, tests, age)
    if analysis is None:
        return
    left, right = plots.columns(2)
    with left:
        drawn = figures.residual_life_plot(sample, settings.alpha, age)
        chart(drawn, "Mean residual life", says.RESIDUAL_LIFE_PLOT, height=SHORT + 50)
    with right:
        results.qq_chart(analysis, qq_caption(analysis), "Q-Q plot of the survivors", SHORT + 50)
    text_table(readable_frame([analysis.verdict, *analysis.results.values()]))
    text.bullets(notes_on_tests({}, analysis.skipped))
    every_age = work.task(partial(pvalues_by_age, sample, ages=ages, **given), chosen.signature())
    by_age = work.run("by age", every_age, "p-values at every age")
    if by_age is not None and len(by_age):
        drawn = figures.pvalues_by_age_plot(by_age, settings.alpha, unit, age)
        chart(drawn, "p-values against the age", says.PVALUES_BY_AGE_PLOT)
    with st.expander("What was assumed", icon=":material/notes:"):
        text.bullets(analysis.notes)
    result_downloads(analysis, chosen, threshold=age or None, **given)


def main() -> None:
    lead = "Is the life left beyond an age exponential, even if the whole life is not? After Khalili et al. (2019)."
    with page("Residual life", "Residual life", lead) as settings:
        if chosen := choose_data(folded=True)[0]:
            show(chosen, settings)


if __name__ == "__main__":
    main()
