"""The frames of a plot that follows a slider in the browser."""

from collections.abc import Sequence
from typing import Any

import numpy as np

_MOVABLE = ("x", "y", "text", "textposition", "name")


def _brief(value: Any) -> Any:
    return [float(f"{item:.3g}") for item in value.tolist()] if isinstance(value, np.ndarray) else value


def frames(moving: Sequence[Sequence[dict[str, Any]]]) -> list[dict[str, list[Any]]]:
    """From a plot's last traces at each stop of the slider: what Plotly's ``restyle`` needs to show that stop."""
    changing = [
        key
        for key in _MOVABLE
        if any(
            not np.array_equal(a.get(key, ""), b.get(key, ""))
            for stop in moving
            for a, b in zip(stop, moving[0], strict=True)
        )
    ]
    return [{key: [_brief(trace.get(key)) for trace in stop] for key in changing} for stop in moving]
