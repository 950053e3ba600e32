"""The likelihood [S(lower) − S(upper)] / [S(entry) − S(cutoff)] as a sum of terms, for many samples at once.

A term is the density at an age, the chance of outliving an age, or the chance of an interval. The denominator's terms
have negative weights. A point of the parameter space is (θ, shape), and a unit with covariates x has
w = x′θ + power × log(t / pivot), where x starts with 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, dot, floats, total
from expgof.models.families import Family

Kind = Literal["exact", "running", "interval"]
Expansion = tuple[FloatArray, FloatArray, FloatArray]
"""The log-likelihood, the score and the information. Steps in the shape are relative to it."""

_NUDGE = 1e-3
_NARROWEST = 1e-7  # of an interval of log ages: a difference of two survivals has no digits to spare below it
_CONDENSE_ABOVE = 20_000


@dataclass(frozen=True, eq=False)
class Terms:
    """Terms of one kind: one column a term, and one row a sample, or a single row that all samples share."""

    kind: Kind
    ages: FloatArray
    """log(t / pivot). The upper end of an interval."""
    widths: FloatArray | None
    """Of intervals, in log ages. Infinite from age 0."""
    weights: FloatArray | None
    design: FloatArray | None = None

    def rows(self, rows: IntArray | BoolArray) -> "Terms":
        ages, widths, weights = (a if a is None or len(a) == 1 else a[rows] for a in self._arrays)
        assert ages is not None
        return Terms(self.kind, ages, widths, weights, self.design)

    @property
    def _arrays(self) -> tuple[FloatArray | None, ...]:
        return self.ages, self.widths, self.weights

    def weighted(self, values: FloatArray) -> FloatArray:
        return values if self.weights is None else values * self.weights

    def at(self, family: Family, theta: FloatArray, shape: FloatArray, order: int) -> list[FloatArray]:
        """Each term's log, then its slopes in the level and the power, then its three second derivatives."""
        v = self.ages * shape if family.shape_is == "power" else self.ages
        w = v + (theta if self.design is None else theta @ self.design.T)
        stretches = family.shape_is == "power"
        if self.widths is not None:
            return _interval(family, w, v, self.widths * family.power(shape), shape, order)
        if self.kind == "exact":
            value, slope, bend = family.density(w, shape)
        else:
            value = -family.cumulative_hazard(w, shape)
            if order:
                log_density, density_slope, _ = family.density(w, shape)
                slope = -np.exp(log_density - value)
                bend = slope * (density_slope - slope)
        if not order:
            return [value]
        return [value, slope, bend, *([slope * v, cross := bend * v, cross * v] if stretches else [])]

    def condensed(self) -> list["Terms"]:
        """Many terms of one sample as a few thousand, which keep the weight, mean and covariance of each small cell."""
        if self.ages.size <= _CONDENSE_ABOVE or self.design is not None:
            return [self]
        if self.widths is not None and (first := self.widths[0] == np.inf).any() and not first.all():
            parts = ([a if a is None else a[:, chosen] for a in self._arrays] for chosen in (first, ~first))
            return [small for part in parts for small in Terms(self.kind, *part).condensed()]  # type: ignore[arg-type]
        weights = None if self.weights is None else self.weights[0]
        if self.widths is None or self.widths[0, 0] == np.inf:
            (ages,), weights = _condense([self.ages[0]], weights, [2048])
            return [Terms(self.kind, ages[None], None if self.widths is None else ages[None] + np.inf, weights[None])]
        # Widths are graded by their logs while they are small, and evenly after that.
        (ages, grades), weights = _condense(
            [self.ages[0], np.log(np.expm1(self.widths[0].clip(max=700)))], weights, [256, 48]
        )
        return [Terms(self.kind, ages[None], np.logaddexp(0, grades)[None], weights[None])]


