"""A very large sample's likelihood in a few thousand terms, so that a fit costs no more than that of a small one.

The method is ours. A term is a smooth function of the log age and, for an interval, of its width. Cut that line or
plane into small cells. The terms in a cell are replaced by 2k points, for k dimensions, which keep the cell's weight,
mean and covariance: they lie √k standard deviations either side of the mean, along each principal axis. Any function
that is quadratic across the cell then has the same sum, so the error is of the third order in the cell's width.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.models.likelihood import Likelihood, Terms

_CONDENSE_ABOVE = 20_000
"""Terms. Condensing leaves up to about 4,000 of one dimension, and below five times that it would save little."""
_CELLS_ON_A_LINE, _CELLS_ON_A_PLANE = (2048,), (256, 48)
"""More cells cost time and lessen the error. With these, the log-likelihood of 60,000 intervals is within 0.01 of the
literal sum for each of the five usual models, as a test checks."""
_LEFT_ALONE = 0.001
"""The share of terms at each extreme that are kept as they are. They lie far apart, and would widen all the cells."""


def _representatives(
    columns: list[FloatArray], weights: FloatArray | None, cells: tuple[int, ...]
) -> tuple[list[FloatArray], FloatArray]:
    """The coordinates and weights of the points that stand for these."""
    cell, inside = np.zeros(len(columns[0]), np.intp), np.ones(len(columns[0]), bool)
    for column, count in zip(columns, cells, strict=True):
        low, high = np.quantile(column[:: len(column) // 10_000], [_LEFT_ALONE, 1 - _LEFT_ALONE])
        inside &= (column >= low) & (column <= high)
        cell = cell * (count + 1) + ((column - low) * (count / (high - low + 1e-12))).astype(np.intp)
    outside = np.flatnonzero(~inside)
    cell[outside] = 0
    weights = np.broadcast_to(1.0, len(cell)) if weights is None else weights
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
    coordinates = [np.r_[points[:, i].ravel(), column[outside]] for i, column in enumerate(columns)]
    return coordinates, np.r_[share, weights[outside]]


def _some(terms: Terms, chosen: BoolArray) -> Terms:
    widths = None if terms.widths is None else terms.widths[:, chosen]
    weights = None if terms.weights is None else terms.weights[:, chosen]
    return Terms(terms.kind, terms.ages[:, chosen], widths, weights)


def _condensed_terms(terms: Terms) -> list[Terms]:
    if terms.ages.size <= _CONDENSE_ABOVE or terms.design is not None:
        return [terms]
    ages, weights = terms.ages[0], None if terms.weights is None else terms.weights[0]
    from_zero = np.zeros(1, bool) if terms.widths is None else terms.widths[0] == np.inf
    if from_zero.any() and not from_zero.all():
        return [*_condensed_terms(_some(terms, from_zero)), *_condensed_terms(_some(terms, ~from_zero))]
    if terms.widths is None or from_zero.all():
        (ages,), weights = _representatives([ages], weights, _CELLS_ON_A_LINE)
        return [Terms(terms.kind, ages[None], None if terms.widths is None else ages[None] + np.inf, weights[None])]
    # A narrow interval's term is nearly linear in the log of its width, and a wide one's in the width itself.
    grades = np.log(np.expm1(terms.widths[0].clip(max=700)))
    (ages, grades), weights = _representatives([ages, grades], weights, _CELLS_ON_A_PLANE)
    return [Terms(terms.kind, ages[None], np.logaddexp(0, grades)[None], weights[None])]


def condensed(likelihood: Likelihood) -> Likelihood:
    """Of one sample. A small one comes back as it is."""
    return replace(likelihood, terms=tuple(small for part in likelihood.terms for small in _condensed_terms(part)))
