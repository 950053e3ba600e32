"""An alternative that a user brings without writing code: a table of hazards by age, or pilot data.

Both are piecewise exponential. With the hazard hᵢ from the age aᵢ on, the cumulative hazard H is straight between those
ages, and a life is H⁻¹(E) for a standard exponential E.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note, warnings_among
from expgof.inference.gof.single import one_test
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.statistics import VERDICT
from expgof.studies.alternatives import Alternative, Shape

_MOST_CELLS = 12


@dataclass(frozen=True, repr=False)
class HazardTable(Displayed, Alternative):
    """An alternative whose hazard is constant from each age to the next, and stays at its last value.

    Attributes
    ----------
    label : str
    ages, hazards : tuple of float
    notes : tuple of Note
        What pilot data leave uncertain.
    """

    ages: tuple[float, ...]
    hazards: tuple[float, ...]
    notes: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return f"hazards{self.ages}{self.hazards}"

    @property
    def is_exponential(self) -> bool:
        return len(set(self.hazards)) == 1

    @property
    def warnings(self) -> tuple[Note, ...]:
        """Those of ``notes`` that could change a study's conclusion."""
        return warnings_among(self.notes)

    def to_frame(self) -> pd.DataFrame:
        """Columns ``age``, ``hazard``, and ``surviving``, the share that reaches the age."""
        return pd.DataFrame({"age": self.ages, "hazard": self.hazards, "surviving": np.exp(-self._at_ages)})

    @property
    def _at_ages(self) -> FloatArray:
        return floats(np.r_[0, np.cumsum(np.diff(self.ages) * self.hazards[:-1])])

    def hazard(self, x: Any) -> FloatArray:
        return floats(np.take(self.hazards, np.searchsorted(self.ages, x, side="right") - 1))

    def cumulative_hazard(self, x: Any) -> FloatArray:
        beyond = np.maximum(floats(x) - self.ages[-1], 0)
        return floats(np.interp(x, self.ages, self._at_ages) + self.hazards[-1] * beyond)

    def density(self, x: Any) -> FloatArray:
        return floats(self.hazard(x) * np.exp(-self.cumulative_hazard(x)))

    def age_at(self, cumulative: FloatArray) -> FloatArray:
        """The inverse of the cumulative hazard. The search passes over any cell whose hazard is 0."""
        at_ages = self._at_ages
        cell = np.searchsorted(at_ages, cumulative, side="right") - 1
        return floats(np.take(self.ages, cell) + (cumulative - at_ages[cell]) / np.take(self.hazards, cell))

    def _draw(self, rng: np.random.Generator, shape: Shape) -> FloatArray:
        return self.age_at(rng.standard_exponential(shape))

    def _draw_beyond(self, rng: np.random.Generator, shape: Shape, threshold: float) -> FloatArray:
        if not (used := float(self.cumulative_hazard(threshold))) < 600:
            raise self._out_of_reach(threshold)
        return self.age_at(used + rng.standard_exponential(shape))


def _numbers(name: str, given: Any) -> FloatArray:
    try:
        values = floats(given)
    except (TypeError, ValueError):
        raise DataError.of("hazard_table_not_numbers", name, name=name) from None
    if values.ndim != 1 or not len(values) or not np.isfinite(values).all():
        raise DataError.of("hazard_table_not_numbers", name, name=name)
    return values


def from_table(ages: Any, hazards: Any, name: str) -> HazardTable:
    ages, hazards = _numbers("ages", ages), _numbers("hazards", hazards)
    if len(ages) != len(hazards):
        raise DataError.of("hazard_table_lengths", "hazards", ages=len(ages), hazards=len(hazards))
    if ages[0] != 0:
        raise DataError.of("hazard_table_start", "ages", first=ages[0])
    if len(back := np.flatnonzero(np.diff(ages) <= 0)):
        raise DataError.of("hazard_table_order", "ages", before=ages[back[0]], after=ages[back[0] + 1])
    if hazards.min() < 0:
        raise DataError.of("hazard_negative", "hazards", age=ages[hazards.argmin()], given=hazards.min())
    if hazards[-1] == 0:
        raise DataError.of("hazard_ends_at_zero", "hazards", age=ages[-1])
    return HazardTable(str(name), tuple(ages.tolist()), tuple(hazards.tolist()))


def _last_ranks(events: int) -> FloatArray:
    """The failures at which the cells end. The rule is ours.

    More cells follow the true hazard more closely, but take more of the pilot's noise for a departure, which overstates
    the power. They are narrower among the early failures, where the best tests look hardest. The study ``pilots``
    measures the powers that result: with an exponent of 1.5 it understated those against a lognormal by 10 points more.
    """
    cells = min(round(events ** (1 / 3)) + 1, _MOST_CELLS)
    return floats(np.ceil(np.maximum(events * (np.arange(1, cells) / cells) ** 2, 3)))


def from_pilot(sample: Sample, name: str) -> HazardTable:
    """The life table of the data: in each cell, the failures over the time at risk."""
    lives, settings = sample.observations, Settings(seed=sample.seed)
    if lives.has_cutoff:
        raise DataError.of("pilot_with_cutoff", "cutoff")
    verdict = one_test(sample, VERDICT, settings)
    table = sample.estimates.life_table(_last_ranks(lives.events))
    events, exposure = table.events, table.exposure
    if len(events) > 1 and events[-1] == 0:  # the time that survivors ran after the last failure joins its cell
        events, exposure = events[:-1], np.r_[exposure[:-2], exposure[-2:].sum()]
    notes = [*verdict.warnings, Note("pilot_is_an_estimate", events=lives.events, cells=len(events))]
    if not verdict.reject:
        notes.insert(0, Note.warning("pilot_shows_no_departure", p=verdict.p_phrase))
    if table.edges[0] > 0 or sample.estimates.many_outlived:
        notes.append(Note("pilot_ages_assumed", low=table.edges[0], high=table.edges[-1]))
    found = from_table(np.r_[0, table.edges[1 : len(events)]], events / exposure, name)
    return replace(found, notes=tuple(notes))
