"""A lifetime model fitted to observations of any kind, with likelihood-ratio intervals for whatever it implies."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy.special import ndtri

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.models.families import Family, family_named
from expgof.models.newton import maximise
from expgof.models.terms import Likelihood
from expgof.observations.lifetimes import Observations

_DIRECTIONS = 64  # the extreme of so many points on a contour is within 0.12% of the half-width of the true one
_FARTHEST = 25.0


@dataclass(frozen=True)
class Curves:
    """One model or, where the level and the shape are arrays, many: w = level + power × log(t / pivot)."""

    family: Family
    log_pivot: float
    level: FloatArray
    shape: FloatArray

    @np.errstate(all="ignore")
    def log_ages(self, w: Any) -> FloatArray:
        """log(t / pivot)."""
        return floats((w - self.level) / self.family.power(self.shape))

    @np.errstate(all="ignore")
    def hazard_at(self, log_ages: Any) -> FloatArray:
        w = self.level + self.family.power(self.shape) * log_ages
        return floats(self.family.cumulative_hazard(w, self.shape))

    @np.errstate(all="ignore")
    def cumulative_hazard(self, t: Any) -> FloatArray:
        return self.hazard_at(np.log(floats(t)) - self.log_pivot)

    @np.errstate(all="ignore")
    def age_at(self, hazard: Any) -> FloatArray:
        """Where the cumulative hazard reaches these values."""
        return floats(np.exp(self.log_pivot + self.log_ages(self.family.inverse(floats(hazard), self.shape))))

    @np.errstate(all="ignore")
    def quantile(self, p: Any) -> FloatArray:
        return self.age_at(-np.log1p(-floats(p)))

    @np.errstate(all="ignore")
    def mean(self) -> FloatArray:
        return floats(np.exp(self.log_pivot + self.log_ages(0) + self.family.log_mean(self.shape)))

    @np.errstate(all="ignore")
    def parameters(self) -> dict[str, FloatArray]:
        return self.family.parameters(np.exp(self.log_pivot + self.log_ages(0)), self.shape)


@dataclass(frozen=True, eq=False)
class Problem:
    """What every family's fit to the same observations shares."""

    likelihood: Likelihood
    log_pivot: float
    """The failures' mean log age. Ages are measured from it, so that nothing depends on the unit."""
    spread: float
    events: int
    exact: bool
    """Every failure's age is known, and nothing is truncated."""

    def start(self, family: Family) -> FloatArray:
        """Its cumulative hazard at the pivot is that of a Weibull which expects as many failures as there were."""
        shape = floats(family.start(self.spread))
        power = 1 if family.shape_is == "absent" else 1.2 / self.spread
        logs = [
            (part.ages if part.widths is None else part.ages - part.widths.clip(max=1.4) / 2) * power
            + (0 if part.weights is None else np.log(part.weights.clip(1e-300)))
            for part in self.likelihood.terms
        ]
        top = max(float(part.max()) for part in logs)
        exposure = top + math.log(sum(float(np.exp(part - top).sum()) for part in logs))
        return floats([family.inverse(floats(math.exp(max(math.log(self.events) - exposure, -200))), shape), shape])


@np.errstate(divide="ignore")
def log_ends(rows: Observations) -> tuple[FloatArray, FloatArray]:
    """An exact life of 0 has no density in most models, and is taken as half of the next shortest."""
    lower = np.log(rows.lower)
    upper = lower if rows.upper is rows.lower else np.log(rows.upper)
    if (zero := upper == -np.inf).any():
        least = min(column.min(where=np.isfinite(column), initial=math.log(rows.last_age)) for column in (lower, upper))
        lower[zero] = upper[zero] = least - math.log(2)
    return lower, upper


def _censored_at_edges(rows: Observations) -> Observations:
    """Each unit censored inside a rounding step, shared between the step's two edges.

    Failures tell the hazard of a whole step only. If censored units told how it runs within the step as well, the two
    would not balance: with steps of half the mean, a shape of 1 would come out as 1.03 however many units there were.
    """
    lows, highs, _ = rows.failure_classes()
    step = np.searchsorted(highs, rows.lower).clip(max=len(highs) - 1)
    low, high = np.maximum(lows[step], rows.entry), highs[step]
    inside = np.flatnonzero(~rows.failed & (low < rows.lower) & (rows.lower < high))
    depth = (rows.lower - low)[inside] / (high - low)[inside]
    both = rows.take(np.r_[np.arange(len(rows)), inside])
    ages, counts = np.r_[rows.lower, high[inside]], np.r_[rows.counts, rows.counts[inside] * depth]
    ages[inside], counts[inside] = low[inside], rows.counts[inside] * (1 - depth)
    return replace(both, lower=ages, counts=counts)


