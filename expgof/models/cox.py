"""Whether effects change with age: Grambsch and Therneau's (1994) score test in Cox's model, on many samples at once.

Only the order of the failures enters, so the test does not lean on the shape of the baseline hazard.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats, tail_sums, total


class _RiskSets:
    """The partial likelihood, with Efron's treatment of ties. A late entry is an exit with the opposite sign."""

    def __init__(self, exits: FloatArray, failed: BoolArray, entries: FloatArray | None, terms: FloatArray) -> None:
        rows, n = exits.shape
        if entries is not None:
            exits, failed = np.c_[exits, np.broadcast_to(entries, exits.shape)], np.c_[failed, np.zeros_like(failed)]
        key = np.where(failed, exits, np.nextafter(exits, np.inf))
        order = np.argsort(key, axis=1)
        key, self.failed = (np.take_along_axis(column, order, axis=1) for column in (key, failed))
        self.signs, self.terms = np.where(order < n, 1.0, -1.0), terms.T[:, order % n].transpose(1, 0, 2)
        opens = np.ones(key.shape, bool)
        opens[:, 1:] = (key[:, 1:] != key[:, :-1]) | ~self.failed[:, 1:] | ~self.failed[:, :-1]
        starts = np.flatnonzero(opens)
        lengths = np.diff(starts, append=key.size)
        first, tied = (column.repeat(lengths).reshape(key.shape) for column in (starts, lengths))
        before = np.cumsum(self.failed, axis=1).take(first) - 1
        self.rank = self.failed * ((before + tied / 2) / self.failed.sum(axis=1, keepdims=True) - 0.5)
        # The l-th of k tied failures has 1 − l/k of the risk set before them all, and l/k of the one after.
        self.share = (np.arange(key.size).reshape(key.shape) - first) / tied
        self.sides = None if opens.all() else [first % key.shape[1], first % key.shape[1] + tied]
        self.offsets = (key.shape[1] + 1) * np.arange(rows)[:, None]

    def _at_risk(self, values: FloatArray) -> FloatArray:
        sums = tail_sums(values)
        if self.sides is None:
            return sums
        padded = np.concatenate([sums, np.zeros((*sums.shape[:2], 1))], axis=2)
        before, after = (np.take_along_axis(padded, side[:, None], axis=2) for side in self.sides)
        return floats(before + self.share[:, None] * (after - before))

    def _passed(self, jumps: FloatArray) -> FloatArray:
        """The sum of the jumps at the failures whose risk sets hold each unit."""
        if self.sides is not None:
            size, shares = jumps.size + len(jumps), (1 - self.share, self.share)
            parts = (
                np.bincount((side + self.offsets).ravel(), (share * jumps).ravel(), size)
                for side, share in zip(self.sides, shares, strict=True)
            )
            jumps = floats(sum(parts)).reshape(len(jumps), -1)[:, :-1]
        return np.cumsum(jumps, axis=1)

    def at(self, beta: FloatArray, *weightings: FloatArray) -> tuple[FloatArray, list[tuple[FloatArray, FloatArray]]]:
        """The log-likelihood; and for each weighting of the failures, the score and the information."""
        x, level = self.terms, np.einsum("rpn,rp->rn", self.terms, beta)
        risk = self.signs * np.exp(level)
        mass = np.where(self.failed, self._at_risk(risk[:, None])[:, 0], 1)
        means = self._at_risk(risk[:, None] * x) / mass[:, None]
        parts = [
            (
                np.einsum("rpn,rn->rp", x - means, weights),
                (x * (risk * self._passed(weights / mass))[:, None]) @ x.mT - (means * weights[:, None]) @ means.mT,
            )
            for weights in weightings
        ]
        return total(self.failed * (level - np.log(mass))), parts


def _inverse(matrices: FloatArray, least: float) -> tuple[FloatArray, FloatArray]:
    """Within the directions where there is any information, and how many those are."""
    values, axes = np.linalg.eigh(np.nan_to_num(matrices, posinf=0, neginf=0))
    return (axes / np.where(values > least, values, np.inf)[:, None]) @ axes.mT, (values > least).sum(axis=1)


@dataclass(frozen=True, eq=False)
class Drift:
    """One row a sample."""

    statistic: FloatArray
    freedom: FloatArray
    """0 if the data say nothing, as when one group has all failed before the other begins to."""
    scores: FloatArray
    """For each term, about a standard normal, and positive if its hazard ratio rises with age."""


@np.errstate(all="ignore")
def drift_of_effects(
    exits: FloatArray, failed: BoolArray, entries: FloatArray | None, terms: FloatArray, start: FloatArray
) -> Drift:
    """Fits Cox's model from ``start``, and asks whether each term times the rank of the age is needed as well.

    The terms are centred and scaled.
    """
    sets, rows = _RiskSets(exits, failed, entries, terms), len(exits)
    beta, step, best = np.tile(start, (rows, 1)), np.zeros((rows, len(start))), np.full(rows, -np.inf)
    for _ in range(25):
        value, ((score, information),) = sets.at(beta + step, floats(sets.failed))
        better = (value >= best - 1e-9) & np.isfinite(value)
        newton = np.einsum("rpq,rq->rp", _inverse(information, 1e-9)[0], score)
        beta, best = np.where(better[:, None], beta + step, beta), np.where(better, value, best)
        step = np.where(better[:, None], newton, step / 3)
        if (better & (dot(newton, score) < 1e-4)).all():
            break
    _, ((rest, plain), (score, cross), (_, own)) = sets.at(beta + step, floats(sets.failed), sets.rank, sets.rank**2)
    explained = cross @ _inverse(plain, 1e-9)[0]
    precision, freedom = _inverse(own - explained @ cross, 1e-4)
    score = np.nan_to_num(score - np.einsum("rpq,rq->rp", explained, rest))
    changes = np.einsum("rpq,rq->rp", precision, score)
    return Drift(dot(score, changes), freedom, np.nan_to_num(changes / np.sqrt(np.einsum("rpp->rp", precision))))
