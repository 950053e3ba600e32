"""How often the rule of Allison and Santana picks each γ, and the power that Allison et al. (2017) print for it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.gof.nulls import sample_seconds
from expgof.inference.gof.tuning import BootstrapChoice
from expgof.inference.gof.tuning_curve import tuned_on
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.statistics import parse_spec
from expgof.studies.alternatives import built_in
from expgof.studies.papers.steps import Run, run_steps
from expgof.studies.power import draw_batches

_STEP_SAMPLES = 500
_SAME_RANKS = 10
"""So many samples are resampled at the same ranks. The paper draws them anew each time, which is slower."""


def grid_of(test: str) -> list[float]:
    return [part.value or 0 for part in parse_spec(f"{test}:auto").parts(20)]


@lru_cache(maxsize=32)
def bootstrap_rule(test: str, n: int, seed: int) -> BootstrapChoice:
    """At the paper's level of 5%, with its 250 resamples and its number of null samples."""
    settings = Settings(seed=seed)
    tuned = tuned_on(parse_spec(f"{test}:auto"), Plain(n), settings)
    regions = tuple(tails.region(settings.alpha) for tails in tuned.tails)
    return BootstrapChoice(tuned.parts, regions, settings.n_bootstrap, seed)


def _count_choices(test: str, alternative: str, n: int, start: int, rows: int, seed: int) -> FloatArray:
    """In the order of the grid."""
    rule, rng = bootstrap_rule(test, n, seed), stream(seed, "choices", alternative, n, start)
    counts = np.zeros(len(rule.parts))
    for done in range(0, rows, _SAME_RANKS):
        for batch in draw_batches(built_in(alternative), n, min(_SAME_RANKS, rows - done), None, rng):
            chosen = replace(rule, seed=int(rng.integers(2**31)))(batch)
            counts += np.bincount(chosen.astype(int), minlength=len(counts))
    return floats(counts[np.argsort([part.value or 0 for part in rule.parts])])


def choice_seconds(test: str, n: int) -> float:
    """For one sample."""
    return sample_seconds(parse_spec(f"{test}:bootstrap"), n, Settings().n_bootstrap)


def choice_counts(
    tests: Sequence[str], alternatives: Sequence[str], n: int, samples: int, run: Run
) -> dict[tuple[str, str], FloatArray]:
    """For each test and alternative, how many of the samples chose each γ."""
    costs = {
        (test, alternative, n, start, rows, run.seed): rows * choice_seconds(test, n)
        for test in tests
        for alternative in alternatives
        for start in range(0, samples, _STEP_SAMPLES)
        for rows in [min(_STEP_SAMPLES, samples - start)]
    }
    totals: dict[tuple[str, str], FloatArray] = {}
    for (test, alternative, *_), counts in run_steps(_count_choices, costs, run).items():
        totals[test, alternative] = totals.get((test, alternative), 0) + counts
    return totals


def averaged_power(powers: FloatArray, counts: FloatArray) -> tuple[float, float]:
    """The fixed-γ powers averaged by how often each γ is chosen, and the variance that those counts add.

    For the variance, one more choice is spread over the grid, so that a few samples that all agree do not give 0.
    """
    shares = (counts + 1 / len(counts)) / (counts.sum() + 1)
    spread = shares @ np.square(powers - shares @ powers)
    return min(float(powers @ counts / counts.sum()), 1), float(spread / counts.sum())
