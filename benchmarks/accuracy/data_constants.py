"""What halving and doubling does, for each constant that decides how recorded data are read.

Each constant has a case or two that lie near its limit, where it can make a difference. The three values see the same
samples, so a difference between them is surer than either figure. Steps and times are in means.
"""

from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.accuracy import events
from benchmarks.accuracy import recordings as ways
from benchmarks.accuracy.pieces import piece
from benchmarks.accuracy.recordings import Recorded, Rng, Way
from benchmarks.tables import markdown, points
from expgof.core.seeds import stream
from expgof.inference.events import laplace, local_poisson, mean_count
from expgof.inference.events.trend import Trend, check_trend
from expgof.inference.gof import uneven_steps
from expgof.inference.gof.verdict import run_tests
from expgof.inference.sample import Sample, prepare
from expgof.inference.settings import Settings
from expgof.observations import threshold
from expgof.observations.logs import clock
from expgof.observations.plain import reduction
from expgof.observations.rounding import censoring, conversions, detection, entry, heaping, steps, ties
from expgof.statistics import VERDICT

Case = tuple[Callable[[Rng], tuple[Any, dict[str, Any]]], Callable[[Sample], bool]]
"""How a sample is drawn, and what is counted."""
Constants = dict[tuple[ModuleType, str], dict[str, Case]]

SAMPLES = 1000


def _lives(way: Way, n: int, shape: float = 1) -> Callable[[Rng], Recorded]:
    return lambda rng: way(ways.weibull(shape), rng, n)


def _late_wave(rng: Rng) -> Recorded:
    """The study runs to the end of its last step, in which a fifth of the survivors are due to fail as well."""
    lives = np.minimum(rng.exponential(size=600), np.where(rng.random(600) < 0.2, 1.2, np.inf))
    return ways.censored(1.299, 0.2)(lambda *_: lives, rng, 600)


def _duplicated(rng: Rng) -> Recorded:
    values = rng.exponential(size=1000)
    return np.r_[values, values[rng.random(1000) < 0.03]], {}


def _hours_as_days(rng: Rng) -> Recorded:
    return np.round(np.rint(rng.exponential(30, 300)) / 24, 2), {}


def _minutes_as_hours(rng: Rng) -> Recorded:
    return np.round(np.ceil(rng.exponential(15, 1000)) / 60, 1), {}


def _completed_years(rng: Rng) -> Recorded:
    entered = rng.uniform(60.6, 63.6, 150)
    return np.floor(entered + rng.exponential(5, 150)), {"entry": np.floor(entered), "rounding": "down"}


def _inspected_beyond(rng: Rng) -> Recorded:
    values, options = ways.own_visits(ways.weibull(1), rng, 300)
    return values, {**options, "threshold": 0.5}


def _renewals_on_a_clock(rng: Rng, shape: float) -> Recorded:
    return np.floor(2 * (rng.random() + np.cumsum(rng.gamma(shape, 1 / shape, 26)))), {"gaps": True}


def _regular_fleet(rng: Rng) -> Recorded:
    ages, ends = rng.gamma(20, 1 / 20, (15, 30)).cumsum(axis=1), rng.uniform(6, 14, 15)
    machine, _ = seen = np.nonzero(ages < ends[:, None])
    times = np.r_[ages[seen], ends]
    return times, {"ids": np.r_[machine, np.arange(15)], "event": np.arange(len(times)) < len(machine)}


def _regular_and_slowing(rng: Rng) -> Recorded:
    times = np.cumsum(rng.gamma(20, 1 / 20, 30) * np.linspace(0.6, 1.4, 30))
    return times, {"window": (0, times[-1] + 0.7)}


def _three_machines(rng: Rng) -> Recorded:
    """Their rates differ by a coefficient of variation of ½, about a mean of 10 events in the period."""
    ids = np.arange(3).repeat(1 + rng.poisson(rng.gamma(4, 9 / 4, 3)))
    return rng.random(len(ids)), {"ids": ids, "window": (0, 1)}


