"""Smuts, Allison and Santana (2019): powers, two examples and two model checks."""

from functools import partial

from expgof.core.arrays import FloatArray, floats
from expgof.core.datasets import load_dataset
from expgof.core.notes import Note
from expgof.inference.fits.model_check import check_covariates
from expgof.inference.fits.model_inputs import rows_and_options
from expgof.inference.settings import Settings
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers.cells import Cell, Print
from expgof.studies.papers.examples import WorkedExample, worked
from expgof.studies.papers.item import Item
from expgof.studies.papers.powers import PowerDesign, PrintedPowers
from expgof.studies.papers.steps import Run, run_steps

REPLICATIONS = 10_000

_TESTS = {
    "T(0.25)": "smuts_t:0.25",
    "T(1)": "smuts_t:1",
    "S(0.25)": "smuts_s:0.25",
    "S(1)": "smuts_s:1",
    "KS": "ks",
    "CM": "cvm",
    "KS-bar": "mrl_ks",
    "CM-bar": "mrl_cvm",
    "EP": "epps_pulley",
}
_ALTERNATIVES = {
    **{f"EG({theta})": f"exp_geometric:{theta}" for theta in (0.2, 0.5, 0.8)},
    **{f"EL({theta})": f"exp_logarithmic:{theta}" for theta in (0.2, 0.5, 0.8)},
    **{f"Γ({theta})": f"gamma:{theta}" for theta in (0.7, 1, 1.5, 2)},
    **{f"LFR({theta})": f"linear_failure:{theta}" for theta in (2, 4)},
    "PW(1)": "power:1",
    **{f"W({theta})": f"weibull:{theta}" for theta in (1.2, 1.5)},
}
DESIGN = PowerDesign(PAPERS["smuts"], "smuts-2019", tuple(_TESTS.values()), tuple(_ALTERNATIVES.values()), (20, 30))
_POWERS = PrintedPowers(REPLICATIONS, REPLICATIONS, Print(0, percent=True))


def _model_checked(dataset: str, count: int, seed: int) -> FloatArray:
    """Each test's statistic and p-value on the Cox–Snell residuals, with the model refitted to every null sample."""
    frame = load_dataset(dataset)
    rows, options = rows_and_options(frame.time, {"resolution": None})
    settings = Settings(0.05, "simulate", count, seed)
    results = check_covariates(rows, frame[["x"]], "weibull", DESIGN.tests, settings, options, None).results
    return floats([[results[test].statistic, results[test].pvalue] for test in DESIGN.tests])


def _example_cells(dataset: str, modelled: bool, run: Run) -> list[Cell]:
    examples = [WorkedExample(dataset, test) for test in DESIGN.tests]
    if modelled:
        (found,) = run_steps(_model_checked, {(dataset, run.n_resamples, run.seed): 1}, run).values()
    else:
        found = floats(list(worked(examples, run).values()))
    cells = []
    for symbol, example, (statistic, pvalue) in zip(_TESTS, examples, found.tolist(), strict=True):
        cause = Note("smuts_bandwidth") if symbol[0] == "T" else Note("smuts_rounded_data") if modelled else None
        cells.append(example.statistic_cell((symbol,), "Test statistic value", statistic, Print(3), cause))
        style = Print(3, cut=example.printed("published_p") == 0)  # printed as "< 0.001"
        cause = Note("smuts_one_tail") if (dataset, symbol) == ("ph_weibull", "EP") else None
        cells.append(example.pvalue_cell((symbol,), "p-value", pvalue, (run.n_resamples, REPLICATIONS), style, cause))
    return cells


def items() -> list[Item]:
    powers = Item(
        name="table2",
        subject=Note("smuts_power_table"),
        row_headings=("Distribution", "n"),
        cells=partial(_POWERS.cells, DESIGN, _ALTERNATIVES, _TESTS),
        seconds=DESIGN.seconds,
        replications=REPLICATIONS,
        quick=2_000,
        notes=(Note("smuts_symbols"),),
    )
    examples = [
        Item(
            name=f"table{number}",
            subject=Note("smuts_example_table", dataset=dataset),
            row_headings=("Test",),
            cells=partial(_example_cells, dataset, modelled),
            seconds=partial(lambda each, count: each * count, 90e-6 if modelled else 40e-6),
            replications=REPLICATIONS,
            quick=REPLICATIONS,
            notes=(Note("smuts_symbols"), *[Note("smuts_refits", count=REPLICATIONS)] * modelled),
        )
        for number, dataset in enumerate(("aircon_30", "bank_waiting", "ph_weibull", "ph_lognormal"), 3)
        for modelled in [dataset.startswith("ph_")]
    ]
    return [powers, *examples]
