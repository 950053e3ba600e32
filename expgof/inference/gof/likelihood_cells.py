"""The cells of age on which the likelihood test lets the hazard differ from the model's."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.piecewise import PiecewiseLikelihood, known_exposure
from expgof.null.observation_scheme import Classes
from expgof.observations.lifetimes import Observations
from expgof.observations.truncated import mean_depth

OfAges = Callable[[FloatArray], FloatArray]

CELLS = 24
"""More cells follow a hazard more closely, and cost time. They cost no power, since the bases fix the degrees of
freedom. With 24, each of the three smooth bases changes little across a cell."""
_TAIL_SHARES = 3.0 ** -np.arange(1, 6) / CELLS
"""A dead time and outliers show only at the extremes. So the first and last cells are cut again, at a third, a ninth
and so on of their failures, for as long as one failure is left."""
_ROWS_FOR_EDGES = 20_000
"""An even selection of so many rows places each edge to within 0.4% of the failures. More would only take time."""
_PARTS = 32
"""Of each cell, on the way to edges that do not follow the failures. With more than ``CELLS``, one long span that has
no failure is enough to show that the classes are many."""
_ENDLESS = 1e6
"""A cumulative hazard. Any value past 40 leaves the likelihood as it is, and a cell 1e12 wide swamps the others."""


def _levels(events: int) -> FloatArray:
    """The share of the failures before each inner edge."""
    tails = _TAIL_SHARES[_TAIL_SHARES * events >= 1]
    return floats(np.r_[tails, np.arange(1, CELLS) / CELLS, 1 - tails])


def _some_rows(lives: Observations) -> Observations:
    return lives.take(np.arange(0, len(lives), len(lives) // _ROWS_FOR_EDGES + 1))


def _distinct(ages: FloatArray) -> FloatArray:
    """In order. Those that differ by arithmetic alone are one."""
    ages = np.unique(ages)
    return floats(ages[np.r_[True, np.diff(ages) > 1e-9 * ages[1:]]])


def _cell_edges(lives: Observations) -> tuple[FloatArray, bool]:
    """The edges, and whether they are all the ends that the data have, as with a few inspections that units share.

    Otherwise they are quantiles of the ends of the failures' intervals.
    """
    some, failures, last = _some_rows(lives), _some_rows(lives.take(lives.failed)), lives.end_of_observation
    if not lives.exact.any():
        # Nobody was inspected in the middle of a rounding step, so an exit or an entry there is no edge.
        if lives.rounding:
            ends = np.r_[failures.lower[failures.lower > failures.entry], failures.upper, lives.entry.min()]
        else:
            ends = np.r_[some.lower, some.upper, some.entry, some.cutoff]
        ends = _distinct(np.r_[0, last, ends[np.isfinite(ends)]])
        if len(ends) <= CELLS + 1:
            return ends, True
    ends, counts = np.r_[failures.lower, failures.upper], np.r_[failures.counts, failures.counts]
    order = np.argsort(ends)
    inner = ends[order][np.searchsorted(np.cumsum(counts[order]), _levels(lives.events) * counts.sum())]
    return np.unique(np.r_[0, inner, last]), False


def _without_endless_intervals(lives: Observations, cumulative_hazard: OfAges) -> Observations:
    """A failure in a last class such as 50 to 999,999 tells a steep model only that the unit outlived 50."""
    if not lives.has_intervals or lives.has_cutoff:
        return lives
    endless = lives.failed & (cumulative_hazard(lives.upper) > cumulative_hazard(lives.lower).max() + _ENDLESS)
    if not endless.any() or endless[lives.failed].all():
        return lives
    return replace(lives, upper=np.where(endless, np.inf, lives.upper))


def _on_hazard_scale(lives: Observations, cumulative_hazard: OfAges) -> Observations:
    """Each age t replaced by the model's H(t). If the model is right, these lives are exponential with rate 1."""
    lower = cumulative_hazard(lives.lower)
    # Under a steep model both ends of an interval can round to one number, and it must stay an interval.
    upper = np.where(lives.exact, lower, np.maximum(cumulative_hazard(lives.upper), np.nextafter(lower, np.inf)))
    upper[~lives.failed] = np.inf  # where some units never fail, H(∞) is finite
    entry = cumulative_hazard(lives.entry) if lives.has_entry else lives.entry
    cutoff = cumulative_hazard(lives.cutoff) if lives.has_cutoff else lives.cutoff
    return replace(lives, lower=lower, upper=upper, entry=entry, cutoff=cutoff)


