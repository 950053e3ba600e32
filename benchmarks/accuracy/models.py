"""The size of the model check, beside that of ordinary p-values on the same residuals."""

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import analyze, check_model
from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream

TESTS = ("combined", "ks", "ad")


def null_pvalues(n: int, censored: bool, step: float | None, count: int, n_resamples: int = 99) -> FloatArray:
    """One row a sample: each test with refitting, then each without, then the test of proportional hazards; and last,
    0 if the residuals leave their band and else 1. The model has a numeric and a binary covariate, and shape 1.4."""
    rng, rows = stream(0, "models", n, censored, step), []
    for seed in range(count):
        x = np.c_[rng.standard_normal(n), np.arange(n) % 2]
        lives = (rng.standard_exponential(n) * np.exp(-x @ [0.5, -0.7])) ** (1 / 1.4)
        ends = rng.uniform(0, 3, n) if censored else np.full(n, np.inf)
        times = np.minimum(lives, ends) if step is None else np.rint(np.minimum(lives, ends) / step) * step
        check = check_model(times, x, event=lives <= ends, tests=TESTS, n_resamples=n_resamples, seed=seed)
        naive = analyze(check.residuals, TESTS, event=check.event, resolution=None)
        assert check.proportional_hazards is not None
        results = (*check.results.values(), *naive.results.values(), check.proportional_hazards)
        rows.append([*(result.pvalue for result in results), float(not check.band.outside.any())])
    return floats(rows)


def rejection_rates(n: int, censored: bool, step: float | None, count: int, n_resamples: int = 99) -> list[float]:
    """With refitting, then without."""
    return list(np.mean(null_pvalues(n, censored, step, count, n_resamples)[:, :6] <= 0.05, axis=0).tolist())


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    cases = [(n, censored, None) for n in (50, 200) for censored in (False, True)]
    for n, censored, step in [*cases, (200, True, 0.2), (100, False, 0.7)]:
        sizes = piece(f"models {n} {censored} {step}", rejection_rates, n, censored, step, 3000)
        label = ("About 40% censored" if censored else "Complete") + (f", nearest {step}" if step else "")
        rows.append([label, n, *map(points, sizes[:3]), " / ".join(map(points, sizes[3:]))])
        missed += [f"{label}, n = {n}: {size}" for size in sizes[:3] if not 0.035 <= size <= 0.065]
    return markdown(
        ["Data", "n", *(f"`{test}`" for test in TESTS), "Ordinary p-values, in the same order"], rows
    ), missed


def hazards_rejected(shapes: list[float], size: int, censored: bool, count: int) -> list[float]:
    """By the test of proportional hazards, and by the residuals. Two groups, the second with the longer lives."""
    rng, group, decisions = stream(0, "hazards", *shapes, size, censored), np.arange(2).repeat(size), []
    for seed in range(count):
        lives = (1 + group * (shapes[0] == shapes[1])) * rng.weibull(np.take(shapes, group))
        ends = rng.uniform(0, 5, 2 * size) if censored else np.inf
        check = check_model(np.minimum(lives, ends), group, event=lives <= ends, tests=[], n_resamples=99, seed=seed)
        decisions.append([bool(check.proportional_hazards and check.proportional_hazards.reject), check.verdict.reject])
    return [float(share) for share in np.mean(decisions, axis=0)]


def hazards_study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for shapes, size, count in (([1.0, 1.0], 25, 2000), ([2.0, 2.0], 25, 2000), ([0.7, 1.6], 50, 400)):
        for censored in (False, True):
            direct, residuals = piece(f"hazards {shapes} {censored}", hazards_rejected, shapes, size, censored, count)
            rows.append(
                [
                    f"{shapes[0]:g} and {shapes[1]:g}",
                    size,
                    "yes" if censored else "no",
                    points(direct),
                    points(residuals),
                ]
            )
            good = 0.035 <= direct <= 0.065 if shapes[0] == shapes[1] else direct >= 0.85 or censored
            missed += [f"{shapes}, censored {censored}: {direct}"] * (not good)
    return markdown(["Weibull shapes", "Units a group", "Censored", "Direct test", "Residuals"], rows), missed
