"""Allison, Santana, Smit and Visagie (2017): power against γ, the choice of γ, leukemia, and powers at six sizes."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from expgof.core.arrays import FloatArray, floats
from expgof.core.notes import Note
from expgof.statistics import CATALOGUE, Batch
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers.cells import Cell, Print, Recomputed, proportion
from expgof.studies.papers.choices import (
    averaged_power,
    bootstrap_rule,
    choice_counts,
    choice_seconds,
    grid_of,
    share_variances,
    spread_seconds,
)
from expgof.studies.papers.examples import WorkedExample, lifetimes, worked
from expgof.studies.papers.item import Item, Printed
from expgof.studies.papers.powers import PowerDesign, PrintedPowers, about, with_default
from expgof.studies.papers.steps import Run, run_steps

_POWERS = PrintedPowers(5_000, 10_000, Print(0, percent=True))
_EXAMPLE_RESAMPLES = 1_000

_TESTS = {
    "KS": "ks",
    "CM": "cvm",
    "HM": "harris",
    "CO": "cox_oakes",
    "KS-bar": "mrl_ks",
    "CM-bar": "mrl_cvm",
    "G": "gini",
    "AH1": "ahsanullah1",
    "AH2": "ahsanullah2",
    "BR": "baratpour",
    "ZP": "zardasht",
    "EP": "epps_pulley",
    "ZA": "za",
    "NA": "noughabi_arghami",
    "AT": "atkinson",
    "J": "jammalamadaka_taufer",
    "BH": "baringhaus_henze",
    "PW1": "pw1",
    "PW2": "pw2",
    "L": "henze_meintanis",
}
_FAMILIES = {
    "Γ": "gamma",
    "W": "weibull",
    "PW": "power",
    "LN": "lognormal",
    "DH": "dhillon",
    "CH": "chen",
    "LF": "linear_failure",
    "EV": "extreme_value",
    "HN": "half_normal",
    "B": "beta",
    "EP": "exp_power",
    "EL": "exp_logarithmic",
    "ENH1": "enh1",
    "ENH2": "enh2",
    "BEX": "gen_exponential",
    "EG": "exp_geometric",
}


def _laws(labels: str) -> dict[str, str]:
    """From the paper's notation, such as B(2,1), to ours."""
    parts = {label: label.removesuffix(")").split("(") for label in labels.split()}
    return {label: ":".join([_FAMILIES[family], *values]) for label, (family, *values) in parts.items()}


_BY_HAZARD = {
    "CHR": _laws("Γ(1)"),
    "IHR": _laws(
        "Γ(1.5) Γ(2) W(1.2) W(1.5) PW(1) CH(1) CH(1.5) LF(2) LF(4) EV(0.5) EV(1.5) B(2,1) B(1,2) EP(1.5) BEX(2)"
    ),
    "DHR": _laws("Γ(0.4) Γ(0.7) W(0.8) EG(0.2) EG(0.5) EG(0.8) EL(0.2) EL(0.5) EL(0.8) ENH1(0.5) BEX(0.4) BEX(0.7)"),
    "NMHR": _laws("PW(2) PW(3) LN(0.8) LN(1.5) DH(1) DH(1.5) CH(0.5) HN B(0.5,1) EP(0.5) ENH1(2) ENH2(0.4) ENH2(0.7)"),
}
_LEGIBLE = ("DHR", "NMHR")
_TUNING_LAWS = _laws("LN(1.5) PW(1) PW(2) PW(3) EV(1.5)")
TUNING_ALTERNATIVES = tuple(_TUNING_LAWS.values())
ALLISON_TABLES = {"henze_meintanis": 2, "jammalamadaka_taufer": 3}
SIZES = (10, 20, 30, 50, 75, 100)

_CHOSEN = ("atkinson", "jammalamadaka_taufer", "baringhaus_henze", "henze_meintanis")
"""The tests whose γ is chosen from the data in Tables 6–11. For PW1 and PW2 that would take some ten times as long
as all the rest."""


def on_grid(test: str) -> tuple[str, ...]:
    return tuple(f"{test}:{gamma:g}" for gamma in grid_of(test))


def tuning_design(test: str) -> PowerDesign:
    return PowerDesign(PAPERS["allison"], None, on_grid(test), TUNING_ALTERNATIVES, (20,))


def _curve_seconds(test: str, count: int) -> float:
    return 3 * tuning_design(test).seconds(count)


def _power_design(n: int) -> PowerDesign:
    tests = tuple(spec for test in _TESTS.values() for spec in (on_grid(test) if test in _CHOSEN else [test]))
    alternatives = tuple(law for laws in _BY_HAZARD.values() for law in laws.values())
    return PowerDesign(PAPERS["allison"], "allison-2017", tests, alternatives, (n,))