@np.errstate(divide="ignore")
def problem_of(rows: Observations, design: FloatArray | None = None) -> Problem:
    if rows.rounding and rows.has_intervals and rows.censored and not rows.has_cutoff and design is None:
        rows = _censored_at_edges(rows)
    lower, upper = log_ends(rows)
    some = np.flatnonzero(rows.failed if rows.events else rows.lower > 0)
    some = some[:: 1 + len(some) // 20_000]
    ends = (upper if rows.events else lower)[some]
    widths = (ends - lower[some]).clip(max=1.4)
    ages, counts = ends - widths / 2, rows.counts[some] / rows.counts[some].sum()
    pivot = float(ages @ counts)
    variance = float((np.square(ages - pivot) + widths**2 / 12) @ counts)
    beyond = float(lower.max(where=~rows.failed, initial=pivot)) - pivot
    likelihood = Likelihood.of(
        (lower - pivot)[None],
        (upper - pivot)[None],
        rows.counts[None],
        (np.log(rows.entry) - pivot)[None] if rows.has_entry else None,
        (np.log(rows.cutoff) - pivot)[None] if rows.has_cutoff else None,
        design,
    )
    exact = not (rows.has_intervals or rows.has_entry or rows.has_cutoff)
    return Problem(likelihood.condensed(), pivot, max(math.sqrt(variance), beyond / 3, 1e-12), rows.events, exact)


_problems: WeakKeyDictionary[Observations, Problem] = WeakKeyDictionary()


def shared_problem(rows: Observations) -> Problem:
    """Kept for as long as the observations are."""
    if (problem := _problems.get(rows)) is None:
        problem = _problems[rows] = problem_of(rows)
    return problem


@dataclass(frozen=True, eq=False)
class Fit:
    curves: Curves
    log_likelihood: float
    covariance: FloatArray
    """Of the level and, if there is one, the log of the shape."""
    problem: Problem = field(repr=False)
    _contours: dict[float, tuple[Curves, BoolArray]] = field(default_factory=dict, repr=False)

    @property
    def family(self) -> Family:
        return self.curves.family

    @property
    def parameters(self) -> dict[str, float]:
        return {name: float(value) for name, value in self.curves.parameters().items()}

    @property
    def aic(self) -> float:
        return 2 * self.family.size - 2 * self.log_likelihood

    def cumulative_hazard(self, t: Any) -> FloatArray:
        return self.curves.cumulative_hazard(t)

    def quantile(self, p: Any) -> FloatArray:
        return self.curves.quantile(p)

    @np.errstate(invalid="ignore")
    def slopes(self, t: Any) -> FloatArray:
        """Of the cumulative hazard at these ages, in each parameter: one more axis, the first. 0 at an infinite age."""
        level, shape, pivot = self.curves.level, self.curves.shape, self.curves.log_pivot
        ends = [
            [Curves(self.family, pivot, level + a, shape * np.exp(b)).cumulative_hazard(t) for a, b in (nudge, -nudge)]
            for nudge in 1e-5 * np.eye(2)[: self.family.size]
        ]
        return np.nan_to_num(floats([(up - down) / 2e-5 for up, down in ends]), posinf=0, neginf=0)

    def interval(self, name: str, alpha: float = 0.05) -> tuple[float, float]:
        """For one of ``parameters``."""
        d = self.problem.events
        if self.family.name == "weibull" and name == "shape" and d > 4 and self.problem.exact:
            # The estimate runs high in small samples, by about this much on the log scale, and this balances the tails.
            centre = float(self.curves.shape) * math.exp(-1.1 / (d - 1))
            reach = -float(ndtri(alpha / 2)) * math.sqrt(self.covariance[1, 1] * (d + 0.5) / (d - 1))
            return centre * math.exp(-reach), centre * math.exp(reach)
        return self.bounds(lambda curves: curves.parameters()[name], alpha)

    def bounds(self, quantity: Callable[[Curves], FloatArray], alpha: float) -> tuple[float, float]:
        """The profile-likelihood interval of a positive quantity: its extremes on a contour of the likelihood."""
        if alpha not in self._contours:
            self._contours[alpha] = self._contour(alpha)
        contour, endless = self._contours[alpha]
        values, centre = quantity(contour), float(quantity(self.curves))
        low, high = float(np.nanmin(values, initial=centre)), float(np.nanmax(values, initial=centre))
        far = values[endless]
        return 0.0 if (far < 1e-3 * centre).any() else low, math.inf if (far > 1e3 * centre).any() else high

    @np.errstate(all="ignore")
    def _contour(self, alpha: float) -> tuple[Curves, BoolArray]:
        """Found along rays in (log cumulative hazard at the pivot, log shape), where the likelihood is nearly
        quadratic. Also says along which rays it never falls far enough."""
        family, level, shape, pivot = self.family, self.curves.level, self.curves.shape, self.curves.log_pivot
        likelihood, hazard = self.problem.likelihood, self.curves.hazard_at(0.0)
        # Bartlett's correction, at its size for complete samples.
        z = -float(ndtri(alpha / 2)) * math.sqrt(1 + (1 / 6 if family.size == 1 else 1.7) / self.problem.events)
        angles = np.linspace(0, 2 * math.pi, 2 if family.size == 1 else _DIRECTIONS, endpoint=False)
        rays = np.zeros((2, len(angles)))
        rays[: family.size] = (
            np.linalg.cholesky(self.covariance) @ floats([np.cos(angles), np.sin(angles)])[: family.size]
        )
        rays[0] = self.slopes(math.exp(pivot)) @ rays[: family.size] / hazard

        def at(radius: FloatArray) -> Curves:
            shapes = shape * np.exp(radius * rays[1])
            return Curves(family, pivot, family.inverse(hazard * np.exp(radius * rays[0]), shapes), shapes)

        most = _FARTHEST / np.abs(rays).max(axis=0)
        radius, inner, outer = np.minimum(z, most), np.zeros(len(angles)), np.full(len(angles), np.inf)
        peak, before = likelihood.value(family, floats([[level, shape]])), (radius / 2, radius / 2)
        for _ in range(40 if np.abs(rays).max() > 0.02 else 0):
            curves = at(radius)
            root = np.sqrt(2 * (peak - likelihood.value(family, np.c_[curves.level, curves.shape])).clip(1e-12))
            done = (np.abs(root - z) < 1e-4) | ((radius >= most) & (root < z)) | (outer - inner < 1e-4 * inner)
            if done.all():
                break
            inner, outer = np.where(root < z, radius, inner), np.where(root < z, outer, radius)
            growth = np.log(root / before[1]) / np.log(radius / before[0]) if _ else 1
            guess = np.minimum(radius * (z / root) ** (1 / np.clip(growth, 0.1, 10)), most)
            halfway = np.minimum(np.where(np.isinf(outer), 2 * inner, (inner + outer) / 2), most)
            before, radius = (
                (radius, root),
                np.where(done, radius, np.where((guess > inner) & (guess < outer), guess, halfway)),
            )
        return at(radius), (radius >= most) | (np.isnan(root) if np.abs(rays).max() > 0.02 else False)


def fit(observations: Observations, model: str) -> Fit:
    """By maximum likelihood. Raises ``DataError`` where there is no finite estimate."""
    family = family_named(model)
    if not observations.events or not observations.last_age:
        raise DataError.of("nothing_to_fit", model=family.title, events=observations.events)
    problem = shared_problem(observations)
    with np.errstate(all="ignore"):
        found = maximise(problem.likelihood, family, problem.start(family)[None])
    curves = Curves(family, problem.log_pivot, *found.points[0])
    if not found.converged[0] or not all(0 < value < math.inf for value in curves.parameters().values()):
        truncated = observations.has_cutoff or observations.has_entry
        raise DataError.of("no_finite_estimate", model=family.title, truncated=truncated)
    log_likelihood = float(found.log_likelihood[0] - problem.likelihood.exact[0] * problem.log_pivot)
    return Fit(curves, log_likelihood, floats(np.linalg.inv(found.information[0])), problem)
