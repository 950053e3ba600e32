"""The likelihood of any kind of observations, as a sum of terms, for many samples at once.

A unit whose life ended in (lower, upper], and which would only be in the data if it ended in (entry, cutoff], adds

    log[S(lower) − S(upper)] − log[S(entry) − S(cutoff)],

with the density in place of the first difference where the life is known exactly (Turnbull 1976). So every term is of
one of three kinds: the density at an age, the chance of outliving an age, or the chance of an interval. Those of the
denominator get negative weights.

Ages are held as log(t / pivot), where the pivot is a typical age at failure, so that nothing depends on the unit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats, total

Kind = Literal["exact", "running", "interval"]

_NARROWEST = 1e-7
"""The least width of an interval of log ages. Its chance is a difference of two survivals, which at this width keeps
nine of a float's sixteen digits. A narrower one is widened, and its chance scaled back in proportion."""


def _of_samples(array: FloatArray, samples: IntArray | BoolArray) -> FloatArray:
    """A single row is shared by all the samples, and stays."""
    return array if len(array) == 1 else array[samples]


@dataclass(frozen=True, eq=False)
class Terms:
    """Terms of one kind: one column a term, and one row a sample, or a single row that all samples share."""

    kind: Kind
    ages: FloatArray
    """log(t / pivot). For an interval, of its upper end."""
    widths: FloatArray | None
    """Of intervals, in log ages. Infinite for one that starts at age 0."""
    weights: FloatArray | None
    """How many units each term stands for. None if every one stands for one."""
    design: FloatArray | None = None
    """Each term's covariates, in a regression."""

    def of_samples(self, samples: IntArray | BoolArray) -> "Terms":
        widths = None if self.widths is None else _of_samples(self.widths, samples)
        weights = None if self.weights is None else _of_samples(self.weights, samples)
        return Terms(self.kind, _of_samples(self.ages, samples), widths, weights, self.design)

    def weighted(self, values: FloatArray) -> FloatArray:
        return values if self.weights is None else values * self.weights


def _chosen_terms(
    kind: Kind, chosen: BoolArray, low: FloatArray, high: FloatArray, weights: FloatArray, design: FloatArray | None
) -> Terms:
    """The chosen units' terms.

    Samples differ in which of their units are chosen, yet must fill one matrix. So the rest of each row is padded with
    harmless terms that have no weight.
    """
    columns = [high, weights, low] if kind == "interval" else [low, weights]
    if len(chosen) == 1 and not chosen.all():
        keep = np.flatnonzero(chosen[0])
        columns = [column.take(keep, axis=1) for column in columns]
        design = None if design is None else design[keep]
    elif not chosen.all():
        if design is None:  # with no covariates to stay beside, the chosen can move to the front
            order = np.argsort(~chosen, axis=1, kind="stable")[:, : chosen.sum(axis=1).max()]
            chosen = np.take_along_axis(chosen, order, axis=1)
            columns = [np.take_along_axis(column, order, axis=1) for column in columns]
        columns = [np.where(chosen, column, pad) for column, pad in zip(columns, (0, 0, -np.inf), strict=False)]
    ages, weights = columns[:2]
    widths = ages - columns[2] if kind == "interval" else None
    return Terms(kind, ages, widths, None if (weights == 1).all() else weights, design)


def _terms_of(low: FloatArray, high: FloatArray, weights: FloatArray, design: FloatArray | None) -> Iterator[Terms]:
    """Those of log[S(low) − S(high)]. From age 0 to infinity the chance is 1, and there is no term."""
    exact, running = low == high, high == np.inf
    kinds: dict[Kind, BoolArray] = {"exact": exact, "running": running & (low > -np.inf), "interval": ~exact & ~running}
    for kind, chosen in kinds.items():
        if chosen.any():
            yield _chosen_terms(kind, chosen, low, high, weights, design)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The terms of one sample or many. A ``LifetimeModel`` evaluates them."""

    terms: tuple[Terms, ...]
    exact: FloatArray
    """How many lives are exact, in each sample."""
    constant: FloatArray
    """What no parameter changes: above all −Σ log(t / pivot), which turns densities of log ages into those of ages."""

    @classmethod
    def of(
        cls,
        lower: FloatArray,
        upper: FloatArray,
        counts: FloatArray,
        entry: FloatArray | None = None,
        cutoff: FloatArray | None = None,
        design: FloatArray | None = None,
    ) -> "Likelihood":
        """From matrices of log(t / pivot), each with one row a sample or a single row for all."""
        terms = list(_terms_of(lower, upper if cutoff is None else np.minimum(upper, cutoff), counts, design))
        if entry is not None or cutoff is not None:
            forever = np.full((1, lower.shape[1]), np.inf)
            start, end = -forever if entry is None else entry, forever if cutoff is None else cutoff
            terms += _terms_of(start, end, -counts, design)
        exact, constant = floats([0]), floats([0])
        for place, part in enumerate(terms):
            if part.kind == "exact":
                exact = total(part.weighted(np.ones((1, part.ages.shape[1]))))
                constant = constant - total(part.weighted(part.ages))
            elif part.widths is not None and part.widths.min() < _NARROWEST:
                terms[place] = replace(part, widths=part.widths.clip(_NARROWEST))
                constant = constant + total(part.weighted(np.log(part.widths.clip(max=_NARROWEST) / _NARROWEST)))
        return cls(tuple(terms), exact, constant)

    @property
    def has_covariates(self) -> bool:
        return any(part.design is not None for part in self.terms)

    def of_samples(self, samples: IntArray | BoolArray) -> "Likelihood":
        terms = tuple(part.of_samples(samples) for part in self.terms)
        return Likelihood(terms, _of_samples(self.exact, samples), _of_samples(self.constant, samples))
