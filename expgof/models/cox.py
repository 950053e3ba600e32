"""Whether effects change with age: the score test of Grambsch and Therneau (1994), on many samples at once.

In Cox's model a unit with the terms x has the hazard h₀(t) exp(β′x). Let x̄ᵢ and Vᵢ be the mean and covariance of x
over the risk set of failure i, with the weights exp(β′x). For any weights g of the failures, write

    U(g) = Σᵢ gᵢ(xᵢ − x̄ᵢ)    and    I(g) = Σᵢ gᵢVᵢ.

U(1) and I(1) are the score and information of the partial likelihood. The alternative replaces β by β + γg(t), where g
is the rank of the age. At the estimate of β, the score for γ is U(g), its variance is W = I(g²) − I(g)I(1)⁻¹I(g), and
the statistic is U(g)′W⁻¹U(g).

Only the order of the failures enters, so the test does not lean on the shape of the baseline hazard.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats, total
from expgof.models.risk_sets import RiskSets

_NO_INFORMATION_ON_EFFECT, _NO_INFORMATION_ON_CHANGE = 1e-9, 1e-4
"""Eigenvalues of I(1) and of W below these count as 0. The terms have variance 1, so a failure adds about 1 to I(1),
and 1/12 to W. The second is the larger since W is a difference, at an estimate that is only nearly reached."""


class _PartialLikelihood:
    """At one β for each sample. ``x`` is of (sample, term, record)."""

    def __init__(self, sets: RiskSets, x: FloatArray, beta: FloatArray) -> None:
        self._sets, self._x = sets, x
        self._log_risk = np.einsum("rpn,rp->rn", x, beta)
        self._risk = sets.sign * np.exp(self._log_risk)
        self._total_risk = np.where(sets.failed, sets.over_units(self._risk[:, None])[:, 0], 1)
        self._means = sets.over_units(self._risk[:, None] * x) / self._total_risk[:, None]

    def log(self) -> FloatArray:
        """Σᵢ [β′xᵢ − log Σ exp(β′x)], with the inner sum over the risk set."""
        return total(self._sets.failed * (self._log_risk - np.log(self._total_risk)))

    def score(self, g: FloatArray) -> FloatArray:
        """U(g)."""
        return floats(np.einsum("rpn,rn->rp", self._x - self._means, g))

    def information(self, g: FloatArray) -> FloatArray:
        """I(g), from Vᵢ = mean of xx′ − x̄ᵢx̄ᵢ′. The first part is summed unit by unit, which needs no Vᵢ."""
        x, means = self._x, self._means
        weight_of_unit = self._risk * self._sets.over_failures(g / self._total_risk)
        return floats((x * weight_of_unit[:, None]) @ x.mT - (means * g[:, None]) @ means.mT)


def _times(matrices: FloatArray, vectors: FloatArray) -> FloatArray:
    return floats(np.einsum("rpq,rq->rp", matrices, vectors))


def _inverse(matrices: FloatArray, least: float) -> tuple[FloatArray, FloatArray]:
    """Within the directions where there is any information, and how many those are."""
    values, axes = np.linalg.eigh(np.nan_to_num(matrices, posinf=0, neginf=0))
    return (axes / np.where(values > least, values, np.inf)[:, None]) @ axes.mT, (values > least).sum(axis=1)


def _estimates(sets: RiskSets, x: FloatArray, start: FloatArray) -> FloatArray:
    """β, by Newton's method. A step that lowers the likelihood is cut to a third and tried again."""
    samples, ones = len(x), floats(sets.failed)
    beta, step, best = np.tile(start, (samples, 1)), np.zeros((samples, len(start))), np.full(samples, -np.inf)
    for _ in range(25):
        trial = _PartialLikelihood(sets, x, beta + step)
        value, score = trial.log(), trial.score(ones)
        better = (value >= best - 1e-9) & np.isfinite(value)
        beta, best = np.where(better[:, None], beta + step, beta), np.where(better, value, best)
        newton = _times(_inverse(trial.information(ones), _NO_INFORMATION_ON_EFFECT)[0], score)
        step = np.where(better[:, None], newton, step / 3)
        if (better & (dot(newton, score) < 1e-4)).all():  # every step is under a hundredth of a standard error
            break
    return floats(beta + step)


@dataclass(frozen=True, eq=False)
class Drift:
    """The change of the effects with age. One row a sample."""

    statistic: FloatArray
    freedom: FloatArray
    """The rank of W. It is 0 if the data say nothing, as when one group has all failed before the other begins to."""
    scores: FloatArray
    """Each term's γ = W⁻¹U(g) over its standard error: positive if its hazard ratio rises with age."""


@np.errstate(all="ignore")
def drift_of_effects(
    exits: FloatArray, failed: BoolArray, entries: FloatArray | None, terms: FloatArray, start: FloatArray
) -> Drift:
    """``exits`` and ``failed`` have one row a sample. ``terms`` has one row a unit, and is centred and scaled."""
    sets = RiskSets.of(exits, failed, entries)
    x = terms.T[:, sets.unit].transpose(1, 0, 2)
    fitted = _PartialLikelihood(sets, x, _estimates(sets, x, start))
    ones, g = floats(sets.failed), sets.centred_ranks()

    cross = fitted.information(g)
    explained = cross @ _inverse(fitted.information(ones), _NO_INFORMATION_ON_EFFECT)[0]
    precision, freedom = _inverse(fitted.information(g**2) - explained @ cross, _NO_INFORMATION_ON_CHANGE)
    # U(1) is 0 at the exact estimate. Taking out what is left of it lets Newton's method stop early.
    score = np.nan_to_num(fitted.score(g) - _times(explained, fitted.score(ones)))
    gamma = _times(precision, score)
    return Drift(dot(score, gamma), freedom, np.nan_to_num(gamma / np.sqrt(np.einsum("rpp->rp", precision))))
