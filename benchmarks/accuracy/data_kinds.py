"""The verdict's size and power, and the coverage of its intervals, for each way that data are recorded."""

from contextlib import suppress
from typing import Any

import numpy as np

from benchmarks.accuracy import recordings as ways
from benchmarks.accuracy.pieces import piece
from benchmarks.accuracy.recordings import Draw, Recorded, Rng, Way
from benchmarks.tables import markdown, points
from expgof import Data
from expgof.core.errors import DataError
from expgof.core.seeds import stream
from expgof.inference.fits.rate import estimate_rate
from expgof.inference.gof.verdict import run_tests
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.models.catalogue import WEIBULL
from expgof.observations.options import ROUNDINGS
from expgof.statistics import parse_specs

TESTS = ("combined", "ks", "ad", "za")
STEPS = (0.02, 0.2, 1)


def _dated(draw: Draw, rng: Rng, n: int) -> tuple[Any, dict[str, Any]]:
    return Data(np.floor(rng.random(n) + 2 * draw(rng, n)), roles={"start": "start", "end": "end"}), {}


OPEN: dict[str, Way] = {
    **{
        f"{way.capitalize()}, step {step:g}": ways.rounded(step, way, stated=False)
        for way in ROUNDINGS
        for step in STEPS
    },
    "Mean 25, half heaped on tens": ways.heaped(25, 0.5, 10),
    "Mean 25, a fifth heaped on fives": ways.heaped(25, 0.2, 5),
    "Mean 100, half heaped on tens": ways.heaped(100, 0.5, 10),
}
STATED: dict[str, Way] = {
    **{
        f"{way.capitalize()}, step {step:g}": ways.rounded(step, way, stated=True)
        for way in ROUNDINGS
        for step in STEPS
    },
    "Warranty cohorts": ways.warranty,
    "40% censored at a fixed time": ways.censored(-np.log(0.4)),
    "40% censored at random": ways.censored(None),
    "Censored at random, nearest 0.5": ways.censored(None, 0.5),
    "Censored at random, up to 0.2": ways.censored(None, 0.2, "up"),
    "Six common inspections": ways.common_inspections,
    "Six visits of one's own": ways.own_visits,
    "One inspection": ways.one_inspection,
    "Late entry": ways.late_entry,
    "Cutoff at 1.5": ways.gated,
}
"""Those whose intervals are checked too."""
OTHERS: dict[str, Way] = {
    "80% censored at a fixed time": ways.censored(-np.log(0.8)),
    "Censored at 1.25, nearest 0.2": ways.censored(1.25, 0.2),
    "Two significant figures": ways.two_figures,
    "End date minus start date, mean 2 days": _dated,
    "Timestamps cut to half the mean gap": ways.coarse_clock,
    "Unknown origin": ways.shifted(None),
    "Unknown origin, nearest 0.2": ways.shifted(0.2),
    "Beyond 0.33, nearest 0.2": ways.beyond,
}
KINDS = {**STATED, **OTHERS, **{f"{name}, not stated": way for name, way in OPEN.items()}}
TRIAL = {
    ("Six common inspections", 30): (52, 31, 71),
    ("Six common inspections", 200): (100, 97, 100),
    ("Six visits of one's own", 40): (52, 22, 67),
    ("Six visits of one's own", 150): (98, 80, 100),
    ("One inspection", 200): (43, 18, 39),
    ("Late entry", 100): (48, 26, 98),
    ("Cutoff at 1.5", 100): (36, 59, 83),
}
"""The powers to reach, in %: those of an independent trial of the likelihood test."""
TRUTHS = {
    "exponential": ways.weibull(1),
    "Weibull 1.4": ways.weibull(1.4),
    "Weibull 0.75": ways.weibull(0.75),
    "bathtub": ways.bathtub,
}


def recorded(kind: str, n: int, count: int, truth: str = "exponential") -> list[Recorded]:
    rng = stream(0, "data kinds", kind, n, truth)
    return [KINDS[kind](TRUTHS[truth], rng, n) for _ in range(count)]


def pvalues(
    kind: str, n: int, count: int, truth: str = "exponential", tests: tuple[str, ...] = TESTS, n_resamples: int = 9999
) -> list[list[float]]:
    """For each test, those of the samples that it could test."""
    specs = parse_specs(tests)
    found: dict[Any, list[float]] = {spec: [] for spec in specs}
    for i, (values, options) in enumerate(recorded(kind, n, count, truth)):
        # A threshold gives each sample its own size, so no simulation can be shared: each gets a short one.
        settings = Settings(n_resamples=199, seed=i) if "threshold" in options else Settings(n_resamples=n_resamples)
        with suppress(DataError):
            for spec, result in run_tests(specs, prepare(values, **options), settings)[0].items():
                found[spec].append(result.pvalue)
    return list(found.values())


