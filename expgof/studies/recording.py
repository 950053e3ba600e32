"""How a planned study will record its lives: censored, rounded, or both."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.checks import check_choice, is_number
from expgof.core.errors import DataError
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.observations.options import ROUNDINGS
from expgof.observations.rounding.scales import BELOW
from expgof.statistics import Spec


class Recording(NamedTuple):
    """In the alternative's own unit of time. ``power`` documents the fields."""

    censor_at: float | None
    dropout: float | None
    resolution: float | None
    rounding: str

    @classmethod
    def of(
        cls, censor_at: Any = None, dropout: Any = None, resolution: Any = None, rounding: Any = None
    ) -> "Recording | None":
        """None for exact, complete lives."""
        given = {"censor_at": censor_at, "dropout": dropout, "resolution": resolution}
        for name, value in given.items():
            if value is not None and not (is_number(value) and value > 0):
                raise DataError.of("bad_recording", name, name=name, given=value)
        if rounding is not None and resolution is None:
            raise DataError.of("rounding_without_step", "resolution")
        end, mean, step = (None if value is None else float(value) for value in given.values())
        return (
            cls(end, mean, step, check_choice("rounding", rounding or "nearest", ROUNDINGS))
            if end or mean or step
            else None
        )

    def record(self, lives: FloatArray, rng: np.random.Generator) -> tuple[FloatArray, dict[str, Any]]:
        """The values and options that the study would hand in. It knows its own running times exactly."""
        ends = np.full(len(lives), self.censor_at or np.inf)
        if self.dropout:
            ends = np.minimum(ends, rng.exponential(self.dropout, len(lives)))
        event, options = lives <= ends, dict[str, Any](resolution=self.resolution)
        if self.resolution:
            lives = self.resolution * np.floor(lives / self.resolution + BELOW[self.rounding])
            options |= {"rounding": self.rounding, "censoring": "exact"}
        return np.where(event, lives, ends), {"event": event, **options}

    def results(
        self, specs: Sequence[Spec], settings: Settings, lives: FloatArray, rng: np.random.Generator
    ) -> dict[Spec, Result]:
        """By the very analysis that real data get. A sample with too few failures to test has none."""
        values, options = self.record(lives, rng)
        try:
            outcome = run_tests(specs, prepare(values, settings.seed, **options), settings)
        except DataError:
            return {}
        outcome.raise_faults()
        return outcome.results

    def rejects(
        self, specs: Sequence[Spec], settings: Settings, lives: FloatArray, rng: np.random.Generator
    ) -> list[bool]:
        results = self.results(specs, settings, lives, rng)
        return [spec in results and results[spec].reject for spec in specs]

    def seconds(self, n: int, tests: int) -> float:
        """A rough time for one sample, beyond that of its statistics."""
        return (2.5e-3 if self.resolution else 4e-4) + 2.5e-4 * tests + 2e-7 * n
