"""Size and power for each way that data are recorded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.core.seeds import stream
from expgof.inference.running import run_tests
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.statistics import parse_specs

TESTS = ("combined", "ks", "ad", "za")
Recording = Callable[[FloatArray, np.random.Generator], tuple[FloatArray, dict[str, Any]]]


@dataclass(frozen=True)
class Kind:
    record: Recording
    """From true lifetimes, whose mean is about 1, to the values and options that a user would give."""
    sizes: tuple[int, ...]


def _nearest(x: FloatArray, step: float) -> FloatArray:
    return floats(np.rint(x / step) * step)


def rounded(step: float) -> Recording:
    return lambda x, rng: (_nearest(x, step), {})


def censored(end: float | None, step: float | None = None) -> Recording:
    def record(x: FloatArray, rng: np.random.Generator) -> tuple[FloatArray, dict[str, Any]]:
        ends = rng.exponential(1.5, len(x)) if end is None else np.full(len(x), end)
        times = np.minimum(x, ends)
        return times if step is None else _nearest(times, step), {"event": x <= ends}

    return record


def _two_figures(x: FloatArray, rng: np.random.Generator) -> tuple[FloatArray, dict[str, Any]]:
    return np.array([float(f"{value:.2g}") for value in 130 * x]), {}


KINDS = {
    **{f"Nearest {step:g} of the mean": Kind(rounded(step), (30, 200, 1000)) for step in (0.02, 0.1, 0.5, 1)},
    "Down to 0.5, stated": Kind(lambda x, _: (np.floor(2 * x) / 2, {"rounding": "down"}), (30, 200, 1000)),
    "Up to 0.5, stated": Kind(lambda x, _: (np.ceil(2 * x) / 2, {"rounding": "up"}), (30, 200, 1000)),
    "Two significant figures": Kind(_two_figures, (200, 1000)),
    "Timestamps cut to half the mean gap": Kind(
        lambda x, rng: (np.floor(2 * (rng.random() + np.r_[0, np.cumsum(x)])), {"gaps": True}), (30, 200, 1000)
    ),
    "10% censored at a fixed time": Kind(censored(-np.log(0.1)), (30,)),
    "40% censored at a fixed time": Kind(censored(-np.log(0.4)), (30, 200, 1000)),
    "80% censored at a fixed time": Kind(censored(-np.log(0.8)), (60, 200, 1000)),
    "40% censored at random": Kind(censored(None), (30, 200, 1000)),
    "Censored at 1.25, nearest 0.2": Kind(censored(1.25, 0.2), (30, 200, 1000)),
    "Censored at random, nearest 0.5": Kind(censored(None, 0.5), (30, 200, 1000)),
    "Unknown origin": Kind(lambda x, _: (x + 2.7, {"threshold": "min"}), (30, 200)),
    "Unknown origin, nearest 0.2": Kind(
        lambda x, rng: (_nearest(x + 2 + rng.random(), 0.2), {"threshold": "min"}), (30, 200, 1000)
    ),
    "Beyond 0.33, nearest 0.2": Kind(lambda x, _: (_nearest(x, 0.2), {"threshold": 0.33}), (200, 1000)),
}


def rejection_rates(kind: str, n: int, count: int, shape: float = 1, n_resamples: int = 9999) -> list[float]:
    """For each test, the share of Weibull samples rejected at 5%; and last, the share refused as untestable."""
    rng, specs, decisions = stream(0, "data kinds", kind, n, shape), parse_specs(TESTS), []
    for i in range(count):
        values, options = KINDS[kind].record(rng.weibull(shape, n), rng)
        # A threshold gives each sample its own size, so no simulation can be shared: each gets a short one.
        settings = Settings(n_resamples=199, seed=i) if "threshold" in options else Settings(n_resamples=n_resamples)
        try:
            results, _ = run_tests(specs, prepare(values, **options), settings)
        except DataError:
            continue
        decisions.append([results[spec].reject for spec in specs])
    return [*np.mean(decisions, axis=0).tolist(), 1 - len(decisions) / count]


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for name, kind in KINDS.items():
        for n in kind.sizes:
            # Small samples censored at a fixed time lie nearest the limit, so they get the most precision.
            count = 20_000 if n <= 60 and "fixed time" in name else 4_000
            *sizes, refused = piece(f"data size {name} {n}", rejection_rates, name, n, count)
            power = piece(f"data power {name} {n}", rejection_rates, name, n, 500 if n < 1000 else 100, 1.5)[:-1]
            label = f"{n:,}" + (f" ({points(refused)}% refused)" if refused else "")
            rows.append([name, label, *map(points, sizes), " / ".join(points(share, 0) for share in power)])
            missed += [
                f"{name}, n = {n}, {t}: {s:.3f}" for t, s in zip(TESTS, sizes, strict=True) if not 0.035 <= s <= 0.065
            ]
    return markdown(["Recording", "n", *(f"`{test}`" for test in TESTS), "Power, in the same order"], rows), missed
