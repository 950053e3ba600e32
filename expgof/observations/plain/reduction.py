"""Which plain sample some observations have, and making it."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MAX_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.observations.lifetimes import Observations
from expgof.observations.plain.imputation import imputed_at_random, imputed_evenly
from expgof.observations.plain.spreading import Steps, spread_sample
from expgof.observations.plain.time_on_test import complete_sample
from expgof.observations.rounding.detection import crowding

MAX_TESTED = 2_000_000
"""Values. Of more, a seeded random part is tested. That bounds time and memory, and so many show any departure that
could matter."""
_MOST_SIMULATED = 500
"""Units. Coarse values that are spread evenly need a simulation of their own, whose time grows with their number. Past
this it would keep the user waiting, and the likelihood test gives the verdict. The size holds either way. Set by
judgement. For samples that halving or doubling moves across it, the likelihood test has 5 or 6 points more power
against a Weibull (study ``data_constants``)."""
_FINE = 4
"""The crowding, n × step / mean, up to which values that are spread evenly are judged by the null law of exact ones.
The more of them share a step, the more regular they are than true lives. Set by judgement. Doubled, it still gives a
size of 4.7%. Halved, it hands more verdicts to the likelihood test, which there has 8 points more power against a
Weibull (study ``data_constants``)."""


class Reduction(Enum):
    """How observations become a plain sample. The first that applies is used."""

    NONE = auto()
    """With a cutoff there is none. Such lives are not exponential even if the lifetimes are."""
    EXACT = auto()
    """The lives are exact, though they may be censored or have entered late."""
    EVEN_WITH_OWN_NULL = auto()
    """A small, complete sample on one step is spread evenly, and so are the null samples that it is compared with."""
    EVEN = auto()
    """Finely rounded values are spread evenly, and the null law of exact values serves."""
    RANDOM = auto()
    """Any other failure is drawn at random in its interval. The null law of exact values serves."""

    @property
    def is_deterministic(self) -> bool:
        """Whether there is a plain sample whose values do not depend on the seed."""
        return self not in (Reduction.NONE, Reduction.RANDOM)


@dataclass(frozen=True, eq=False)
class PlainSample:
    values: FloatArray
    """Sorted."""
    notes: tuple[Note, ...] = ()
    steps: Steps | None = None
    """If null samples must be rounded and spread as these were."""


def _can_be_simulated(lives: Observations) -> bool:
    """Whether null samples can be rounded just as these values were, and soon enough."""
    if lives.rounding is None or lives.rounding.figures or lives.censored or lives.has_entry:
        return False
    return lives.n <= _MOST_SIMULATED and bool((lives.upper - lives.lower).max() < 1.01 * lives.rounding.step)


def _in_runs_of_steps(lives: Observations) -> bool:
    """Whether the steps were pooled, so that many more failures share an interval than the crowding says."""
    assert lives.rounding is not None
    widest = np.max(lives.upper - lives.lower, initial=0, where=lives.failed)
    return bool(not lives.rounding.figures and widest > 1.9 * lives.rounding.step)


def choose_reduction(lives: Observations, *, may_simulate: bool = True) -> Reduction:
    """Without ``may_simulate``, it is one that the null law of exact values serves."""
    if lives.has_cutoff:
        return Reduction.NONE
    if not lives.has_intervals:
        return Reduction.EXACT
    if may_simulate and _can_be_simulated(lives):
        return Reduction.EVEN_WITH_OWN_NULL
    if lives.rounding is not None and crowding(lives.rounding, lives) <= _FINE and not _in_runs_of_steps(lives):
        return Reduction.EVEN
    return Reduction.RANDOM


def plain_sample(lives: Observations, reduction: Reduction, rate: float, seed: int) -> PlainSample:
    """``rate`` is that of the exponential fitted to the observations."""
    notes = []
    if reduction is Reduction.NONE:
        raise DataError.of("no_plain_sample_cutoff", "cutoff")
    if reduction is Reduction.EVEN_WITH_OWN_NULL:
        values, steps = spread_sample(lives, rate)
        return PlainSample(values, (Note("values_spread", simulated=True),), steps)
    if reduction is Reduction.EVEN:
        lives = imputed_evenly(lives, rate)
        notes.append(Note("values_spread", simulated=False))
    elif reduction is Reduction.RANDOM:
        if lives.n > MAX_VALUES:
            raise DataError.of("no_plain_sample_size", n=lives.n, limit=MAX_VALUES)
        lives = imputed_at_random(lives, rate, seed)
        notes.append(Note("values_placed", "seed", seed=seed))

    if lives.events > 5 * MAX_TESTED:  # counts too large to write out: keep a little over what will be tested
        share = 1.01 * MAX_TESTED / lives.events
        counts = floats(stream(seed, "thin").binomial(lives.counts.astype(np.int64), share))
        lives = replace(lives, counts=counts).take(counts > 0)
    values = complete_sample(lives)
    if len(values) > MAX_TESTED:
        chosen = stream(seed, "subsample").choice(len(values), MAX_TESTED, replace=False, shuffle=False)
        values = values[np.sort(chosen)]
        notes.append(Note("subsample", "seed", size=MAX_TESTED, seed=seed))
    return PlainSample(values, tuple(notes))
