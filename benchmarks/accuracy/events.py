"""How often a steady log is given a finding, and how often each cause of an unsteady one is named."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import analyze_groups, gof_test
from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.events.trend import Trend, check_trend
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings

Rng = np.random.Generator
Log = tuple[Any, dict[str, Any]]
"""The data and the options that a user would give."""

START = pd.Timestamp("2024-03-04")
DAY, WEEK = 24, 168


def stamped(hours: FloatArray, step: str = "s") -> pd.Series:
    return pd.Series((START + pd.to_timedelta(hours, unit="h")).floor(step))


def renewals(rng: Rng, law: str, n: int) -> FloatArray:
    name, _, shape = law.partition(":")
    arguments = {"lognormal": [0, float(shape or 1)]}.get(name, [float(shape or 1)])
    return floats(np.cumsum(getattr(rng, name)(*arguments, size=n + 1)))


def alone(rng: Rng, law: str = "exponential", n: int = 60) -> Log:
    return renewals(rng, law, n), {"gaps": True}


def windowed(rng: Rng, n: int = 40, active: float = 1) -> Log:
    return rng.uniform(0, active * 100, n), {"window": (0, 100)}


def timestamps(rng: Rng, n: int, days: float, step: str, law: str = "exponential") -> Log:
    times = renewals(rng, law, n)
    return stamped(DAY * (rng.random() + days * times / times[-1]), step), {}


def fleet(rng: Rng, size: int = 15, each: float = 8, fold: float = 1, step: float = 0, even: bool = False) -> Log:
    """Periods from 0.3 to 1.7 times their mean. Half the machines have ``fold`` times the rate, or an even spread."""
    ends, rates = rng.uniform(300, 1700, size), fold ** (np.linspace(0, 1, size) if even else np.arange(size) % 2)
    ids = np.arange(size).repeat(rng.poisson(each * rates / rates.mean() * ends / 1000))
    times, event = np.r_[rng.random(len(ids)) * ends[ids], ends], np.arange(len(ids) + size) < len(ids)
    return np.rint(times / step) * step if step else times, {"ids": np.r_[ids, np.arange(size)], "event": event}


def dated_fleet(rng: Rng, step: str) -> Log:
    ids = np.arange(15).repeat(rng.poisson(8, 15))
    return stamped(rng.uniform(0, 90 * DAY, len(ids)), step), {"ids": ids, "window": (START, "2024-06-02")}


def power_law(rng: Rng, shape: float = 1.8, n: int = 100) -> Log:
    return renewals(rng, "exponential", n - 1) ** (1 / shape), {"gaps": True}


def swinging(rng: Rng, period: int, days: int, n: int = 1000, followed: float = 0, dated: bool = True) -> Log:
    """A rate that swings by 80%. A share of the events has a follower, after a fiftieth of the mean gap on average."""
    hours = rng.uniform(0, days * DAY, 3 * n)
    hours = hours[1.8 * rng.random(3 * n) < 1 + 0.8 * np.sin(2 * np.pi * (hours / period + rng.random()))][:n]
    leaders = hours[rng.random(n) < followed]
    hours = np.r_[hours, leaders + rng.exponential(days * DAY / n / 50, len(leaders))]
    return (stamped(hours), {}) if dated else (hours, {"gaps": True})


STEADY: dict[str, Callable[[Rng], Log]] = {
    "One machine, 15 events": partial(alone, n=15),
    "One machine, 60 events": alone,
    "One machine, 40 events in a window": windowed,
    "Timestamps to the minute, 300 in 30 days": partial(timestamps, n=300, days=30, step="min"),
    "Timestamps to the minute, 1,000 in 3 days": partial(timestamps, n=1000, days=3, step="min"),
    "Dates, 60 in 300 days": partial(timestamps, n=60, days=300, step="D"),
    "Dates, 300 in 60 days": partial(timestamps, n=300, days=60, step="D"),
    "Fleet of 15, unequal periods, 8 events each": fleet,
    "Fleet of 15, unequal periods, 2 events each": partial(fleet, each=2),
    "Fleet of 15, ages to a fifth of the mean gap": partial(fleet, step=25),
    "Fleet of 15, dates in a window": partial(dated_fleet, step="D"),
}
RENEWAL = {
    "Gamma 0.4": partial(alone, law="gamma:0.4"),
    "Lognormal 1.5": partial(alone, law="lognormal:1.5"),
    "Weibull 2": partial(alone, law="weibull:2"),
}
UNSTEADY: dict[str, tuple[str, Callable[[Rng], Log]]] = {
    "Power law, β = 1.8, 100 events": ("trend", power_law),
    "Silent second half, 40 events": ("trend", partial(windowed, active=0.5)),
    "Daily swing of 80%, 1,000 events in 14 days": ("daily_cycle", partial(swinging, period=DAY, days=14)),
    "Weekly swing of 80%, 1,000 events in 70 days": ("weekly_cycle", partial(swinging, period=WEEK, days=70)),
    "Fleet of 16, half with six times the rate": ("unequal_rates", partial(fleet, size=16, fold=6)),
    "Fleet of 16, rates spread over sixfold": ("unequal_rates", partial(fleet, size=16, fold=6, even=True)),
}
CYCLIC = {
    "Timestamps, 1,000 in 14 days": partial(swinging, period=DAY, days=14),
    "Timestamps, 1,000 in 100 days": partial(swinging, period=DAY, days=100),
    "Plain numbers, 1,000 in 14 days": partial(swinging, period=DAY, days=14, dated=False),
}


def trends(make: Callable[[Rng], Log], count: int, name: str) -> list[Trend]:
    rng, found = stream(0, "events", name), []
    for _ in range(count):
        data, options = make(rng)
        log = prepare(data, **options).log
        assert log is not None
        found.append(check_trend(log, Settings()))
    return found


def steady_shares(name: str, count: int) -> list[float]:
    """Of any finding, of a rejection by the verdict, and of one by ``local_pvalue``."""
    rng, rows = stream(0, "events", name), []
    for _ in range(count):
        data, options = STEADY[name](rng)
        sample = prepare(data, **options)
        assert sample.log is not None
        trend = check_trend(sample.log, Settings())
        rows.append([bool(trend.findings), gof_test(sample).reject, (trend.local_pvalue or 1) <= 0.05])
    return [float(share) for share in np.mean(rows, axis=0)]


def named_shares(make: Callable[[Rng], Log], finding: str, count: int, name: str) -> list[float]:
    """Of this finding, of another cause beside it, and of a trend by Laplace's test alone."""
    rows = [
        [finding in trend.findings, bool(set(trend.causes) - {finding}), trend.laplace_pvalue <= 0.05]
        for trend in trends(make, count, name)
    ]
    return [float(share) for share in np.mean(rows, axis=0)]


