"""The step that each group was rounded to, and whether the coarsest of them matters to a comparison."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.inference.sample import Sample
from expgof.observations.lifetimes import Observations
from expgof.observations.options import ROUNDINGS
from expgof.observations.rounding.scales import BELOW, Scale

_BY_CHANCE = 1e-3
"""A group's step is taken for an accident if another group's finer step would give its failures with this chance. Five
whole numbers are all even once in 32 groups."""
_NEGLIGIBLE = 0.1
"""Roughly in standard errors of the log-rank score: the share of pairs of failures that the coarsest step would tie,
times the root of their number. A bias so small moves the test's size by a tenth of a point."""


class Written(NamedTuple):
    """One group's rows, before any threshold, with the scale that they are on."""

    sample: Sample
    lives: Observations
    scale: Scale | None

    @property
    def key(self) -> tuple[float, int | None, int] | None:
        """Equal for groups that were recorded alike."""
        if (scale := self.scale) is None:
            return None
        return (float(f"{scale.step:.4g}"), scale.figures, round(2 * scale.offset / scale.step) % 2)


def is_clocked(sample: Sample) -> bool:
    return sample.log is not None and not sample.options.in_order


def _as_written(sample: Sample) -> Written:
    data, scale = sample.data, sample.observations.rounding
    if sample.log is not None and is_clocked(sample):
        return Written(sample, sample.log.recorded, Scale(sample.log.step) if sample.log.step else scale)
    lives = Observations.of(
        data.values,
        event=data.event,
        entry=0.0 if data.entry is None else data.entry,
        cutoff=np.inf if data.cutoff is None else data.cutoff,
        counts=1.0 if data.counts is None else data.counts,
    )
    return Written(sample, lives.take((lives.counts > 0) & (lives.lower >= 0)), scale)


def on_scale(values: FloatArray, scale: Scale) -> bool:
    return bool(scale.has_point_at(values).all())


def _without_accidents(group: Written, others: Sequence[Scale]) -> Written:
    """With the finest of the others' scales that could have given its values, if it has too few failures to tell. One
    with too few for a verdict never sets the step of all."""
    lives, own = group.lives, group.scale
    for scale in others:
        chance = (scale.step / own.step) ** lives.events if own and scale.step < own.step else float(not lives.events)
        if chance > _BY_CHANCE and on_scale(lives.lower[lives.failed] if own else lives.lower, scale):
            return group._replace(scale=scale)
    shared = own is not None and any(math.isclose(own.step, scale.step, rel_tol=1e-3) for scale in others)
    return group if shared else group._replace(scale=None)


def as_written(samples: Sequence[Sample]) -> list[Written]:
    """Empty where the data give their own intervals, or were said to be exact."""
    if any(sample.data.upper is not None or sample.options.resolution is None for sample in samples):
        return []
    groups = [_as_written(sample) for sample in samples]
    scales = sorted(
        {group.key: group.scale for group in groups if group.scale and group.lives.events >= MIN_VALUES}.values(),
        key=lambda one: one.step,
    )
    return [_without_accidents(group, scales) for group in groups]


def classes_of(scale: Scale, ages: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The edges of the interval that holds each exact age, written so that equal edges are equal numbers."""
    step = scale.step_at(ages)
    points = scale.offset + step * np.floor((ages - scale.offset) / step + BELOW[scale.rounding])
    low, high = (np.round(edges / scale.step, 6) * scale.step for edges in scale.intervals(points))
    return low, high


def coarsest_first(groups: Sequence[Written]) -> list[Written]:
    """One group for each scale. Empty if even the coarsest is too fine to matter."""
    on_scales = {group.key: group for group in groups if group.scale}
    ages = np.concatenate([floats([]), *(group.lives.lower[group.lives.failed] for group in groups)])
    if not on_scales or len(ages) < 2:
        return []
    counts, usual = np.concatenate([group.lives.counts[group.lives.failed] for group in groups]), np.median(ages)
    found = sorted(on_scales.values(), key=lambda one: -float(one.scale.step_at(floats(usual))) if one.scale else 0)
    assert found[0].scale is not None
    in_class = np.bincount(np.unique(classes_of(found[0].scale, ages)[1], return_inverse=True)[1], counts)
    tied = in_class @ (in_class - 1) / (counts.sum() * (counts.sum() - 1))
    return found if tied * math.sqrt(counts.sum()) > _NEGLIGIBLE else []


def open_directions(alike: Sequence[Written]) -> Sequence[str]:
    """Groups on one scale are taken to have been rounded in one direction."""
    scale, stated = alike[0].scale, alike[0].sample.options.rounding
    if stated or not scale or scale.figures or scale.offset or is_clocked(alike[0].sample):
        return [stated or "nearest"]
    has_zero = any((group.lives.upper == 0).any() for group in alike)
    return [direction for direction in ROUNDINGS if not (has_zero and direction == "up")]
