"""Khalili, Habibirad and Yousefzadeh (2019): critical values, powers and examples, on residual lives."""

from dataclasses import replace
from functools import partial

from expgof.core.notes import Note
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers.cells import Cell, Print
from expgof.studies.papers.examples import WorkedExample, lifetimes, worked
from expgof.studies.papers.item import Item, Printed
from expgof.studies.papers.powers import PowerDesign, PrintedPowers, about
from expgof.studies.papers.quantiles import critical_values, null_seconds
from expgof.studies.papers.steps import Run

REPLICATIONS = 10_000

_SIZES, _LEVELS = (*range(5, 21), *range(25, 51, 5)), (0.1, 0.05)
_THRESHOLDS = {0.25: 0.2877, 0.5: 0.6931, 0.75: 1.3863}
"""From F(t) to t, that quantile of the standard exponential."""
_TESTS = {
    "LW_V": "lw_vasicek",
    "LW_C": "lw_correa",
    "KL": "kullback_leibler",
    "AD": "ad",
    "CM": "cvm",
    "KS": "ks",
    "Z_A": "za",
    "Z_C": "zc",
    "Z_K": "zk",
}
_ALTERNATIVES = {
    "G(3)": "gamma:3",
    "W(3)": "weibull:3",
    "GE(3)": "gen_exponential:3",
    "G(.5)": "gamma:0.5",
    "W(.5)": "weibull:0.5",
    "GE(.5)": "gen_exponential:0.5",
    # The paper does not define these three. Their laws were inferred from its cells.
    "LN(.5)": "scaled_lognormal:0.5,1",
    "LL(.5)": "scaled_log_laplace:0.5,0.7071",
    "GL(.5)": "shifted_gen_logistic:0.5,1",
}
DESIGN = PowerDesign(
    f"{PAPERS['khalili']}, residual life",
    "khalili-2019",
    tuple(_TESTS.values()),
    tuple(_ALTERNATIVES.values()),
    (10, 20),
    (0.05, 0.1),
    tuple(_THRESHOLDS.values()),
)
_POWERS = PrintedPowers(REPLICATIONS, REPLICATIONS, Print(4))


def _critical_cells(test: str, run: Run) -> list[Cell]:
    """An exponential's residual life is exponential, so the three F(t) are three simulations of one law."""
    printed = Printed("khalili_critical_values", "critical_value", "test", "n", "alpha", "share")
    found = {
        share: critical_values(test, _SIZES, _LEVELS, REPLICATIONS, run.between(i / 3, (i + 1) / 3), f"F(t) = {share}")
        for i, share in enumerate(_THRESHOLDS)
    }
    return [
        Cell(
            (str(n),),
            f"α = {alpha:g}, F(t) = {share:g}",
            printed(test, n, alpha, share),
            found[share][n, alpha],
            Print(4),
            {"test": test, "n": n, "alpha": alpha, "threshold": threshold},
        )
        for n in _SIZES
        for alpha in _LEVELS
        for share, threshold in _THRESHOLDS.items()
    ]


def _power_cells(design: PowerDesign, run: Run) -> list[Cell]:
    cases = design.cases(run)
    return [
        Cell(
            (str(n), symbol),
            label,
            case["published"],
            _POWERS.recomputed(case, run.n_resamples),
            _POWERS.style,
            about(case),
            cause=Note("khalili_logistic_near") if label == "GL(.5)" else None,
        )
        for n in design.sizes
        for symbol, test in _TESTS.items()
        for label, alternative in _ALTERNATIVES.items()
        for case in [cases[test, alternative, n]]
    ]


def _example_cells(dataset: str, thresholds: tuple[float, ...], run: Run) -> list[Cell]:
    test, counts = "lw_vasicek", (run.n_resamples, REPLICATIONS)
    printed = Printed("example_critical_values", "critical_value", "dataset", "threshold", "alpha")
    sizes = [int((lifetimes(dataset) > threshold).sum()) for threshold in thresholds]
    found = worked([WorkedExample(dataset, test, threshold) for threshold in thresholds], run.between(0, 0.5))
    critical, cells = critical_values(test, sizes, _LEVELS, REPLICATIONS, run.between(0.5, 1)), []
    for share, n, (example, (statistic, pvalue)) in zip(_THRESHOLDS, sizes, found.items(), strict=True):
        cause = Note("khalili_zero_pvalue") if example.printed("published_p") == 0 else None
        for alpha in _LEVELS:
            row, bound = (f"{share:.2f}", f"{alpha:g}"), printed(dataset, example.threshold, alpha)
            cells += [
                example.pvalue_cell(row, "p-value", pvalue, counts, Print(4), cause),
                example.statistic_cell(row, "LW_V", statistic, Print(4, cut=True)),
                Cell(
                    row, "Critical value", bound, critical[n, alpha], Print(4), example.about | {"n": n, "alpha": alpha}
                ),
            ]
    return cells


def items() -> list[Item]:
    item = partial(Item, replications=REPLICATIONS, quick=REPLICATIONS)
    critical = [
        item(
            name=f"table{number}",
            subject=Note("khalili_critical_table", symbol=symbol),
            row_headings=("n",),
            cells=partial(_critical_cells, _TESTS[symbol]),
            seconds=partial(null_seconds, _TESTS[symbol], _SIZES * 3),
            notes=(Note("khalili_quarter"),) * (symbol == "LW_C"),
        )
        for number, symbol in enumerate(("LW_V", "LW_C"), 1)
    ]
    powers = [
        item(
            name=f"table{number}",
            subject=Note("khalili_power_table", share=share, alpha=alpha),
            row_headings=("n", "Test"),
            cells=partial(_power_cells, design),
            seconds=design.seconds,
            notes=(Note("khalili_threshold"), Note("khalili_laws")),
        )
        for number, (alpha, share) in enumerate(((alpha, share) for alpha in _LEVELS for share in _THRESHOLDS), 3)
        for design in [replace(DESIGN, alphas=(alpha,), thresholds=(_THRESHOLDS[share],))]
    ]
    examples = [
        item(
            name=f"table{number}",
            subject=Note("khalili_example_table", dataset=dataset),
            row_headings=("F(t)", "α"),
            cells=partial(_example_cells, dataset, thresholds),
            seconds=partial(null_seconds, "lw_vasicek", [47, 31, 16] * 2),
            notes=(Note("khalili_example", thresholds=thresholds),),
        )
        for number, dataset, thresholds in (
            (10, "tool_life", (45.6, 55.56, 93.12)),
            (12, "precipitation", (61.95, 79.3, 93.95)),
        )
    ]
    return [*critical, *powers, *examples]
