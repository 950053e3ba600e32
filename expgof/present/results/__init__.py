"""How each type of result prints: one module a subject."""

from collections.abc import Callable
from typing import Any

from expgof.core.display import Description
from expgof.inference.analysis import Analysis
from expgof.inference.diagnostics.closeness import Closeness
from expgof.inference.events.trend import Trend
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.fits.quantities import Estimate
from expgof.inference.fits.quoting import Quoted
from expgof.inference.gof.tuning_curve import TuningCurve
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.groups.fits import GroupFits
from expgof.inference.groups.splitting import Groups
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.null.surfaces import Surface
from expgof.present.results import analysis, events, groups, models, samples, studies
from expgof.studies.own_alternatives import HazardTable

_DESCRIBERS: dict[type, Callable[[Any], Description]] = {
    Analysis: analysis.describe_analysis,
    Closeness: analysis.describe_closeness,
    Estimate: models.describe_estimate,
    GroupAnalysis: groups.describe_groups,
    GroupFits: groups.describe_group_fits,
    Groups: samples.describe_groups,
    HazardTable: studies.describe_hazard_table,
    ModelCheck: models.describe_check,
    ModelFit: models.describe_fit,
    ModelFits: models.describe_fits,
    Quoted: models.describe_quoted,
    Result: analysis.describe_result,
    Sample: samples.describe_sample,
    Surface: studies.describe_surface,
    Trend: events.describe_trend,
    TuningCurve: analysis.describe_tuning_curve,
}


def describe(result: Any) -> Description:
    return next(_DESCRIBERS[kind] for kind in type(result).__mro__ if kind in _DESCRIBERS)(result)