def rejection_rates(
    kind: str, n: int, count: int, truth: str = "exponential", tests: tuple[str, ...] = TESTS, n_resamples: int = 9999
) -> list[float | None]:
    """For each test, the share rejected at 5% of the samples that it could test."""
    each = pvalues(kind, n, count, truth, tests, n_resamples)
    return [float(np.mean(np.array(found) <= 0.05)) if found else None for found in each]


def coverage(kind: str, n: int, count: int) -> list[float]:
    """Of the rate of an exponential, and of the shape of a Weibull 1.4."""
    rates, shapes = [], []
    for values, options in recorded(kind, n, count):
        sample = prepare(values, **options)
        low, high = estimate_rate(sample, 0.05).interval
        rates.append(low <= 1 <= high)
    for values, options in recorded(kind, n, count, "Weibull 1.4"):
        if found := prepare(values, **options).estimates.fit_or_none(WEIBULL):
            low, high = found.interval("shape")
            shapes.append(low <= 1.4 <= high)
    return [float(np.mean(rates)), float(np.mean(shapes))]


def _size(kind: str, n: int, tests: tuple[str, ...] = TESTS) -> Any:
    return piece(f"data size {kind} {n}", rejection_rates, kind, n, 2000, "exponential", tests)


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for kind in (*STATED, *OTHERS):
        sizes = {n: _size(kind, n) for n in (60, 1000)}
        named = [size for found in sizes.values() for size in found[1:] if size is not None]
        rows.append(
            [
                kind,
                *(points(found[0]) for found in sizes.values()),
                f"{points(min(named))} to {points(max(named))}" if named else "skipped",
            ]
        )
        missed += [
            f"{kind}, n = {n}: {found}"
            for n, found in sizes.items()
            if not all(0.035 <= s <= 0.065 for s in found if s is not None)
        ]
    return markdown(["Recording", "Verdict, n = 60", "n = 1,000", "`ks`, `ad` and `za`"], rows), missed


def open_study() -> tuple[str, list[str]]:
    sizes = {kind: [_size(f"{kind}, not stated", n, TESTS[:1])[0] for n in (30, 300, 1000)] for kind in OPEN}
    table = markdown(
        ["Recording", "n = 30", "300", "1,000"], [[kind, *map(points, found)] for kind, found in sizes.items()]
    )
    return table, [f"{kind}: {found}" for kind, found in sizes.items() if max(found) > 0.065]


def power_study() -> tuple[str, list[str]]:
    rows, gaps, missed = [], [], []
    for (kind, n), wanted in TRIAL.items():
        size = piece(f"data trial {kind} {n}", rejection_rates, kind, n, 4000, "exponential", TESTS[:1])[0]
        powers = [
            piece(f"data power {kind} {n} {truth}", rejection_rates, kind, n, 1000, truth, TESTS[:1])[0]
            for truth in list(TRUTHS)[1:]
        ]
        rows.append(
            [
                kind,
                n,
                points(size),
                *(f"{points(ours, 0)} ({theirs})" for ours, theirs in zip(powers, wanted, strict=True)),
            ]
        )
        gaps += [100 * ours - theirs for ours, theirs in zip(powers, wanted, strict=True)]
        missed += [f"{kind}, n = {n}: size {size}"] * (not 0.035 <= size <= 0.065)
    table = markdown(["Way of observing", "n", "Size", *list(TRUTHS)[1:]], rows)
    return f"{table}\n\nMean difference: {np.mean(gaps):+.1f} points.", missed + ["power"] * bool(np.mean(gaps) < -3)


def coverage_study() -> tuple[str, list[str]]:
    found = {
        kind: [share for n in (50, 3000) for share in piece(f"data coverage {kind} {n}", coverage, kind, n, 1500)]
        for kind in STATED
    }
    table = markdown(
        ["Recording", "Rate, n = 50", "Shape, n = 50", "Rate, n = 3,000", "Shape, n = 3,000"],
        [[kind, *map(points, shares)] for kind, shares in found.items()],
    )
    return table, [
        f"{kind}: {shares}" for kind, shares in found.items() if not 0.93 <= min(shares) <= max(shares) <= 0.97
    ]
