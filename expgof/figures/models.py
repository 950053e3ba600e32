"""Plots of fitted lifetime models, and of a survival model's residuals."""

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.display import percent
from expgof.core.errors import DataError
from expgof.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SHADE,
    Figure,
    band,
    colour,
    figure,
    line,
    points,
    thinned,
    titled,
)
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.model_fits import ModelFits
from expgof.models.catalogue import EXPONENTIAL, MODELS, model_named
from expgof.models.extension import Extension
from expgof.models.nonparametric import SurvivalCurve
from expgof.present.numbers import capital
from expgof.present.results.models import decision

_SHARES = floats(
    [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999]
)

PROBABILITY_CAPTION = (
    "A probability plot has the scales on which its model is a straight line. Points that curve away from the line "
    "speak against the model. The first and last few always wander."
)
COMPONENTS_CAPTION = (
    "On a log time axis an exponential is one hump, which peaks at its mean. The bars allow for units that were still "
    "running or that entered late."
)
_COLOURS = (*map(colour, range(1, 6)), BLUE, "#8E6BC9", "#A9745B", "#17A8B8", "#A3A51E")
"""One a model. Grey is kept for the data."""
_PARTS = {
    "two_exponential": ("Short lives", "Long lives"),
    "never_fail": ("Units that can fail",),
    "background": ("Exponential part", "Background"),
}


def _colour(fit: ModelFit) -> str:
    return _COLOURS[list(MODELS).index(fit.model) % len(_COLOURS)]


def _age_title(fits: ModelFits) -> str:
    return titled("Age" if fits.sample.log is None else "Gap", fits.sample.unit)


def _window(fit: ModelFit, curve: SurvivalCurve) -> tuple[float, float]:
    """The model's cumulative hazard at the first age that could be seen, and its share of failures from there to the
    last. With no cutoff that takes in the units that never fail."""
    first, last = fit.fit.cumulative_hazard([curve.origin, curve.limit])
    return float(first), float(-np.expm1(first - last)) if curve.limit < np.inf else 1.0


def _paper(fit: ModelFit, hazard: FloatArray) -> FloatArray:
    return fit.fit.model.probability_scale(hazard, fit.fit.distribution.point)


@np.errstate(all="ignore")
def probability_plot(fits: ModelFits, model: str | None = None) -> Figure:
    """The share failed against age, on the scales that make a model a straight line. By default, the leading model."""
    fit = fits[model_named(model).name] if model else fits.best or next(iter(fits.values()))
    curve = fits.sample.estimates.curve
    shown = thinned(len(curve.ends))
    ages = curve.ends[shown]
    left = np.where(curve.starts[shown] == ages, (curve.before + curve.after)[shown] / 2, curve.after[shown])
    first, seen = _window(fit, curve)
    hazard = first - np.log1p(-(1 - left) * seen)
    drawn = (ages > 0) & (hazard > 0) & (hazard < np.inf)
    ages, hazard = ages[drawn], hazard[drawn]
    span = floats([ages.min() / 1.15, ages.max() * 1.15] if len(ages) else [curve.last_age / 10, curve.last_age])
    heights, ends = _paper(fit, hazard), _paper(fit, fit.fit.cumulative_hazard(span))
    if isinstance(fit.fit.model, Extension):  # its hazard may level off, and cannot then be inverted
        on_paper, ends = np.isfinite(heights), np.log(span) - fit.fit.distribution.log_pivot
        ages, hazard, heights = ages[on_paper], hazard[on_paper], heights[on_paper]
    hover = {"customdata": -np.expm1(-hazard), "hovertemplate": "%{customdata:.3~p} failed by %{x:.4~g}<extra></extra>"}
    traces = [
        line(span, ends, "", _colour(fit), hoverinfo="skip", hovertemplate=None),
        points(ages, heights, "", **hover),
    ]
    ticks = _paper(fit, -np.log1p(-_SHARES))
    axis = {"tickvals": ticks, "ticktext": [percent(share) for share in _SHARES]}
    if len(heights) > 1:  # a model that is far off must not squeeze the data
        margin = 0.15 * np.ptp(heights)
        apart = np.diff(np.floor(ticks / (0.12 * np.ptp(heights))), prepend=-np.inf) > 0
        axis = {name: np.asarray(values)[apart] for name, values in axis.items()}
        axis["range"] = [heights.min() - margin, heights.max() + margin]
    decades = np.log10(span[1] / span[0])
    plot = figure(traces, _age_title(fits), "Share failed", log_x=True, yaxis=axis, height=300, margin_t=10)
    return plot.update_xaxes(tickformat=",~g", dtick=1 if decades > 2.5 else "D2" if decades > 0.7 else None)


