"""The papers' power studies by name, each as one long table. Their designs are those of ``papers``."""

from dataclasses import replace

import pandas as pd

from expgof.core.errors import unknown_name
from expgof.core.notes import Note
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers import allison, khalili, madukaife, smuts
from expgof.studies.papers.powers import PowerDesign, with_default
from expgof.studies.papers.steps import Run

_ALLISON = {
    "gamma": "0.4 0.7 1.5 2",
    "weibull": "0.8 1.2 1.5",
    "power": "1 2 3",
    "lognormal": "0.8 1.5",
    "dhillon": "1 1.5",
    "chen": "0.5 1 1.5",
    "linear_failure": "2 4",
    "extreme_value": "0.5 1.5",
    "beta": "2,1 1,2 0.5,1",
    "exp_power": "0.5 1.5",
    "exp_logarithmic": "0.2 0.5 0.8",
    "exp_geometric": "0.2 0.5 0.8",
    "enh1": "0.5 2",
    "enh2": "0.4 0.7",
    "gen_exponential": "0.4 0.7 2",
}
ALLISON_ALTERNATIVES = (*(f"{name}:{v}" for name, values in _ALLISON.items() for v in values.split()), "half_normal")
OTHER_ALTERNATIVES = (
    *("mixture:0.05,10", "mixture:0.1,5", "mixture:0.5,4", "mixture:0.1,0.01", "mixture:0.25,0.1"),
    *("bathtub:0.5,3", "bathtub:0.7,5", "dead_time:0.05", "dead_time:0.2", "log_laplace:0.5", "log_laplace:1"),
    "gen_logistic:2",
)
"""Outliers, early failures, bathtubs and dead times: kinds on which the parts of ``combined`` were not chosen."""

PRESET_RESAMPLES = 5_000


def paper_tests(paper: str) -> list[str]:
    return [name for name, entry in CATALOGUE.items() if paper in entry.papers]


TUNED_TESTS = ("pw1", "pw2", "baringhaus_henze", "henze_meintanis", "jammalamadaka_taufer", "atkinson")

_WHOLE = PowerDesign(
    f"{PAPERS['allison']}, every size",
    "allison-2017",
    tuple(paper_tests("allison")),
    ALLISON_ALTERNATIVES,
    allison.SIZES,
)
_AT_20 = (
    *(spec for test in allison.ALLISON_TABLES for spec in allison.on_grid(test)),
    "atkinson:0.01",
    "baringhaus_henze:1",
)
_OTHERS_AT_20 = [test for test in _WHOLE.tests if test not in map(with_default, _AT_20)]

PRESETS = {
    "allison": replace(_WHOLE, title=f"{PAPERS['allison']}, n = 20", tests=(*_AT_20, *_OTHERS_AT_20), sizes=(20,)),
    "allison_whole": _WHOLE,
    "allison_tuned": PowerDesign(
        f"{PAPERS['allison']}, γ from the data",
        None,
        tuple(f"{name}:bootstrap" for name in TUNED_TESTS),
        (*allison.TUNING_ALTERNATIVES, "exponential"),
        (20,),
    ),
    "smuts": smuts.DESIGN,
    "madukaife": madukaife.DESIGN,
    "khalili": khalili.DESIGN,
}


def preset(name: str) -> PowerDesign:
    if name.lower() not in PRESETS:
        raise unknown_name("preset", name, PRESETS)
    return PRESETS[name.lower()]


def preset_table(design: PowerDesign, run: Run) -> pd.DataFrame:
    return design.table(run).drop(columns="null_samples")


def summary_of(design: PowerDesign) -> Note:
    counts = {"tests": len(design.tests), "alternatives": len(design.alternatives), "printed": len(design.cells)}
    return Note("preset_design", sizes=design.sizes, **counts)
