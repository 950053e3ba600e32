"""How much the constants that were set by judgement matter, in the diagnostics, the groups and the null laws.

Each is halved and doubled in turn, and every variant sees the same samples. None of these studies has a target.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from types import ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.special import ndtr

from benchmarks.accuracy import groups
from benchmarks.accuracy.departures import KINDS, RECORDINGS, TRUTHS
from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.diagnostics import bands, direction, hazard_shapes, local_levels, smooth_hazards
from expgof.inference.diagnostics.departure import measure_departure
from expgof.inference.diagnostics.smooth_hazards import SmoothFamily
from expgof.inference.groups import comparison, differences, interval_log_rank
from expgof.models import interval_grid, life_table
from expgof.models.estimates import Estimates
from expgof.models.nonparametric import survival_curve
from expgof.null import laws, smoothing, tables
from expgof.null.generator import largest_size, tabled_tests
from expgof.null.simulation import Plain, simulate
from expgof.null.table_format import SCORES, read_table
from expgof.observations.lifetimes import Observations
from expgof.statistics import VERDICT, Batch

Variants = dict[str, AbstractContextManager[Any]]
AS_SHIPPED: Variants = {"As shipped": nullcontext()}


def halved_and_doubled(module: ModuleType, *names: str) -> Variants:
    variants: Variants = {}
    for name in names:
        value = getattr(module, name)
        for other in (value // 2 if isinstance(value, int) else value / 2, 2 * value):
            variants[f"`{name}` {value:g} → {other:g}"] = patch.object(module, name, other)
    return variants


def _under_each(study: str, variants: Variants, measure: Callable[[], list[str]]) -> Iterator[list[str]]:
    for name, variant in (AS_SHIPPED | variants).items():
        with variant:
            smooth_hazards.members.cache_clear()
            local_levels._null.cache_clear()
            yield [name, *piece(f"constants {study} {name}", measure)]
    smooth_hazards.members.cache_clear()
    local_levels._null.cache_clear()


def _penalties(rule: Callable[[SmoothFamily], float]) -> AbstractContextManager[Any]:
    families = tuple(family._replace(penalty=rule(family)) for family in smooth_hazards.FAMILIES)
    return patch.object(smooth_hazards, "FAMILIES", families)


def _naming(recording: str, n: int, count: int) -> Callable[[], list[str]]:
    """The share named rightly, by kind and over the kinds; and of Weibulls and gammas given a more elaborate name."""
    samples = {}
    for kind, families in TRUTHS.items():
        for family, draw in families.items():
            rng, many = stream(0, "constants", family, recording, n), 10 * count if kind == "neither" else count
            samples[kind, family] = [Estimates(RECORDINGS[recording](rng, draw(rng, n))) for _ in range(many)]

    def measure() -> list[str]:
        names = {key: np.array([measure_departure(one, 0.05).direction for one in own]) for key, own in samples.items()}
        right = [np.mean([names[kind, family] == kind for family in TRUTHS[kind]]) for kind in KINDS]
        plain = [given for (_, family), given in names.items() if family.startswith(("Weibull", "Gamma"))]
        return [points(float(share)) for share in (*right, np.mean(right), np.isin(plain, KINDS[3:]).mean())]

    return measure


def departures_study() -> tuple[str, list[str]]:
    penalties: Variants = {
        "Smooth penalties: 1 a parameter": _penalties(lambda family: family.parameters),
        "Smooth penalties: all 1.5": _penalties(lambda _: 1.5),
        "Smooth penalties halved": _penalties(lambda family: family.penalty / 2),
        "Smooth penalties doubled": _penalties(lambda family: family.penalty * 2),
    }
    others = halved_and_doubled(
        hazard_shapes, "_MONOTONE_STEPS", "_TURNING_STEPS", "_DEAD_TIME", "_PILE", "_TURN_MUST_GAIN"
    ) | halved_and_doubled(direction, "_CELLS", "_FEWEST_MISSING")
    heads, texts = [*(f"`{kind}`" for kind in KINDS), "Mean", "Weibull or gamma misnamed"], []
    for recording, n, count, variants in (
        ("Exact", 100, 40, penalties | others),
        ("Exact", 400, 40, penalties),
        ("Own visits", 200, 10, halved_and_doubled(life_table, "_NARROWEST")),
    ):
        rows = _under_each(f"departures {recording} {n}", variants, _naming(recording, n, count))
        texts.append(markdown([f"{recording}, n = {n}", *heads], list(rows)))
    return "\n\n".join(texts), []


def survival_curve_study() -> tuple[str, list[str]]:
    """The largest error of Turnbull's estimate, averaged over samples of 2,000 units with visits of their own."""

    def measure() -> list[str]:
        rng, ages = stream(0, "constants", "curve"), np.linspace(0.05, 3, 60)
        curves = [survival_curve(RECORDINGS["Own visits"](rng, rng.exponential(size=2000))) for _ in range(30)]
        return [points(np.mean([np.abs(curve.at(ages) - np.exp(-ages)).max() for curve in curves]), 2)]

    rows = _under_each("curve", halved_and_doubled(interval_grid, "_MOST_AGES"), measure)
    return markdown(["Variant", "Largest error, points"], list(rows)), []


