"""Null distributions from the shipped tables: read directly at small sizes, and smoothed across sizes beyond."""

import hashlib
import warnings
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from expgof.core.arrays import FloatArray, floats
from expgof.core.resources import DATA
from expgof.null.laws import Law
from expgof.null.smoothing import smoothed
from expgof.null.table_format import SCORES, NullTable, file_name, read_table
from expgof.statistics import Fixed, parse_spec
from expgof.statistics.specs import COMBINED_PARTS

FOLDER = DATA / "tables"

_LEAST_LEVEL, _LEAST_LEVEL_WHEN_LARGE, _LARGE_N = 0.001, 0.005, 5_000
"""The smallest p-value that a table vouches for. Up to n = 5,000 each size has 40,000 replications or more, which put
40 beyond the first. Larger ones have as few as 3,000, which put 15 beyond the second."""
_INNER = 20
"""The quantile so many from either end, at a normal score near 2.4. It is well clear of the noise of the very last."""


class TableWarning(UserWarning):
    """A shipped table could not be used."""


@dataclass(frozen=True, eq=False)
class Tabled(Law):
    """Quantiles at ``SCORES``, interpolated on the normal scale."""

    quantiles: FloatArray
    replications: float
    least_level: float = _LEAST_LEVEL
    method: str = "table"
    floor: float = float(ndtr(SCORES[0]))

    @property
    def _slack(self) -> float:
        """Covers the table's rounding, so that a value which a discrete statistic takes counts in its own tail."""
        return float(1e-6 * (self.quantiles[-_INNER] - self.quantiles[_INNER]))

    def tail(self, t: FloatArray) -> FloatArray:
        return floats(ndtr(-np.interp(t - self._slack, self.quantiles, SCORES)))

    def critical(self, alpha: float) -> float:
        return float(np.interp(-ndtri(alpha), SCORES, self.quantiles)) + self._slack

    def negated(self) -> "Tabled":
        return Tabled(-self.quantiles[::-1], self.replications, self.least_level)

    def folded(self) -> "Tabled":
        """P(|T| ≥ x) = P(T ≥ x) + P(T ≤ −x). Unless T is symmetric, one of those lies past the table's end."""
        x = np.unique(np.r_[0, np.abs(self.quantiles)])
        beyond = ndtr(-self._extended_scores(x)) + ndtr(self._extended_scores(-x))
        scores = -ndtri(np.clip(beyond, 1e-12, 1 - 1e-12))
        return Tabled(np.interp(SCORES, scores, x), self.replications, self.least_level)

    def _extended_scores(self, t: FloatArray) -> FloatArray:
        """Normal scores, carried on in a straight line past the last quantiles."""
        q = self.quantiles
        low_slope = (SCORES[_INNER] - SCORES[0]) / (q[_INNER] - q[0])
        high_slope = (SCORES[-1] - SCORES[-1 - _INNER]) / (q[-1] - q[-1 - _INNER])
        past_ends = low_slope * np.minimum(t - q[0], 0) + high_slope * np.maximum(t - q[-1], 0)
        return floats(np.interp(t, q, SCORES) + past_ends)


@lru_cache(maxsize=128)
def _load(spec: str) -> NullTable | None:
    try:
        return read_table(spec, FOLDER)
    except Exception as error:  # a damaged archive can fail in a dozen ways, and the remedy is the same
        warnings.warn(
            f"The null table {file_name(spec)} is missing or damaged ({type(error).__name__}), so simulation is used. "
            f"Reinstall expgof, or run `expgof tables {spec}`.",
            TableWarning,
            stacklevel=2,
        )
        return None


@lru_cache(maxsize=4096)
def _law(spec: str, n: int) -> Tabled | None:
    table = _load(spec)
    if table is None or not table.sizes[0] <= n <= table.sizes[-1]:
        return None
    row = int(np.searchsorted(table.sizes, n))
    if n - table.sizes[0] == row:  # every size up to here was simulated
        return Tabled(table.quantiles[row], int(table.replications[row]))
    return Tabled(*smoothed(table, n), least_level=_LEAST_LEVEL if n <= _LARGE_N else _LEAST_LEVEL_WHEN_LARGE)


def table_law(statistic: Fixed | str, n: int) -> Tabled | None:
    """The tabulated law of a statistic, or of ``COMBINED``, if a table covers it at this size."""
    if isinstance(statistic, str):
        return _law(statistic, n)
    if statistic.custom:
        return None
    if str(statistic) in COMBINED_PARTS and parse_spec(str(statistic)).parts(n) == (statistic,):
        return _law(str(statistic), n)
    parameter = statistic.entry.parameter
    usual = parameter is None or (statistic.value == parameter.default(n) and statistic.bandwidth is None)
    return _law(statistic.name, n) if usual else None


def table_digest(spec: str) -> str:
    """Changes whenever the shipped table does. Empty where there is none."""
    path = FOLDER / file_name(spec)
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


def forget_tables() -> None:
    _load.cache_clear()
    _law.cache_clear()
