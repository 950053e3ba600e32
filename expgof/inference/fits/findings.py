"""What a model that is built from exponentials lets one say, in answer to the question that it asks."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from expgof.core.data import MIN_VALUES
from expgof.core.notes import Note
from expgof.models.catalogue import GAMMA, LOGLOGISTIC, LOGNORMAL, WEIBULL
from expgof.models.extension_fit import ExtensionFit
from expgof.models.from_exponentials import BACKGROUND, LOMAX
from expgof.observations.lifetimes import Observations

if TYPE_CHECKING:
    from expgof.inference.fits.model_fit import ModelFit

_ONE_POPULATION = (WEIBULL, GAMMA, LOGNORMAL, LOGLOGISTIC, LOMAX)
_AS_WELL = 4
"""A model of one population is said to fit as well unless its AIC is this much above the mixture's. A larger margin
would cast doubt on more true mixtures. The study ``extensions`` measures both sides."""


def _rivals(model: "ModelFit") -> list[str]:
    """They are fitted whether or not they were asked for. None needs a test, as the mixture has passed with no better
    a likelihood."""
    estimates = model.sample.estimates_of(model.sample.reading.for_any_model)
    fits = sorted(filter(None, map(estimates.fit_or_none, _ONE_POPULATION)), key=lambda fit: fit.aic)
    return [fit.model.title for fit in fits if fit.aic < model.aic + _AS_WELL]


def _whose_share(model: "ModelFit") -> Iterator[Note]:
    """A threshold, late entry and a cutoff each take more from one part than from the other."""
    sample = model.sample
    if sample.origin:
        yield Note("share_of_survivors", origin=sample.origin)
    lives = sample.recorded
    # A background's share is of the times up to the latest cutoff.
    counted_to = lives.cutoff.max() if model.model == BACKGROUND.name else math.inf
    lost = {"early": lives.has_entry, "late": lives.cutoff.min() < counted_to}
    if when := [word for word, happens in lost.items() if happens]:
        yield Note("share_with_unrecorded", when=when)


def _shortest(lives: Observations, count: int) -> Observations:
    """The rows of the first ``count`` failures."""
    failed = np.flatnonzero(lives.failed)
    rows = failed[np.argsort(lives.upper[failed], kind="stable")]
    return lives.take(rows[: np.searchsorted(np.cumsum(lives.counts[rows]), count) + 1])


def _thin_evidence(model: "ModelFit", fit: ExtensionFit) -> Iterator[Note]:
    """One stray value, or a tie at the floor of what is recorded, makes a mixture better than one exponential."""
    sample = model.sample
    lives, recorded = sample.reading.for_any_model, sample.recorded
    short, other = fit.units_in_parts(lives)
    floor = float(recorded.upper.min())
    tied = round(recorded.counts.sum(where=recorded.exact & (recorded.upper == floor)))
    if tied > 1 and fit.units_in_parts(_shortest(lives, tied))[0] > short / 2:
        if lives.rounding is None and not floor:
            yield Note.warning("part_of_zeros", model=model.title, zeros=tied)
        else:
            yield Note.warning("part_of_ties", model=model.title, count=tied, value=sample.origin + floor)
    if (fewest := max(round(min(short, other)), 1)) < MIN_VALUES:
        yield Note.warning("part_of_few", model=model.title, count=fewest, n=lives.n)


def findings_of(model: "ModelFit") -> Iterator[Note]:
    """Its parts are spoken of only where it passes its own test and is better than one exponential."""
    if not isinstance(fit := model.fit, ExtensionFit) or (improvement := model.improvement) is None:
        return
    facts = {"name": model.model, "model": model.title, "p": improvement.p_phrase}
    if not improvement.reject:
        if not improvement.undecided:
            yield Note("no_improvement", **facts)
    elif not model.passes:
        yield Note("improves_only", rejected=bool(model.verdict and model.verdict.reject), **facts)
    else:
        values = model.parameters | dict.fromkeys(model.unfixed)
        each = {
            name: Note("parameter_found", value=values[name], ends=ends, share=name == "share")
            for name, ends in model.intervals.items()
        }
        yield Note("parts_found", unit=model.unit, level=1 - model.alpha, **facts, **each)
        if model.is_mixture:
            yield from _whose_share(model)
            yield from _thin_evidence(model, fit)
            if rivals := _rivals(model):
                yield Note.warning("one_population_fits", model=model.title, models=rivals)
        if fit.on_edge:
            yield Note("fit_on_edge", model=model.title)
