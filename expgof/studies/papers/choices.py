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
_SPREAD_SETS, _SPREAD_SAMPLES = 40, 1_000
"""Sets of critical values, and samples that choose under each. They give a share's standard error to about a fifth, in
some two seconds a table."""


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


@lru_cache(maxsize=4)
def _other_critical_values(test: str, n: int, seed: int) -> FloatArray:
    """One row a simulation of the null, and one column a γ, for a test that rejects when large."""
    seeds = stream(seed, "critical values", test, n).integers(2**31, size=_SPREAD_SETS).tolist()
    return floats([[region.high for region in bootstrap_rule(test, n, other).regions] for other in seeds])


def _share_variances(test: str, alternative: str, n: int, seed: int) -> FloatArray:
    """The same samples choose under each set of critical values. As in a two-way analysis of variance with random
    effects, the sets' component is the variance of their means less the residual mean square over the samples."""
    rule, bounds = bootstrap_rule(test, n, seed), _other_critical_values(test, n, seed)
    rng, choices = stream(seed, "spread of choices", alternative, n), []
    for _ in range(_SPREAD_SAMPLES // _SAME_RANKS):
        for batch in draw_batches(built_in(alternative), n, _SAME_RANKS, None, rng):
            rejected = np.zeros((_SPREAD_SETS, batch.rows, len(rule.parts)))
            for rows, i, values in replace(rule, seed=int(rng.integers(2**31))).statistics(batch):
                rejected[:, rows, i] += (values > bounds[:, i, None, None]).sum(axis=2)
            choices.append(rejected.argmax(axis=2))
    chosen = np.hstack(choices)[:, :, None] == np.argsort([part.value or 0 for part in rule.parts])
    shares = chosen.mean(axis=1, keepdims=True)
    residual = (chosen - shares).var(axis=0, ddof=1).sum(axis=0) / (_SPREAD_SAMPLES - 1)
    return floats(np.maximum(shares[:, 0].var(axis=0, ddof=1) - residual / _SPREAD_SAMPLES, 0))


def share_variances(test: str, alternatives: Sequence[str], n: int, run: Run) -> dict[str, FloatArray]:
    """For each alternative and γ, the variance that simulated critical values add to the share that chooses that γ.

    It does not fall with the number of samples, since they all use the same critical values.
    """
    costs = {(test, alternative, n, run.seed): 1.0 for alternative in alternatives}
    return {step[1]: variances for step, variances in run_steps(_share_variances, costs, run).items()}


def spread_seconds(test: str, alternatives: int, n: int) -> float:
    return (2 * alternatives * _SPREAD_SAMPLES + _SPREAD_SETS * 100) * choice_seconds(test, n)


def averaged_power(powers: FloatArray, counts: FloatArray) -> tuple[float, float]:
    """The fixed-γ powers averaged by how often each γ is chosen, and the variance that those counts add.

    For the variance, one more choice is spread over the grid, so that a few samples that all agree do not give 0.
    """
    shares = (counts + 1 / len(counts)) / (counts.sum() + 1)
    spread = shares @ np.square(powers - shares @ powers)
    return min(float(powers @ counts / counts.sum()), 1), float(spread / counts.sum())
