"""The size and power of the comparison of groups, and how often the interval of a rate ratio covers."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.accuracy.recordings import Recorded, Rng, inspected
from benchmarks.tables import markdown, points
from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.seeds import stream
from expgof.inference.groups.differences import find_differences
from expgof.inference.groups.splitting import split
from expgof.inference.settings import Settings


class Lives(NamedTuple):
    """Weibull lives, with one shape and one rate a unit."""

    rng: Rng
    group: IntArray
    shape: FloatArray
    rate: FloatArray

    def draw(self, after: Any = 0.0, before: Any = np.inf) -> FloatArray:
        low, high = (self.rate * age**self.shape for age in (after, before))
        hazard = low - np.log1p(self.rng.random(len(self.group)) * np.expm1(low - high))
        return floats((hazard / self.rate) ** (1 / self.shape))


def _censored(lives: Lives, means: tuple[float, ...]) -> Recorded:
    x, ends = lives.draw(), lives.rng.exponential(np.take(means, lives.group, mode="wrap"))
    return np.minimum(x, ends), {"event": x <= ends}


def _inspected(lives: Lives, inspections: FloatArray) -> Recorded:
    return inspected(lives.draw(), inspections)


def _entering(lives: Lives, latest: tuple[float, ...]) -> Recorded:
    entry = lives.rng.uniform(0, np.take(latest, lives.group, mode="wrap"))
    x = lives.draw(after=entry)
    return np.minimum(x, entry + 1.5), {"event": x <= entry + 1.5, "entry": entry}


def _gated(lives: Lives) -> Recorded:
    cutoff = lives.rng.uniform(1, np.take((2, 5), lives.group, mode="wrap"))
    return lives.draw(before=cutoff), {"cutoff": cutoff}


_SCHEDULES = floats([[0.1, 0.25, 0.5, 1, 1.5, 2.5], [0.4, 0.8, 1.2, 1.6, 2, 2.4]])
WAYS: dict[str, Callable[[Lives], Recorded]] = {
    "Exact": lambda lives: (lives.draw(), {}),
    "Censored unequally": lambda lives: _censored(lives, (0.7, 5)),
    "Whole steps of a fifth, direction not stated": lambda lives: (np.floor(5 * lives.draw()), {}),
    "One schedule of inspections": lambda lives: _inspected(lives, _SCHEDULES[0]),
    "A schedule for each group": lambda lives: _inspected(lives, _SCHEDULES[lives.group % 2]),
    "Six visits of one's own": lambda lives: _inspected(
        lives, lives.rng.uniform(0.1, 0.6, (len(lives.group), 6)).cumsum(axis=1)
    ),
    "Late entry, unequal": lambda lives: _entering(lives, (0.3, 1)),
    "Cutoff at 3": lambda lives: (lives.draw(before=3), {"cutoff": 3}),
    "A cutoff for each unit, unequal": _gated,
}


def shares(way: str, size: int, shapes: list[float], rates: list[float], count: int) -> list[float]:
    """Of rejections by the log-rank test, of any difference being reported, and of ratios inside their intervals."""
    rng, group, rows = stream(0, "groups", way, size, *shapes, *rates), np.arange(len(shapes)).repeat(size), []
    for i in range(count):
        values, given = WAYS[way](Lives(rng, group, floats(shapes)[group], floats(rates)[group]))
        found = find_differences(split(values, group, **given), Settings(n_resamples=499, seed=i))
        low, high = found.ratio(1, 0)[1:]
        rows.append([found.test is not None and found.test.reject, found.differ, low <= rates[1] / rates[0] <= high])
    return [float(share) for share in np.mean(rows, axis=0)]


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for way in WAYS:
        plain, worn = (piece(f"groups {way} {k}", shares, way, 25, [k] * 3, [1] * 3, 1500) for k in (1, 2))
        doubled = piece(f"groups {way} doubled", shares, way, 25, [1, 1], [1, 2], 300)
        crossing = piece(f"groups {way} crossing", shares, way, 50, [0.7, 1.6], [1, 1], 200)
        figures = (plain[0], worn[0], plain[1], plain[2], doubled[0], crossing[0], crossing[1])
        rows.append([way, *map(points, figures[:4]), *(points(share, 0) for share in figures[4:])])
        missed += [f"{way}: size {size:.3f}" for size in figures[:2] if not 0.035 <= size <= 0.065]
        missed += [f"{way}: crossing {crossing[1]:.3f}"] * (way == "Exact" and crossing[1] < 0.85)
    heads = (
        "Size|Size, Weibull 2|Any difference reported|Ratio covered|Rate doubled|Crossing: log-rank|Crossing: reported"
    )
    return markdown(["Way of observing", *heads.split("|")], rows), missed
