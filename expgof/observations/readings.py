"""From checked rows to observations: every reading of them that the values and the options allow.

A reading is one way of taking the recorded values. ``read_lifetimes`` goes through these steps, once each.

1. The rows become observations just as they were written.
2. Intervals are taken as given. For single values it looks for the scale that they were rounded on.
3. The values are then heaped on round numbers, or rounded coarsely enough to matter, or as good as exact. In the first
   two cases there is a reading for each direction of rounding that is left open.
4. Each reading is cut at the threshold, and loses the rows that were never under observation.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.notes import Note
from expgof.observations.lifetimes import Observations
from expgof.observations.logs.event_log import EventLog
from expgof.observations.options import ROUNDINGS, DataOptions, Use
from expgof.observations.rounding import detection, entry, ties
from expgof.observations.rounding.censoring import has_rounded_censoring
from expgof.observations.rounding.follow_up import is_brief
from expgof.observations.rounding.heaping import find_heaps, on_heaps, with_first_classes_joined
from expgof.observations.rounding.intervals import as_intervals
from expgof.observations.rounding.pooling import can_be_pooled, pooled
from expgof.observations.rounding.scales import Scale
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
    """The threshold, which has been taken from every age."""
    direction: str | None = None
    """Of the rounding, if it was allowed for."""
    cut_rows: IntArray | None = None
    """The rows whose failures the rounding made censored, whether or not they are still in ``observations``."""
    cut_events: int = 0
    """Failures in a last interval that was only partly observed, which count as censored at its start."""
    set_aside: tuple[int, int] = (0, 0)
    """Units that were watched for no whole step, which ``observations`` lacks; and the failures among them."""
    pooled: bool = False
    """An observation stands for many rows, of which ``rows`` gives one."""
    heaped: bool = False
    """The values were put in classes, which differ from one reading to the next, so likelihoods do not compare."""

    @cached_property
    def for_any_model(self) -> Observations:
        """The observations, for a model that may be far narrower than an exponential.

        Lives of 1,000 ± 3 hours, in whole hours, are as good as exact for an exponential. For the steep Weibull that
        fits them they are coarse, and their ties would reject it.
        """
        lives = self.observations
        if lives.rounding is None or lives.has_intervals or not lives.events:
            return lives
        return untied(self) if detection.matters_to_any_model(lives.rounding, lives) else lives


@dataclass(frozen=True, eq=False)
class Readings:
    recorded: Reading
    """The values as they were written down."""
    allowed: tuple[Reading, ...]
    """Those that nothing rules out. A test rejects only if it does under each."""
    if_exact_ages: tuple[Reading, ...] = ()
    """The readings under ``censoring="exact"``, where that was left open and would differ."""


def untied(reading: Reading) -> Observations:
    """Exact values with their rounding allowed for, however fine, for a test that ties or zeros make infinite."""
    lives = reading.observations
    if lives.rounding is None:
        return ties.without_zeros(lives)[0] if (lives.upper == 0).any() else lives
    half = lives.rounding.step_at(lives.lower + reading.origin) / 2
    return lives.bracketed(lives.lower - half, lives.lower + half)


def _as_written(data: Data, options: DataOptions) -> Reading:
    """Less the rows with a count of 0, and the negative values, which only a threshold lets through the checks."""
    lives = Observations.of(
        data.values,
        data.upper,
        event=data.event,
        entry=0.0 if data.entry is None else data.entry,
        cutoff=np.inf if data.cutoff is None else data.cutoff,
        counts=1.0 if data.counts is None else data.counts,
    )
    if lives.has_entry and data.upper is not None:  # a unit that is in the file at all outlived its entry
        lives = replace(lives, lower=np.maximum(lives.lower, lives.entry))
    if lives.has_cutoff:  # a unit that is in the file at all failed by the cutoff
        lives = replace(lives, upper=np.minimum(lives.upper, lives.cutoff))
    if data.upper is not None and lives.has_intervals:
        options.refuse_unless(Use.INTERVALS, where=partial(where, lives.failed & ~lives.exact, data.rows))
    rows, notes = np.arange(len(lives)), ()
    if (negative := lives.lower < 0).any() or not lives.counts.all():
        rows = rows[~negative & (lives.counts > 0)]
        below = round(lives.counts[negative].sum())
        return Reading(lives.take(rows), rows, (Note("negative_below_threshold", count=below),) if below else ())
    return Reading(lives, rows, notes)


def _beyond_threshold(reading: Reading, threshold: float | str) -> Reading:
    found = beyond(reading.observations, threshold)
    left_out, unknown = reading.observations.n - found.lives.n, threshold == "min"
    notes = [Note("origin", "threshold", origin=found.origin, moved=found.moved, unknown=unknown, left_out=left_out)]
    if found.divided:
        notes.append(Note.warning("threshold_in_intervals", "threshold", count=found.divided))
    rows = reading.rows[found.kept]
    return replace(reading, observations=found.lives, rows=rows, notes=(*reading.notes, *notes), origin=found.origin)


def _with_cut_events(reading: Reading) -> Reading:
    """They are counted last, so that none is counted whose row was set aside or fell below the threshold."""
    if reading.cut_rows is None:
        return reading
    lives = reading.observations
    return replace(
        reading, cut_events=round(lives.counts[~lives.failed & np.isin(reading.rows, reading.cut_rows)].sum())
    )


def _under_observation(reading: Reading, options: DataOptions) -> Reading:
    """Beyond the threshold, and without the rows that left at the very age at which they entered."""
    if options.threshold is not None:
        reading = _beyond_threshold(reading, options.threshold)
    lives = reading.observations
    if not (lives.censored or lives.has_entry):
        return reading
    # A failure at age 0 stays: it is a short life that was rounded.
    unseen = np.where(lives.failed, (lives.upper <= lives.entry) & (lives.entry > 0), lives.lower <= lives.entry)
    if unseen.any():
        notes = (*reading.notes, Note("never_observed", count=round(lives.counts[unseen].sum())))
        reading = replace(reading, observations=lives.take(~unseen), rows=reading.rows[~unseen], notes=notes)
    return _with_cut_events(reading)


def _open_directions(lives: Observations, scale: Scale | None, options: DataOptions) -> tuple[str, ...]:
    """The directions of rounding that could have given the values, "nearest" first."""
    if options.rounding:
        return (options.rounding,)
    if scale and (scale.figures or scale.offset):  # significant figures and midpoints of classes are the nearest
        return ("nearest",)
    # Beyond a threshold every interval is whole, so the direction only moves them all alike.
    if options.threshold and options.censoring != "exact" and not (lives.has_entry or lives.has_cutoff):
        return ("nearest",)
    return ("nearest", "down") if (lives.upper == 0).any() else ROUNDINGS  # rounding up gives no zero


def _from_end_of_step(written: Reading, scale: Scale) -> tuple[Reading, FloatArray | None]:
    """Where it matters how far into its step each unit entered: the rows that outlived that step, and its end."""
    lives = written.observations
    if not entry.has_rounded_entry(lives, scale) or (ages := entry.end_of_step(lives, scale)) is None:
        return written, None
    kept = entry.reached(lives, scale, ages)
    rest = lives.take(kept)
    if not rest.events:
        return written, None
    units, events = lives.n - rest.n, lives.events - rest.events
    notes = (*written.notes, Note("entry_step_set_aside", "censoring", count=units))
    return Reading(rest, written.rows[kept], notes, set_aside=(units, events)), ages[kept]


def _can_be_tested(lives: Observations) -> bool:
    """Failures in a single step say nothing of how the hazard changes."""
    return bool(lives.events >= MIN_VALUES and np.ptp(lives.upper[lives.failed]) > 0)


def _on_scale(written: Reading, scale: Scale, options: DataOptions) -> Reading:
    """The rows as intervals of a scale, whose direction is settled. Where a guess at the time within a step would show,
    only whole steps count, unless there are too few of them."""
    exact_ages, given = options.censoring == "exact", written.observations
    brief = not exact_ages and is_brief(given, scale)
    if not brief:
        whole = _as_intervals(written, scale, exact_ages, whole_steps=True)
        if exact_ages or _can_be_tested(whole.observations):
            return whole
    guessed = _as_intervals(written, scale, exact_ages, whole_steps=False)
    if not brief and guessed.observations.events <= whole.observations.events:
        return whole
    return replace(guessed, notes=(*guessed.notes, Note.warning("brief_follow_up", "censoring")))


def _as_intervals(written: Reading, scale: Scale, exact_ages: bool, *, whole_steps: bool) -> Reading:
    rows, ages = written, None
    if whole_steps and written.observations.has_entry and not exact_ages:
        rows, ages = _from_end_of_step(written, scale)
    lives, cut = as_intervals(rows.observations, scale, exact_ages=exact_ages, entry=ages, may_cut=whole_steps)
    notes = (Note("last_interval_cut", "censoring", count=cut),) if cut else ()
    moved = ages is not None or not whole_steps
    if cut or moved:
        was_cut = rows.observations.failed & ~lives.failed
        # These have no time left to count, so they will be left out. They are units of the sample all the same.
        emptied = ~lives.failed & (lives.lower <= lives.entry) & (was_cut | moved)
        units, events = (round(lives.counts[which].sum()) for which in (emptied, emptied & was_cut))
        set_aside = rows.set_aside[0] + units, rows.set_aside[1] + events
        rows = replace(rows, cut_rows=rows.rows[was_cut], set_aside=set_aside)
    return replace(rows, observations=lives, notes=(*notes, *rows.notes))


def _heaped(written: Reading, scale: Scale | None, step: float, options: DataOptions) -> Iterator[Reading]:
    """In classes of the coarser step. People who round to it go to the nearest, or the same way as with the rest."""
    lives, warning = written.observations, Note.warning("heaping", "resolution", step=step)
    for direction in _open_directions(lives, scale, options):
        fine = scale and replace(scale, rounding=direction)
        for to_heaps in dict.fromkeys(("nearest", direction) if scale else (direction,)):
            coarse = Scale(step, to_heaps)
            units, rows = on_heaps(lives, fine, coarse, exact_ages=options.censoring == "exact")
            reading = _on_scale(replace(written, observations=units, rows=written.rows[rows]), coarse, options)
            if to_heaps == "nearest" and lives.lower.all():
                reading = replace(reading, observations=with_first_classes_joined(reading.observations, step))
            reading = replace(reading, notes=(warning, *reading.notes), direction=direction, heaped=True)
            yield _under_observation(reading, options)


def _rounded(written: Reading, scale: Scale, options: DataOptions) -> Iterator[Reading]:
    directions = _open_directions(written.observations, scale, options)
    facts = {"stated": options.states_rounding, "others": len(directions) > 1, "found": options.resolution == "auto"}
    for direction in directions:
        directed = replace(scale, rounding=direction)
        reading = _on_scale(written, directed, options)
        note = Note("rounded", "rounding", scale=Note("scale", scale=directed), **facts)
        reading = _under_observation(replace(reading, notes=(note, *reading.notes), direction=direction), options)
        if can_be_pooled(reading.observations):
            classes, rows = pooled(reading.observations, reading.origin)
            notes = (*reading.notes, Note("steps_pooled", classes=len(classes)))
            reading = replace(reading, observations=classes, rows=reading.rows[rows], notes=notes, pooled=True)
        yield reading


def _doubts(failures: FloatArray, scale: Scale | None, recorded: Reading) -> list[Note]:
    """Warnings of equal values that the scale does not explain. Those below a threshold do no harm."""
    lives = recorded.observations
    tested = failures[np.searchsorted(failures, recorded.origin, side="right") :] if recorded.origin else failures
    if not len(tested):
        return []
    if share := ties.unexplained_repeats(tested, scale):
        return [Note.warning("repeated_values", "resolution", share=share)]
    notes = []
    for value, share, lowest in ties.find_piles(tested, scale):
        if lowest and (value or scale):  # zeros with no step are spread
            notes.append(Note.warning("piled_at_smallest", "upper", value=value, share=share))
        # A last step that others outlived, or a cutoff, is no limit that was left unstated.
        elif not (lowest or lives.has_cutoff) and lives.lower.max(initial=-1, where=~lives.failed) < lives.lower.max():
            notes.append(Note.warning("piled_at_largest", "event", value=value, share=share))
    return notes


def _taken_as_exact(recorded: Reading, scale: Scale | None, doubts: list[Note], options: DataOptions) -> Reading:
    """The scale is kept with the values, for a test or a model that turns out to need it."""
    lives, notes = recorded.observations, []
    if options.resolution is None:
        notes.append(Note("exact_as_stated", "resolution"))
    else:
        if scale is None and (zero := lives.upper == 0).any():
            zeros = round(lives.counts[zero].sum())
            lives, smallest = ties.without_zeros(lives)
            notes.append(Note("zeros_spread", "resolution", zeros=zeros, smallest=smallest))
        notes += doubts or [Note("taken_as_exact", "resolution", scale=scale and Note("scale", scale=scale))]
    return replace(recorded, observations=replace(lives, rounding=scale), notes=(*notes, *recorded.notes))


def read_lifetimes(data: Data, options: DataOptions) -> Readings:
    written = _as_written(data, options)
    lives, recorded = written.observations, _under_observation(written, options)
    if lives.has_intervals or not recorded.observations.events:
        return Readings(recorded, (recorded,))

    failures = detection.failure_times(lives)
    exact_by_its_ends = data.upper is not None and not options.states_rounding
    may_be_rounded = options.resolution is not None and not exact_by_its_ends
    # A zero makes the verdict's statistic infinite, so that needs a scale even if the values were said to be exact.
    needs_scale = may_be_rounded or (failures[0] == 0 and not exact_by_its_ends)
    scale = detection.scale_of(lives, failures, options, from_dates="start" in data.roles) if needs_scale else None

    if may_be_rounded and (step := find_heaps(failures, scale)):
        if options.resolution == "auto":
            return Readings(recorded, tuple(_heaped(written, scale, step, options)))
        doubts = [Note.warning("coarser_than_stated", "resolution", step=step, stated=options.resolution)]
    else:
        doubts = [] if options.resolution is None else _doubts(failures, scale, recorded)
    if (
        may_be_rounded
        and scale
        and (options.states_rounding or detection.matters(scale, recorded.observations, recorded.origin))
    ):
        written = replace(written, notes=(*doubts, *written.notes))
        censoring_is_open = options.censoring is None and has_rounded_censoring(lives, scale)
        if_exact_ages = _rounded(written, scale, replace(options, censoring="exact")) if censoring_is_open else ()
        return Readings(recorded, tuple(_rounded(written, scale, options)), tuple(if_exact_ages))
    return Readings(recorded, (_taken_as_exact(recorded, scale, doubts, options),))


def read_gaps(log: EventLog, options: DataOptions) -> Readings:
    """A log has one reading: its clock has been allowed for already."""
    tested = _under_observation(Reading(log.gaps, log.rows, log.notes), options)
    if log.recorded is log.gaps:
        return Readings(tested, (tested,))
    return Readings(_under_observation(Reading(log.recorded, np.arange(len(log.recorded))), options), (tested,))