def _choosing_samples(count: int) -> int:
    """In Tables 6–11, how many samples of each alternative choose a γ. A choice costs 250 tests at every γ, and only
    weights the powers: 200 choices add about a point of error, which ``std_error`` includes."""
    return max(count // 25, 10)


def _power_cell(row: tuple[str, ...], column: str, case: dict[Any, Any], count: int, **more: Any) -> Cell:
    return Cell(row, column, case["published"], _POWERS.recomputed(case, count), _POWERS.style, about(case), **more)


def _chosen_cell(
    row: tuple[str, ...], column: str, grid: list[dict[Any, Any]], counts: FloatArray, printed: float, count: int
) -> Cell:
    """The power at the chosen γ, as the paper defines it."""
    power, variance = averaged_power(floats([case["power"] for case in grid]), counts)
    case = min(grid, key=lambda case: case["null_samples"])
    case = case | {"power": power, "published": printed, "test": case["test"].partition(":")[0]}
    if "rate" in case:
        case["rate"] = float(floats([each["rate"] for each in grid]) @ counts / counts.sum())
    return Cell(row, column, printed, _POWERS.recomputed(case, count, variance), _POWERS.style, about(case))


def _figure_cells(test: str, run: Run) -> list[Cell]:
    """The paper prints the heights of its curves in Tables 2 and 3.

    Near the ends of the grids a power can move far more steeply with the level than a normal score would, and no null
    table steadies the critical value there. So the rate is measured.
    """
    cases = tuning_design(test).cases_with_rates(run)
    printed = Printed("allison_tuning", "power", "test", "alternative", "parameter")
    return [
        _power_cell(
            (label,), f"{gamma:g}", cases[spec, law, 20] | {"published": printed(test, law, gamma)}, run.n_resamples
        )
        for label, law in _TUNING_LAWS.items()
        for gamma, spec in zip(grid_of(test), on_grid(test), strict=True)
    ]


def _tuning_cells(test: str, run: Run) -> list[Cell]:
    count, cells = run.n_resamples, []
    cases = tuning_design(test).cases_with_rates(run.between(0, 0.1))
    middle = 1 - 0.9 * spread_seconds(test, len(TUNING_ALTERNATIVES), 20) / _tuning_seconds(test, count)
    choices = choice_counts([test], TUNING_ALTERNATIVES, 20, count, run.between(0.1, middle))
    variances = share_variances(test, TUNING_ALTERNATIVES, 20, run.between(middle, 1))
    power, chosen = (
        Printed("allison_tuning", name, "test", "alternative", "parameter") for name in ("power", "chosen")
    )
    for label, law in _TUNING_LAWS.items():
        grid = [cases[spec, law, 20] for spec in on_grid(test)]
        for gamma, case, times, variance in zip(grid_of(test), grid, choices[test, law], variances[law], strict=True):
            row, column, printed = (label,), f"{gamma:g}", chosen(test, law, gamma)
            share = proportion(times / count, count, printed, _POWERS.samples, _POWERS.style, variance)
            cells += [
                _power_cell(row, column, case | {"published": power(test, law, gamma)}, count),
                Cell(row, column, printed, share, _POWERS.style, about(case), "chosen", Note("allison_choice_differs")),
            ]
        cells.append(_chosen_cell((label,), "Chosen γ", grid, choices[test, law], power(test, law, 0), count))
    return cells


def _tuning_seconds(test: str, count: int) -> float:
    laws = len(TUNING_ALTERNATIVES)
    return _curve_seconds(test, count) + laws * count * choice_seconds(test, 20) + spread_seconds(test, laws, 20)


def _choosing_seconds(n: int, count: int) -> float:
    samples = sum(map(len, _BY_HAZARD.values())) * _choosing_samples(count)
    return samples * sum(choice_seconds(test, n) for test in _CHOSEN)


def _power_seconds(n: int, count: int) -> float:
    return _power_design(n).seconds(count) + _choosing_seconds(n, count)


def _power_cells(n: int, run: Run) -> list[Cell]:
    design, count, cells = _power_design(n), run.n_resamples, []
    middle = 1 - _choosing_seconds(n, count) / _power_seconds(n, count)
    cases = design.cases(run.between(0, middle))
    choices = choice_counts(_CHOSEN, design.alternatives, n, _choosing_samples(count), run.between(middle, 1))
    printed = Printed("allison_chosen", "power", "test", "alternative", "n")
    compromise = {with_default(spec): spec for spec in design.tests}
    for hazard, laws in _BY_HAZARD.items():
        for label, law in laws.items():
            for symbol, test in _TESTS.items():
                row, case = (hazard, label), cases[compromise[test], law, n]
                if test in _CHOSEN:
                    grid = [cases[spec, law, n] for spec in on_grid(test)]
                    cells.append(_chosen_cell(row, symbol, grid, choices[test, law], printed(test, law, n), count))
                if hazard not in _LEGIBLE:  # a few have a figure, but from Table 2 or 3
                    case = case | {"published": math.nan}
                cells.append(_power_cell(row, symbol, case, count, bracket="compromise" if _is_tuned(test) else ""))
    misread, slipped = Note("allison_scan"), Note("allison_slipped_row")
    return [replace(cell, cause=slipped if (n, cell.row[1]) == (75, "ENH1(2)") else misread) for cell in cells]


def _is_tuned(test: str) -> bool:
    parameter = CATALOGUE[test].parameter
    return parameter is not None and not parameter.whole


def _leukemia_choice(test: str, seed: int) -> FloatArray:
    sample = Batch.of(lifetimes("leukemia"))
    rule = replace(bootstrap_rule(test, sample.n, seed), resamples=_EXAMPLE_RESAMPLES)
    return floats([rule.parts[int(rule(sample)[0])].value])


def _leukemia_cells(run: Run) -> list[Cell]:
    """Each p-value is for the chosen γ as if it had been fixed, as the paper's is."""
    order = [
        "EP",
        "PW1",
        "PW2",
        "BH",
        "L",
        "KS",
        "CM",
        "KS-bar",
        "CM-bar",
        "J",
        "ZP",
        "BR",
        "G",
        "HM",
        "CO",
        "AH1",
        "AH2",
        "ZA",
        "NA",
        "AT",
    ]
    printed_choices = Printed("allison_example_choices", "parameter", "test")
    costs = {(test, run.seed): choice_seconds(test, 43) for test in _TESTS.values() if _is_tuned(test)}
    chosen = {
        step[0]: float(gamma[0]) for step, gamma in run_steps(_leukemia_choice, costs, run.between(0, 0.5)).items()
    }

    def example(test: str, gamma: float | None) -> WorkedExample:
        return WorkedExample("leukemia", f"{test}:{gamma:g}" if test in chosen else test)

    ours = {symbol: example(_TESTS[symbol], chosen.get(_TESTS[symbol])) for symbol in order}
    found, cells = worked(list(ours.values()), run.between(0.5, 1)), []
    for symbol, mine in ours.items():
        test, row, (statistic, pvalue) = _TESTS[symbol], (symbol,), found[mine]
        theirs = example(test, printed_choices(test))
        cause = {"PW2": Note("allison_pw2_misprint"), "ZA": Note("allison_za_misprint")}.get(symbol)
        cause = cause if mine == theirs else Note("allison_other_choice")
        own = [
            theirs.statistic_cell(
                row, "Test statistic value", abs(statistic) if symbol == "EP" else statistic, Print(3)
            ),
            theirs.pvalue_cell(row, "p-value", pvalue, (run.n_resamples, _POWERS.null_samples), Print(3)),
        ]
        if test in chosen:
            own.insert(0, Cell(row, "Chosen γ", printed_choices(test), Recomputed.exact(chosen[test]), Print(2)))
        cells += [replace(cell, about=mine.about, cause=cause) for cell in own]
    return cells


def items() -> list[Item]:
    item = partial(Item, replications=_POWERS.samples, row_headings=("Alternative",))
    symbols = {test: symbol for symbol, test in _TESTS.items()}
    figures = [
        item(
            name=f"figure{number - 1}",
            subject=Note("allison_figure", symbol=symbols[test]),
            cells=partial(_figure_cells, test),
            seconds=partial(_curve_seconds, test),
            quick=_POWERS.samples,
            notes=(Note("allison_figure_source", table=number),),
        )
        for test, number in ALLISON_TABLES.items()
    ]
    tuning = [
        item(
            name=f"table{number}",
            subject=Note("allison_tuning_table", symbol=symbols[test]),
            cells=partial(_tuning_cells, test),
            seconds=partial(_tuning_seconds, test),
            quick=500,
            notes=(Note("allison_chosen_power"), Note("allison_choice_noise")),
        )
        for test, number in ALLISON_TABLES.items()
    ]
    leukemia = item(
        name="table5",
        subject=Note("allison_example_table"),
        row_headings=("Test",),
        cells=_leukemia_cells,
        seconds=lambda count: 1.5 + 100e-6 * count,
        replications=_POWERS.null_samples,
        quick=_POWERS.null_samples,
        notes=(
            Note("allison_example", resamples=_EXAMPLE_RESAMPLES),
            Note("upper_tail_printed", tests=["ZP", "G", "HM", "CO", "AH1"]),
        ),
    )
    powers = [
        item(
            name=f"table{number}",
            subject=Note("allison_power_table", n=n),
            row_headings=("Hazard", "Alternative"),
            cells=partial(_power_cells, n),
            seconds=partial(_power_seconds, n),
            quick=250 if n < 75 else 100,
            notes=(Note("allison_brackets"), Note("allison_chosen_power"), Note("allison_legible")),
        )
        for number, n in enumerate(SIZES, 6)
    ]
    return [*figures, *tuning, leukemia, *powers]
