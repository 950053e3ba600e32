"""Which model? Lifetime models, each with its own test, and the numbers that may be quoted."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from expgof import ModelFits, Settings, fit_models
from expgof.api.menus import FIT_RESAMPLES, FIT_TESTS
from expgof.figures import models as plots
from expgof.figures.style import Figure
from expgof.present import pages as says
from expgof.present.answer import answer_of_fits, further_numbers
from expgof.present.numbers import BEYOND_NOTE
from expgof.present.results.analysis import notes_on_tests
from expgof.present.results.models import numbers_by_model, ranking, tests_by_model
from expgof.ui import controls, internals, results, text, work
from expgof.ui.charts import tiles
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import LOW, chart, page, section, text_table
from expgof.ui.picker import pick_tests, tests_panel
from expgof.ui.selection import Selection, choose_data

_USUAL = Settings().n_resamples
_IN_A_ROW = 3


def choose_numbers(chosen: Selection) -> dict[str, list[float]]:
    unit = f" ({chosen.data.unit})" if chosen.data.unit else ""
    hint = "10 gives the B10 life: the age by which a tenth of the units have failed."
    share = controls.number("Share failed (%)", "share", 10.0, 0.0001, 99.9999, format="%g", step=5.0, help=hint)
    label, hint = text.plain(f"Survive to the age{unit}"), "Gives the chance that a unit lasts this long."
    age = controls.number(
        label, "survive_to", None, 0.0, of=chosen.source, format="%g", step=1.0, help=hint, placeholder="Any age"
    )
    return {"quantiles": list(dict.fromkeys([share / 100, 0.5])), "ages": [] if age is None else [age]}


def show_row(row: list[tuple[str, Figure]], name: str) -> None:
    for place, (title, figure) in zip(tiles(len(row), name), row, strict=True):
        with place:
            chart(figure, title, key=title.partition(":")[0], height=LOW)


def show_models(fits: ModelFits) -> None:
    """The plots that tell most come first, then the ranking, then the other plots."""
    parts, papers = plots.components_plots(fits), plots.probability_plots(fits)
    drawn = [*parts, *papers]
    if drawn:
        show_row(drawn[:_IN_A_ROW], "leading")
        st.caption(" ".join([plots.COMPONENTS_CAPTION] * bool(parts) + [plots.PROBABILITY_CAPTION]))
    text_table(ranking(fits))
    st.caption(says.RANKING)
    for start in range(_IN_A_ROW, len(drawn), _IN_A_ROW):
        show_row(drawn[start : start + _IN_A_ROW], str(start))
    if papers:
        chart(plots.survival_plot(fits), "All the models together", says.ALL_MODELS_PLOT)
    with st.expander("The numbers under each model", icon=":material/table_chart:"):
        text_table(numbers_by_model(fits))
        st.caption(BEYOND_NOTE)


def fit(chosen: Selection, settings: Settings, given: dict[str, Any], label: str) -> ModelFits | None:
    models, count = given.get("models"), given["n_resamples"]
    return work.run(
        "all fits" if models else "fits",
        work.task(partial(fit_models, chosen.sample(settings), **given), chosen.signature()),
        label,
        command=chosen.command("fit", replace(settings, n_resamples=count), tests=given["tests"], models=models),
        quick=2 * work.QUICK_SECONDS,
    )


def show(chosen: Selection, settings: Settings) -> None:
    sample = chosen.sample(settings)
    top, (left, right), body = st.container(), st.columns([2, 1]), st.container()
    findings, panel = left.container(key=internals.FINDINGS), tests_panel("Further tests of each model", "fit_tests")
    with panel:
        picked = pick_tests("fit_tests", FIT_TESTS, max(sample.events, 5))
    tests = None if picked == list(FIT_TESTS) else picked
    # Five models are refitted to every sample, so fewer are drawn than for one test.
    count = FIT_RESAMPLES if settings.n_resamples == _USUAL else settings.n_resamples
    given: dict[str, Any] = {"tests": tests, "alpha": settings.alpha, "n_resamples": count, "seed": settings.seed}
    with left:
        asked = controls.switch(says.MORE_MODELS, "all_models", help=says.MORE_MODELS_HELP, wrap=True)
    found = None
    with top, section():
        found = fit(chosen, settings, given, "Fit and test the models")
    if found is None:
        return
    if asked or (found.tested and not found.best):
        with left:
            if not asked:
                st.caption(says.MORE_MODELS_TRIED)
            wider = {**given, "models": "all"}
            if (more := fit(chosen, settings, wider, "Fit the models built from exponentials")) is not None:
                found, given = more, wider
    with right:
        wanted = choose_numbers(chosen)
        fits = found.quoting(**wanted)
        if fits.quoted:  # with many survivors other numbers lead, but the box above must have its answer
            asked_for = [one for one in fits.request.quantities if one.at == wanted["quantiles"][0]]
            for sentence in further_numbers(fits.quoted, asked_for):
                st.caption(text.plain(sentence))
    with body:
        show_models(fits)
    answer = answer_of_fits(fits)
    with top:
        results.show_verdict(answer, chosen.source, sample)
    with findings:
        results.show_findings(answer)
    with panel:
        text_table(tests_by_model(fits))
        st.caption(says.TESTS_BY_MODEL)
        text.bullets(dict.fromkeys(note for one in fits.values() for note in notes_on_tests({}, one.skipped)))
    results.show_details(answer)
    result_downloads(fits, chosen, **given, **wanted)


def main() -> None:
    lead = "Fit lifetime models, test each one, and read off the numbers that may be quoted."
    with page("Which model?", "Which model fits?", lead) as settings:
        if chosen := choose_data(folded=True)[0]:
            show(chosen, settings)


if __name__ == "__main__":
    main()
