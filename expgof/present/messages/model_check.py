"""The check of a proportional-hazards model."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _verdict(v: Mapping[str, Any]) -> str:
    if v["decision"] == "undecided":
        return (
            "The test is undecided: its simulation shows only that {p}, and the level is {level:pct}. Raise "
            "{@n_resamples}."
        )
    name = "a Weibull" if v["baseline"] == "weibull" else "an exponential"
    return (
        f"The data are {'not ' * (v['decision'] == 'reject')}compatible with {name} "
        f"{'proportional-hazards model' if v['covariates'] else 'distribution'} ({{p}}, at the {{level:pct}} level)."
    )


define(
    model_verdict=_verdict,
    hazards_proportional="There is no clear sign that the effects change with age ({p}).",
    hazards_not_proportional=(
        "The hazards are not proportional: an effect changes with age ({p}, at the {level:pct} level), so one hazard "
        "ratio does not describe it."
    ),
    effect_drifts=lambda v: (
        ("The clearest case is {term:q}, whose hazard ratio" if v["several"] else "The hazard ratio of {term:q}")
        + f" {'rises' if v['rises'] else 'falls'} with age."
    ),
    residuals_blind="The Cox–Snell residuals pass ({p}), but they are nearly blind to this.",
    censoring_unrelated="Censoring is assumed to be unrelated to a unit's covariates, too.",
    refitted="The p-values come from {count:,} samples of the fitted model, each one refitted.",
    refits_failed=(
        "{count:#refit} did not converge, and each was replaced by a new sample: like the data, every null sample is "
        "one that can be fitted."
    ),
    scale_far_away=(
        "The scale refers to a unit whose covariates are all 0, which is far from these data. Centre the covariates "
        "to make it meaningful. Nothing else is affected."
    ),
    rows_incomplete="{count:#row} with a missing value left out, of {of:,}.",
    categorical="{name:q} is categorical. Its hazard ratios compare each level with {first:q}.",
    model_needs_lifetimes=lambda v: (
        "A model needs lifetimes, and "
        + ("with {name:@} " if v["name"] else "")
        + "these are event times. Give each unit's time to its event."
    ),
    model_needs_whole_lives="A model is fitted to whole lifetimes, so it cannot use {name:@}. Put that option back to "
    "its default.",
    time_as_covariate="The column of times cannot be a covariate as well.",
    event_at_zero="An event at exactly time 0 has no likelihood. If times are rounded, say so with {@resolution}.",
    regression_diverges=(
        "The fit does not converge: a coefficient or the shape grows without end. That happens when a covariate "
        "separates the events from the censored rows or predicts the times exactly, and when the times take too few "
        "different values. Leave that covariate out, or use finer times."
    ),
    covariates_named="Give the covariates' values, such as frame[[...]], not a column's name.",
    covariates_not_a_table="The covariates must be a table with one row for each time.",
    covariates_length="There are {times:#time} but {rows:#row} of covariates. Give one row for each time.",
    covariate_twice="The covariate {name:q} is given twice.",
    covariate_constant="The covariate {name:q} is constant, so it can explain nothing. Leave it out.",
    covariate_dates="The covariate {name:q} holds dates. Turn them into numbers first.",
    covariate_infinite="The covariate {name:q} has infinite values. Correct them, or leave those rows out.",
    covariate_levels=(
        "The covariate {name:q} is text with {levels:,} levels, and the limit is {most}. If it should be a number, "
        "correct the cells that are not."
    ),
    level_without_events=(
        "The level {level:q} of {name:q} has no events, so its hazard ratio cannot be estimated. Merge it with "
        "another level, or leave its rows out."
    ),
    too_many_terms="The model has {terms} terms, and the limit is {most}. Leave some covariates out.",
    too_few_for_model="Too few events: {events}, where this model needs at least {least}. Leave some covariates out.",
    collinear="The covariates are collinear: {name:q} follows from {others:qand}. Leave one of them out.",
)
