"""Simulations in seeded steps, which any worker can run in any order, and which a checkpoint keeps."""

import hashlib
import json
import os
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.core.files import write_whole
from expgof.core.parallel import run_tasks
from expgof.core.progress import Progress, report, stage
from expgof.version import __version__

REVISION = 1
"""Raise this when a step's result changes within a version."""

Arguments = tuple[Any, ...]
"""Text and numbers only, so that their ``repr`` says all."""


@dataclass(frozen=True)
class Run:
    """How an item is to be recomputed."""

    n_resamples: int
    seed: int = 0
    executor: Executor | None = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: Progress = None

    def between(self, start: float, end: float) -> Self:
        """For the part of the work that runs between these shares of the whole."""
        return replace(self, progress=stage(self.progress, start, end))


class _StoredSteps:
    """One small JSON file a step, named by the function, its arguments and the version."""

    def __init__(self, folder: str | os.PathLike[str], function: Callable[..., Any]) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise DataError.of("bad_checkpoint", "checkpoint", given=folder)
        self._folder = Path(folder)
        self._prefix = f"expgof {__version__} revision {REVISION} {function.__module__}.{function.__name__}"

    def _place(self, arguments: Arguments) -> tuple[str, Path]:
        name = f"{self._prefix}{arguments!r}"
        return name, self._folder / f"step-{hashlib.sha256(name.encode()).hexdigest()[:32]}.json"

    def read(self, arguments: Arguments) -> FloatArray | None:
        """None for a step that is not there, or is damaged and so must be redone."""
        name, path = self._place(arguments)
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            return floats(stored["result"]).reshape(stored["shape"]) if stored["step"] == name else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def save(self, arguments: Arguments, result: FloatArray) -> None:
        name, path = self._place(arguments)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            stored = {"step": name, "shape": result.shape, "result": np.ravel(result).tolist()}
            write_whole(path, json.dumps(stored).encode())
        except OSError as error:
            raise DataError.of(
                "unusable_checkpoint", "checkpoint", folder=str(self._folder), reason=error.strerror
            ) from None


def run_steps(
    function: Callable[..., FloatArray], costs: Mapping[Arguments, float], run: Run
) -> dict[Arguments, FloatArray]:
    """The function's result for each set of arguments, in their order. The costs only pace the progress."""
    store = None if run.checkpoint is None else _StoredSteps(run.checkpoint, function)
    results = {step: result for step in costs if store and (result := store.read(step)) is not None}
    done, whole = sum(costs[step] for step in results), sum(costs.values())
    for step, result in run_tasks(function, {step: step for step in costs if step not in results}, run.executor):
        results[step] = result
        if store:
            store.save(step, result)
        done += costs[step]
        report(run.progress, min(done / whole, 1))
    return {step: results[step] for step in costs}
