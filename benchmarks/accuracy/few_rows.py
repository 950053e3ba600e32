"""How often stray rows are named, and how often a sample that has none is blamed on rows."""

from typing import Any

import numpy as np
from scipy import stats

from benchmarks.accuracy.pieces import piece
from benchmarks.audit.claims.shapes import NAMED, stray_claims
from benchmarks.audit.laws import Law, draw_law
from benchmarks.audit.recordings import record_lives
from benchmarks.tables import markdown, points
from expgof import DataError, analyze, gof_test
from expgof.core.seeds import stream

LAWS: dict[str, Any] = {
    "Weibull 0.5": stats.weibull_min(0.5),
    "Weibull 0.7": stats.weibull_min(0.7),
    "Gamma 0.4": stats.gamma(0.4),
    "Gamma 0.7": stats.gamma(0.7),
}
WAYS = {"Exact": [], "Drop-outs": ["Drop-outs"], "Rounded": ["Rounded"]}


def named(way: str, n: int, count: int) -> float:
    """Of the samples in which strays carry a rejection."""
    rng, found = stream(0, "few rows", way, n), []
    for _ in range(count):
        record = record_lives(draw_law(rng, 1), n, WAYS[way], rng)
        found += [true for sort, true in stray_claims(record, rng) if sort == NAMED]
    return float(np.mean(found))


def mild_named(count: int) -> float:
    """Of the samples of 80 in which two values near a thousandth of the mean carry a rejection."""
    rng, found = stream(0, "few rows", "mild"), []
    for _ in range(count):
        rest = rng.exponential(size=78)
        values = np.r_[rest, rng.uniform(5e-4, 15e-4, 2)]
        if gof_test(values).reject and not gof_test(rest).reject:
            found.append(bool({79, 80} & set(analyze(values, []).departure.few_rows)))
    return float(np.mean(found))


def blamed(name: str, way: str, n: int, count: int) -> list[float]:
    """Of all the samples, and of those rejected."""
    rng, law, rows = stream(0, "few rows", name, way, n), Law.of(name, lambda t: -LAWS[name].logsf(t), 10), []
    for _ in range(count):
        record = record_lives(law, n, WAYS[way], rng)
        try:
            analysis = analyze(record.values, [], n_resamples=999, **record.options)
        except DataError:
            continue
        rows.append([bool(analysis.departure.few_rows), analysis.verdict.reject])
    blame, rejected = np.mean(rows, axis=0)
    return [float(blame), float(blame / rejected)]


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for way, n in [("Exact", 15), *((way, 30) for way in WAYS), ("Exact", 80)]:
        found = piece(f"few rows {way} {n}", named, way, n, 150)
        clean = [piece(f"few rows {law} {way} {n}", blamed, law, way, n, 200) for law in LAWS]
        rows.append([way, str(n), points(found, 0), *(f"{points(a, 0)} ({points(b, 0)})" for a, b in clean)])
        missed += [f"{way}, n = {n}: named {found:.2f}"] * (found < 0.8)
        missed += [f"{way}, n = {n}: blamed {share:.2f}" for share, _ in clean if share > 0.2]
    mild = piece("few rows mild", mild_named, 1500)
    missed += [f"Mild strays: named {mild:.2f}"] * (mild < 0.8)
    table = markdown(["Data", "n", "Strays named", *(f"{law} blamed (of rejections)" for law in LAWS)], rows)
    return f"{table}\n\nMild strays named: {points(mild, 0)}%", missed