def _interval(
    family: Family, w: FloatArray, v: FloatArray, width: FloatArray, shape: FloatArray, order: int
) -> list[FloatArray]:
    started = width < np.inf
    width = np.where(started, width, 0)
    before = started * family.cumulative_hazard(w - width, shape)
    value = np.log(-np.expm1(before - family.cumulative_hazard(w, shape))) - before
    if not order:
        return [value]
    (log_high, bend_high, _), (log_low, bend_low, _) = family.density(w, shape), family.density(w - width, shape)
    high, low, u = np.exp(log_high - value), started * np.exp(log_low - value), v - width
    bend_high, bend_low, slope = np.where(high > 0, bend_high * high, 0), bend_low * low, high - low
    parts = [value, slope, bend_high - bend_low - slope**2]
    if family.shape_is == "power":
        stretch, bend_high, bend_low = high * v - low * u, bend_high * v, bend_low * u
        parts += [stretch, bend_high - bend_low - slope * stretch, bend_high * v - bend_low * u - stretch**2]
    return parts


def _condense(
    columns: list[FloatArray], weights: FloatArray | None, cells: list[int]
) -> tuple[list[FloatArray], FloatArray]:
    """The rare values far from the rest are kept as they are, so that they do not widen the cells."""
    cell, inside = np.zeros(len(columns[0]), np.intp), np.ones(len(columns[0]), bool)
    for column, count in zip(columns, cells, strict=True):
        low, high = np.quantile(column[:: len(column) // 10_000], [0.001, 0.999])
        inside &= (column >= low) & (column <= high)
        cell = cell * (count + 1) + ((column - low) * (count / (high - low + 1e-12))).astype(np.intp)
    outside = np.flatnonzero(~inside)
    cell[outside] = 0
    weights = np.ones(len(cell)) if weights is None else weights
    kept = weights * inside
    mass = np.bincount(cell, kept)
    used = mass != 0

    def mean(values: FloatArray) -> FloatArray:
        return floats(np.bincount(cell, kept * values) / np.where(used, mass, 1))

    means = [mean(column) for column in columns]
    offsets = [column - centre[cell] for column, centre in zip(columns, means, strict=True)]
    covariance = floats([[mean(a * b)[used] for a in offsets] for b in offsets]).T
    variances, axes = np.linalg.eigh(covariance)
    reach = axes * np.sqrt(len(columns) * variances.clip(0))[:, None, :]
    points = floats(means).T[used, :, None] + np.concatenate([reach, -reach], axis=2)
    share = np.repeat(mass[used] / points.shape[2], points.shape[2])
    return [np.r_[points[:, i].ravel(), c[outside]] for i, c in enumerate(columns)], np.r_[share, weights[outside]]


def _gathered(
    kind: Kind, chosen: BoolArray, ages: FloatArray, weights: FloatArray, design: FloatArray | None, low: FloatArray
) -> Terms:
    """The chosen terms. Where samples differ in which those are, the rest stay as harmless terms with no weight."""
    columns = [ages, weights, *([low] if kind == "interval" else [])]
    if not chosen.all():
        if len(chosen) == 1:
            keep = np.flatnonzero(chosen[0])
            columns = [column.take(keep, axis=1) for column in columns]
            design = None if design is None else design[keep]
        else:
            if design is None:
                order = np.argsort(~chosen, axis=1, kind="stable")[:, : chosen.sum(axis=1).max()]
                chosen = np.take_along_axis(chosen, order, axis=1)
                columns = [np.take_along_axis(column, order, axis=1) for column in columns]
            columns = [np.where(chosen, c, blank) for c, blank in zip(columns, (0, 0, -np.inf), strict=False)]
    ages, weights = columns[:2]
    return Terms(
        kind, ages, ages - columns[2] if columns[2:] else None, None if (weights == 1).all() else weights, design
    )


@dataclass(frozen=True, eq=False)
class Likelihood:
    terms: tuple[Terms, ...]
    exact: FloatArray
    """How many lives are exact, in each sample."""
    constant: FloatArray
    """Turns the densities of log ages into those of t / pivot."""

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

        def spans(low: FloatArray, high: FloatArray, weights: FloatArray) -> Iterator[Terms]:
            exact, running = low == high, high == np.inf
            kinds: dict[Kind, BoolArray] = {"exact": exact, "running": running & (low > -np.inf)}
            kinds["interval"] = ~exact & ~running
            for kind, chosen in kinds.items():
                if chosen.any():
                    yield _gathered(kind, chosen, high if kind == "interval" else low, weights, design, low)

        terms = list(spans(lower, upper if cutoff is None else np.minimum(upper, cutoff), counts))
        if entry is not None or cutoff is not None:
            start = np.full((1, lower.shape[1]), -np.inf) if entry is None else entry
            terms += spans(start, np.full((1, lower.shape[1]), np.inf) if cutoff is None else cutoff, -counts)
        exact, constant = floats([0]), floats([0])
        for place, part in enumerate(terms):
            if part.kind == "exact":
                exact = total(part.weighted(np.ones((1, part.ages.shape[1]))))
                constant = constant - total(part.weighted(part.ages))
            elif part.widths is not None and part.widths.min() < _NARROWEST:
                terms[place] = replace(part, widths=part.widths.clip(_NARROWEST))
                constant = constant + total(part.weighted(np.log(part.widths.clip(max=_NARROWEST) / _NARROWEST)))
        return cls(tuple(terms), exact, constant)

    def condensed(self) -> "Likelihood":
        return replace(self, terms=tuple(small for part in self.terms for small in part.condensed()))

    def sufficient(self, family: Family) -> "Likelihood":
        """The same likelihood for this family, in fewer terms where it allows that."""

        def fewer(part: Terms) -> Terms:
            if not family.sufficient or part.kind != "exact" or part.weights is not None or part.design is not None:
                return part
            ages = family.sufficient(part.ages)
            return Terms("exact", ages, None, np.full((1, ages.shape[1]), part.ages.shape[1] / ages.shape[1]))

        return replace(self, terms=tuple(map(fewer, self.terms)))

    def rows(self, rows: IntArray | BoolArray) -> "Likelihood":
        exact, constant = (a if len(a) == 1 else a[rows] for a in (self.exact, self.constant))
        return Likelihood(tuple(part.rows(rows) for part in self.terms), exact, constant)

    def _rest(self, family: Family, shape: FloatArray) -> FloatArray:
        return floats(self.constant + self.exact * np.log(family.power(shape)))

    def value(self, family: Family, points: FloatArray) -> FloatArray:
        theta, shape = points[:, :-1], points[:, -1:]
        sums = [total(part.weighted(part.at(family, theta, shape, 0)[0])) for part in self.terms]
        return floats(sum(sums, self._rest(family, shape[:, 0])))

    def _derivatives(self, family: Family, theta: FloatArray, shape: FloatArray) -> Expansion:
        rows, p = theta.shape
        value, size = self._rest(family, shape[:, 0]), p + family.size - 1
        score, information = np.zeros((rows, size)), np.zeros((rows, size, size))
        for part in self.terms:
            weights = np.ones(part.ages.shape[1]) if part.weights is None else part.weights
            weights = weights[0] if weights.shape[:-1] == (1,) else weights
            log, slope, bend, *stretch = part.at(family, theta, shape, 2)
            value = value + dot(log, weights)
            if part.design is None:
                score[:, 0] += dot(slope, weights)
                information[:, 0, 0] -= dot(bend, weights)
            else:
                products = (part.design[:, :, None] * part.design[:, None, :]).reshape(-1, p * p)
                score[:, :p] += part.weighted(slope) @ part.design
                information[:, :p, :p] -= (part.weighted(bend) @ products).reshape(rows, p, p)
            if stretch:
                score[:, p] += dot(stretch[0], weights)
                cross = (
                    dot(stretch[1], weights)[:, None]
                    if part.design is None
                    else part.weighted(stretch[1]) @ part.design
                )
                information[:, p, :p] -= cross
                information[:, p, p] -= dot(stretch[2], weights)
        return value, score, information

    def expand(self, family: Family, points: FloatArray) -> Expansion:
        theta, shape = points[:, :-1], points[:, -1:]
        value, score, information = self._derivatives(family, theta, shape)
        if family.shape_is == "power":
            score[:, -1] += self.exact
            information[:, -1, -1] += self.exact
        elif family.shape_is == "own":
            up, down = (self._derivatives(family, theta, shape * np.exp(nudge)) for nudge in (_NUDGE, -_NUDGE))
            score[:, -1] = (up[0] - down[0]) / (2 * _NUDGE)
            information[:, -1, :-1] = (down[1] - up[1])[:, :-1] / (2 * _NUDGE)
            information[:, -1, -1] = (2 * value - up[0] - down[0]) / _NUDGE**2
        information[:, :-1, -1] = information[:, -1, :-1]
        return value, score, information