@np.errstate(all="ignore")
def survival_plot(fits: ModelFits) -> Figure:
    """Every model's chance of surviving to each age, over the estimate that assumes no model."""
    curve = fits.sample.estimates.curve
    shown = thinned(len(curve.ends))
    steps = np.r_[curve.origin, np.c_[curve.starts, curve.ends][shown].ravel(), curve.last_age]
    levels = np.r_[1, np.c_[curve.before, curve.after][shown].ravel(), np.r_[1, curve.after][-1]]
    ages, traces = np.linspace(curve.origin, curve.last_age, 150), [line(steps, levels, "Data", GREY)]
    for fit in fits.values():
        first, seen = _window(fit, curve)
        if seen:
            left = 1 + np.expm1(first - fit.fit.cumulative_hazard(ages)) / seen
        else:  # as a rate falls to 0, the lives that end by the cutoff become evenly spread
            left = (curve.limit - ages) / (curve.limit - curve.origin)
        rejected = fit.verdict is not None and fit.verdict.reject
        traces.append(line(ages, left, capital(fit.title), _colour(fit), "dot" if rejected else "solid"))
    return figure(traces, _age_title(fits), "Share surviving", yaxis_tickformat="~%")


def _log_bins(fits: ModelFits) -> FloatArray:
    """Edges. Where failures are known only by their intervals, no edge cuts through one."""
    curve = fits.sample.estimates.curve
    ends = curve.ends[(curve.ends > 0) & (curve.ends < np.inf)]
    if len(ends) < 2:
        raise DataError.of("too_few_ages_to_draw")
    edges = np.geomspace(ends[0], ends[-1], int(np.clip(1.5 * fits.sample.events**0.5, 6, 50)))
    if (curve.starts < curve.ends).any():
        return np.unique(ends[np.searchsorted(ends, edges).clip(max=len(ends) - 1)])
    return floats(np.r_[edges[0] * (1 - 1e-9), edges[1:]])


@np.errstate(all="ignore")
def components_plot(fits: ModelFits, model: str | None = None) -> Figure:
    """A histogram on a log time axis, under a model. By default that is the best mixture, or else the leading model.

    A mixture's parts are drawn only where it passes its test and is better than one exponential.
    """
    edges, curve = _log_bins(fits), fits.sample.estimates.curve
    fit = fits[model_named(model).name] if model else fits.mixture or fits.best or next(iter(fits.values()))
    heights = -np.diff(curve.at(edges)) / np.diff(np.log10(edges))
    traces = [line(edges.repeat(2), np.r_[0, heights.repeat(2), 0], "Data", GREY, fill="tozeroy", fillcolor=SHADE)]
    ages, (first, seen), law = np.geomspace(edges[0], edges[-1], 200), _window(fit, curve), fit.fit.distribution

    def density(failed: FloatArray, name: str, color: str, dash: str) -> object:
        per_decade = np.diff(failed) / np.diff(np.log10(ages)) / (np.exp(-first) * seen)
        return line(np.sqrt(ages[1:] * ages[:-1]), per_decade, name, color, dash)

    traces.append(density(-np.expm1(-law.cumulative_hazard(ages)), capital(fit.title), BLUE, "solid"))
    if isinstance(law.model, Extension) and fit.is_supported:
        parts = law.model.failed_in_parts(np.log(ages) - law.log_pivot, law.point)
        traces += map(density, parts, _PARTS.get(fit.model, ()), (ORANGE, GREEN), ("dash", "dot"))
    title = "Share failing per tenfold span"
    plot = figure(traces, _age_title(fits), title, log_x=True, yaxis_rangemode="tozero", height=340)
    return plot.update_xaxes(tickformat=",~g", dtick=1 if edges[-1] > 300 * edges[0] else "D2")


def components_plots(fits: ModelFits) -> list[tuple[str, Figure]]:
    """With its title: that of the best mixture, if the data support one."""
    if (fit := fits.mixture) is None:
        return []
    try:
        return [(f"The parts of the {fit.title} model", components_plot(fits))]
    except DataError:
        return []


def probability_plots(fits: ModelFits) -> list[tuple[str, Figure]]:
    """Each with its title: the leading model, the exponential, then the rest by rank. None if nothing has failed."""
    drawn = [fit for fit in fits.values() if fits.sample.events and np.isfinite(fit.fit.distribution.point[0])]
    drawn[1:] = sorted(drawn[1:], key=lambda fit: fit.model != EXPONENTIAL.name)
    return [(f"{capital(fit.title)}: {decision(fit)}", probability_plot(fits, fit.model)) for fit in drawn]


def cox_snell_plot(check: ModelCheck) -> Figure:
    """The residuals' cumulative hazard, which follows the diagonal if the model is right, with a simultaneous band."""
    found = check.band
    end = floats([0, 1.05 * max(found.residuals[-1], found.hazard[-1])])
    diagonal = floats([0, found.hazard[-1]])  # the band ends at that height
    traces = [
        band(found.low, found.hazard, found.high, found.hazard, f"{percent(found.level)} band"),
        line(diagonal, diagonal, "If the model is right"),
        points(found.residuals[~found.outside], found.hazard[~found.outside], "Residuals", BLUE, size=6),
    ]
    if found.outside.any():
        traces.append(points(found.residuals[found.outside], found.hazard[found.outside], "Outside", RED, "x", 8))
    return figure(traces, "Cox–Snell residual", "Cumulative hazard of the residuals", xaxis_range=[0, 1.2 * end[1]])


def cox_snell_caption(check: ModelCheck) -> str:
    caption = f"If the model is right, {percent(check.band.level)} of samples stay wholly inside the band."
    if check.band.outside.any() == check.verdict.reject:
        return caption
    if check.verdict.reject:
        return f"{caption} These do, but the verdict adds up small departures that no one point shows."
    return f"{caption} These do not, but the verdict weighs all the residuals together."
