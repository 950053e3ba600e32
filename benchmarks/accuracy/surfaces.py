"""Munir's open question: median regression, OLS or GLS? Judged by true sizes at sample sizes held out."""

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import critical_value, fit_surface, surface_ranges
from expgof.core.seeds import stream
from expgof.null.munir import TESTS
from expgof.null.simulation import Plain, run, simulate
from expgof.null.surfaces import ESTIMATORS, default_sizes
from expgof.statistics import Fixed, parse_spec

HELD_OUT = (23, 29, 42, 67, 120, 210, 420, 850, 1900, 3800)
LEVELS = (0.05, 0.01)
SEEDS = range(3)
FRESH = 100_000


def _fitted(seed: int) -> dict[str, list[float]]:
    for n in default_sizes(parse_spec("zk")):
        simulate([Fixed(test) for test in TESTS], Plain(n), 20_000, seed)  # one pass serves all three
    return {
        f"{test} {alpha} {name}": fit_surface(test, alpha, estimator=name, seed=seed)(HELD_OUT).tolist()
        for test in TESTS
        for alpha in LEVELS
        for name in ESTIMATORS
    }


def _sizes(place: int, fits: list[dict[str, list[float]]]) -> dict[str, list[float]]:
    n = HELD_OUT[place]
    assert n not in default_sizes(parse_spec("zk"))
    fresh = dict(
        zip(TESTS, run([Fixed(test) for test in TESTS], Plain(n), FRESH, stream(0, "held out", n)), strict=True)
    )
    bounds = {key: [fit[key][place] for fit in fits] for key in fits[0]}
    bounds |= {f"{t} {a} Munir": [np.max(critical_value(t, n, a, method="munir"))] for t in TESTS for a in LEVELS}
    return {key: [float(np.mean(fresh[key.split()[0]] > bound)) for bound in values] for key, values in bounds.items()}


def study() -> tuple[str, list[str]]:
    fits = [piece(f"surfaces fit {seed}", _fitted, seed) for seed in SEEDS]
    sizes = [piece(f"surfaces size {n}", _sizes, place, fits) for place, n in enumerate(HELD_OUT)]
    rows, missed = [], []
    for test in TESTS:
        for alpha in LEVELS:
            errors = {
                name: np.array([s[f"{test} {alpha} {name}"] for s in sizes]) - alpha for name in (*ESTIMATORS, "Munir")
            }
            typical = {name: float(np.sqrt(np.mean(error**2))) for name, error in errors.items()}
            cells = [f"{points(typical[name], 3)} ({points(np.abs(errors[name]).max(), 2)})" for name in errors]
            rows.append([f"`{test}`", f"{alpha:.0%}", *cells])
            if typical["median"] > typical["Munir"]:
                missed.append(f"the refitted surface of {test} at {alpha} is less accurate than Munir's")
    return markdown(["Test", "Level", "Median", "OLS", "GLS", "Munir's surface"], rows), missed


def _ranges(test: str) -> list[list[object]]:
    table = surface_ranges(test, [(5, 50), (20, 200), (20, 4500), (200, 4500)], estimator="gls")
    rows: list[list[object]] = []
    for (low, high), part in table.groupby(["low", "high"], sort=False):
        sides = (part[part.n < low], part[part.inside], part[part.n > high])
        spans = [f"{points(side['size'].min())} to {points(side['size'].max())}" if len(side) else "" for side in sides]
        rows.append([f"`{test}`", f"{low:,} to {high:,}", *spans])
    return rows


def ranges_study() -> tuple[str, list[str]]:
    rows = [row for test in TESTS for row in piece(f"surface ranges {test}", _ranges, test)]
    return markdown(["Test", "Fitted on T", "Size below it, from 5", "Inside", "Above it, to 100,000"], rows), []
