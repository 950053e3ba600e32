"""What the summary of an analysis says, and in which order. The sentences are in ``expgof.present``."""

import math

from expgof.core.notes import Note
from expgof.inference.diagnostics.departure import Departure
from expgof.inference.diagnostics.departure_notes import departure_sentences
from expgof.inference.events.sentences import trend_sentences
from expgof.inference.events.trend import Trend
from expgof.inference.fits.rate import RateEstimate
from expgof.inference.results import Result
from expgof.inference.sample import Sample


def verdict_sentence(verdict: Result, subject: str, model: str = "an exponential distribution") -> Note:
    facts = {"subject": subject, "model": model, "p": verdict.p_phrase, "alpha": verdict.alpha}
    if any(note.code == "rounding_direction" for note in verdict.warnings):
        return Note("verdict_depends", "rounding", **facts)
    if verdict.undecided:
        return Note("verdict_undecided", "n_resamples", **facts)
    return Note("verdict_reject" if verdict.reject else "verdict_compatible", **facts)


def _kind(sample: Sample) -> str:
    return "residual" if sample.options.threshold is not None else "life" if sample.log is None else "gap"


def _observed_ages(sample: Sample) -> list[Note]:
    """What can be quoted at once. With late entry or a cutoff, the data show only a part of the lives."""
    curve = sample.estimates.curve
    if curve.origin > 0 or curve.limit < math.inf or curve.after[-1] > 0.9:
        return []
    tenth, half = (curve.quantile(p).value for p in (0.1, 0.5))
    return [Note("observed_ages", tenth=tenth, half=half, noun="gaps" if sample.log else "lives", unit=sample.unit)]


def summarise(
    sample: Sample, verdict: Result, estimate: RateEstimate, departure: Departure, trend: Trend | None
) -> tuple[Note, ...]:
    kind, (slow, fast) = _kind(sample), estimate.interval
    headline = verdict_sentence(verdict, Note("subject", kind=kind))
    mean = Note(
        "exponential_mean" if not (verdict.reject or (trend and trend.findings)) else "exponential_mean_misleads",
        kind=kind,
        unit=sample.unit,
        level=1 - verdict.alpha,
        rate=estimate.rate,
        mean=1 / estimate.rate if estimate.rate else math.inf,
        low=1 / fast,
        high=1 / slow if slow else math.inf,
        bound=estimate.mean_lower_bound,
    )
    about_log = trend_sentences(trend) if trend else ()
    if trend and trend.findings:  # the cause explains the gaps, so talk of wear-out would mislead
        return about_log[0], headline, *about_log[1:], mean
    shape = departure_sentences(departure, verdict, sample.events, sample.unit)
    if not verdict.reject:
        return headline, *about_log, mean, *shape
    return headline, *about_log, *shape, *_observed_ages(sample), mean
