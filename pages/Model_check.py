"""Model check: does a Weibull proportional-hazards model fit?"""

import streamlit as st
from expgof.survival.check import BASELINES, MODEL_TESTS, ModelCheck, check_model, model_seconds

from expgof import figures
from expgof.core.datasets import DATASETS
from expgof.core.display import number, percent
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.settings import Settings
from expgof.reading import read_covariates
from expgof.ui import controls, results, text, work
from expgof.ui.downloads import table_download
from expgof.ui.frame import chart, page
from expgof.ui.picker import pick_tests
from expgof.ui.selection import Selection, choose_data


def show_fit(check: ModelCheck, unit: str | None) -> None:
    text.verdict(check.summary, check.verdict.decision != "compatible")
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
            st.dataframe(check.readable_coefficients(), hide_index=True)
            st.caption(
                f"A hazard ratio above 1 means earlier failure. Intervals are {percent(1 - check.verdict.alpha)}."
            )
            table_download(check.coefficient_table(), "coefficients")
        else:
            st.caption("With no covariates, this asks whether the distribution alone is enough.")
        text.bullets(check.notes)
    with right:
        chart(
            figures.cox_snell_plot(check), "Cox–Snell plot", "The right end always wanders, since few units are left."
        )


def show(chosen: Selection, settings: Settings) -> None:
    data, reading, source = chosen.data, chosen.reading, chosen.source
    if data.log is not None:
        st.info("These data are timestamps, and a model needs lifetimes. Choose others under “Change the data”.")
        return
    if chosen.options.keys() & {"threshold", "gaps"}:
        raise DataError(
            "A model is fitted to whole lifetimes. Under “Change the data”, count from zero and untick event times."
        )
    taken = {reading.options.get(role) for role in ("column", "event", "count")}
    offered = [name for name in reading.table.columns if name not in taken]
    default = [name for name in DATASETS[source.name].covariates if name in offered] if source.kind == "example" else []
    left, right = st.columns([3, 1])
    with left:
        hint = "Columns that may raise or lower the hazard. Text columns are categories."
        empty = "None" if offered else "These data have no other columns. The example “Censored” has one."
        names = controls.choices("Covariates", "covariates", offered, default, of=source, help=hint, placeholder=empty)
    with right:
        baseline = controls.choice(
            "Baseline",
            "baseline",
            BASELINES,
            "weibull",
            format_func=str.capitalize,
            help="The exponential fixes the shape at 1.",
        )
    answer = st.container()
    st.subheader("Tests of the residuals", anchor=False)
    units, events = data.tally()
    tests = pick_tests("model_tests", MODEL_TESTS, events)

    def compute(progress: Progress) -> ModelCheck:
        covariates = (
            read_covariates(reading.table, names, data, decimal=reading.options.get("decimal")) if names else None
        )
        given = {"alpha": settings.alpha, "n_resamples": settings.n_resamples, "seed": settings.seed, **chosen.options}
        return check_model(data, covariates, baseline=baseline, tests=tests, progress=progress, **given)

    with answer:
        command = chosen.command(
            "check-model",
            settings,
            column=None,
            time=reading.options["column"],
            covariates=names,
            baseline=baseline,
            tests=tests,
        )
        seconds = model_seconds(units, events, tests, settings)
        check = work.run(
            "model",
            (chosen.signature(), names, baseline, tests, settings),
            seconds,
            compute,
            "Fit and check",
            command=command,
        )
        if check is None:
            return
        show_fit(check, data.unit)
    results.show_tests(check.verdict, check.results, check.skipped)


def main() -> None:
    lead = (
        "Fit a Weibull model, with covariates or without, and test its Cox–Snell residuals. After Smuts et al. (2019)."
    )
    with page("Model check", "Check a survival model", lead) as settings:
        if chosen := choose_data(folded=True):
            show(chosen, settings)


if __name__ == "__main__":
    main()
