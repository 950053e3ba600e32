"""The power studies of the papers: each one's whole design, and those of its printed figures that can be trusted."""

import os
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import pandas as pd

from expgof.core.datasets import published
from expgof.core.errors import unknown_name
from expgof.core.limits import check_cost
from expgof.core.notes import Note
from expgof.core.progress import Progress, stage
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import PAPERS
from expgof.statistics.parameters import GRID
from expgof.studies.power import Study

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

_KEYS = ["test", "alternative", "n", "alpha", "threshold"]


def paper_tests(paper: str) -> list[str]:
    return [name for name, entry in CATALOGUE.items() if paper in entry.papers]


def _with_default(spec: str) -> str:
    """One spelling for a test at its default parameter, however the paper's column is headed."""
    name, _, value = spec.partition(":")
    parameter = CATALOGUE[name].parameter
    return name if parameter and value == parameter.default_text else spec


@dataclass(frozen=True)
class Preset:
    title: str
    source: str | None
    """Its rows in the table of published powers."""
    tests: tuple[str, ...]
    alternatives: tuple[str, ...]
    sizes: tuple[int, ...]
    alphas: tuple[float, ...] = (0.05,)
    thresholds: tuple[float | None, ...] = (None,)

    @property
    def cells(self) -> pd.DataFrame:
        """The published powers, with each test spelt as it is in this preset."""
        powers, spelling = published("powers"), {_with_default(test): test for test in self.tests}
        cells = powers[powers.source == self.source]
        return cells.assign(test=cells.test.map(_with_default).map(spelling)).dropna(subset="test")

    @property
    def summary(self) -> Note:
        counts = {"tests": len(self.tests), "alternatives": len(self.alternatives), "printed": len(self.cells)}
        return Note("preset_design", sizes=self.sizes, **counts)

    def studies(self, n_resamples: int = PRESET_RESAMPLES, seed: int = 0) -> list[Study]:
        design = self.tests, self.alternatives, self.sizes
        return [
            Study.of(*design, alpha=alpha, threshold=threshold, n_resamples=n_resamples, seed=seed)
            for alpha in self.alphas
            for threshold in self.thresholds
        ]

    def seconds(self, n_resamples: int = PRESET_RESAMPLES) -> float:
        return sum(study.seconds() for study in self.studies(n_resamples))

    def run(
        self,
        n_resamples: int = PRESET_RESAMPLES,
        seed: int = 0,
        executor: Executor | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """The table of ``power``, with alpha, threshold, and the published power where there is a trusted one."""
        studies, tables = self.studies(n_resamples, seed), []
        check_cost(sum(study.seconds() for study in studies), shared=executor is not None or checkpoint is not None)
        for i, study in enumerate(studies):
            table = study.run(executor, checkpoint, stage(progress, i / len(studies), (i + 1) / len(studies)))
            tables.append(table.assign(alpha=study.settings.alpha, threshold=study.threshold or float("nan")))
        cells = self.cells[[*_KEYS, "published"]].drop_duplicates(_KEYS).astype({"test": str})
        return pd.concat(tables).merge(cells, how="left", on=_KEYS)[[*_KEYS, "power", "std_error", "published"]]


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


TUNING_ALTERNATIVES = _words("lognormal:1.5 power:1 power:2 power:3 extreme_value:1.5")
"""Those of Tables 2 and 3 of Allison et al. (2017)."""
TUNED_TESTS = _words("pw1 pw2 baringhaus_henze henze_meintanis jammalamadaka_taufer atkinson")

_WHOLE = Preset(
    f"{PAPERS['allison']}, every size",
    "allison-2017",
    tuple(paper_tests("allison")),
    ALLISON_ALTERNATIVES,
    (10, 20, 30, 50, 75, 100),
)
_AT_20 = (
    *(f"henze_meintanis:{gamma:g}" for gamma in GRID),
    *(f"jammalamadaka_taufer:{gamma}" for gamma in (0.1, 0.3, 0.5, 0.7, 0.9)),
    "atkinson:0.01",
    "baringhaus_henze:1",
)
_OTHERS_AT_20 = [test for test in _WHOLE.tests if test not in map(_with_default, _AT_20)]

PRESETS = {
    "allison": replace(_WHOLE, title=f"{PAPERS['allison']}, n = 20", tests=(*_AT_20, *_OTHERS_AT_20), sizes=(20,)),
    "allison_whole": _WHOLE,
    "allison_tuned": Preset(
        f"{PAPERS['allison']}, γ from the data",
        None,
        tuple(f"{name}:bootstrap" for name in TUNED_TESTS),
        (*TUNING_ALTERNATIVES, "exponential"),
        (20,),
    ),
    "smuts": Preset(
        PAPERS["smuts"],
        "smuts-2019",
        _words("smuts_t:0.25 smuts_t:1 smuts_s:0.25 smuts_s:1 ks cvm mrl_ks mrl_cvm epps_pulley"),
        _words(
            "exp_geometric:0.2 exp_geometric:0.5 exp_geometric:0.8 exp_logarithmic:0.2 exp_logarithmic:0.5 "
            "exp_logarithmic:0.8 gamma:0.7 gamma:1 gamma:1.5 gamma:2 linear_failure:2 linear_failure:4 power:1 "
            "weibull:1.2 weibull:1.5"
        ),
        (20, 30),
    ),
    "madukaife": Preset(
        PAPERS["madukaife"],
        "madukaife-2019",
        _words("ks ad cox_oakes baringhaus_henze baratpour renyi:2 madukaife"),
        _words("exponential weibull:2 weibull:0.5 gamma:2 gamma:0.5 uniform beta:1,2 lognormal:1"),
        (10, 25, 50, 100),
    ),
    "khalili": Preset(
        f"{PAPERS['khalili']}, residual life",
        "khalili-2019",
        _words("lw_vasicek lw_correa kullback_leibler ad cvm ks za zc zk"),
        _words(
            "gamma:3 weibull:3 gen_exponential:3 gamma:0.5 weibull:0.5 gen_exponential:0.5 "
            "lognormal:0.5 log_laplace:0.5 gen_logistic:0.5"
        ),
        (10, 20),
        (0.05, 0.1),
        (0.2877, 0.6931, 1.3863),  # the quartiles of the standard exponential
    ),
}


def preset(name: str) -> Preset:
    if name.lower() not in PRESETS:
        raise unknown_name("preset", name, PRESETS)
    return PRESETS[name.lower()]
