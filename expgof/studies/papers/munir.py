"""Munir (2025): response surfaces for Zhang's three tests, their true sizes, the examples, and small samples."""

from functools import partial

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.notes import Note
from expgof.core.progress import report
from expgof.core.seeds import stream
from expgof.null.munir import LARGEST, LEVELS, SMALLEST, SURFACE_FROM, TESTS, munir_critical_value
from expgof.null.surfaces import quantiles_with_errors, weighted_median_fit
from expgof.statistics import Batch, Fixed
from expgof.studies.papers.cells import Cell, Print, Recomputed, proportion
from expgof.studies.papers.examples import WorkedExample, lifetimes, worked
from expgof.studies.papers.item import Item, Printed
from expgof.studies.papers.quantiles import critical_values, null_seconds, null_values
from expgof.studies.papers.steps import Run, run_steps

REPLICATIONS = 20_000

_SYMBOLS = {"zk": "Z_K", "za": "Z_A", "zc": "Z_C"}
_DATA = {"Y_1": "aircon_7913", "Y_2": "ball_bearings", "Y_3": "blood_cancer"}
_SURFACE_LEVELS = (0.1, 0.2, 0.05, 0.01, 0.02, 0.005, 0.025, 0.001)
_SMALL_LEVELS = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.025, 0.001)
"""Each in the order of his columns."""
_CHECKED_SIZES = (20, 25, 50, 75, 100, 150, 200, *range(350, 1551, 100), 1700, 1850, 2000)
_SMALL_SIZES = range(SMALLEST, SURFACE_FROM)

_SIZES_APART = 0.04
"""He simulates all 4,496 sizes, which is 2 × 10¹¹ values a table. Sizes 4% apart take a ninetieth of that. Closer ones
would narrow the standard errors, at a cost in proportion."""
_NOISY_REFITS = 50
"""For the standard errors, which are then good to 10%."""


