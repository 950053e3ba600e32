"""The user's data made ready, once: every reading of them that is left open, and the estimates under each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.memory import release_readers_memory, reuse_freed_memory
from expgof.core.notes import Note
from expgof.models.catalogue import EXPONENTIAL, WEIBULL
from expgof.models.estimates import Estimates
from expgof.models.exponential import demonstration
from expgof.models.model import LifetimeModel
from expgof.observations.lifetimes import Observations
from expgof.observations.logs.event_log import EventLog, looks_sorted, make_log
from expgof.observations.options import DataOptions
from expgof.observations.plain.reduction import PlainSample, Reduction, choose_reduction, plain_sample
from expgof.observations.readings import Reading, Readings, read_gaps, read_lifetimes
from expgof.observations.records import as_data, is_log, transformed

_CLEARLY_BETTER = 1.92
"""In log-likelihood: half the 5% point of χ² on one degree of freedom. Another direction of rounding must gain this
much to displace the first, "nearest", which lies between the others and so errs least when the data cannot tell."""
_EXPONENTIAL_REJECTED = 3.3
"""In log-likelihood: half the 1% point of χ² on one degree of freedom. The Weibull must gain this much to judge the
directions in the exponential's place. A lower value would let its free shape absorb the evidence for a direction."""
_RULED_OUT = 4.5
"""In log-likelihood. The true reading falls this far below a wrong one with a chance of at most Φ(−√9), or 0.1%.
That is however alike they are. Half the value would narrow a few intervals, and raise that chance to 2%."""
_MANY_ROWS = 500_000


