"""Simulated critical values, as the papers tabulate them."""

import math
from collections.abc import Sequence

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.null import simulation
from expgof.null.surfaces import quantiles_with_errors
from expgof.statistics import parse_spec
from expgof.studies.papers.cells import STANDARD_ERRORS, Recomputed
from expgof.studies.papers.steps import Run, run_steps

_DRAW_SECONDS = 10e-9


def null_seconds(test: str, sizes: Sequence[int], count: int) -> float:
    spec = parse_spec(test)
    return count * sum(n * _DRAW_SECONDS + spec.parts(n)[0].seconds(n) for n in sizes)


def null_values(test: str, n: int, count: int, seed: int, purpose: str) -> FloatArray:
    """The statistic on fresh exponential samples, which no table and no other purpose has seen."""
    rng = stream(seed, "papers", purpose, test, n)
    return simulation.run(parse_spec(test).parts(n), simulation.Plain(n), count, rng)[0]


def _upper_quantiles(
    test: str, n: int, alphas: tuple[float, ...], theirs: int, purpose: str, count: int, seed: int
) -> FloatArray:
    """One row a level, with the fields of ``Recomputed``.

    The share of a law that lies below a simulated quantile has variance p(1 − p)/B, whatever the law. So the paper's
    quantile should lie between our quantiles at p ± 3√[p(1 − p)(1/B + 1/B′)].
    """
    values, levels = null_values(test, n, count, seed, purpose), 1 - floats(alphas)
    reach = STANDARD_ERRORS * np.sqrt(levels * (1 - levels) * (1 / count + 1 / theirs))
    low, high = np.quantile(values, np.clip([levels - reach, levels + reach], 0, 1))
    high[levels + reach > 1] = math.inf
    return np.column_stack([*quantiles_with_errors(values, levels), low, high])


def critical_values(
    test: str, sizes: Sequence[int], alphas: tuple[float, ...], theirs: int, run: Run, purpose: str = "quantiles"
) -> dict[tuple[int, float], Recomputed]:
    """By n and level, for a paper that drew ``theirs`` samples."""
    costs = {(test, n, alphas, theirs, purpose, run.n_resamples, run.seed): float(n) for n in sizes}
    return {
        (step[1], alpha): Recomputed(*row)
        for step, rows in run_steps(_upper_quantiles, costs, run).items()
        for alpha, row in zip(alphas, rows.tolist(), strict=True)
    }
