"""Are these lifetimes or waiting times exponential?

Start with ``analyze``. The figures are in ``expgof.figures``, which alone loads Plotly.
"""

from expgof.data import Data
from expgof.datasets import load_dataset
from expgof.errors import DataError
from expgof.inference.analysis import Analysis, analyze
from expgof.inference.groups import GroupAnalysis, analyze_groups
from expgof.inference.results import Result
from expgof.inference.single import critical_value, gof_test, list_tests, statistic
from expgof.null.surfaces import Surface, fit_surface
from expgof.null.tables import TableWarning
from expgof.reading import read_data, read_sample
from expgof.studies.power import power
from expgof.studies.sample_size import sample_size
from expgof.survival.check import ModelCheck, check_model
from expgof.version import __version__

__all__ = [
    "Analysis",
    "Data",
    "DataError",
    "GroupAnalysis",
    "ModelCheck",
    "Result",
    "Surface",
    "TableWarning",
    "__version__",
    "analyze",
    "analyze_groups",
    "check_model",
    "critical_value",
    "fit_surface",
    "gof_test",
    "list_tests",
    "load_dataset",
    "power",
    "read_data",
    "read_sample",
    "sample_size",
    "statistic",
]
