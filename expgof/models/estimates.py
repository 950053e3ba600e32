"""All that is estimated from one set of observations. Each estimate is computed when first asked for, and once."""

import math
from collections.abc import Callable
from functools import cached_property

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.models.ages_seen import AgesSeen, RiskSet, ranges_seen
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.exponential import boundary_fit, closed_form_fit, known_time_on_test
from expgof.models.extension import Extension
from expgof.models.extension_fit import fit_extension
from expgof.models.fitting import Fit, maximum_likelihood
from expgof.models.life_table import LifeTable, completed, life_table
from expgof.models.model import LifetimeModel
from expgof.models.nonparametric import SurvivalCurve, survival_curve
from expgof.models.standardised import Standardised, standardise
from expgof.observations.lifetimes import Observations

_NEXT_TO_NO_HAZARD = 1e-4
"""The cumulative hazard, at the last age, of a rate that stands for 0. It is too small for any sample to tell."""
_MANY_OUTLIVE = 0.1
"""A share. It decides only whether the last age seen is worth a mention."""


class Estimates:
    def __init__(self, lives: Observations) -> None:
        self.lives = lives
        self._fits: dict[str, Fit | Note] = {}

    @property
    def has_closed_form(self) -> bool:
        """Whether the exponential's rate is failures over time on test."""
        return not (self.lives.has_intervals or self.lives.has_cutoff)

    @cached_property
    def _standardised(self) -> Standardised:
        return standardise(self.lives.compact())

    @cached_property
    def _fail_together(self) -> bool:
        """At one age, which no unit outlived. Then a model's likelihood grows without end as its spread shrinks."""
        return bool((self.lives.lower[self.lives.failed] == self.lives.last_age).all())

    def fit(self, model: LifetimeModel) -> Fit:
        """By maximum likelihood. Raises ``DataError`` where there is no finite estimate."""
        lives = self.lives
        if not lives.events or not lives.last_age:
            raise DataError.of("nothing_to_fit", model=model.title, events=lives.events)
        if model is not EXPONENTIAL and not isinstance(model, Extension) and self._fail_together:
            raise DataError.of("no_finite_estimate", model=model.title, truncated=lives.has_cutoff or lives.has_entry)
        if model.name not in self._fits:
            try:
                self._fits[model.name] = (
                    fit_extension(lives, self._standardised, model)
                    if isinstance(model, Extension)
                    else maximum_likelihood(self._standardised, model, lives.has_cutoff or lives.has_entry)
                )
            except DataError as error:
                self._fits[model.name] = error.note
        if isinstance(found := self._fits[model.name], Note):
            raise DataError(found)
        return found

    def fit_or_none(self, model: LifetimeModel) -> Fit | None:
        try:
            return self.fit(model)
        except DataError:
            return None

    @cached_property
    def exponential(self) -> Fit:
        """Unlike ``fit``, it exists with no failures, and has the chi-square interval wherever that holds."""
        if not self.lives.last_age:
            raise DataError.of("nothing_to_fit", model=EXPONENTIAL.title, events=self.lives.events)
        if self.has_closed_form and known_time_on_test(self.lives):
            return closed_form_fit(self.lives, self._standardised)
        return self.fit_or_none(EXPONENTIAL) or boundary_fit(self._standardised)

    @cached_property
    def rate(self) -> float:
        """The exponential's. Under a cutoff the most likely may be 0, and then a tiny one stands for it."""
        lives = self.lives
        if self.has_closed_form:
            return lives.events / time if (time := lives.time_on_test()) else math.inf
        if found := self.fit_or_none(EXPONENTIAL):
            return 1 / found.parameters["mean"]
        return _NEXT_TO_NO_HAZARD / lives.last_age if (lives.lower > lives.entry).any() else math.inf

    @cached_property
    def curve(self) -> SurvivalCurve:
        """The survival function, with no model assumed."""
        return survival_curve(self.lives)

    @cached_property
    def risk_set(self) -> RiskSet:
        return RiskSet(self.lives.compact())

    @cached_property
    def _ranges(self) -> list[AgesSeen]:
        return ranges_seen(self.lives, self.curve, self.risk_set)

    @property
    def ages(self) -> AgesSeen:
        return self._ranges[0]

    @property
    def other_ages(self) -> list[AgesSeen]:
        """Those of cohorts that a gap parts from ``ages``."""
        return self._ranges[1:]

    @cached_property
    def curve_seen(self) -> SurvivalCurve:
        """Of the units that reach the first of the ages seen."""
        return self.curve.given(self.ages.low)

    @property
    def many_outlived(self) -> bool:
        """Whether a good share of the units lived beyond the ages seen."""
        return bool(self.curve_seen.at(self.ages.high) > _MANY_OUTLIVE)

    @property
    def sees_only_some(self) -> bool:
        """Whether the ages seen leave much out."""
        return self.ages.low > 0 or self.lives.has_cutoff or self.many_outlived

    def life_table(self, ranks: FloatArray | IntArray) -> LifeTable:
        """With cells that end at about these failures, counted from 1. The lives have some failure, and no cutoff."""
        return life_table(self.lives, self.curve, ranks)

    def completed(self, hazard: Callable[[FloatArray], FloatArray]) -> "Estimates":
        """With the units that a cutoff kept out of the record: as many as this cumulative hazard implies."""
        return Estimates(completed(self.lives, hazard)) if self.lives.has_cutoff else self

    @property
    def completed_as_exponential(self) -> "Estimates":
        return self._completed_as_exponential if self.lives.has_cutoff else self

    @cached_property
    def _completed_as_exponential(self) -> "Estimates":
        return self.completed(lambda ages: self.rate * ages)
