"""Model check: does a Weibull proportional-hazards model fit?"""

from functools import partial
from typing import Any

import streamlit as st

from expgof import DataError, ModelCheck, Settings, check_model
from expgof.api.menus import BASELINES, MODEL_TESTS
from expgof.core.datasets import DATASETS
from expgof.core.display import number, percent
from expgof.figures.models import cox_snell_caption, cox_snell_plot
from expgof.observations.options import DataOptions, Use
from expgof.observations.records import is_log
from expgof.present.answer import answer_of_check
from expgof.reading import read_covariates
from expgof.ui import controls, results, text, work
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import SHORT, chart, page, text_table
from expgof.ui.picker import pick_tests, tests_panel
from expgof.ui.selection import Selection, choose_data


def show_fit(check: ModelCheck, unit: str | None) -> None:
    left, right = st.columns(2)
    with left:
        with st.container(horizontal=True):
            st.metric(
                "Shape",
                number(check.shape),
                help="1 for an exponential; above 1 for wear-out.",
                delta_description=f"± {number(check.shape_error, 3)}" if check.shape_error else "fixed",
            )
            st.metric(
                text.plain(f"Scale ({unit})" if unit else "Scale"),
                number(check.scale),
                help="The age by which 63% fail, with every covariate at 0.",
                delta_description=f"± {number(check.scale_error, 3)}",
            )
            st.metric("Log-likelihood", number(check.log_likelihood, 5))
        if len(check.coefficients):
            text_table(check.readable_coefficients())
            st.caption(
                f"A hazard ratio above 1 means earlier failure. Intervals are {percent(1 - check.verdict.alpha)}."
            )
        else:
            st.caption("With no covariates, this asks whether the distribution alone is enough.")
    with right:
        chart(cox_snell_plot(check), "Cox–Snell plot", cox_snell_caption(check), height=SHORT + 70)


def choose_model(chosen: Selection) -> tuple[list[str], str]:
    source = chosen.source
    offered = [name for name in chosen.reading.table.columns if name not in chosen.data.roles.values()]
    default = [name for name in DATASETS[source.name].covariates if name in offered] if source.kind == "example" else []
    left, right = st.columns([3, 1])
    with left:
        hint = "Columns that may raise or lower the hazard. Text columns are categories."
        empty = "None" if offered else "These data have no other columns"
        names = controls.choices("Covariates", "covariates", offered, default, of=source, help=hint, placeholder=empty)
    with right:
        hint = "The exponential fixes the shape at 1."
        return names, controls.choice(
            "Baseline", "baseline", BASELINES, "weibull", format_func=str.capitalize, help=hint
        )


def show(chosen: Selection, settings: Settings) -> None:
    data, table = chosen.data, chosen.reading.table
    if is_log(data, DataOptions()):
        st.info("These data are event times, and a model needs lifetimes. Choose others under “Change the data”.")
        return
    try:
        DataOptions.of(**chosen.options).refuse_unless(Use.MODEL_CHECK)  # before any control is drawn in vain
    except DataError as problem:
        st.error(f"{text.said(problem.note)} It is under “Change the data”.", icon=":material/error:")
        return
    (names, baseline), sample = choose_model(chosen), chosen.sample(settings)
    top, panel = st.container(), tests_panel("Each test of the residuals", "model_tests", "null")
    with panel:
        tests = pick_tests("model_tests", MODEL_TESTS, max(sample.events, 5))
    given: dict[str, Any] = {
        "baseline": baseline,
        "tests": tests,
        "alpha": settings.alpha,
        "n_resamples": settings.n_resamples,
        "seed": settings.seed,
    }
    columns = chosen.signature(), names
    covariates = work.remember("covariates", columns, lambda: read_covariates(table, names, data) if names else None)
    task = work.task(partial(check_model, sample, covariates, **given), columns)
    with top:
        flags = {
            "column": None,
            "time": data.roles.get("column"),
            "covariates": names,
            "baseline": baseline,
            "tests": tests,
        }
        check = work.run("model", task, "Fit and check", command=chosen.command("check-model", settings, **flags))
        if check is None:
            return
        answer = answer_of_check(check)
        results.show_answer(answer, chosen.source, sample)
        show_fit(check, data.unit)
    with panel:
        results.show_tests(check.verdict, check.results, check.skipped)
    results.show_details(answer)
    result_downloads(check, chosen, covariates=names or None, **given)


def main() -> None:
    lead = (
        "Fit a Weibull model, with covariates or without, and test its Cox–Snell residuals. After Smuts et al. (2019)."
    )
    with page("Model check", "Check a survival model", lead) as settings:
        if chosen := choose_data(folded=True)[0]:
            show(chosen, settings)


if __name__ == "__main__":
    main()
