"""Model check: does a Weibull proportional-hazards model fit?"""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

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
from expgof.present import pages as says
from expgof.present.answer import answer_of_check
from expgof.reading import read_covariates
from expgof.ui import controls, results, text, work
from expgof.ui.charts import tiles
from expgof.ui.downloads import result_downloads
from expgof.ui.frame import SHORT, chart, page, section, text_table
from expgof.ui.picker import pick_tests, tests_panel
from expgof.ui.selection import Selection, choose_data


def show_estimates(check: ModelCheck, unit: str | None) -> None:
    def error(value: float) -> str:
        return f"standard error {number(value, 3)}" if value else "fixed"

    with st.container(horizontal=True):
        hint = "1 for an exponential; above 1 for wear-out."
        st.metric("Shape", number(check.shape), help=hint, delta_description=error(check.shape_error))
        label = text.plain(f"Scale ({unit})" if unit else "Scale")
        hint = "The age by which 63% fail, with every covariate at 0."
        st.metric(label, number(check.scale), help=hint, delta_description=error(check.scale_error))
        st.metric("Log-likelihood", number(check.log_likelihood, 5))
    if len(check.coefficients):
        text_table(check.readable_coefficients())
        st.caption(says.coefficients_caption(percent(1 - check.verdict.alpha)))
    else:
        st.caption(says.NO_COVARIATES)


def choose_model(chosen: Selection) -> tuple[list[str], str]:
    source = chosen.source
    offered = [name for name in chosen.reading.table.columns if name not in chosen.data.roles.values()]
    default = [name for name in DATASETS[source.name].covariates if name in offered] if source.kind == "example" else []
    with st.container(horizontal=True):
        hint = "Columns that may raise or lower the hazard. Text columns are categories."
        empty = "None" if offered else "These data have no other columns"
        names = controls.choices("Covariates", "covariates", offered, default, of=source, help=hint, placeholder=empty)
        hint = "The exponential fixes the shape at 1."
        baseline = controls.choice(
            "Baseline", "baseline", BASELINES, "weibull", format_func=str.capitalize, help=hint, width=150
        )
    if not offered and source.kind == "example":
        st.caption(says.TRY_COVARIATES)
    return names, baseline


def run_check(chosen: Selection, settings: Settings, names: list[str], given: dict[str, Any]) -> ModelCheck | None:
    data, table, columns = chosen.data, chosen.reading.table, (chosen.signature(), names)
    covariates = work.remember("covariates", columns, lambda: read_covariates(table, names, data) if names else None)
    task = work.task(partial(check_model, chosen.sample(settings), covariates, **given), columns)
    flags = {"column": None, "time": data.roles.get("column"), "covariates": names}
    command = chosen.command("check-model", settings, **flags, baseline=given["baseline"], tests=given["tests"])
    return work.run("model", task, "Fit and check", command=command)


def show(chosen: Selection, settings: Settings) -> None:
    data = chosen.data
    if is_log(data, DataOptions()):
        st.info("These data are event times, and a model needs lifetimes. Choose others under “Change the data”.")
        return
    try:
        DataOptions.of(**chosen.options).refuse_unless(Use.MODEL_CHECK)  # before any control is drawn in vain
    except DataError as problem:
        st.error(f"{text.said(problem.note)} It is under “Change the data”.", icon=":material/error:")
        return
    top, (left, right) = st.container(), tiles(2)
    with left:
        names, baseline = choose_model(chosen)
    sample = chosen.sample(settings)
    panel = tests_panel("Each test of the residuals", "model_tests", "null")
    with panel:
        tests = pick_tests("model_tests", MODEL_TESTS, max(sample.events, 5))
    given: dict[str, Any] = {
        "baseline": baseline,
        "tests": tests,
        "alpha": settings.alpha,
        "n_resamples": settings.n_resamples,
        "seed": settings.seed,
    }
    check = None
    with top, section():
        check = run_check(chosen, settings, names, given)
    if check is None:
        return
    answer = answer_of_check(check)
    with top:
        results.show_verdict(answer, chosen.source, sample)
        results.show_findings(answer)
    with left:
        show_estimates(check, data.unit)
    with right:
        chart(cox_snell_plot(check), "Cox–Snell plot", cox_snell_caption(check), height=SHORT + 70)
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
