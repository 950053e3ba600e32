"""Testing one sample."""

from expgof.inference.analysis import Analysis, analyze
from expgof.inference.results import Result
from expgof.inference.single import critical_value, gof_test, list_tests, statistic

__all__ = ["Analysis", "Result", "analyze", "critical_value", "gof_test", "list_tests", "statistic"]
