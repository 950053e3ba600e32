"""Which numbers may be quoted, and which of them to lead with.

A number is measured if the data bear it out, and assumed if it leans on a model at ages that nobody saw (``unseen``).
A model that passes its test supplies the numbers. Where it is not needed, or none passes, they come from the
nonparametric estimate. Where the data show only some of the lives, measured numbers are of those lives, and say so.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from expgof.core.display import Displayed
from expgof.core.notes import Note, warnings_among
from expgof.inference.fits.model_fit import ModelFit, extrapolation, untested_fit
from expgof.inference.fits.quantities import B10, HEADLINE, MEAN, MEDIAN, Estimate, Quantity, union
from expgof.inference.fits.rate import RateEstimate
from expgof.inference.fits.unseen import cutoff_hides_much
from expgof.inference.sample import Naming, Sample
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.estimates import Estimates
from expgof.models.restricted_mean import restricted_mean

Numbers = dict[Quantity, Estimate]
RATE, B90 = Quantity("rate"), Quantity("quantile", 0.9)
_LEADING = 3


@dataclass(frozen=True, eq=False, repr=False)
class Quoted(Displayed):
    """The numbers that may be quoted.

    Attributes
    ----------
    numbers : dict
        Each quantity's ``Estimate``, whose ``assumed`` tells whether it leans on the model at ages that were not seen.
        ``quoted["median"]`` finds one by its key.
    leading : tuple
        The quantities to show first. Measured ones come before assumed ones.
    model : ModelFit or None
        The model that passed its test. None if the numbers come from the nonparametric estimate alone.
    source, notes : Note, and tuple of Note
    """

    model: ModelFit | None
    numbers: Numbers
    leading: tuple[Quantity, ...]
    source: Note
    notes: tuple[Note, ...]
    alpha: float
    naming: Naming

    @property
    def unit(self) -> str | None:
        return self.naming.unit

    @property
    def gaps(self) -> bool:
        return self.naming.gaps

    def __getitem__(self, key: str) -> Estimate:
        return {quantity.key: found for quantity, found in self.numbers.items()}[key]

    def to_dict(self) -> dict[str, Any]:
        """Each number by its key, with what it is a number of."""
        return {quantity.key: found.to_dict() | quantity.to_dict() for quantity, found in self.numbers.items()}


def _read_off(estimates: Estimates, quantity: Quantity, alpha: float) -> Estimate:
    """Beyond the ages seen the curve rests on a unit or two, so it gives no value there, and only one bound."""
    curve, last, at = estimates.curve.given(quantity.given), estimates.ages.high, quantity.at or 0
    if quantity.kind == "restricted_mean":
        return Estimate(*restricted_mean(curve, at, alpha))
    if quantity.kind == "survival":
        value, low, high = curve.survival(at, alpha)
        if at > last and curve.at(last) > 0:
            return Estimate(math.nan, 0.0, curve.survival(last, alpha).high)
        return Estimate(value, low, high)
    value, low, high = curve.quantile(at, alpha)
    value, low, high = value if value <= last else math.nan, min(low, last), high if high <= last else curve.limit
    value, low, high = (max(age - quantity.given, 0) for age in (value, low, high))
    return Estimate(value, low, high)


def _past_piles(found: Estimate, sample: Sample, given: float) -> Estimate:
    """Values piled at an end may stand for any age beyond it, so a quantile's interval that reaches them stays open."""
    for note in warnings_among(sample.notes):
        if note.code == "piled_at_smallest" and found.low <= note.values["value"] - sample.origin - given:
            found = replace(found, low=0.0)
        if note.code == "piled_at_largest" and found.high >= note.values["value"] - sample.origin - given:
            found = replace(found, high=math.inf)
    return found


def without_model(sample: Sample, quantities: Sequence[Quantity], alpha: float, *, cut: bool = True) -> Numbers:
    """Numbers other than the mean, of the lives that the data show. Each interval is the union over the open
    readings. ``cut`` is False where the cutoff hides next to nothing."""
    given, until = sample.estimates.ages.low, sample.estimates.curve.limit if cut else math.inf
    readings = [each for each in sample.open_estimates if each.curve.at(given) > 0]
    numbers = {}
    for quantity in (replace(one, given=given, until=until) for one in quantities):
        each = [_read_off(estimates, quantity, alpha) for estimates in readings]
        numbers[quantity] = Estimate(each[0].value, *union((found.low, found.high) for found in each))
        if quantity.kind == "quantile":
            numbers[quantity] = _past_piles(numbers[quantity], sample, given)
    return numbers


def _if_many_survive(sample: Sample) -> list[Quantity]:
    """What a study that ended early did measure."""
    return [Quantity("survival", sample.last_age_seen)] if sample.estimates.many_outlived else []


def _leading(numbers: Numbers, preferred: Sequence[Quantity]) -> tuple[Quantity, ...]:
    """The first three that were measured. People look for the mean, so an assumed one takes the last place."""
    measured = [one for one in preferred if not (numbers[one].assumed or math.isnan(numbers[one].value))]
    assumed = [MEAN] if MEAN in preferred and numbers[MEAN].assumed else []
    return (*measured[: _LEADING - len(assumed)], *assumed) or tuple(preferred[:1])


