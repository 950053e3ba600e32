"""The test statistics. Every module of this package is imported, so a new test needs only its own entry."""

import importlib
import pkgutil

from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import CATALOGUE, Entry, Tail
from expgof.statistics.parameters import Parameter
from expgof.statistics.specs import COMBINED, VERDICT, Fixed, Spec, parse_spec, parse_specs

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = [
    "CATALOGUE",
    "COMBINED",
    "VERDICT",
    "Batch",
    "Entry",
    "Fixed",
    "Parameter",
    "Spec",
    "Tail",
    "parse_spec",
    "parse_specs",
]