def _edges_apart_from_failures(
    lives: Observations, on_scale: Observations, cumulative_hazard: OfAges, edges: FloatArray, shared: bool
) -> tuple[FloatArray, bool]:
    """In place of these edges: the quantiles of the failures that the model expects, each moved to the edge of a class.

    The chi-square law is that of cells fixed beforehand. Cells that end at the few failures of a large fleet have one
    each, always at the far end, and the test takes that for a pattern. ``on_scale`` is the lives on the hazard's scale,
    where the time lived in a cell is its expected failures.
    """
    ages = floats(np.interp(np.arange(_PARTS * (len(edges) - 1) + 1) / _PARTS, np.arange(len(edges)), edges))
    classes = Classes.of(lives) if lives.has_intervals else None
    if classes is not None:
        ages = _distinct(np.r_[edges, classes.holding(ages)[0]])
    if shared and (classes is None or len(ages) <= CELLS + 1):
        return edges if classes is None else ages, True
    before = np.r_[0, np.cumsum(known_exposure(on_scale, cumulative_hazard(ages)))]
    inner = ages[np.searchsorted(before, _levels(lives.events) * before[-1]).clip(max=len(ages) - 1)]
    return np.unique(np.r_[0, inner, edges[-1]]), False


def _expected_failures(likelihood: PiecewiseLikelihood, has_cutoff: bool) -> FloatArray:
    """In each cell, under the model. With a rate of 1 that is the exposure: what is known, and the mean part of each
    failure's interval that it lived through."""
    intervals, counts = likelihood.intervals, likelihood.counts
    lengths = intervals.hazards(np.ones(len(likelihood.exposure)))
    if has_cutoff:  # the hazard no longer tells how many failures are seen, so those seen are spread over their cells
        return likelihood.exact + intervals.by_cell(counts.clip(0) / np.maximum(lengths, 1e-300))
    return likelihood.exposure + intervals.by_cell(counts * mean_depth(lengths))


@dataclass(frozen=True, eq=False)
class Cells:
    edges: FloatArray
    """In the data's own ages."""
    hazards: FloatArray
    """The model's cumulative hazard at each edge."""
    shared: bool
    """The edges are all the ends that the data have."""
    likelihood: PiecewiseLikelihood
    """Its rates are the factors by which each cell's hazard differs from the model's."""
    expected: FloatArray
    """Failures in each cell, under the model."""
    identified: int
    """How many of the factors the data can tell apart."""

    @classmethod
    def of(cls, lives: Observations, cumulative_hazard: OfAges, shape_fitted: bool = False) -> "Cells":
        """Edges at the failures serve where most units fail. They also serve the exponential, whose exact and finely
        rounded lives get other tests."""
        if shape_fitted:
            lives = _without_endless_intervals(lives, cumulative_hazard)
        (edges, shared), on_scale = _cell_edges(lives), _on_hazard_scale(lives, cumulative_hazard)
        if shape_fitted and 2 * lives.events < lives.n and not lives.has_cutoff:
            edges, shared = _edges_apart_from_failures(lives, on_scale, cumulative_hazard, edges, shared)
        hazards = cumulative_hazard(edges)
        likelihood = PiecewiseLikelihood.of(on_scale, hazards)
        expected = _expected_failures(likelihood, lives.has_cutoff)
        # Where every unit is bound to fail by the last edge, the last cell's count follows from the others'.
        bound = shared and bool(np.isfinite(lives.cutoff).all())
        identified = int(np.count_nonzero(expected > 1e-12 * expected.sum())) - bound
        return cls(edges, hazards, shared, likelihood, expected, identified)

    @property
    def shares(self) -> FloatArray:
        """Of the expected failures."""
        return floats(self.expected / self.expected.sum())
