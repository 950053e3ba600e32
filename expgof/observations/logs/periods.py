"""Each machine's observation period, and its events in it: what the checks of a steady process work on."""

from dataclasses import dataclass

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.observations.logs.timeline import Timeline


@dataclass(frozen=True, eq=False)
class ObservationPeriods:
    """``start`` and ``end`` have an entry for each machine, and the other fields one for each event.

    An event that starts a period is not among them.
    """

    start: FloatArray
    end: FloatArray
    times: FloatArray
    """Machine by machine, in time order."""
    machine: IntArray
    free: BoolArray
    """The events that could have fallen anywhere in their period, which is all but those that end one. Given their
    number, those of a steady Poisson process are independent and uniform over it. Every check rests on that."""
    gaps: FloatArray
    """The wait for each event."""

    @classmethod
    def of(cls, timeline: Timeline) -> "ObservationPeriods":
        counted = timeline.event & ~timeline.first
        return cls(
            start=timeline.times[timeline.first],
            end=timeline.times[timeline.last],
            times=timeline.times[counted],
            machine=timeline.machine[counted],
            free=~timeline.last[counted],
            gaps=timeline.gaps[timeline.completed],
        )

    @property
    def lengths(self) -> FloatArray:
        return self.end - self.start

    @property
    def ages(self) -> FloatArray:
        """Each event's time since its period began."""
        return self.times - self.start[self.machine]

    def free_events(self) -> tuple[FloatArray, FloatArray]:
        """The age of each, and the length of its period."""
        return self.ages[self.free], self.lengths[self.machine[self.free]]
