"""Finds the benchmarks and the accuracy studies, so that adding one takes one file."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from typing import Any


def functions_named(name: str, package: str) -> dict[str, Callable[[], Any]]:
    """With the name "study": each module's ``study`` as "module", and its ``large_study`` as "module.large"."""
    found = {}
    for entry in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if entry.name.startswith("_"):
            continue
        module = importlib.import_module(f"{package}.{entry.name}")
        for title, function in vars(module).items():
            prefix, _, last = title.rpartition("_")
            own = inspect.isfunction(function) and function.__module__ == module.__name__
            if own and last == name and not title.startswith("_"):
                found[f"{entry.name}.{prefix}" if prefix else entry.name] = function
    return found
