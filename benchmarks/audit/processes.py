"""Event logs drawn at random, and what is true of them. Times are in hours. Nothing here uses expgof."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.audit.laws import Floats, Rng, log_uniform

DAY, WEEK = 24, 168
MONDAY = pd.Timestamp("2024-01-01")
Rate = Callable[[Floats], Any]
"""At most 1."""


@dataclass
class Process:
    times: Floats
    true: set[str] = field(default_factory=set)
    """The findings that would be true of it."""
    poisson: bool = True
    """Whether it is so, given its rate."""
    growth: float | None = None
    """β, where it follows a power law."""
    rate: Rate | None = None
    machine: Any = None


def _thinned(rng: Rng, n: int, span: float, rate: Rate, true: set[str]) -> Process:
    times = rng.uniform(0, span, rng.poisson(n / np.mean(rate(np.linspace(0, span, 9973)))))
    return Process(times[rng.random(len(times)) < rate(times)], true | {"correlation"}, rate=rate)


def steady(rng: Rng, n: int, span: float) -> Process:
    return Process(rng.uniform(0, span, n))


def renewal(rng: Rng, n: int, span: float) -> Process:
    """Watched from long after it began."""
    shape = log_uniform(rng, 0.4, 4)
    gaps = rng.gamma(shape, size=3 * n) if rng.random() < 0.5 else rng.lognormal(0, shape**-0.5 * 0.9, 3 * n)
    times = span / n * np.cumsum(gaps / gaps.mean()) - span
    return Process(times[(times > 0) & (times < span)], poisson=False)


def bursts(rng: Rng, n: int, span: float) -> Process:
    """Each burst has a random number of events, over minutes or hours. The rate of bursts is steady."""
    size, spread = log_uniform(rng, 1.3, 8), min(log_uniform(rng, 0.02, 6), span / 100)
    starts = rng.uniform(-span / 4, span, max(round(1.25 * n / size), 12))
    sizes = rng.geometric(1 / size, len(starts)) if rng.random() < 0.5 else 1 + rng.poisson(size - 1, len(starts))
    times = starts.repeat(sizes) + rng.exponential(spread, sizes.sum())
    return Process(times[(times > 0) & (times < span)], {"correlation"}, poisson=False)


def power_law(rng: Rng, n: int, span: float) -> Process:
    shape = log_uniform(rng, 1.2, 2.5) ** rng.choice([-1, 1])
    return Process(span * rng.random(n) ** (1 / shape), {"trend", "correlation"}, growth=float(shape))


def daily_swing(rng: Rng, n: int, span: float) -> Process:
    depth, phase = rng.uniform(0.3, 1), rng.random()
    return _thinned(rng, n, span, lambda t: (1 + depth * np.sin(2 * np.pi * (t / DAY + phase))) / 2, {"daily_cycle"})


def opening_hours(rng: Rng, n: int, span: float) -> Process:
    """To the quarter of an hour, perhaps with a break, and perhaps closed from some time on Friday or Saturday."""
    opens, closes, pause = (rng.integers(4 * low, 4 * high) / 4 for low, high in ((6, 10), (15, 22), (12, 13)))
    resumes = pause + rng.choice([0, 0, 0.5, 1])
    weekend = rng.choice([WEEK, WEEK, 5 * DAY, 5 * DAY + 11.5, 4 * DAY + 13.5])

    def rate(t: Floats) -> Any:
        hour = t % DAY
        return (hour >= opens) & (hour < closes) & ~((hour >= pause) & (hour < resumes)) & (t % WEEK < weekend)

    # Over a few weeks, the closed days at the end are themselves a fall in the rate.
    return _thinned(rng, n, span, rate, {"daily_cycle", *(["weekly_cycle", "trend"] if weekend < WEEK else [])})


def _fleet(rng: Rng, n: int, span: float, spread: float) -> Process:
    rates = spread ** rng.random(rng.integers(3, 25))
    machine = rng.choice(len(rates), n, p=rates / rates.sum())
    return Process(rng.uniform(0, span, n), {"unequal_rates"} if spread > 1 else set(), machine=machine)


PROCESSES: dict[str, Callable[[Rng, int, float], Process]] = {
    "Steady": steady,
    "Renewals": renewal,
    "Bursts": bursts,
    "Power law": power_law,
    "Daily swing": daily_swing,
    "Opening hours": opening_hours,
    "Equal machines": lambda rng, n, span: _fleet(rng, n, span, 1),
    "Unequal machines": lambda rng, n, span: _fleet(rng, n, span, log_uniform(rng, 3, 20)),
}


def written(process: Process, span: float, rng: Rng) -> tuple[Any, dict[str, Any]]:
    """As timestamps, with a window or without; or else, if it follows no calendar, as numbers or as gaps."""
    order = np.argsort(process.times)
    times, fleet = process.times[order], {} if process.machine is None else {"ids": process.machine[order]}
    windowed = bool(fleet) or process.growth is not None or rng.random() < 0.5
    if process.rate is None and rng.random() < 0.3:
        if windowed:
            return times, {"window": (0, span), **fleet}
        return np.diff(times), {"in_order": True}
    stamps = pd.Series((MONDAY + pd.to_timedelta(times, unit="h")).floor(str(rng.choice(["s", "s", "min"]))))
    return stamps, {"window": (MONDAY, MONDAY + pd.Timedelta(hours=span)), **fleet} if windowed else {}
