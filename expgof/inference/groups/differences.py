"""Whether groups differ, and by how much."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.groups.comparison import compare
from expgof.inference.groups.splitting import Groups
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations

_CROSSING_SHARE = 0.2
"""Of the level. The test for crossing hazards is a second look, and must add few false alarms."""


class Tally(NamedTuple):
    """A group's evidence on its rate, as exact failures in a time on test that would be as precise."""

    events: float
    time: float

    @classmethod
    def of(cls, estimates: Estimates) -> "Tally":
        lives = estimates.lives
        if estimates.has_closed_form or not lives.events:
            return cls(lives.events, lives.time_on_test())
        if (found := estimates.fit_or_none(EXPONENTIAL)) is None:
            return cls(0, math.nan)
        events = 1 / float(found.covariance[0, 0])
        return cls(events, events * found.parameters["mean"])


@dataclass(frozen=True, eq=False)
class Differences:
    test: Result | None
    crossing: Result | None
    """Made only if ``test`` does not reject."""
    reason: Note | None
    """Why there is no test."""
    tallies: dict[Any, Tally]
    alpha: float

    @property
    def differ(self) -> bool:
        return any(result.reject for result in filter(None, (self.test, self.crossing)))

    @np.errstate(all="ignore")
    def ratio(self, group: Any, base: Any) -> tuple[float, float, float]:
        """Of the rates, with its interval from the F law. With no events, one end is 0 or infinite."""
        (d, time), (d0, time0) = self.tallies[group], self.tallies[base]
        tail = self.alpha / 2
        shares = np.array(
            [
                np.float64(d) / (d + d0),
                betaincinv(d, d0 or 1, tail) if d else 0,
                betaincinv(d or 1, d0, 1 - tail) if d0 else 1,
            ]
        )
        ratio, low, high = (shares / (1 - shares) * time0 / time).tolist()
        return (1.0, 1.0, 1.0) if group == base else (ratio, low, high)


def find_differences(groups: Groups, settings: Settings) -> Differences:
    """The groups are compared on their values as recorded, since the same rounding does them all the same harm."""
    tallies = {group: Tally.of(sample.estimates) for group, sample in groups.samples.items()}
    parts = [sample.recorded for sample in groups.samples.values()]
    columns = ("lower", "upper", "entry", "cutoff", "counts")
    pooled = Observations(
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in columns}, rounding=None
    )
    group = np.arange(len(parts)).repeat([len(part) for part in parts])
    try:
        test = compare(pooled, group, settings)
    except DataError as error:
        return Differences(None, None, error.note, tallies, settings.alpha)
    try:
        stricter = replace(settings, alpha=_CROSSING_SHARE * settings.alpha)
        crossing = None if test.reject else compare(pooled, group, stricter, crossing=True)
    except DataError:
        crossing = None
    return Differences(test, crossing, None, tallies, settings.alpha)
