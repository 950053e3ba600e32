"""What the summary of an analysis says, and in which order. The sentences are in ``expgof.present``."""

import math
from typing import Any

from expgof.core.notes import Note, warnings_among
from expgof.inference.diagnostics.closeness import Closeness
from expgof.inference.diagnostics.departure import Departure
from expgof.inference.diagnostics.departure_notes import departure_sentences
from expgof.inference.events.sentences import trend_sentences
from expgof.inference.events.trend import Trend
from expgof.inference.fits.rate import RateEstimate
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings


def _ages_named(sample: Sample) -> Note | None:
    """The ages seen, if they leave much out."""
    first, last = sample.estimates.ages.low, sample.last_age_seen
    if sample.estimates.sees_only_some:
        return Note("ages_seen", first=first, last=last, unit=sample.unit)
    return None


def _other_ages(sample: Sample) -> list[Note]:
    others, first, last = sample.estimates.other_ages, sample.estimates.ages.low, sample.last_age_seen
    return [Note("other_ages_seen", others=others, first=first, last=last, unit=sample.unit)] if others else []


def verdict_sentence(verdict: Result, subject: str, ages: Note | None = None) -> Note:
    facts = {"subject": subject, "p": verdict.p_phrase, "alpha": verdict.alpha, "ages": ages}
    if any(note.code == "rounding_direction" for note in verdict.warnings):
        return Note("verdict_depends", "rounding", **facts)
    if verdict.undecided:
        return Note("verdict_undecided", "n_resamples", **facts)
    return Note("verdict_reject" if verdict.reject else "verdict_compatible", **facts)


def _kind(sample: Sample) -> str:
    return "residual" if sample.options.threshold is not None else "life" if sample.log is None else "gap"


def _observed_ages(sample: Sample) -> list[Note]:
    """What can be quoted at once. With late entry or a cutoff, the data show only a part of the lives."""
    curve, (first, last) = sample.estimates.curve, sample.estimates.ages
    tenth, half = (curve.quantile(p).value for p in (0.1, 0.5))
    if first > 0 or curve.limit < math.inf or not tenth <= last:
        return []
    # They have no interval to take in the other directions of rounding, so they name their own.
    direction = sample.reading.direction
    needs = direction if any(one.direction != direction for one in sample.open_readings) else None
    half = half if half <= last else math.nan
    return [Note("observed_ages", tenth=tenth, half=half, if_rounded=needs, naming=sample.naming)]


def observed_in(sentences: tuple[str, ...]) -> dict[str, Any]:
    """The numbers that these sentences read straight off the data, and no other field of an analysis holds."""
    said = {one.code: one.values for one in sentences if isinstance(one, Note)}
    ages = said.get("observed_ages", {})
    failed = said["closeness"]["failed"] / 100 if "closeness" in said else None
    return {
        "b10": ages.get("tenth"),
        "median": ages.get("half"),
        "if_rounded": ages.get("if_rounded"),
        "failed": failed,
    }


def _closeness(closeness: Closeness, sample: Sample, ages: Note | None, asked: bool, small: bool) -> list[Note]:
    """The tolerance is spoken of only where the user gave one, or a ``small`` rejection lies within it.

    Where few have failed, any gap is a few points and may yet be a large part of them. So their share is given too.
    """
    failed = 1 - float(sample.estimates.curve_seen.at(sample.estimates.ages.high))
    bounds = {"low": 100 * closeness.low, "high": 100 * closeness.high, "tolerance": 100 * closeness.tolerance}
    scope = {"some_ages": ages is not None, "given": sample.estimates.ages.low, "cut": sample.observations.has_cutoff}
    scope |= {"coarse": closeness.coarse, "gaps": sample.log is not None}
    said = [Note("closeness", level=1 - closeness.alpha, failed=100 * failed, **bounds, **scope)]
    if asked:
        units = {"needed": closeness.units_needed, "units": sample.n}
        said.append(Note("tolerance", "tolerance", conclusion=closeness.conclusion, **bounds, **units))
    elif small and closeness.conclusion == "close":
        said.append(Note("small_departure"))
    return said


def _mean(sample: Sample, estimate: RateEstimate, level: float, why: str | None) -> Note:
    """``why`` is the reason, if any, that the exponential is not to be taken at its word."""
    mean, (slow, fast) = estimate.mean, estimate.interval
    facts = {"naming": sample.naming, "level": level, "rate": estimate.rate, "mean": mean.value}
    if why:
        return Note("exponential_mean_misleads", why=why, **facts)
    if sample.estimates.ages.low > 0:
        return Note("exponential_rate", slow=slow, fast=fast, first=sample.estimates.ages.low, **facts)
    ends = {"low": mean.low, "high": mean.high, "bound": estimate.mean_lower_bound}
    return Note("exponential_mean", condition=mean.condition, **ends, **facts)


def summarise(
    sample: Sample,
    settings: Settings,
    verdict: Result,
    estimate: RateEstimate,
    departure: Departure,
    closeness: Closeness,
    stated: Result | None,
    trend: Trend | None,
) -> tuple[str, ...]:
    ages, unsteady = _ages_named(sample), bool(trend and trend.findings)
    headline = verdict_sentence(verdict, Note("subject", kind=_kind(sample)), ages)
    about_log, promise = trend_sentences(trend) if trend else (), stated.notes if stated else ()
    gap = _closeness(closeness, sample, ages, settings.tolerance is not None, verdict.reject and departure.small)
    called_close = closeness.conclusion == "close" and (settings.tolerance is not None or departure.small)
    why = "unsteady" if unsteady else None if not verdict.reject else "close" if called_close else "rejected"
    mean = _mean(sample, estimate, 1 - settings.alpha, why)
    if unsteady:  # the finding explains the gaps, so talk of their shape would mislead
        pooled = [*gap, Note("gaps_pooled")] if settings.tolerance else []
        return about_log[0], headline, *about_log[1:], *pooled, *promise, mean
    piles = (note.values["value"] for note in warnings_among(sample.notes) if note.code == "piled_at_smallest")
    scope = {"gaps": sample.log is not None, "some_ages": ages is not None}
    shape = departure_sentences(departure, verdict, sample.events, sample.unit, pile=next(piles, None), **scope)
    if sample.origin_is_estimated:  # only the exponential forgets its origin
        shape = tuple(one for one in shape if one.code != "weibull_shape")
    gap += _other_ages(sample)
    if not verdict.reject:
        return headline, *gap, *promise, *about_log, mean, *shape
    return headline, *gap, *promise, *about_log, *shape, *_observed_ages(sample), mean
