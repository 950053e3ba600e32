"""What a lesson shows before the guess, where its own picture would be the answer: one case of what it asks about."""

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.figures.lessons import WHOLE, lesson_figure
from expgof.figures.style import BLUE, GREY, ORANGE, RED, Figure, level_line, line, points
from expgof.studies.lessons import ALPHA


def sample_scene(lives: FloatArray, name: str, axis: str) -> Figure:
    """A sample's distribution function beside that of the exponential with its mean."""
    ages, counts = np.unique(lives, return_counts=True)
    grid = np.linspace(0, min(ages[-1], 3 * lives.mean()), 100)
    traces = [
        line(np.r_[0, ages], np.r_[0, counts.cumsum()] / len(lives), name, BLUE, shape="hv"),
        line(grid, -np.expm1(-grid / lives.mean()), "Fitted exponential"),
    ]
    return lesson_figure(traces, axis, "Share ended by then", yaxis=WHOLE, xaxis_range=[0, grid[-1]])


def pvalues_scene(pvalues: FloatArray) -> Figure:
    """One sample's p-value under each test tried."""
    places, least = np.arange(1, len(pvalues) + 1), int(pvalues.argmin())
    traces = [
        level_line([0.5, len(pvalues) + 0.5], ALPHA),
        points(places, pvalues, "One exponential sample", BLUE, size=12),
        points([places[least]], [pvalues[least]], "Its smallest", RED, "diamond", 18),
    ]
    return lesson_figure(traces, "Test", "p-value", xaxis_dtick=1 + len(pvalues) // 11, yaxis_range=[-0.05, 1.05])


def units_scene(lives: FloatArray, stop: float) -> Figure:
    """A line for each unit, which ends at its failure or at the stop."""
    seen, units, failed = np.minimum(lives, stop), np.arange(1, len(lives) + 1), lives < stop
    ages = np.c_[0 * seen, seen, np.nan * seen].ravel()
    traces = [
        line(ages, units.repeat(3), "", GREY, hoverinfo="skip", hovertemplate=None),
        points(seen[failed], units[failed], "Failed", BLUE, "x", 11),
        points(seen[~failed], units[~failed], "Still running at the stop", ORANGE, "triangle-right", 12),
    ]
    return lesson_figure(traces, "Hours on test", f"The first {len(lives)} units", xaxis_range=[0, 1.05 * stop])