def _rejected(sample: Sample) -> bool:
    return run_tests([VERDICT], sample, Settings(n_resamples=999)).results[VERDICT].reject


def _rejected_unwarned(sample: Sample) -> bool:
    verdict = run_tests([VERDICT], sample, Settings(n_resamples=999)).results[VERDICT]
    return verdict.reject and not verdict.warnings


def _converted(sample: Sample) -> bool:
    return bool(sample.observations.rounding and sample.observations.rounding.blur)


def _noted(code: str) -> Callable[[Sample], bool]:
    return lambda sample: any(note.code == code for note in sample.readings.allowed[0].notes)


def _has_step(step: float | None) -> Callable[[Sample], bool]:
    def has(sample: Sample) -> bool:
        found = steps.find_step(np.sort(sample.data.values))
        return found is not None and (step is None or abs(found / step - 1) < 0.01)

    return has


def _trend(sample: Sample) -> Trend:
    assert sample.log is not None
    return check_trend(sample.log, Settings())


def _has_trend(sample: Sample) -> bool:
    return "trend" in _trend(sample).findings


def _not_locally_poisson(sample: Sample) -> bool:
    return (_trend(sample).local_pvalue or 1) <= 0.05


def _band_covers(sample: Sample) -> bool:
    assert sample.log is not None
    curve = mean_count.mean_count(sample.log.periods, 0.05)
    return bool(curve.low[-1] <= 10 <= curve.high[-1])


_up, _nearest = partial(ways.rounded, direction="up", stated=False), partial(ways.rounded, direction="nearest")
_daily = partial(events.swinging, period=events.DAY, n=300)

