"""Drawing the cases, and adding up their scores."""

import importlib
import math
import pkgutil
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from types import ModuleType
from typing import NamedTuple

import numpy as np

from benchmarks.audit import claims
from benchmarks.audit.scores import Score, Sort

FAMILIES: dict[str, ModuleType] = {
    entry.name: importlib.import_module(f"{claims.__name__}.{entry.name}")
    for entry in pkgutil.iter_modules(claims.__path__)
}


def draws_of(family: str, total: int) -> int:
    return round(total * int(FAMILIES[family].SHARE) / sum(int(each.SHARE) for each in FAMILIES.values()))


def run(family: str, numbers: Iterable[int], largest: int, seed: int = 0) -> list[Score]:
    """Each case has a generator of its own, so any one can be drawn again by its number."""
    found = []
    for number in numbers:
        rng = np.random.default_rng([seed, largest, number, *family.encode()])
        found += [one._replace(about=f"case {number}, {one.about}") for one in FAMILIES[family].scores(rng, largest)]
    return found


class Tally(NamedTuple):
    true: int
    made: int

    @property
    def share(self) -> float:
        return self.true / self.made

    def falls_short(self, least: float, errors: float) -> bool:
        """By more than so many binomial standard errors."""
        return self.share < least - errors * math.sqrt(least * (1 - least) / self.made)


def tallies(scores: Sequence[Score]) -> dict[Sort, dict[str | None, Tally]]:
    """For each sort of claim: overall, under None, and for each way of recording."""
    counts: dict[Sort, dict[str | None, Tally]] = defaultdict(dict)
    for score in scores:
        for way in (None, *score.ways):
            true, made = counts[score.sort].get(way, (0, 0))
            counts[score.sort][way] = Tally(true + score.true, made + 1)
    return counts


def misses(scores: Sequence[Score], errors: float = 0) -> Iterator[str]:
    """A short run allows for its own chance, of so many standard errors."""
    for sort, by_way in tallies(scores).items():
        for way, tally in by_way.items():
            if tally.falls_short(sort.least if way is None else sort.least_in_each_way, errors):
                yield f"{sort.title} ({way or 'overall'}): {tally.true} of {tally.made}"
