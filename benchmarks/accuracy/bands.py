"""How often the Q-Q band holds an exponential sample whole, and how often it holds one that the verdict rejects."""

import numpy as np

from benchmarks.accuracy.departures import visited
from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import gof_test
from expgof.core.arrays import FloatArray
from expgof.core.seeds import stream
from expgof.inference.diagnostics.bands import quantile_band
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from expgof.studies.alternatives import built_in
from expgof.studies.presets import PRESETS


def _censored(lives: FloatArray, ends: FloatArray | float) -> Observations:
    return Observations.of(np.minimum(lives, ends), event=lives <= ends)


def _rounded(lives: FloatArray, step: float) -> Observations:
    return Observations.of(step * np.floor(lives / step), step * (np.floor(lives / step) + 1))


def observed(kind: str, rng: np.random.Generator, n: int) -> Observations:
    x, entry = rng.exponential(size=n), rng.random(n)
    return {
        "Exact": lambda: Observations.of(x),
        "A third censored at random": lambda: _censored(x, rng.exponential(2, n)),
        "Stopped at half the mean": lambda: _censored(x, 0.5),
        "Late entry, followed for 1.5": lambda: Observations.of(entry + x.clip(0, 1.5), event=x < 1.5, entry=entry),
        "Rounded to 0.05 means": lambda: _rounded(x, 0.05),
        "Rounded to 0.5 means": lambda: _rounded(x, 0.5),
        "Six common inspections": lambda: visited(np.array([0.1, 0.25, 0.5, 1, 1.5, 2.5]), x),
        "Six visits of one's own": lambda: visited(rng.uniform(0.1, 0.6, (n, 6)).cumsum(axis=1), x),
        "Cutoff at 1.5": lambda: Observations.of(-np.log1p(entry * np.expm1(-1.5)), cutoff=1.5),
    }[kind]()


def is_inside(lives: Observations) -> bool:
    return not quantile_band(Estimates(lives), 0.05).outside.any()


def coverage(kind: str, n: int, count: int) -> float:
    rng = stream(0, "bands", kind, n)
    return float(np.mean([is_inside(observed(kind, rng, n)) for _ in range(count)]))


def rejected_inside(count: int) -> tuple[int, int]:
    """At n = 50, over Allison et al.'s alternatives: the samples rejected, and those of them wholly inside."""
    rng = stream(0, "bands", "alternatives")
    names = [name for name in PRESETS["allison"].alternatives if name != "exponential"]
    samples = [x for name in names for x in built_in(name).sample(rng, (count, 50))]
    inside = [is_inside(Observations.of(x)) for x in samples if gof_test(x, resolution=None).reject]
    return len(inside), sum(inside)


OTHER_KINDS = (
    "A third censored at random",
    "Stopped at half the mean",
    "Late entry, followed for 1.5",
    "Rounded to 0.05 means",
    "Rounded to 0.5 means",
    "Six common inspections",
    "Six visits of one's own",
    "Cutoff at 1.5",
)


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    cases = [("Exact", n, 10_000) for n in (5, 20, 50, 200, 1000)]
    for kind, n, count in [*cases, *((kind, n, 1000) for kind in OTHER_KINDS for n in (50, 200))]:
        share = piece(f"bands {kind} {n}", coverage, kind, n, count)
        rows.append([kind, f"{n:,}", f"{count:,}", points(share)])
        missed += [f"{kind}, n = {n}: {share}"] * (kind == "Exact" and not 0.94 <= share <= 0.96)
    rejected, inside = piece("bands rejected", rejected_inside, 200)
    missed += [f"{inside} of {rejected} rejected samples lie inside"] * (inside > 0.2 * rejected)
    table = markdown(["Data", "n", "Samples", "Wholly inside, %"], rows)
    return f"{table}\n\nOf {rejected:,} rejected samples, {points(inside / rejected)}% lie wholly inside.", missed
