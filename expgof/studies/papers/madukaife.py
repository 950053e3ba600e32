"""Madukaife (2019): critical values and powers."""

from functools import partial

from expgof.core.notes import Note
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers.cells import Cell, Print
from expgof.studies.papers.item import Item, Printed
from expgof.studies.papers.powers import PowerDesign, PrintedPowers
from expgof.studies.papers.quantiles import critical_values, null_seconds
from expgof.studies.papers.steps import Run

_NULL_SAMPLES = 100_000
_SIZES, _LEVELS = (*range(5, 51, 5), 100), (0.005, 0.01, 0.025, 0.05, 0.1)
_TESTS = {
    "KS": "ks",
    "AD": "ad",
    "CO": "cox_oakes",
    "BH": "baringhaus_henze",
    "T_n": "baratpour",
    "T_r,n": "renyi:2",
    "M_n": "madukaife",
}
_ALTERNATIVES = {
    "E(1)": "exponential",
    "W(2,1)": "weibull:2",
    "W(0.5,1)": "weibull:0.5",
    "G(2,1)": "gamma:2",
    "G(0.5,1)": "gamma:0.5",
    "U(0,1)": "uniform",
    "B(1,2)": "beta:1,2",
    "LN(0,1)": "lognormal:1",
}
DESIGN = PowerDesign(
    PAPERS["madukaife"], "madukaife-2019", tuple(_TESTS.values()), tuple(_ALTERNATIVES.values()), (10, 25, 50, 100)
)
_POWERS = PrintedPowers(10_000, _NULL_SAMPLES, Print(1, percent=True))


def _critical_cells(run: Run) -> list[Cell]:
    printed, test = Printed("critical_values", "critical_value", "test", "n", "alpha"), "madukaife"
    return [
        Cell((str(n),), f"{alpha:g}", printed(test, n, alpha), found, Print(4), {"test": test, "n": n, "alpha": alpha})
        for (n, alpha), found in critical_values(test, _SIZES, _LEVELS, _NULL_SAMPLES, run).items()
    ]


def items() -> list[Item]:
    return [
        Item(
            name="table1",
            subject=Note("madukaife_critical_table"),
            row_headings=("n",),
            cells=_critical_cells,
            seconds=partial(null_seconds, "madukaife", _SIZES),
            replications=_NULL_SAMPLES,
            quick=_NULL_SAMPLES,
        ),
        Item(
            name="table2",
            subject=Note("madukaife_power_table"),
            row_headings=("Distribution", "n"),
            cells=partial(_POWERS.cells, DESIGN, _ALTERNATIVES, _TESTS),
            seconds=DESIGN.seconds,
            replications=_POWERS.samples,
            quick=2_000,
            notes=(Note("madukaife_columns"),),
        ),
    ]
