"""Null distributions from the shipped tables: read directly at small sizes, and smoothed across sizes beyond."""

import hashlib
import math
import warnings
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import ndtr, ndtri

from expgof.core.arrays import FloatArray, floats
from expgof.core.resources import DATA
from expgof.null.laws import Law
from expgof.null.table_format import SCORES, Table, file_name, read_table
from expgof.statistics import COMBINED, Fixed, parse_spec
from expgof.statistics.specs import COMBINED_PARTS

FOLDER = DATA / "tables"

_SMOOTH_FROM = 30
_LARGE_N = 5_000


class TableWarning(UserWarning):
    """A shipped table could not be used."""


@dataclass(frozen=True, eq=False)
class Tabled(Law):
    """Quantiles at ``SCORES``, interpolated on the normal scale."""

    quantiles: FloatArray
    replications: float
    least_level: float = 0.001
    method: str = "table"
    floor: float = float(ndtr(SCORES[0]))

    @property
    def _slack(self) -> float:
        """Covers the table's rounding, so that a value which a discrete statistic takes counts in its own tail."""
        return float(1e-6 * (self.quantiles[-20] - self.quantiles[20]))

    def tail(self, t: FloatArray) -> FloatArray:
        return floats(ndtr(-np.interp(t - self._slack, self.quantiles, SCORES)))

    def critical(self, alpha: float) -> float:
        return float(np.interp(-ndtri(alpha), SCORES, self.quantiles)) + self._slack

    def negated(self) -> "Tabled":
        return Tabled(-self.quantiles[::-1], self.replications, self.least_level)

    def folded(self) -> "Tabled":
        sizes = np.unique(np.r_[0, np.abs(self.quantiles)])
        beyond = sum(ndtr(-_extended(side * sizes, self.quantiles) * side) for side in (1, -1))
        scores = -ndtri(np.clip(beyond, 1e-12, 1 - 1e-12))
        return Tabled(np.interp(SCORES, scores, sizes), self.replications, self.least_level)


def _extended(t: FloatArray, quantiles: FloatArray) -> FloatArray:
    """Normal scores, carried on in a straight line past the last quantiles."""
    low = (SCORES[20] - SCORES[0]) / (quantiles[20] - quantiles[0]) * np.minimum(t - quantiles[0], 0)
    high = (SCORES[-1] - SCORES[-21]) / (quantiles[-1] - quantiles[-21]) * np.maximum(t - quantiles[-1], 0)
    return floats(np.interp(t, quantiles, SCORES) + low + high)


def smoothed(table: Table, n: int) -> tuple[FloatArray, float]:
    """The quantiles at n, and roughly how many replications they are worth.

    Spread, centre and standardised shape are each fitted across sizes by weighted least squares. Their bases are in
    log n, since several statistics grow like it, with a term for the jump of a rounded window.
    """
    used = table.sizes >= _SMOOTH_FROM
    sizes = np.r_[table.sizes[used], n].astype(float)
    quantiles, root = table.quantiles[used], np.sqrt(table.replications[used])
    x = np.interp(np.log(sizes), np.log(sizes[[0, -2]]), [-1, 1])
    span = math.log(sizes[-2] / sizes[0])

    def fit(basis: FloatArray) -> FloatArray:
        """The weights that turn the tabulated sizes' values into the fitted value at every size, n last."""
        basis = basis / np.abs(basis).max(axis=0)
        return floats(basis @ np.linalg.pinv(basis[:-1] * root[:, None], 1e-10) * root)

    jump = None if table.spec == COMBINED else parse_spec(table.spec).entry.jump
    steps = np.array([[jump(int(size))] if jump else [] for size in sizes]) / np.sqrt(sizes)[:, None]
    core = np.abs(SCORES) < 1.7
    centre, spread = quantiles[:, core].mean(axis=1), quantiles[:, core].std(axis=1)
    degree = 2 if span < 3 else 3 if span < 7 else 4
    spreads = np.exp(fit(np.c_[chebvander(x, degree), 1 / sizes, steps]) @ np.log(spread))
    # The centre tends to a limit that may be many spreads from zero, so that limit is a term of its own.
    basis = np.c_[chebvander(x, degree + 3), 1 / spreads, steps * chebvander(x, 2 * steps.shape[1])]
    centres = fit(basis) @ (centre / spreads[:-1]) * spreads
    shape = fit(np.c_[chebvander(x, degree // 3 + 1), sizes**-0.5, 1 / sizes, steps])[-1]
    fitted = centres[-1] + spreads[-1] * shape @ ((quantiles - centre[:, None]) / spread[:, None])
    middle = len(SCORES) // 2
    lower = quantiles[:, :middle] / quantiles[:, [middle]]
    if quantiles.min() > 0 and lower[-1, 0] < 0.3:  # a law that piles up against zero needs relative accuracy there
        fitted[:middle] = fitted[middle] * np.exp(shape @ np.log(lower))
    worth = min(1 / np.sum(np.square(weights / root)) for weights in (shape, fit(basis)[-1] / 2))
    return np.sort(fitted), float(worth)


@lru_cache(maxsize=128)
def _load(spec: str) -> Table | None:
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
    return Tabled(*smoothed(table, n), least_level=0.001 if n <= _LARGE_N else 0.005)


def table_law(statistic: Fixed | str, n: int) -> Tabled | None:
    """The tabulated law of a statistic, or of ``COMBINED``, if a table covers it at this size."""
    if isinstance(statistic, str):
        return _law(statistic, n)
    if str(statistic) in COMBINED_PARTS and parse_spec(str(statistic)).parts(n) == (statistic,):
        return _law(str(statistic), n)
    parameter = statistic.entry.parameter
    return _law(statistic.name, n) if parameter is None or statistic.value == parameter.default(n) else None


def table_digest(spec: str) -> str:
    """Changes whenever the shipped table does. Empty where there is none."""
    path = FOLDER / file_name(spec)
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


def forget_tables() -> None:
    _load.cache_clear()
    _law.cache_clear()
