"""Fitted lifetime models, and the numbers quoted from them."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _unit(values: Mapping[str, Any]) -> str:
    return " {unit}" if values["unit"] else ""


def _models(values: Mapping[str, Any], one: str, several: str) -> str:
    return f"{{models:and}} model {one}" if len(values["models"]) == 1 else f"{{models:and}} models {several}"


define(
    bad_quantile="The quantile {given!r} is not between 0 and 1. Give the share that has failed: 0.1 for the B10 life.",
    bad_survival_age="The age {given!r} is not a finite number from 0 up, so it has no chance of survival.",
    no_models="No model was named. Choose among {names:and}.",
    nothing_observed="There is nothing to fit: no unit was under observation for any length of time.",
    best_model=lambda v: (
        "The data are compatible with the {model} model ({p}, at the {level:pct} level)."
        if v["alone"]
        else "The {model} model fits best: it has the lowest AIC of those that pass their own test ({p}, at the "
        "{level:pct} level)."
        + " That leaves out the {passed_over:and}, where the gain over one exponential could be chance."
        * bool(v.get("passed_over"))
    ),
    models_close=lambda v: (
        f"The {_models(v, 'passes', 'pass')} too, with an AIC within 2, so these data hardly tell them apart."
        + (" The exponential is the simplest." if v["simplest"] else "")
    ),
    lowest_aic_fails="The {model} model has a lower AIC, but its own test rejects it.",
    no_model_passes=lambda v: (
        "The data are not compatible with the {lowest} model, at the {level:pct} level."
        if v["count"] == 1
        else "None of the {count} models that were tested passes, at the {level:pct} level. The {lowest} has the "
        "lowest AIC among them, but it does not fit either."
    ),
    models_undecided="The tests cannot reach the {level:pct} level with so few replications. Raise {@n_resamples}.",
    models_untested=lambda v: f"The {_models(v, 'was', 'were')} fitted, but these data cannot test that fit.",
    no_model_tested=lambda v: (
        "These data cannot test any of the models. An estimate holds only if its model is right."
        if v["fitted"]
        else "No model could be fitted."
    ),
    too_few_to_judge=lambda v: (
        ("With {events:#failure}" if v["events"] else "With no failures")
        + ", no model can be tested: that takes at least {least}."
    ),
    too_few_classes=(
        "The failures fall in too few different intervals to test the {model} model: it can match any counts in them."
    ),
    verdicts_in_doubt=lambda v: (
        f"The verdict on the {_models(v, 'depends', 'depends')} on how the times were rounded. State that with "
        "{@rounding}, and for units still running with {@censoring}."
    ),
    ages_from_origin=lambda v: (
        f"The models describe the life left beyond {{origin:n}}{_unit(v)}, and every age here counts from there."
    ),
    origin_not_forgotten=(
        "Only the exponential is fitted when the origin is estimated. The shape of any other model depends on where "
        "life begins, and the first failure is only an upper limit on that. If you know the origin, give it with "
        "{@threshold}."
    ),
    zero_lives_moved=(
        "Most models allow no life of exactly 0, so each of the {zeros:,} was taken as half the next shortest. If the "
        "values are rounded, give the step with {@resolution}."
    ),
    gaps_assumed_alike=(
        "The models take the gaps as independent and alike. If the rate of events changes over time, no one "
        "distribution describes them, even one that passes."
    ),
    narrow_and_rounded=(
        "The values are rounded {scale}, which is coarse beside their spread, so each is taken as an interval. "
        "To take them as exact, use {@resolution=None}."
    ),
    shape_already_fitted="It tests the Weibull shape, which this model has already fitted.",
    too_many_to_refit="It needs samples simulated unit by unit, and there are more than {most:,} units.",
    visits_unknown=(
        "It needs samples observed as the data were, but the units were not all inspected at the same ages, and "
        "nobody knows when a failed unit would have been seen next."
    ),
    cannot_refit=lambda v: (
        "The model could hardly ever be refitted to data simulated from it: there are too few failures"
        + (" for so many covariates. Leave some out." if v["covariates"] else " at different ages.")
    ),
    demonstration_bound=lambda v: (
        f"If lives are exponential, then {'{events:#failure}' if v['events'] else 'no failures'} in a total running "
        f"time of {{time:n}}{_unit(v)} {'shows' if v['events'] == 1 else 'show'}, with {{level:pct}} confidence, that "
        f"the mean life is at least {{bound:n}}{_unit(v)}."
    ),
    nothing_to_fit=lambda v: (
        f"The {{model}} {'models' if 'several' in v else 'model'} cannot be fitted, because "
        + ("every life is 0." if v["events"] else "no unit has failed.")
    ),
    no_finite_estimate=lambda v: (
        ("The {model} fits do not converge: each" if "several" in v else "The {model} fit does not converge: its")
        + " likelihood keeps rising as a parameter goes to 0 or to infinity, or is the same for many values of it. "
        + (
            "The ages that were observed are too small a part of the distribution to fix it."
            if v["truncated"]
            else "The failures fall at too few different ages to fix it."
        )
    ),
)
