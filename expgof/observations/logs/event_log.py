"""An event log: the gaps between its events, which are tested as lifetimes, and the periods that were observed.

Gaps are taken within each machine and then pooled. In a steady Poisson process the wait from the start of observation
is a gap like any other, and the silence after the last event is a censored one.
"""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.observations.lifetimes import Observations
from expgof.observations.logs import clock
from expgof.observations.logs.calendar import Calendar
from expgof.observations.logs.periods import ObservationPeriods
from expgof.observations.logs.timeline import Timeline, timeline_of
from expgof.observations.logs.window import read_window
from expgof.observations.options import DataOptions
from expgof.observations.rounding.scales import Scale

_BY_CHANCE = 0.05
"""Events on the stated start are taken to have started the observation, if chance would put them there less often than
this. It is the usual level. Either mistake adds or loses one short gap a machine."""


@dataclass(frozen=True, eq=False)
class EventLog:
    gaps: Observations
    """What is tested: the gaps once the times of a coarse clock are imputed. They add up to those recorded."""
    rows: IntArray
    """For each of ``gaps``, the position in the data of the row that ends it, or else of its machine's last row."""
    recorded: Observations
    """The gaps as recorded, for descriptive figures."""
    periods: ObservationPeriods
    """With the times as recorded."""
    imputed: ObservationPeriods
    """With the times of a coarse clock imputed. Otherwise it is ``periods``."""
    step: float | None
    """The clock's step, if the times were imputed."""
    machines: tuple[str, ...] | None
    """Their names, for a fleet."""
    calendar: Calendar | None
    unit: str | None
    notes: tuple[Note, ...]


def looks_sorted(gaps: FloatArray) -> bool:
    """Five gaps, the fewest that are tested, come in either order of size by chance once in 60 logs."""
    changes = np.diff(gaps)
    return bool((changes >= 0).all() or (changes <= 0).all())


def _known_step(data: Data, calendar: Calendar | None) -> float | None:
    if calendar is not None and calendar.dates_only:  # a change to summer time hides that the step is a day
        return max(data.resolution or 0, 24 * calendar.hour)
    return data.resolution


def _starts_with_events(timeline: Timeline, step: float | None) -> bool:
    """Whether each machine's stated start only repeats the time of its first event, as when a log begins with one.

    That event would otherwise end a gap of 0. By chance, a tick holds an event about step/mean of the time.
    """
    on_start = np.bincount(timeline.machine[timeline.events_on(timeline.first)], minlength=timeline.machines)
    by_chance = min((step or 0) / timeline.mean_gap, 1) ** timeline.machines
    return bool((on_start == 1).all() and by_chance < _BY_CHANCE)


def _check_testable(timeline: Timeline) -> None:
    if timeline.machines == 1 and not timeline.stated.any() and len(timeline.times) <= MIN_VALUES:
        raise DataError.of("log_too_short", count=len(timeline.times), least=MIN_VALUES + 1)
    gaps = timeline.gaps[timeline.completed]
    if len(gaps) >= MIN_VALUES and np.ptp(gaps) <= 1e-9 * gaps.mean() and timeline.gaps.max() <= gaps.max():
        raise DataError.of("gaps_equal")


def _period_notes(timeline: Timeline, data: Data) -> list[Note]:
    gaps, machines = int(timeline.completed.sum()), timeline.machines
    from_start, silences = bool(timeline.stated[0]), int(np.count_nonzero(~timeline.event[timeline.last]))
    if data.ids is None:
        if from_start or timeline.stated[-1]:
            return [Note("log_window", "window", gaps=gaps, from_start=from_start, to_end=bool(silences))]
        return [Note("log_gaps", times=len(timeline.times), gaps=len(timeline.gaps))] if data.log is None else []
    start = float(timeline.times[0]) if from_start and data.log is None else None
    notes = [Note("log_fleet", "ids", gaps=gaps, machines=machines, from_start=from_start, start=start, ended=silences)]
    if unended := machines - silences:
        # Each lost silence is worth about one gap. It is a warning once they move the mean by half its standard error.
        make = Note.warning if unended > max(1, np.sqrt(gaps) / 2) else Note
        notes.append(make("machines_unended", "window", count=unended, machines=machines))
    return notes


def _on_coarse_clock(
    timeline: Timeline, step: float, data: Data, options: DataOptions, seed: int
) -> tuple[Timeline, Timeline, list[Note]]:
    """The timeline as recorded and as imputed. A timestamp is cut short, and so rounded down."""
    if options.censoring == "exact":
        timeline = replace(timeline, stated=timeline.stated | (timeline.last & ~timeline.event))
    direction = options.rounding or (clock.likeliest_direction(timeline, step) if data.log is None else "down")
    recorded = clock.widened(timeline, step, direction)
    notes = [Note("clock_placed", "resolution", step=step, unit=data.unit, seed=seed)]
    if recorded.gaps.sum() > timeline.gaps.sum() + step / 2:
        notes.append(Note("window_widened", "window"))
    return recorded, clock.imputed(recorded, step, direction, seed), notes


def _as_lifetimes(timeline: Timeline, total: float, rounding: Scale | None) -> tuple[Observations, IntArray]:
    """The gaps and their rows. They are scaled to the recorded total, so that the seed does not move the rate."""
    kept = timeline.completed | (timeline.gaps > 0)
    gaps = timeline.gaps[kept] * (total / timeline.gaps.sum())
    rows = timeline.rows[~timeline.first][kept]
    return Observations.of(gaps, event=timeline.completed[kept], rounding=rounding), rows


def make_log(data: Data, options: DataOptions, seed: int) -> EventLog:
    """From checked rows whose values are event times, in any order."""
    calendar = Calendar.of(data)
    recorded, names, notes = timeline_of(data, read_window(options.window, calendar), dated=calendar is not None)
    step = clock.clock_step(recorded, options, _known_step(data, calendar))
    if _starts_with_events(recorded, step):
        recorded = recorded.take(~recorded.first)
        notes.append(Note("log_opens_with_event", "window"))
    _check_testable(recorded)
    notes = [*_period_notes(recorded, data), *notes]

    if step is not None and clock.clock_matters(recorded, step, options):
        recorded, imputed, on_clock = _on_coarse_clock(recorded, step, data, options, seed)
        coarse_step, fine_scale = step, None
    else:
        imputed, on_clock = recorded, [Note("clock_exact", "resolution")]
        coarse_step, fine_scale = None, None if step is None else Scale(step)

    total, periods = recorded.gaps.sum(), ObservationPeriods.of(recorded)
    gaps, rows = _as_lifetimes(imputed, total, fine_scale)
    return EventLog(
        gaps=gaps,
        rows=rows,
        recorded=gaps if imputed is recorded else _as_lifetimes(recorded, total, None)[0],
        periods=periods,
        imputed=periods if imputed is recorded else ObservationPeriods.of(imputed),
        step=coarse_step,
        machines=None if data.ids is None else tuple(names),
        calendar=calendar,
        unit=data.unit,
        notes=(*notes, *on_clock),
    )
