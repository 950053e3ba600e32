"""The power studies of the papers. A table of powers and a preset are two views of one design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from scipy.special import ndtri

from expgof.core.datasets import published
from expgof.core.limits import check_cost
from expgof.core.progress import stage
from expgof.statistics import CATALOGUE
from expgof.studies.papers.cells import Cell, Print, Recomputed, pooled_share
from expgof.studies.papers.steps import Run
from expgof.studies.power import Study

_KEYS = ["test", "alternative", "n", "alpha", "threshold"]
_LEVEL_STEP = 0.1
"""A slope is measured between levels this share below and above α. At 5% that is about two standard errors of the true
level of a critical value from 10,000 samples. A smaller step is noisier, and a larger one misses a bend."""


def with_default(spec: str) -> str:
    """One spelling for a test at its default parameter, however the paper's column is headed."""
    name, _, value = spec.partition(":")
    parameter = CATALOGUE[name].parameter
    return name if parameter and value == parameter.default_text else spec


@dataclass(frozen=True)
class PowerDesign:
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
        """The published powers at its sizes, with each test spelt as it is in this design."""
        powers, spelling = published("powers"), {with_default(test): test for test in self.tests}
        cells = powers[(powers.source == self.source) & powers.n.isin(self.sizes)]
        return cells.assign(test=cells.test.map(with_default).map(spelling)).dropna(subset="test")

    def studies(self, n_resamples: int, seed: int = 0) -> list[Study]:
        design = self.tests, self.alternatives, self.sizes
        return [
            Study.of(*design, alpha=alpha, threshold=threshold, n_resamples=n_resamples, seed=seed)
            for alpha in self.alphas
            for threshold in self.thresholds
        ]

    def seconds(self, n_resamples: int) -> float:
        return sum(study.seconds() for study in self.studies(n_resamples))

    def table(self, run: Run) -> pd.DataFrame:
        """That of ``power``, with alpha, threshold, the published power where there is a trusted one, and the number
        of null samples behind each critical value."""
        studies, tables = self.studies(run.n_resamples, run.seed), []
        shared = run.executor is not None or run.checkpoint is not None
        check_cost(sum(study.seconds() for study in studies), shared=shared)
        for i, study in enumerate(studies):
            table = study.run(
                run.executor, run.checkpoint, stage(run.progress, i / len(studies), (i + 1) / len(studies))
            )
            nulls = {(spec.text, n): study.null_replications(spec, n) for spec in study.specs for n in study.sizes}
            table["null_samples"] = [nulls[case] for case in zip(table.test, table.n, strict=True)]
            tables.append(table.assign(alpha=study.settings.alpha, threshold=study.threshold or math.nan))
        cells = self.cells[[*_KEYS, "published"]].drop_duplicates(_KEYS).astype({"test": str})
        merged = pd.concat(tables).merge(cells, how="left", on=_KEYS)
        return merged[[*_KEYS, "power", "std_error", "published", "null_samples"]]

    def cases(self, run: Run) -> dict[tuple[str, str, int], dict[Any, Any]]:
        """The rows of a design with one level and threshold, by test, alternative and n."""
        return {(row["test"], row["alternative"], row["n"]): row for row in self.table(run).to_dict("records")}

    def cases_with_rates(self, run: Run) -> dict[tuple[str, str, int], dict[Any, Any]]:
        """Each also has the ``rate`` at which its power moves with the level, on the same samples. It takes three
        times as long."""
        (alpha,) = self.alphas
        below, cases, above = (
            replace(self, alphas=(alpha * (1 + side * _LEVEL_STEP),)).cases(run.between(i / 3, (i + 1) / 3))
            for i, side in enumerate((-1, 0, 1))
        )
        width = 2 * _LEVEL_STEP * alpha
        return {
            key: case | {"rate": (above[key]["power"] - below[key]["power"]) / width} for key, case in cases.items()
        }


def about(case: dict[Any, Any]) -> dict[str, Any]:
    return {key: case[key] for key in _KEYS}


def power_variance(power: float, alpha: float, samples: float, null_samples: float, rate: float | None = None) -> float:
    """Of a simulated power: the binomial variance, and what a simulated critical value adds.

    The true level of that value has variance α(1 − α)/B. The power moves with the level at some ``rate``. Unless
    measured, that is φ(z_power)/φ(z_α), as if the alternative shifted the statistic's normal score and kept its spread.
    That approximation is ours.
    """
    if rate is None:
        rate = math.exp((ndtri(alpha) ** 2 - ndtri(power) ** 2) / 2)
    return power * (1 - power) / samples + rate**2 * alpha * (1 - alpha) / null_samples


@dataclass(frozen=True)
class PrintedPowers:
    """How a paper simulated and printed its powers."""

    samples: int
    null_samples: int
    style: Print

    def recomputed(self, case: dict[Any, Any], count: int, further_variance: float = 0) -> Recomputed:
        """From a row of ``PowerDesign.table``."""
        power, alpha, ours = case["power"], case["alpha"], (count, case["null_samples"], case.get("rate"))
        p = pooled_share(power, count, case["published"], self.samples, self.style)
        gap = power_variance(p, alpha, *ours) + power_variance(
            p, alpha, self.samples, self.null_samples, case.get("rate")
        )
        error = math.sqrt(power_variance(power, alpha, *ours) + further_variance)
        return Recomputed.normal(power, error, gap + further_variance)

    def cells(
        self, design: PowerDesign, alternatives: Mapping[str, str], tests: Mapping[str, str], run: Run
    ) -> list[Cell]:
        """A row for each alternative and size, and a column for each test. Both map the printed label to the spec."""
        cases = design.cases(run)
        return [
            Cell(
                (label, str(n)),
                symbol,
                case["published"],
                self.recomputed(case, run.n_resamples),
                self.style,
                about(case),
            )
            for label, alternative in alternatives.items()
            for n in design.sizes
            for symbol, test in tests.items()
            for case in [cases[test, alternative, n]]
        ]
