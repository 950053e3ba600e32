"""The user's data as observations, made once, with the reading of them that fits best."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from expgof.core.arrays import IntArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.rate import fit_or_none, rate_of
from expgof.models.exponential import demonstration
from expgof.observations.event_log import EventLog, make_log
from expgof.observations.lifetimes import Observations
from expgof.observations.options import DataOptions
from expgof.observations.plain import PlainSample, plain_sample
from expgof.observations.readings import Reading, Readings, read_gaps, read_lifetimes
from expgof.observations.records import as_data, is_log

_CLEARLY = 1.92
"""In log-likelihood. Short of it the data cannot tell the directions apart, and the nearest errs least."""
_MISFIT = 3.3


def _fits_best(readings: tuple[Reading, ...]) -> Reading:
    """Judged under the exponential or, where that clearly does not fit, under the Weibull."""
    alike = [one for one in readings if one.observations.events == readings[0].observations.events]
    if len(alike) == 1 or alike[0].heaped:
        return alike[0]
    exponential, weibull = (
        np.array(
            [found.log_likelihood if (found := fit_or_none(one.observations, model)) else -np.inf for one in alike]
        )
        for model in ("exponential", "weibull")
    )
    fits = weibull if weibull.max() > exponential.max() + _MISFIT else exponential
    return alike[int(fits.argmax()) if fits.max() > fits[0] + _CLEARLY else 0]


@dataclass(frozen=True, eq=False)
class Sample:
    readings: Readings
    data: Data
    options: DataOptions
    seed: int
    log: EventLog | None = None
    _plain: dict[tuple[Observations, bool], PlainSample] = field(default_factory=dict, repr=False)

    @cached_property
    def reading(self) -> Reading:
        """The one that the estimates come from."""
        return _fits_best(self.testable(self.readings.allowed) or self.readings.allowed)

    @property
    def observations(self) -> Observations:
        return self.reading.observations

    @property
    def recorded(self) -> Observations:
        return self.readings.recorded.observations

    @property
    def rows(self) -> IntArray:
        """The row of the data that each observation came from."""
        return self.reading.rows

    @property
    def origin(self) -> float:
        return self.reading.origin

    @property
    def unit(self) -> str | None:
        return self.data.unit

    @property
    def n(self) -> int:
        return self.observations.n

    @property
    def events(self) -> int:
        return self.observations.events + self.reading.cut_events

    @cached_property
    def rate(self) -> float:
        return rate_of(self.observations)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What the values were taken to mean. The reader's own notes are those of ``data``."""
        lives, notes = self.observations, list(self.reading.notes)
        if self.recorded.has_intervals and not lives.has_cutoff:
            notes.append(Note("intervals_given", count=round(lives.counts.sum(where=lives.failed & ~lives.exact))))
        if self.events < self.n:
            notes.append(Note("censored", count=self.n - self.events, gaps=self.log is not None))
        if lives.has_entry:
            notes.append(Note("late_entry", "entry", count=round(lives.counts.sum(where=lives.entry > 0))))
        if lives.has_cutoff:
            notes.append(Note("cutoff_allowed_for", "cutoff"))
        return tuple(notes)

    def plain(self, lives: Observations | None = None, *, may_spread: bool = True) -> PlainSample:
        """What the named tests see. Raises ``DataError`` where there is no such sample."""
        key = self.observations if lives is None else lives, may_spread
        if key not in self._plain:
            self._plain[key] = plain_sample(key[0], rate_of(key[0]), self.seed, may_spread)
        return self._plain[key]

    @staticmethod
    def testable(readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        return tuple(one for one in readings if one.observations.events >= MIN_VALUES)

    def check_testable(self, alpha: float = 0.05) -> None:
        """Refuse data that can give no verdict. With too few failures, the error holds the bound on the mean."""
        lives, written = self.observations, self.recorded
        when = None if self.options.threshold is None else Note("beyond_threshold")
        if self.log is not None and when is None:
            when = Note("among_gaps")
        if lives.events < MIN_VALUES <= written.events and lives.rounding is not None:
            raise DataError.of(
                "too_few_intervals", "resolution", scale=Note("scale", scale=lives.rounding), least=MIN_VALUES
            )
        if lives.events < MIN_VALUES:
            bound = demonstration(written, alpha, self.unit)
            facts = {"least": MIN_VALUES, "when": when, "bound": bound}
            if not written.censored:
                raise DataError.of("too_few_to_test", n=lives.n, **facts)
            raise DataError.of(
                "too_few_events", "event_value", events=lives.events, censored=lives.n - lives.events, **facts
            )
        alike = written.lower.min() >= written.lower.max() * (1 - 1e-12)
        if alike and not (written.has_intervals or written.has_entry):
            raise DataError.of("no_spread", when=when)
        if np.isinf(self.rate):
            raise DataError.of("all_before_first_look", units=lives.n)


def observe(data: Data, options: DataOptions, seed: int) -> Sample:
    """From data that ``as_data`` has checked."""
    if not is_log(data, options):
        return Sample(read_lifetimes(data, options), data, options, seed)
    log = make_log(data, replace(options, gaps=True), seed)
    return Sample(read_gaps(log, options), data, options, seed, log)


def prepare(data: Any, seed: int = 0, **data_options: Any) -> Sample:
    if isinstance(data, Sample):
        return data
    options = DataOptions.of(**data_options)
    return observe(as_data(data, options), options, seed)