def _shows_only_some(model: ModelFit) -> tuple[bool, bool]:
    """Whether the young were not seen, and whether a cutoff hides much."""
    estimates = model.sample.estimates
    return estimates.ages.low > 0, cutoff_hides_much(model.fit.distribution, estimates)


def _quoted(model: ModelFit, numbers: Numbers, leading: Sequence[Quantity], source: Note) -> Quoted:
    notes = *model.doubts, *extrapolation(numbers, model.title, model.sample)
    return Quoted(model, numbers, tuple(leading), source, notes, model.alpha, model.sample.naming)


def quote_nonparametric(sample: Sample, quantities: Sequence[Quantity], alpha: float, source: Note) -> Quoted:
    """A mean needs the whole tail, which only a model supplies. The age by which 90% fail takes its place."""
    wanted = sorted({B90 if one == MEAN else one for one in quantities}, key=lambda one: (one.kind, one.at))
    asked = without_model(sample, wanted, alpha)
    numbers = asked | without_model(sample, _if_many_survive(sample), alpha)
    leading = _leading(numbers, list(numbers)) if tuple(quantities) == HEADLINE else tuple(asked)
    first = next(iter(numbers))
    notes = (Note("quoted_within", origin=first.given, limit=first.until),) if first.is_conditional else ()
    return Quoted(None, numbers, leading, source, notes, alpha, sample.naming)


def _all_from(model: ModelFit) -> Quoted:
    sample, numbers, source = model.sample, dict(model.numbers), Note("quoted_from_model", model=model.title)
    late, cut = _shows_only_some(model)
    if late or cut:
        seen = without_model(sample, [MEDIAN, B10, *_if_many_survive(sample)], model.alpha, cut=cut)
        numbers, preferred = seen | numbers, [*seen, *([] if late else [MEAN])]
        source = Note("quoted_of_lives_seen", method=sample.estimates.curve.method)
    elif numbers[MEAN].assumed and sample.observations.censored:
        restricted, end = Quantity("restricted_mean", sample.last_age_seen), _if_many_survive(sample)
        numbers |= {one: model.estimate(one) for one in (B10, MEDIAN, restricted, *end)}
        # The exponential has no B10 of its own to offer. Where few have failed, the mean up to the last age is nearly
        # that age, and tells little.
        early = [restricted] if model.fit.model is EXPONENTIAL and not numbers[MEDIAN].assumed else [B10]
        preferred = [MEDIAN, *early, *end, MEAN]
    else:
        return _quoted(model, numbers, model.quantities, source)
    leading = _leading(numbers, preferred)
    asked = () if model.quantities == HEADLINE else model.quantities
    return _quoted(model, numbers, list(dict.fromkeys([*leading, *asked])), source)


def quote_model(model: ModelFit) -> Quoted:
    """The numbers that were asked of a model that passed, and measured ones to lead with where those are assumed.

    The exponential supplies only the mean, which is the data's own average. Its quantiles and chances are far more
    precise than the data's, by a factor of 3 for B10. All of that gain is the assumption's, and a test cannot see a
    departure that small. So within the ages seen they come from no model.
    """
    quoted = _all_from(model)
    if model.fit.model is not EXPONENTIAL:
        return quoted
    seen = [one for one, found in quoted.numbers.items() if not (one == MEAN or found.assumed or one.is_conditional)]
    numbers = quoted.numbers | without_model(model.sample, seen, model.alpha, cut=_shows_only_some(model)[1])
    return replace(quoted, numbers=numbers, source=Note("quoted_from_exponential") if seen else quoted.source)


def quote_exponential(sample: Sample, rate: RateEstimate, alpha: float) -> Quoted:
    """After a pass: ``quote_model``, with the rate, and with the mean as ``estimate_rate`` gives it."""
    model = untested_fit(sample.reading.for_any_model, EXPONENTIAL, alpha, sample)
    general, (late, cut) = quote_model(model), _shows_only_some(model)
    numbers = general.numbers | {MEAN: rate.mean}
    speed = Estimate(rate.rate, *rate.interval)
    if late and not cut:  # failures over the time observed, which is a measurement whatever the law
        average = replace(RATE, given=sample.estimates.ages.low)
        numbers[average], preferred = speed, [average, *general.leading]
    else:
        numbers[RATE] = replace(speed, extrapolated=rate.mean.assumed, condition=rate.mean.condition)
        preferred = list(general.leading) if rate.mean.assumed else [MEAN, RATE, MEDIAN]
    # The mean of a complete sample is its own average, and leads even where its interval is assumed.
    complete = not (late or cut or sample.observations.censored)
    leading = (MEAN, RATE, MEDIAN) if complete else _leading(numbers, preferred)
    quoted = _quoted(model, numbers, leading, Note("quoted_from_exponential"))
    return replace(quoted, notes=extrapolation({MEAN: rate.mean}, model.title, sample))
