"""Which plots suit an analysis, and what to say under each. The app and the report show the same ones."""

from collections.abc import Callable
from typing import NamedTuple

from expgof.core.display import percent
from expgof.figures import diagnostics
from expgof.figures.style import Figure
from expgof.inference.analysis import Analysis
from expgof.inference.diagnostics.bands import band_level
from expgof.inference.diagnostics.schedule import schedule

QQ, HAZARD = "Q-Q plot", "Hazard"


class Plot(NamedTuple):
    title: str
    draw: Callable[[Analysis], Figure]
    caption: str


def qq_caption(analysis: Analysis) -> str:
    """Where the band and the verdict disagree, it says why."""
    about = "About " * analysis.observations.has_intervals
    caption = (
        f"{about}{percent(1 - band_level(analysis.settings.alpha))} of exponential samples stay wholly inside the band."
    )
    if analysis.band.outside.any() == analysis.verdict.reject:
        return caption
    if analysis.verdict.reject:
        return f"{caption} These data do, but the verdict adds up small departures that no one point shows."
    return f"{caption} These data do not, but the verdict weighs all the points together, and finds too little."


def plots_for(analysis: Analysis) -> list[Plot]:
    """The first two are the ones to show at once."""
    plots = [
        Plot(QQ, diagnostics.qq_plot, qq_caption(analysis)),
        Plot(
            "Distribution function (EDF)",
            diagnostics.edf_plot,
            "Exponential data would follow the smooth curve.",
        ),
        Plot(
            HAZARD,
            diagnostics.hazard_rate_plot,
            "The failure rate among the units that are left. For an exponential, the constant rate lies inside the "
            "band at every age.",
        ),
        Plot("Histogram", diagnostics.histogram, "An exponential's bars fall steadily from zero."),
        Plot(
            "Total time on test",
            diagnostics.ttt_plot,
            "Above the diagonal the hazard rises with age; below it, it falls.",
        ),
        Plot(
            "Cumulative hazard",
            diagnostics.hazard_plot,
            "A straight line for an exponential. Bending up means wear-out.",
        ),
    ]
    if schedule(analysis.sample.estimates) is None:
        return plots
    counted = Plot(
        "Failures in each interval",
        diagnostics.inspections_plot,
        "For an exponential, each pair of bars differs by chance alone.",
    )
    return [counted, plots[1], plots[0], *plots[2:]] if analysis.sample.recorded.has_intervals else [*plots, counted]
