"""How the range of sizes that a surface is fitted on decides where it can be trusted; Munir (2025) leaves it open."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import floats
from expgof.core.checks import check_alpha, is_number
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.progress import Progress, stage
from expgof.inference.gof.single import null_of
from expgof.inference.settings import Settings
from expgof.null.surfaces import TERMS, fitted_surface
from expgof.null.tails import Critical, Tails
from expgof.statistics import parse_spec
from expgof.studies.critical_curves import instant_sizes, simulation_seconds

LARGEST = 100_000
_LATTICE = sorted({round(MIN_VALUES * 2 ** (k / 6)) for k in range(90)})
_FEWEST = 12


def parse_range(given: Any) -> tuple[int, int]:
    """From "20-500" or (20, 500)."""
    if isinstance(given, str):
        match = re.fullmatch(r"\s*(\d{1,9})\s*(?:-|–|to)\s*(\d{1,9})\s*", given.replace(",", ""))
        ends: list[Any] = [int(end) for end in match.groups()] if match else []
    else:
        ends = list(given) if isinstance(given, Iterable) else []
    whole = len(ends) == 2 and all(is_number(end) and end == int(end) for end in ends)
    if not (whole and MIN_VALUES <= ends[0] <= ends[1] - len(TERMS) + 1 and ends[1] <= LARGEST):
        raise DataError.of("bad_size_range", "ranges", given=given, most=LARGEST)
    return int(ends[0]), int(ends[1])


def _fitted_sizes(low: int, high: int) -> list[int]:
    """Even on a log scale. Ranges that overlap take the same sizes, and so share their simulations."""
    sizes = {low, high, *(n for n in _LATTICE if low < n < high)}
    return sorted(sizes if len(sizes) >= _FEWEST else {round(n) for n in np.geomspace(low, high, 2 * _FEWEST)})


def _size(tails: Tails, critical: Critical) -> float:
    if isinstance(critical, tuple):
        return min(float(tails.law.negated().tail(floats(-critical[0])) + tails.law.tail(floats(critical[1]))), 1)
    return float((tails.law.folded() if tails.side == "absolute" else tails.law).tail(floats(critical)))


def _parse_ranges(ranges: Any) -> list[tuple[int, int]]:
    """One or several, without repeats."""
    several = isinstance(ranges, Iterable) and not isinstance(ranges, str)
    given = list(ranges) if several else [ranges]
    parsed = list(dict.fromkeys(map(parse_range, [given] if given and all(map(is_number, given)) else given)))
    if not parsed:
        raise DataError.of("no_size_ranges", "ranges")
    return parsed


def ranges_seconds(test: str, ranges: Any, n_resamples: int) -> float:
    return simulation_seconds(test, {n for ends in _parse_ranges(ranges) for n in _fitted_sizes(*ends)}, n_resamples)


def sizes_by_range(
    test: str, ranges: Any, alpha: float, n_resamples: int, estimator: str, seed: int, progress: Progress = None
) -> pd.DataFrame:
    """low, high, n, inside and size. The sizes are read from the null tables, whose samples no fit has seen."""
    parsed, alpha = _parse_ranges(ranges), check_alpha(alpha)
    if not (checked := instant_sizes(test, alpha, LARGEST)):
        raise DataError.of("surface_needs_table", test=parse_spec(test).title)
    nulls, rows = {n: null_of(test, n, Settings(alpha)) for n in checked}, []
    done = np.cumsum([0, *(high for _, high in parsed)]) / sum(high for _, high in parsed)
    for i, (low, high) in enumerate(parsed):
        step = stage(progress, *done[i : i + 2])
        surface = fitted_surface(test, alpha, _fitted_sizes(low, high), n_resamples, estimator, seed, step)
        rows += [(low, high, n, low <= n <= high, _size(nulls[n], surface.at(n))) for n in checked]
    return pd.DataFrame(rows, columns=["low", "high", "n", "inside", "size"])
