"""The power studies of the papers, with their published figures."""

import os
from concurrent.futures import Executor
from dataclasses import dataclass

import pandas as pd

from expgof.core.datasets import published
from expgof.core.errors import unknown_name
from expgof.core.progress import Progress, stage
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import PAPERS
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


@dataclass(frozen=True)
class Preset:
    title: str
    source: str
    """Its rows in the table of published powers."""
    whole: bool = False
    """Allison's whole design, of which only n = 20 is legible in print."""

    @property
    def cells(self) -> pd.DataFrame:
        powers = published("powers")
        return powers[powers.source == self.source]

    def studies(self, n_resamples: int = PRESET_RESAMPLES, seed: int = 0) -> list[Study]:
        if self.whole:
            sizes = (10, 20, 30, 50, 75, 100)
            return [Study.of(paper_tests("allison"), ALLISON_ALTERNATIVES, sizes, n_resamples=n_resamples, seed=seed)]
        return [
            Study.of(
                *(cells[column].unique().tolist() for column in _KEYS[:3]),
                alpha=float(cells.alpha.iloc[0]),
                threshold=None if cells.threshold.isna().all() else float(cells.threshold.iloc[0]),
                n_resamples=n_resamples,
                seed=seed,
            )
            for _, cells in self.cells.groupby(["alpha", "threshold"], dropna=False)
        ]

    def run(
        self,
        n_resamples: int = PRESET_RESAMPLES,
        seed: int = 0,
        executor: Executor | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """The table of ``power``, with alpha, threshold, and the published power where there is one."""
        studies, tables = self.studies(n_resamples, seed), []
        for i, study in enumerate(studies):
            table = study.run(executor, checkpoint, stage(progress, i / len(studies), (i + 1) / len(studies)))
            tables.append(table.assign(alpha=study.settings.alpha, threshold=study.threshold or float("nan")))
        cells = self.cells[[*_KEYS, "published"]].drop_duplicates(_KEYS)
        if self.whole:
            defaults = {f"{n}:{e.parameter.default_text}": n for n, e in CATALOGUE.items() if e.parameter}
            cells = cells.replace({"test": defaults}).drop_duplicates(_KEYS)
        return pd.concat(tables).merge(cells, how="left", on=_KEYS)[[*_KEYS, "power", "std_error", "published"]]


PRESETS = {
    "allison": Preset(f"{PAPERS['allison']}, n = 20", "allison-2017"),
    "allison_whole": Preset(f"{PAPERS['allison']}, the whole study", "allison-2017", whole=True),
    "smuts": Preset(PAPERS["smuts"], "smuts-2019"),
    "madukaife": Preset(PAPERS["madukaife"], "madukaife-2019"),
    "khalili": Preset(f"{PAPERS['khalili']}, residual life", "khalili-2019"),
}


def preset(name: str) -> Preset:
    if name.lower() not in PRESETS:
        raise unknown_name("preset", name, PRESETS)
    return PRESETS[name.lower()]
