"""Which model? Lifetime models, each with its own test, and the numbers that may be quoted."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from expgof import ModelFits, Settings, fit_models
from expgof.api.menus import FIT_RESAMPLES, FIT_TESTS
from expgof.figures import models as plots
from expgof.present.answer import answer_of_fits
from expgof.present.numbers import BEYOND_NOTE
from expgof.present.results.analysis import notes_on_tests
from expgof.present.results.models import numbers_by_model, ranking, tests_by_model
from expgof.ui import controls, results, text, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import chart, page, text_table
from expgof.ui.picker import pick_tests, tests_panel
from expgof.ui.selection import Selection, choose_data

_USUAL = Settings().n_resamples
_MORE = "Also look for two populations, a background or units that never fail"
_MORE_HELP = (
    "Adds the models that are built from exponentials: two exponentials, never-fail (which needs units still running), "
    "flat background (which needs a cutoff), Lomax and Gompertz."
)


def choose_numbers(chosen: Selection) -> dict[str, list[float]]:
    unit = f" ({chosen.data.unit})" if chosen.data.unit else ""
    with st.container(horizontal=True):
        hint = "10 gives the B10 life: the age by which a tenth of the units have failed."
        share = controls.number(
            "Share failed (%)", "share", 10.0, 0.0001, 99.9999, format="%g", step=5.0, help=hint, width=220
        )
        hint = "Gives the chance that a unit lasts this long."
        label = text.plain(f"Survive to the age{unit}")
        age = controls.number(
            label, "survive_to", None, 0.0, of=chosen.source, format="%g", step=1.0, help=hint, width=260
        )
    return {"quantiles": list(dict.fromkeys([share / 100, 0.5])), "ages": [] if age is None else [age]}


def show_plots(fits: ModelFits) -> None:
    for title, figure in plots.components_plots(fits):
        chart(figure, title, key="components")
        st.caption(plots.COMPONENTS_CAPTION)
    drawn = plots.probability_plots(fits)
    if not drawn:
        return
    st.subheader("Probability plots", anchor=False)
    st.caption(plots.PROBABILITY_CAPTION)
    drawn.append(("All the models together", plots.survival_plot(fits).update_layout(height=300)))
    for start in range(0, len(drawn), 3):
        for place, (title, figure) in zip(st.columns(3), drawn[start : start + 3], strict=False):
            with place:
                chart(figure, title, key=title.partition(":")[0])


def show(chosen: Selection, settings: Settings) -> None:
    sample = chosen.sample(settings)
    top, body, panel = st.container(), st.container(), tests_panel("Further tests of each model", "fit_tests")
    with panel:
        picked = pick_tests("fit_tests", FIT_TESTS, max(sample.events, 5))
    tests = None if picked == list(FIT_TESTS) else picked
    # Five models are refitted to every sample, so fewer are drawn than for one test.
    count = FIT_RESAMPLES if settings.n_resamples == _USUAL else settings.n_resamples
    given: dict[str, Any] = {"tests": tests, "alpha": settings.alpha, "n_resamples": count, "seed": settings.seed}

    def fitted(name: str, label: str, models: str | None = None) -> ModelFits | None:
        return work.run(
            name,
            work.task(partial(fit_models, sample, models=models, **given), chosen.signature()),
            label,
            command=chosen.command("fit", replace(settings, n_resamples=count), tests=tests, models=models),
            quick=2 * work.QUICK_SECONDS,
        )

    with top:
        asked = controls.switch(_MORE, "all_models", help=_MORE_HELP)
        found = fitted("fits", "Fit and test the models")
        if found is not None and (asked or (found.tested and not found.best)):
            if not asked:
                st.caption("None of the five usual models passes, so those built from exponentials are tried too.")
            if (more := fitted("all fits", "Fit the models built from exponentials", "all")) is not None:
                found, given["models"] = more, "all"
    if found is None:
        return
    with body:
        wanted = choose_numbers(chosen)
        fits = found.quoting(**wanted)
        text_table(ranking(fits))
        st.caption("A lower AIC means a closer fit, but only a model that passes its own test may be quoted.")
        show_plots(fits)
        with st.expander("The numbers under each model", icon=":material/table_chart:"):
            text_table(numbers_by_model(fits))
            st.caption(BEYOND_NOTE)
    answer = answer_of_fits(fits)
    with top:
        results.show_answer(answer, chosen.source, sample)
    with panel:
        text_table(tests_by_model(fits))
        st.caption("Each cell is a p-value, from samples that were simulated from the model and refitted.")
        text.bullets(dict.fromkeys(note for fit in fits.values() for note in notes_on_tests({}, fit.skipped)))
    results.show_details(answer)
    result_downloads(fits, chosen, **given, **wanted)


def main() -> None:
    lead = "Fit lifetime models, test each one, and read off the numbers that may be quoted."
    with page("Which model?", "Which model fits?", lead) as settings:
        if chosen := choose_data(folded=True)[0]:
            show(chosen, settings)


if __name__ == "__main__":
    main()
