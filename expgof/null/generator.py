"""Builds the null tables: simulate each size, then write each test. A finished size is never redone."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from expgof.core.arrays import FloatArray
from expgof.core.errors import unknown_name
from expgof.core.parallel import run_tasks
from expgof.core.progress import Progress, report
from expgof.core.seeds import stream
from expgof.null.exact import EXACT
from expgof.null.laws import null_fisher
from expgof.null.simulation import Plain, run
from expgof.null.table_format import SCORES, NullTable, file_name, fingerprint, read_table, write_table
from expgof.statistics import CATALOGUE, COMBINED, parse_spec
from expgof.statistics.specs import COMBINED_PARTS, DEFAULT_TESTS

SEED = 2025

# Odd and even sizes, and sizes on either side of a square, so that the jumps of windows and cuts can be fitted.
_MIDDLE = (57, 66, 73, 90, 103, 124, 147, 172, 200, 241, 306, 355, 440, 553, 650, 813, 1000, 1261, 1560, 2071, 2650)
PLAN: Mapping[int, int] = {
    **dict.fromkeys(range(5, 51), 100_000),
    **dict.fromkeys((*_MIDDLE, 3307, 4160, 4901, 5000), 40_000),
    9_000: 30_000,
    20_000: 25_000,
    50_000: 15_000,
    120_000: 10_000,
    300_000: 6_000,
    800_000: 4_000,
    2_000_000: 3_000,
}
"""Replications at each sample size. They trade the hour that a build takes for the error of a test's size: at the 5%
level, 100,000 leave a standard error of 0.07 points. Larger sizes make do with fewer, since smoothing pools them."""

_LARGE = {COMBINED, *COMBINED_PARTS, *DEFAULT_TESTS, "zk", "za", "zc"}


def tabled_tests() -> list[str]:
    return [spec for spec in dict.fromkeys([COMBINED, *COMBINED_PARTS, *CATALOGUE]) if spec not in EXACT]


def largest_size(spec: str) -> int:
    """The tests that run by default go farthest. Those on all pairs of values would take too long past 200."""
    return 2_000_000 if spec in _LARGE else 200 if parse_spec(spec).entry.pairwise else 5_000


def _quantiles(spec: str, columns: list[FloatArray]) -> FloatArray:
    if spec == COMBINED:
        return np.quantile(null_fisher(columns), ndtr(SCORES))
    if parse_spec(spec).entry.discrete:  # its quantiles must be values that it takes
        return np.quantile(columns[0], ndtr(SCORES), method="inverted_cdf")
    return np.quantile(columns[0], ndtr(SCORES), method="median_unbiased")


def _piece(work: Path, n: int, count: int, seed: int) -> Path:
    return work / f"n{n}-replications{count}-seed{seed}"


def _simulate_size(specs: Sequence[str], n: int, count: int, seed: int, work: Path) -> None:
    parts = list(dict.fromkeys(part for spec in specs for part in parse_spec(spec).parts(n)))
    values = dict(zip(parts, run(parts, Plain(n), count, stream(seed, "table", n)), strict=True))
    for spec in specs:
        quantiles = _quantiles(spec, [values[part] for part in parse_spec(spec).parts(n)])
        table = NullTable(spec, seed, np.array([n]), np.array([count]), quantiles[None], fingerprint(spec))
        write_table(table, _piece(work, n, count, seed))


def _is_done(spec: str, folder: Path, current: list[float]) -> bool:
    if not (folder / file_name(spec)).exists():
        return False
    return bool(np.allclose(read_table(spec, folder).fingerprint, current, rtol=1e-6, atol=0))


def build_tables(
    output: Path,
    work: Path,
    tests: Sequence[str] | None = None,
    *,
    plan: Mapping[int, int] = PLAN,
    seed: int = SEED,
    executor: Executor | None = None,
    progress: Progress = None,
) -> list[str]:
    """Write the tests' tables to ``output``, keeping finished sizes in ``work``.

    The samples depend on the seed and the size alone, so a test rebuilt by itself gets the same table.
    """
    specs = [test.lower() for test in tests] if tests else tabled_tests()
    for spec in specs:
        if spec not in tabled_tests():
            raise unknown_name("table", spec, tabled_tests(), "Tests with an exact law need none.")
    fingerprints = {spec: fingerprint(spec) for spec in specs}
    tasks = {}
    for n, count in plan.items():
        folder = _piece(work, n, count, seed)
        covered = [spec for spec in specs if n <= largest_size(spec)]
        if due := [spec for spec in covered if not _is_done(spec, folder, fingerprints[spec])]:
            tasks[n] = (due, n, count, seed, work)
    done = 0
    for n, _ in run_tasks(_simulate_size, tasks, executor):
        done += n * plan[n]
        report(progress, done / sum(size * plan[size] for size in tasks))
    for spec in specs:
        sizes = sorted(n for n in plan if n <= largest_size(spec))
        rows = np.vstack([read_table(spec, _piece(work, n, plan[n], seed)).quantiles for n in sizes])
        replications = np.array([plan[n] for n in sizes])
        write_table(NullTable(spec, seed, np.array(sizes), replications, rows, fingerprints[spec]), output)
    return specs
