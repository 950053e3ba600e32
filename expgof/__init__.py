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
from expgof.version import __version__
