"""From checked rows to observations: every reading of them that the values and the options allow."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.observations import rounding
from expgof.observations.event_log import EventLog
from expgof.observations.heaping import find_heaps, in_classes
from expgof.observations.lifetimes import Observations
from expgof.observations.options import ROUNDINGS, DataOptions
from expgof.observations.scales import Scale
from expgof.observations.threshold import beyond
from expgof.observations.values import where


@dataclass(frozen=True, eq=False)
class Reading:
    """One way of taking the recorded values."""

    observations: Observations
    rows: IntArray
    """The row of the data that each observation came from."""
    notes: tuple[Note, ...] = ()
    origin: float = 0
    direction: str | None = None
    """Of the rounding, if it was allowed for."""
    cut_events: int = 0
    """Failures in a part-watched last interval, which count as censored at its start."""
    heaped: bool = False
    """The values were put in classes, which differ from one reading to the next, so likelihoods do not compare."""

    @cached_property
    def for_any_model(self) -> Observations:
        """The observations, for a model that may be far narrower than an exponential.

        Whether rounding matters was judged by n·step/mean, since an exponential's standard deviation is its mean. A
        steep model's is much smaller, so here the step is set against the standard deviation itself.
        """
        lives = self.observations
        if lives.rounding is None or lives.has_intervals or not lives.events:
            return lives
        deviation = lives.last_age * np.cov(lives.lower / lives.last_age, aweights=lives.counts, ddof=0) ** 0.5
        return untied(self) if lives.n * lives.rounding.step > rounding.MATTERS_ABOVE * deviation else lives


@dataclass(frozen=True, eq=False)
class Readings:
    recorded: Reading
    """The values as they were written down."""
    allowed: tuple[Reading, ...]
    if_exact_ages: tuple[Reading, ...] = ()
    """The readings under ``censoring="exact"``, where that was left open and would differ."""


def reading_of(
    lives: Observations, rows: IntArray, options: DataOptions, notes: tuple[Note, ...] = (), cut_events: int = 0
) -> Reading:
    """Applies the threshold, and leaves out the rows that were never under observation."""
    direction = lives.rounding.rounding if lives.rounding and lives.has_intervals else None
    found = beyond(lives, options.threshold)
    if options.threshold is not None:
        left_out, unknown = lives.n - found.lives.n, options.threshold == "min"
        notes += (
            Note("origin", "threshold", origin=found.origin, moved=found.moved, unknown=unknown, left_out=left_out),
        )
        if found.divided:
            notes += (Note.warning("threshold_in_intervals", "threshold", count=found.divided),)
        lives, rows = found.lives, rows[found.kept]
    if lives.censored or lives.has_entry:
        idle = np.where(lives.failed, (lives.upper <= lives.entry) & (lives.entry > 0), lives.lower <= lives.entry)
        if idle.any():
            notes += (Note("never_observed", count=round(lives.counts[idle].sum())),)
            lives, rows = lives.take(~idle), rows[~idle]
    return Reading(lives, rows, notes, found.origin, direction, cut_events)


def _as_written(data: Data, options: DataOptions) -> tuple[Observations, IntArray, tuple[Note, ...]]:
    lives = Observations.of(
        data.values,
        data.upper,
        event=data.event,
        entry=0.0 if data.entry is None else data.entry,
        cutoff=np.inf if data.cutoff is None else data.cutoff,
        counts=1.0 if data.counts is None else data.counts,
    )
    if lives.has_entry and data.upper is not None:
        lives = replace(lives, lower=np.maximum(lives.lower, lives.entry))
    if lives.has_cutoff:  # a unit that is in the file at all failed by the cutoff
        lives = replace(lives, upper=np.minimum(lives.upper, lives.cutoff))
    if options.states_rounding and data.upper is not None and lives.has_intervals:
        raise DataError.of("intervals_are_not_rounded", "rounding", where=where(lives.failed & ~lives.exact, data.rows))
    rows, notes = np.arange(len(lives)), ()
    if (negative := lives.lower < 0).any() or not lives.counts.all():
        rows = rows[~negative & (lives.counts > 0)]
        below = round(lives.counts[negative].sum())
        return lives.take(rows), rows, (Note("negative_below_threshold", count=below),) if below else ()
    return lives, rows, notes


def _taken_as_exact(recorded: Reading, scale: Scale | None, failures: FloatArray, options: DataOptions) -> Reading:
    lives, notes = recorded.observations, []
    if options.resolution is None:
        notes.append(Note("exact_as_stated", "resolution"))
    else:
        if (lives.upper == 0).any() and scale is None:
            zeros = round(lives.counts[lives.upper == 0].sum())
            lives, smallest = rounding.without_zeros(lives)
            notes.append(Note("zeros_spread", "resolution", zeros=zeros, smallest=smallest))
        repeats = int(np.count_nonzero(failures[1:] == failures[:-1]))
        expected = 0 if scale is None else len(failures) * rounding.crowding(scale, lives, recorded.origin) / 4
        if repeats > 5 + 2 * expected + len(failures) / 50:
            notes.append(Note.warning("repeated_values", "resolution", share=repeats / len(failures)))
        else:
            notes.append(Note("taken_as_exact", "resolution", scale=scale and Note("scale", scale=scale)))
    return replace(recorded, observations=replace(lives, rounding=scale), notes=(*notes, *recorded.notes))


def _directions(lives: Observations, scale: Scale | None, options: DataOptions) -> tuple[str, ...]:
    if options.rounding or (scale and (scale.figures or scale.offset)):
        return (options.rounding or "nearest",)
    # Beyond a threshold every interval is whole, so the direction only moves them all alike.
    if options.threshold and options.censoring != "exact" and not (lives.has_entry or lives.has_cutoff):
        return ("nearest",)
    return ROUNDINGS[:2] if (lives.upper == 0).any() else ROUNDINGS


def _rounded(
    lives: Observations, rows: IntArray, scale: Scale, options: DataOptions, notes: tuple[Note, ...]
) -> Iterator[Reading]:
    directions = _directions(lives, scale, options)
    for direction in directions:
        turned = replace(scale, rounding=direction)
        intervals, cut = rounding.as_intervals(lives, turned, options.censoring == "exact")
        stated, open_ = options.states_rounding, len(directions) > 1
        said = [Note("rounded", "rounding", scale=Note("scale", scale=turned), stated=stated, others=open_)]
        if cut:
            said.append(Note("last_interval_cut", "censoring", count=cut))
        yield reading_of(intervals, rows, options, (*said, *notes), cut)


def _heaped(
    lives: Observations, rows: IntArray, scale: Scale | None, step: float, options: DataOptions, notes: tuple[Note, ...]
) -> Iterator[Reading]:
    """People who round some values to tens go to the nearest, or the same way as with the rest."""
    warning = Note.warning("heaping", "resolution", step=step)
    for direction in _directions(lives, scale, options):
        for heaps in dict.fromkeys(("nearest", direction) if scale else (direction,)):
            classes, source = in_classes(lives, scale and replace(scale, rounding=direction), Scale(step, heaps))
            reading = reading_of(rounding.ended_by_study(classes), rows[source], options, (warning, *notes))
            yield replace(reading, direction=direction, heaped=True)


def read_lifetimes(data: Data, options: DataOptions) -> Readings:
    lives, rows, notes = _as_written(data, options)
    recorded = reading_of(lives, rows, options, notes)
    as_given = data.upper is not None and not options.states_rounding
    if lives.has_intervals or not recorded.observations.events:
        return Readings(recorded, (recorded,))
    failures = rounding.failure_times(lives)
    if as_given or (options.resolution is None and failures[0] > 0):
        return Readings(recorded, (_taken_as_exact(recorded, None, failures, options),))
    scale = rounding.scale_of(lives, failures, options)
    if (
        scale
        and "start" in data.roles
        and not (options.rounding or scale.offset or scale.figures)
        and lives.time_on_test()
    ):
        scale = rounding.between_readings(scale, lives)
    if options.resolution is not None:
        if heaps := find_heaps(failures, scale):
            return Readings(recorded, tuple(_heaped(lives, rows, scale, heaps, options, notes)))
        if scale and (options.states_rounding or rounding.matters(scale, recorded.observations, recorded.origin)):
            left_open = options.censoring is None and rounding.has_rounded_censoring(lives, scale)
            others = _rounded(lives, rows, scale, replace(options, censoring="exact"), notes) if left_open else ()
            return Readings(recorded, tuple(_rounded(lives, rows, scale, options, notes)), tuple(others))
    return Readings(recorded, (_taken_as_exact(recorded, scale, failures, options),))


def read_gaps(log: EventLog, options: DataOptions) -> Readings:
    tested = reading_of(log.gaps, log.rows, options, log.notes)
    if log.recorded is log.gaps:
        return Readings(tested, (tested,))
    return Readings(reading_of(log.recorded, np.arange(len(log.recorded)), options), (tested,))


def untied(reading: Reading) -> Observations:
    """Exact values with their rounding allowed for, however fine, for a test that ties or zeros make infinite."""
    lives = reading.observations
    if lives.rounding is None:
        return rounding.without_zeros(lives)[0] if (lives.upper == 0).any() else lives
    half = lives.rounding.step_at(lives.lower + reading.origin) / 2
    return lives.bracketed(lives.lower - half, lives.lower + half)
