"""The true size of the tables' critical values, at sample sizes that the generator did not simulate."""

from typing import Any

import pandas as pd

from benchmarks.accuracy.pieces import piece
from benchmarks.accuracy.skeletons import skeleton_sizes
from benchmarks.tables import markdown, points
from expgof.core.datasets import published
from expgof.null.generator import PLAN, largest_size, tabled_tests
from expgof.statistics import COMBINED, parse_spec
from expgof.studies.true_size import true_sizes

# Every size to 50 is on the grid, so those three are checked on fresh samples only.
SMALL = {10: 200_000, 25: 200_000, 35: 200_000, 61: 150_000, 133: 100_000, 777: 100_000, 3_700: 80_000}
SKELETONS = 160_000
LARGE = {14_000: 8_000, 70_000: 4_000, 450_000: 2_000, 1_400_000: 1_500, 2_000_000: 1_000}
"""How many of the skeletons are filled in."""


def _measure(n: int, count: int) -> list[dict[Any, Any]]:
    assert n <= 50 or n not in PLAN
    tests = [test for test in tabled_tests() if n <= largest_size(test)]
    return true_sizes(tests, [n], [0.05, 0.01], n_resamples=count, seed=1).to_dict("records")


def _study(plan: dict[int, int], allowed: dict[float, float]) -> tuple[pd.DataFrame, str, list[str]]:
    table = pd.DataFrame([row for n, count in plan.items() for row in piece(f"tables {n}", _measure, n, count)])
    own = table[table.source == "expgof"]
    discrete = own.test.map(lambda test: test != COMBINED and parse_spec(test).entry.discrete)
    error = (own["size"] - own.alpha).where(~discrete | (own["size"] > own.alpha), 0)
    over = own[error.abs() > own.alpha.map(allowed) + 1e-12]
    rows = []
    for n, count in plan.items():
        row: list[object] = [f"{n:,}", f"{count:,}", own[own.n == n].test.nunique()]
        for alpha in allowed:
            sizes = own["size"][(own.n == n) & (own.alpha == alpha) & (error != 0)]
            noise = (alpha * (1 - alpha) / count) ** 0.5
            row += [f"{points(sizes.min(), 2)} to {points(sizes.max(), 2)}", points(noise, 2)]
        rows.append(row)
    header = ["T", "Fresh samples", "Tests", "Size at 5%", "Standard error", "Size at 1%", "Standard error"]
    missed = [f"{r['test']} at T = {r['n']}, level {r['alpha']}: {r['size']:.4f}" for r in over.to_dict("records")]
    return table, markdown(header, rows), missed


def study() -> tuple[str, list[str]]:
    table, text, missed = _study(SMALL, {0.05: 0.003, 0.01: 0.0015})
    sizes = table[table.alpha == 0.05].set_index(["test", "n", "source"])["size"].to_dict()
    reported = published("munir_sizes").query("alpha == 0.05").set_index(["test", "n"])["size"].to_dict()

    def cell(test: str, n: int) -> str:
        his = f" ({points(reported[test, n])})" if (test, n) in reported else ""
        return f"{points(sizes[test, n, 'expgof'])} / {points(sizes[test, n, 'Munir'])}{his}"

    rows = [[f"{n:,}", *(cell(test, n) for test in ("zk", "za", "zc"))] for n in SMALL]
    return f"{text}\n\n{markdown(['T', '`zk`', '`za`', '`zc`'], rows)}", missed


def large_study() -> tuple[str, list[str]]:
    allowed, rows, missed = {0.05: 0.007, 0.01: 0.003}, [], []
    for n, filled in LARGE.items():
        tests = [test for test in tabled_tests() if n <= largest_size(test)]
        table = pd.DataFrame(piece(f"large tables {n}", skeleton_sizes, tests, n, list(allowed), SKELETONS, filled, 2))
        row: list[object] = [f"{n:,}", f"{filled:,}", len(tests)]
        for alpha, slack in allowed.items():
            cells = table[table.alpha == alpha]
            row += [
                f"{points(cells['size'].min(), 2)} to {points(cells['size'].max(), 2)}",
                f"{points(cells.std_error.min(), 2)} to {points(cells.std_error.max(), 2)}",
            ]
            over = cells[(cells["size"] - alpha).abs() > slack].to_dict("records")
            missed += [f"{cell['test']} at T = {n}, level {alpha}: {cell['size']:.4f}" for cell in over]
        rows.append(row)
    header = ["T", "Filled in", "Tests", "Size at 5%", "Standard error", "Size at 1%", "Standard error"]
    return markdown(header, rows), missed