OF_LIVES: Constants = {
    (detection, "MATTERS_ABOVE"): {
        "Size: 100 values up to 0.025, not stated": (_lives(_up(0.025), 100), _rejected),
        "Power: Weibull 0.85, up to 0.012": (_lives(_up(0.012), 100, 0.85), _rejected),
        "Power: Weibull 1.2, up to 0.012": (_lives(_up(0.012), 100, 1.2), _rejected),
    },
    (reduction, "_FINE"): {
        "Size: 600 values to the nearest 0.012": (_lives(_nearest(0.012, stated=True), 600), _rejected),
        "Power: Weibull 0.92, nearest 0.005": (_lives(_nearest(0.005, stated=True), 600, 0.92), _rejected),
    },
    (reduction, "_MOST_SIMULATED"): {
        "Power: Weibull 1.1, 400 values to the nearest 0.2": (_lives(_nearest(0.2, stated=True), 400, 1.1), _rejected),
        "Power: Weibull 0.92, 800 values": (_lives(_nearest(0.2, stated=True), 800, 0.92), _rejected),
    },
    (censoring, "_FAILURES_AT_STAKE"): {
        "Size: 100 values censored at 3.25, nearest 0.2": (_lives(ways.censored(3.25, 0.2), 100), _rejected),
    },
    (censoring, "TOO_MANY"): {
        "Size: 600 values censored at 1.299, nearest 0.2": (_lives(ways.censored(1.299, 0.2), 600), _rejected),
        "Power: a wave in the last step": (_late_wave, _rejected),
    },
    (heaping, "_LEVEL"): {
        "Called heaped: 300 whole numbers, mean 25": (_lives(ways.heaped(25, 0, 5), 300), _noted("heaping")),
        "Called heaped: 15% on fives": (_lives(ways.heaped(25, 0.15, 5), 300), _noted("heaping")),
    },
    (heaping, "_LEAST_EXCESS"): {
        "Called heaped: 20,000 whole numbers, mean 3": (_lives(ways.heaped(3, 0, 5), 20_000), _noted("heaping")),
        "Called heaped: mean 25, 5% on fives": (_lives(ways.heaped(25, 0.05, 5), 20_000), _noted("heaping")),
    },
    (ties, "_FREE_ONE_IN"): {
        "Warned: 1,000 values, 3% entered twice": (_duplicated, _noted("repeated_values")),
        "Size: the same": (_duplicated, _rejected),
    },
    (steps, "BLUR"): {
        "Step found: whole hours as days, to two decimals": (_hours_as_days, _has_step(1 / 24)),
        "Step found: 20 exact values": (_lives(ways.exact, 20), _has_step(None)),
    },
    (conversions, "_EVIDENCE"): {
        "Step found: 40 whole inches as centimetres": (
            lambda rng: (np.rint(2.54 * np.rint(rng.exponential(6, 40))), {}),
            _converted,
        ),
        "Step found: 40 whole numbers, mean 15": (_lives(ways.heaped(15, 0, 5), 40), _converted),
    },
    (entry, "MOST_AT_STAKE"): {"Size: 150 entries and exits in completed years": (_completed_years, _rejected)},
    (uneven_steps, "_DOUBT"): {
        "Rejected with no warning: 1,000 minutes as hours": (_minutes_as_hours, _rejected_unwarned),
        "The same: 1,000 of a Weibull 1.15, up to 0.4": (_lives(_up(0.4), 1000, 1.15), _rejected_unwarned),
    },
    (threshold, "_HISTOGRAM_CLASSES"): {
        "Size: 300 units with their own visits, beyond 0.5": (_inspected_beyond, _rejected),
    },
}
OF_LOGS: Constants = {
    (clock, "_MISSING_TIES"): {
        "Size: 25 gaps on a clock of 0.5": (partial(_renewals_on_a_clock, shape=1), _rejected),
        "Power: gamma 3 gaps": (partial(_renewals_on_a_clock, shape=3), _rejected),
    },
    (laplace, "_FLOOR"): {
        "False trend: 15 machines, gamma 20 gaps": (_regular_fleet, _has_trend),
        "Trend found: 30 such gaps that grow from 0.6 to 1.4": (_regular_and_slowing, _has_trend),
    },
    (local_poisson, "_LONG_PIECE"): {
        "Local size: power law, β = 1.8": (events.power_law, _not_locally_poisson),
        "Local power: the same, with gamma 1.5 gaps": (
            lambda rng: (events.renewals(rng, "gamma:1.5", 99) ** (1 / 1.8), {"gaps": True}),
            _not_locally_poisson,
        ),
    },
    (local_poisson, "_SHORT_PIECE"): {
        "Local size: an undated daily swing, 300 in 14 days": (
            partial(_daily, days=14, dated=False),
            _not_locally_poisson,
        ),
        "Local power: 100 gamma 1.5 gaps": (partial(events.alone, law="gamma:1.5", n=100), _not_locally_poisson),
    },
    (mean_count, "_LEAST_FREEDOM"): {"Coverage: three unequal machines": (_three_machines, _band_covers)},
}


def _shares(module: ModuleType, name: str, title: str, case: Case) -> list[float]:
    (draw, counts), value, rng = case, getattr(module, name), stream(0, "data constants", name, title)
    samples, shares = [draw(rng) for _ in range(SAMPLES)], []
    for tried in (value / 2, value, value * 2):
        with patch.object(module, name, round(tried) if isinstance(value, int) else tried):
            shares.append(float(np.mean([counts(prepare(data, **options)) for data, options in samples])))
    return shares


def _table(constants: Constants) -> tuple[str, list[str]]:
    rows = []
    for (module, name), cases in constants.items():
        constant = f"`{module.__name__.rpartition('.')[2]}.{name}` = {getattr(module, name):g}"
        for title, case in cases.items():
            shares = piece(f"data constants {name} {title}", _shares, module, name, title, case)
            rows.append([constant, title, *map(points, shares)])
    return markdown(["Constant", f"Case, in % of {SAMPLES:,} samples", "Halved", "As set", "Doubled"], rows), []


def study() -> tuple[str, list[str]]:
    return _table(OF_LIVES)


def log_study() -> tuple[str, list[str]]:
    return _table(OF_LOGS)