def testable(readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
    return tuple(one for one in readings if one.observations.events >= MIN_VALUES)


class Naming(NamedTuple):
    """What the values are, for naming a number."""

    unit: str | None = None
    gaps: bool = False
    origin: float = 0
    """A threshold, from which every age is counted."""


@dataclass(frozen=True, eq=False, repr=False)
class Sample(Displayed):
    """Data and their options, made ready once by ``prepare``. Every function that takes data takes it.

    Attributes
    ----------
    n, events : int
        The units, censored ones included, and those seen to fail; both after any threshold or gaps.
    unit : str or None
    notes : tuple of Note
        What the values were taken to mean.
    data : Data
        The rows, checked, with the options' arrays filled in.
    """

    readings: Readings
    data: Data
    options: DataOptions
    seed: int
    log: EventLog | None = None
    _estimates: dict[Observations, Estimates] = field(default_factory=dict, repr=False)
    _plain: dict[tuple[Observations, Reduction], PlainSample] = field(default_factory=dict, repr=False)

    def estimates_of(self, lives: Observations) -> Estimates:
        """Under one reading. They are kept with the sample, so every question shares them."""
        if lives not in self._estimates:
            self._estimates[lives] = Estimates(lives)
        return self._estimates[lives]

    @cached_property
    def reading(self) -> Reading:
        """The one that the estimates come from: the most likely, under the exponential or, where that clearly does not
        fit, under the Weibull. The rule is ours."""
        readings = testable(self.readings.allowed) or self.readings.allowed
        # Likelihoods compare only between readings that count the same failures, in the same classes.
        alike = [one for one in readings if one.observations.events == readings[0].observations.events]
        if len(alike) == 1 or alike[0].heaped:
            return alike[0]

        def log_likelihoods(model: LifetimeModel) -> FloatArray:
            fits = (self.estimates_of(one.observations).fit_or_none(model) for one in alike)
            return np.array([found.log_likelihood if found else -np.inf for found in fits])

        exponential, weibull = log_likelihoods(EXPONENTIAL), log_likelihoods(WEIBULL)
        support = weibull if weibull.max() > exponential.max() + _EXPONENTIAL_REJECTED else exponential
        return alike[int(support.argmax()) if support.max() > support[0] + _CLEARLY_BETTER else 0]

    @cached_property
    def open_readings(self) -> tuple[Reading, ...]:
        """``reading``, and then each other that no option has ruled out. A claim must hold under them all."""
        others = testable((*self.readings.allowed, *self.readings.if_exact_ages))
        return self.reading, *(one for one in others if one is not self.reading)

    @property
    def open_estimates(self) -> list[Estimates]:
        return [self.estimates_of(one.observations) for one in self.open_readings]

    @cached_property
    def last_age_seen(self) -> float:
        """Under every open reading, and cut to the digits that are shown: sentences and labels all name this one."""
        low, own = self.estimates.ages
        high = min((each.ages.high for each in self.open_estimates if each.ages.high > low), default=own)
        if not high > low:
            return high
        decimals = max(3 - math.floor(math.log10(high)), 0)
        age = round(math.floor(high * 10.0**decimals + 1e-9) / 10.0**decimals, decimals)
        return age if age > low else high

    def readings_open_to(self, model: LifetimeModel) -> tuple[Reading, ...]:
        """Of ``open_readings``, those that the data do not rule out if this model is right. The first always stays."""
        first, *others = self.open_readings

        def log_likelihood(reading: Reading) -> float:
            found = self.estimates_of(reading.observations).fit_or_none(model)
            return found.log_likelihood if found else -np.inf

        def ruled_out(reading: Reading) -> bool:
            among = self.readings.allowed if reading in self.readings.allowed else self.readings.if_exact_ages
            rivals = [one for one in among if one.observations.events == reading.observations.events]
            return not reading.heaped and log_likelihood(reading) < max(map(log_likelihood, rivals)) - _RULED_OUT

        return first, *(one for one in others if not ruled_out(one))

    @property
    def observations(self) -> Observations:
        return self.reading.observations

    @property
    def estimates(self) -> Estimates:
        return self.estimates_of(self.observations)

    @property
    def recorded(self) -> Observations:
        """The values as they were written down."""
        return self.readings.recorded.observations

    @property
    def rows(self) -> IntArray:
        """The row of the data that each observation came from."""
        return self.reading.rows

    @property
    def origin(self) -> float:
        return self.reading.origin

    @property
    def origin_is_estimated(self) -> bool:
        """Then no model but the exponential keeps its form: the others would need the true origin."""
        return bool(self.options.threshold == "min")

    @property
    def unit(self) -> str | None:
        return self.data.unit

    @property
    def naming(self) -> Naming:
        return Naming(self.unit, self.log is not None, self.origin)

    @property
    def n(self) -> int:
        return self.observations.n + self.reading.set_aside[0]

    @property
    def events(self) -> int:
        return self.observations.events + self.reading.cut_events + self.reading.set_aside[1]

    @property
    def rate(self) -> float:
        return self.estimates.rate

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What the values were taken to mean. The reader's own notes are those of ``data``."""
        lives, notes = self.observations, list(self.reading.notes)
        if self.recorded.has_intervals and not lives.has_cutoff:
            notes.append(Note("intervals_given", count=round(lives.counts.sum(where=lives.failed & ~lives.exact))))
        if self.events < self.n:
            notes.append(Note("censored", count=self.n - self.events, gaps=self.log is not None))
        if self.options.in_order and looks_sorted(self.data.values):
            notes.append(Note.warning("gaps_sorted", "in_order"))
        if lives.has_entry:
            notes.append(Note("late_entry", "entry", count=round(lives.counts.sum(where=lives.entry > 0))))
        if lives.has_cutoff:
            notes.append(Note("cutoff_allowed_for", "cutoff"))
        return tuple(notes)

    def plain(self, lives: Observations | None = None, reduction: Reduction | None = None) -> PlainSample:
        """What the named tests see. Raises ``DataError`` where there is no such sample."""
        lives = self.observations if lives is None else lives
        reduction = reduction or choose_reduction(lives)
        if (lives, reduction) not in self._plain:
            self._plain[lives, reduction] = plain_sample(lives, reduction, self.estimates_of(lives).rate, self.seed)
        return self._plain[lives, reduction]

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
    reuse_freed_memory()
    if len(data) > _MANY_ROWS:
        release_readers_memory()
    rows = transformed(data, options)
    if not is_log(rows, options):
        return Sample(read_lifetimes(rows, options), data, options, seed)
    log = make_log(rows, replace(options, gaps=True), seed)
    # Gaps that came already taken were rounded one by one, as lives are, and not by a clock.
    readings = read_lifetimes(data, options) if options.in_order else read_gaps(log, options)
    return Sample(readings, data, options, seed, log)


def as_prepared(sample: Sample, seed: int, data_options: Mapping[str, Any]) -> Sample:
    """What its own data and options give under this seed. Options cannot be changed or added afterwards."""
    stated = DataOptions.of(**data_options).stated() | sample.options.stated()
    if clashing := [name for name in data_options if name in stated]:
        raise DataError.of("already_prepared", clashing[0], name=clashing[0])
    return sample if seed == sample.seed else observe(sample.data, sample.options, seed)


def prepare(data: Any, seed: int = 0, **data_options: Any) -> Sample:
    if isinstance(data, Sample):
        return as_prepared(data, seed, data_options)
    options = DataOptions.of(**data_options)
    return observe(as_data(data, options), options, seed)
