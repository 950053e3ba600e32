"""A test's statistic on its null distribution."""

from typing import Any

import numpy as np

from expgof.core.arrays import floats
from expgof.core.errors import DataError
from expgof.figures.labels import test_label
from expgof.figures.style import BLUE, GREY, ORANGE, Figure, figure, line
from expgof.inference.results import Result


def null_plot(result: Result) -> Figure:
    """The statistic on its null distribution, with the values that reject in another colour."""
    if result.null is None:
        raise DataError.of("no_null_to_plot")
    law, critical = result.null.law, result.critical_value
    end = max(0.002, 2 * law.floor)
    left, right, spread = law.critical(1 - end), law.critical(end), law.critical(0.25) - law.critical(0.75)
    edges = np.linspace(left, min(right, law.critical(0.5) + 12 * spread) if spread else right, 41)
    centres, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    density = -np.diff(law.tail(floats(edges))) / width
    low, high = critical if isinstance(critical, tuple) else (-critical, critical)
    low = high if result.null.side == "lower" else -np.inf if result.null.side == "upper" else low
    high = np.inf if result.null.side == "lower" else high
    rejects = (centres < low) | (centres > high)
    traces: list[Any] = [
        {
            "type": "bar",
            "x": centres[part],
            "y": density[part],
            "width": width,
            "name": name,
            "marker": {"color": color},
        }
        for part, name, color in ((~rejects, "If exponential", GREY), (rejects, "Rejects", ORANGE))
    ]
    reach = edges[-1] - edges[0]
    at = float(np.clip(result.statistic, edges[0] - reach / 2, edges[-1] + reach / 2))
    name = f"Your data: {result.statistic_text}{'' if at == result.statistic else ' (off the scale)'}"
    traces.append(line([at, at], [0, density.max()], name, BLUE))
    return figure(traces, f"Statistic: {test_label(result.test)}", "Density", height=320, barmode="overlay")