def bands_study() -> tuple[str, list[str]]:
    def measure() -> list[str]:
        rng = stream(0, "constants", "bands")
        samples = [Estimates(Observations.of(x)) for x in rng.exponential(size=(1000, 300))]
        outside = np.array([bands.quantile_band(one, 0.05).outside for one in samples])
        hazards = [bands.hazard_band(one, 0.05)[1] for one in samples]
        held = np.mean([(low < 1).all() and (high > 1).all() for low, high in hazards])
        width = np.median([np.median(high / low) for low, high in hazards])
        return [points(1 - outside.any(axis=1).mean()), points(float(held)), f"{width:.2f}"]

    variants = halved_and_doubled(local_levels, "_KNOTS") | halved_and_doubled(bands, "_CELLS_PER_CUBE_ROOT")
    heads = ["n = 300", "Inside the Q-Q band", "Hazard band holds the rate", "Its upper over its lower bound"]
    return markdown(heads, list(_under_each("bands", variants, measure))), []


def groups_study() -> tuple[str, list[str]]:
    def crossing() -> list[str]:
        equal = groups.shares("Exact", 25, [1] * 3, [1] * 3, 1000)
        return [points(equal[1]), points(groups.shares("Exact", 25, [0.7, 1.6], [1, 1], 300)[1])]

    def knots() -> list[str]:
        way = "A schedule for each group"
        return [points(groups.shares(way, 25, [2] * 3, [1] * 3, 600)[0])]

    def by_chi_square(size: int) -> list[str]:
        with patch.object(comparison, "_PLENTY", 0):
            return [points(groups.shares("Exact", size, [1] * 3, [1] * 3, 4000)[0])]

    shares = _under_each("crossing", halved_and_doubled(differences, "_CROSSING_SHARE"), crossing)
    sizes = _under_each("knots", halved_and_doubled(interval_log_rank, "_KNOTS_PER_CUBE_ROOT"), knots)
    # Each of three equal groups has a least variance near 2/3 of its failures.
    errors = [
        [2 * size // 3, *piece(f"constants chi-square {size}", by_chi_square, size)] for size in (30, 75, 150, 300)
    ]
    texts = (
        markdown(["Groups of 25", "Equal groups differ", "Crossing hazards differ"], list(shares)),
        markdown(["Groups of 25, each with its own schedule", "Size"], list(sizes)),
        markdown(["Least variance of a group's score", "Size by the chi-square law"], errors),
    )
    return "\n\n".join(texts), []


def _smoothed_rows() -> dict[tuple[str, int], FloatArray]:
    pairs = [(spec, n) for spec in tabled_tests() for n in (61, 133, 777, 3700) if n <= largest_size(spec)]
    return {(spec, n): smoothing.smoothed(read_table(spec, tables.FOLDER), n)[0] for spec, n in pairs}


def _verdict_powers() -> list[str]:
    """At n = 50: the mean over some usual alternatives, and with one value of ten means added to an exponential."""
    rng, parts = stream(0, "constants", "tails"), VERDICT.parts(50)
    null = simulate(parts, Plain(50), 40_000, 0)
    critical, each = np.quantile(laws.null_fisher(null), 0.95), [laws.Simulated(values) for values in null]

    def power(samples: FloatArray) -> float:
        batch = Batch.of(samples)
        return float(np.mean(laws.fisher(each, [part(batch) for part in parts]) > critical))

    size = (10_000, 50)
    usual = (rng.weibull(1.3, size), rng.gamma(0.7, size=size), rng.lognormal(0, 1, size), rng.uniform(size=size))
    stray = np.c_[rng.exponential(size=(10_000, 49)), np.full(10_000, 10)]
    return [points(sum(map(power, usual)) / len(usual)), points(power(stray))]


def tables_study() -> tuple[str, list[str]]:
    shipped, degree = _smoothed_rows(), smoothing._degree

    def change_of_size() -> list[str]:
        """Of each variant's upper 5% point, under the shipped law, over every table at four sizes."""
        upper = int(np.argmin(np.abs(ndtr(-SCORES) - 0.05)))
        scores = floats([np.interp(row[upper], shipped[key], SCORES) for key, row in _smoothed_rows().items()])
        changes = np.abs(ndtr(-scores) - 0.05)
        return [points(float(np.median(changes)), 3), points(changes.max(), 3)]

    variants: Variants = {
        "`_SMOOTH_FROM` 30 → 15": patch.object(smoothing, "_SMOOTH_FROM", 15),
        "`_SMOOTH_FROM` 30 → 45": patch.object(smoothing, "_SMOOTH_FROM", 45),
        "One degree less": patch.object(smoothing, "_degree", lambda *sizes: degree(*sizes) - 1),
        "One degree more": patch.object(smoothing, "_degree", lambda *sizes: degree(*sizes) + 1),
        **halved_and_doubled(smoothing, "_CENTRAL_SCORES"),
    }
    sizes = list(_under_each("smoothing", variants, change_of_size))
    powers = list(_under_each("tails", halved_and_doubled(laws, "_NEAR", "_FAR"), _verdict_powers))
    texts = (
        markdown(["Smoothing", "Median change of a 5% size, points", "Largest"], sizes),
        markdown(["The verdict's power", "Usual alternatives", "One stray value"], powers),
    )
    return "\n\n".join(texts), []