def local_share(name: str, followed: float, count: int) -> float:
    found = trends(partial(CYCLIC[name], followed=followed), count, name)
    return float(np.mean([(trend.local_pvalue or 1) <= 0.05 for trend in found]))


def grouped_share(count: int, groups: int = 12, n: int = 40) -> float:
    """Of files with any finding in any group."""
    rng, labels, alarms = stream(0, "events", "groups"), np.arange(groups).repeat(n + 1), 0
    for _ in range(count):
        times = np.concatenate([renewals(rng, "exponential", n) for _ in range(groups)])
        alarms += bool(analyze_groups(times, labels, [], gaps=True, n_resamples=19).unsteady)
    return alarms / count


def study() -> tuple[str, list[str]]:
    steady = {name: piece(f"events steady {name}", steady_shares, name, 2000) for name in STEADY}
    renewal = {
        name: piece(f"events renewal {name}", named_shares, make, "trend", 2000, name) for name, make in RENEWAL.items()
    }
    named = {
        name: piece(f"events named {name}", named_shares, make, finding, 400, name)
        for name, (finding, make) in UNSTEADY.items()
    }
    local = {
        name: [
            piece(f"events local {name} {share}", local_share, name, share, n) for share, n in ((0, 1500), (0.2, 200))
        ]
        for name in CYCLIC
    }
    grouped = piece("events groups", grouped_share, 1000)
    tables = [
        markdown(
            ["Steady Poisson log", "Any finding", "Verdict rejects", "`local_pvalue` rejects"],
            [
                *([name, *map(points, shares)] for name, shares in steady.items()),
                ["Twelve groups of 40 events, taken together", points(grouped), "", ""],
            ],
        ),
        markdown(
            ["Gaps of a steady log", "Given a trend", "By Laplace's test alone"],
            [[name, points(shares[0]), points(shares[2])] for name, shares in renewal.items()],
        ),
        markdown(
            ["Unsteady log", "Cause named", "Another cause named"],
            [[name, *map(points, shares[:2])] for name, shares in named.items()],
        ),
        markdown(
            ["Daily swing of 80%", "`local_pvalue` rejects", "With quick followers"],
            [[name, *map(points, shares)] for name, shares in local.items()],
        ),
    ]
    limits = [
        *((f"any finding, {name}", shares[0], 0, 0.065) for name, shares in steady.items()),
        *((f"verdict, {name}", shares[1], 0.035, 0.065) for name, shares in steady.items()),
        ("any finding, twelve groups", grouped, 0, 0.065),
        *((f"trend, {name}", shares[0], 0, 0.065) for name, shares in renewal.items()),
        *((name, shares[0], 0.9, 1) for name, shares in named.items()),
        *((f"local size, {name}", shares[0], 0, 0.065) for name, shares in local.items()),
        *((f"local power, {name}", shares[1], 0.9, 1) for name, shares in local.items()),
    ]
    return "\n\n".join(tables), [
        f"{what}: {share:.3f}" for what, share, low, high in limits if not low <= share <= high
    ]