def surface_design() -> tuple[list[int], FloatArray]:
    """Runs of neighbouring sizes that cover his range: the middle of each, and how many sizes it stands for."""
    edges = [SMALLEST]
    while edges[-1] <= LARGEST:
        edges.append(min(edges[-1] + 1 + 2 * int(edges[-1] * _SIZES_APART / 2), LARGEST + 1))
    widths = np.diff(edges)
    return (edges[:-1] + widths // 2).tolist(), floats(widths)


def _surface_points(test: str, n: int, count: int, seed: int) -> FloatArray:
    return floats(quantiles_with_errors(null_values(test, n, count, seed, "surface"), 1 - floats(_SURFACE_LEVELS)))


def _surface_cells(test: str, run: Run) -> list[Cell]:
    """Weighted by the runs' lengths, the sum of absolute residuals estimates his sum over every size. Our standard
    errors come from refits with the quantiles' own errors added, and his are printed."""
    sizes, weights = surface_design()
    costs = {(test, n, run.n_resamples, run.seed): float(n) for n in sizes[::-1]}
    points = floats(list(run_steps(_surface_points, costs, run.between(0, 0.9)).values())[::-1])
    fits = {}
    for i, alpha in enumerate(_SURFACE_LEVELS):
        quantiles, errors = points[:, :, i].T
        noise = stream(run.seed, "papers", "refits", alpha).standard_normal((_NOISY_REFITS, len(sizes))) * errors
        fitted = weighted_median_fit(floats(sizes), weights, np.vstack([quantiles, quantiles + noise]))
        fits[alpha] = fitted[0], fitted[1:].std(axis=0, ddof=1)
        report(run.progress, 0.9 + 0.1 * (i + 1) / len(_SURFACE_LEVELS))
    cells = []
    for k in range(5):
        printed = Printed("munir_surfaces", f"g{k}", "test", "alpha")
        printed_error = Printed("munir_surface_errors", f"g{k}", "test", "alpha")
        for alpha, (coefficients, errors) in fits.items():
            found = Recomputed.normal(coefficients[k], errors[k], errors[k] ** 2 + printed_error(test, alpha) ** 2)
            cause = Note("too_few_beyond_quantile", count=run.n_resamples) if alpha * run.n_resamples < 20 else None
            place, about = ((f"γ_{k}",), _quantile(alpha)), {"test": test, "alpha": alpha}
            cells.append(Cell(*place, round(printed(test, alpha), 3), found, Print(3), about, cause=cause))
    return cells


def _quantile(alpha: float) -> str:
    return f"{1 - alpha:.3f}".removesuffix("0")


def _rejected(test: str, n: int, bounds: tuple[float, ...], count: int, seed: int) -> FloatArray:
    return floats(np.mean(null_values(test, n, count, seed, "size")[:, None] > bounds, axis=0))


def _size_cells(test: str, run: Run) -> list[Cell]:
    printed, style, count = Printed("munir_sizes", "size", "test", "n", "alpha"), Print(5), run.n_resamples
    costs = {
        (test, n, tuple(munir_critical_value(test, n, alpha) for alpha in LEVELS), count, run.seed): float(n)
        for n in _CHECKED_SIZES
    }
    cells = []
    for n, sizes in zip(_CHECKED_SIZES, run_steps(_rejected, costs, run).values(), strict=True):
        for alpha, size in zip(LEVELS, sizes.tolist(), strict=True):
            found = proportion(size, count, his := printed(test, n, alpha), REPLICATIONS, style)
            cells.append(Cell((str(n),), f"{alpha:g}", his, found, style, {"test": test, "n": n, "alpha": alpha}))
    return cells


def _zhang_cells(run: Run) -> list[Cell]:
    printed, cells = Printed("example_critical_values", "critical_value", "dataset", "test"), []
    for label, dataset in _DATA.items():
        sample = Batch.of(lifetimes(dataset))
        for test, symbol in _SYMBOLS.items():
            value = float(Fixed(test)(sample)[0])
            cells.append(WorkedExample(dataset, test).statistic_cell((label,), symbol, value, Print(3)))
        for test, symbol in _SYMBOLS.items():
            found = Recomputed.exact(munir_critical_value(test, sample.n, 0.05))
            about = {"test": test, "dataset": dataset, "n": sample.n, "alpha": 0.05}
            cells.append(Cell((label,), f"CV {symbol}", printed(dataset, test), found, Print(3), about))
    return cells


def _classical_cells(run: Run) -> list[Cell]:
    tests = {"K_o": "kochar", "G": "gnedenko", "H_a": "harris"}
    found = worked([WorkedExample(dataset, test) for dataset in _DATA.values() for test in tests.values()], run)
    cells, counts = [], (run.n_resamples, REPLICATIONS)
    for label, dataset in _DATA.items():
        examples = {symbol: WorkedExample(dataset, test) for symbol, test in tests.items()}
        for symbol, e in examples.items():
            cause = Note("munir_rounded_twice") if (label, symbol) == ("Y_2", "H_a") else None
            cells.append(e.statistic_cell((label,), symbol, found[e][0], Print(3), cause))
        for i, e in enumerate(examples.values(), 1):
            cells.append(e.pvalue_cell((label,), f"p-value_{i}", found[e][1], counts, Print(3)))
    return cells


def _small_sample_cells(test: str, run: Run) -> list[Cell]:
    printed = Printed("munir_small_samples", "critical_value", "test", "n", "alpha")
    return [
        Cell(
            (str(n),),
            _quantile(alpha),
            printed(test, n, alpha),
            found,
            Print(4),
            {"test": test, "n": n, "alpha": alpha},
        )
        for (n, alpha), found in critical_values(test, _SMALL_SIZES, _SMALL_LEVELS, REPLICATIONS, run).items()
    ]


def items() -> list[Item]:
    item, sizes = partial(Item, replications=REPLICATIONS), surface_design()[0]
    refits = len(_SURFACE_LEVELS) * _NOISY_REFITS * 0.003
    surfaces = [
        item(
            name=f"table{number}",
            subject=Note("munir_surface_table", symbol=_SYMBOLS[test]),
            row_headings=("Coefficient",),
            cells=partial(_surface_cells, test),
            seconds=partial(lambda test, count: refits + null_seconds(test, sizes, count), test),
            quick=2_000,
            notes=(Note("munir_sizes_thinned", sizes=len(sizes), apart=_SIZES_APART),),
        )
        for number, test in enumerate(TESTS, 1)
    ]
    true_sizes = [
        item(
            name=f"table{number}",
            subject=Note("munir_size_table", symbol=_SYMBOLS[test]),
            row_headings=("T",),
            cells=partial(_size_cells, test),
            seconds=partial(null_seconds, test, _CHECKED_SIZES),
            quick=4_000,
            notes=(Note("munir_surfaces_used"),),
        )
        for number, test in enumerate(TESTS, 4)
    ]
    example = partial(item, row_headings=("Dataset",), quick=REPLICATIONS)
    examples = [
        example(
            name="table8",
            subject=Note("munir_zhang_examples"),
            cells=_zhang_cells,
            seconds=lambda count: 0.05,
            notes=(Note("munir_data"), Note("munir_surfaces_used")),
        ),
        example(
            name="table9",
            subject=Note("munir_classical_examples"),
            cells=_classical_cells,
            seconds=partial(null_seconds, "kochar", [27, 23, 40] * 3),
            notes=(Note("munir_data"), Note("upper_tail_printed", tests=["K_o", "G", "H_a"])),
        ),
    ]
    small_samples = [
        item(
            name=f"table{number}",
            subject=Note("munir_small_table", symbol=_SYMBOLS[test]),
            row_headings=("T",),
            cells=partial(_small_sample_cells, test),
            seconds=partial(null_seconds, test, _SMALL_SIZES),
            quick=REPLICATIONS,
        )
        for number, test in enumerate(TESTS, 10)
    ]
    return [*surfaces, *true_sizes, *examples, *small_samples]
