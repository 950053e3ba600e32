"""Every name that ``expgof`` exports."""

from expgof.api.analysis import analyze, gof_test, list_tests, statistic
from expgof.api.critical import (
    compare_estimators,
    critical_table,
    critical_value,
    fit_surface,
    surface_ranges,
    true_sizes,
)
from expgof.api.custom import custom_test, hazard_alternative, pilot_alternative
from expgof.api.exports import to_latex
from expgof.api.groups import analyze_groups, fit_groups
from expgof.api.models import check_model, fit_models
from expgof.api.papers import allison_table, paper_tables, preset_power, reproduce
from expgof.api.reading import read_covariates, read_data, read_sample
from expgof.api.reproduction import Reproduction
from expgof.api.residual_life import pvalues_by_age, residual_ages
from expgof.api.samples import prepare, prepare_groups
from expgof.api.studies import draw_sample, list_alternatives, power, sample_size, size_and_power
from expgof.api.tuning import tuning_curve, tuning_power
from expgof.api.work import estimate_seconds
from expgof.core.data import Data
from expgof.core.datasets import load_dataset
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.analysis import Analysis, RankedModel
from expgof.inference.diagnostics.closeness import Closeness
from expgof.inference.diagnostics.departure import Departure
from expgof.inference.events.trend import Trend
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.fits.quantities import Estimate, Quantity
from expgof.inference.fits.quoting import Quoted
from expgof.inference.fits.stated_mean import StatedMean
from expgof.inference.gof.tuning_curve import TuningCurve
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.groups.fits import GroupFits
from expgof.inference.groups.splitting import Groups
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.ages_seen import AgesSeen
from expgof.null.surfaces import Surface
from expgof.null.tables import TableWarning
from expgof.statistics.custom import CustomTest
from expgof.studies.critical_curves import EstimatorComparison
from expgof.studies.own_alternatives import HazardTable
from expgof.version import __version__

__all__ = [
    "AgesSeen",
    "Analysis",
    "Closeness",
    "CustomTest",
    "Data",
    "DataError",
    "Departure",
    "Estimate",
    "EstimatorComparison",
    "GroupAnalysis",
    "GroupFits",
    "Groups",
    "HazardTable",
    "ModelCheck",
    "ModelFit",
    "ModelFits",
    "Note",
    "Quantity",
    "Quoted",
    "RankedModel",
    "Reproduction",
    "Result",
    "Sample",
    "Settings",
    "StatedMean",
    "Surface",
    "TableWarning",
    "Trend",
    "TuningCurve",
    "__version__",
    "allison_table",
    "analyze",
    "analyze_groups",
    "check_model",
    "compare_estimators",
    "critical_table",
    "critical_value",
    "custom_test",
    "draw_sample",
    "estimate_seconds",
    "fit_groups",
    "fit_models",
    "fit_surface",
    "gof_test",
    "hazard_alternative",
    "list_alternatives",
    "list_tests",
    "load_dataset",
    "paper_tables",
    "pilot_alternative",
    "power",
    "prepare",
    "prepare_groups",
    "preset_power",
    "pvalues_by_age",
    "read_covariates",
    "read_data",
    "read_sample",
    "reproduce",
    "residual_ages",
    "sample_size",
    "size_and_power",
    "statistic",
    "surface_ranges",
    "to_latex",
    "true_sizes",
    "tuning_curve",
    "tuning_power",
]
