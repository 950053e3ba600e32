"""One analysis for each group, with the verdicts adjusted by Holm's method."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.data import Data
from expgof.core.display import Displayed, join_words, name_rows, number, percent, plural, pvalue_text
from expgof.core.errors import DataError
from expgof.core.progress import Progress, report, stage
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.settings import Settings
from expgof.sample.prepare import Sample, reduce
from expgof.sample.records import DataOptions, as_data
from expgof.statistics import parse_specs

MAX_GROUPS = 200


def holm(pvalues: FloatArray) -> FloatArray:
    order = np.argsort(pvalues, kind="stable")
    adjusted = np.empty(len(pvalues))
    adjusted[order] = np.minimum(np.maximum.accumulate(pvalues[order] * np.arange(len(pvalues), 0, -1)), 1)
    return adjusted


@dataclass(frozen=True, eq=False, repr=False)
class GroupAnalysis(Displayed, Mapping[Any, Analysis]):
    """Maps each group to its ``Analysis``. Groups that could not be tested are in ``skipped``."""

    analyses: dict[Any, Analysis]
    skipped: dict[Any, str]
    alpha: float
    data: Data

    def __getitem__(self, group: Hashable) -> Analysis:
        return self.analyses[group]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.analyses)

    def __len__(self) -> int:
        return len(self.analyses)

    @property
    def rejected(self) -> list[Any]:
        """The groups rejected after Holm's adjustment."""
        return [group for group, a in self.items() if (a.adjusted_pvalue or 1) <= self.alpha]

    @property
    def summary(self) -> str:
        scope = f"at the {percent(self.alpha)} level, after Holm's adjustment for {plural(len(self), 'group')}"
        if self.rejected:
            names = join_words([str(group) for group in self.rejected[:8]] + ["others"] * (len(self.rejected) > 8))
            text = f"Not compatible with an exponential distribution, {scope}: {names}."
        else:
            text = f"Every group tested is compatible with an exponential distribution, {scope}."
        if unsteady := [str(group) for group, analysis in self.items() if analysis.unsteady]:
            text = f"The events are not a steady Poisson process in {join_words(unsteady)}. {text}"
        return text + (f" {plural(len(self.skipped), 'group')} could not be tested." if self.skipped else "")

    def to_frame(self) -> pd.DataFrame:
        """One row a group. ``reject`` follows the adjusted p-value."""
        rejected = self.rejected
        rows: list[dict[str, Any]] = [
            {
                "group": group,
                "n": a.n,
                "events": a.events,
                "rate": a.rate,
                "mean": a.mean,
                "weibull_shape": a.departure.weibull_shape,
                "pvalue": a.verdict.pvalue,
                "pvalue_is_bound": a.verdict.pvalue_is_bound,
                "adjusted_pvalue": a.adjusted_pvalue,
                "reject": group in rejected,
                "note": "",
            }
            for group, a in self.items()
        ]
        rows += [{"group": group, "reject": False, "note": reason} for group, reason in self.skipped.items()]
        return pd.DataFrame(rows).astype({"n": "Int64", "events": "Int64"})

    def readable_frame(self) -> pd.DataFrame:
        rejected = self.rejected
        rows = [
            (
                *(str(group), f"{a.n:,}", f"{a.events:,}", number(a.mean), a.departure.direction),
                *(a.verdict.pvalue_text, pvalue_text(a.adjusted_pvalue or 1, a.verdict.pvalue_is_bound)),
                "reject" if group in rejected else "compatible",
            )
            for group, a in self.items()
        ]
        rows += [(str(group), "", "", "", "", "", "", "not tested") for group in self.skipped]
        return pd.DataFrame(rows, columns=["Group", "n", "Events", "Mean", "Hazard", "p-value", "Holm's", "Verdict"])

    def to_dict(self) -> dict[str, Any]:
        """Each group's ``Analysis.to_dict()``. A group that was not tested has its reason under "error"."""
        blank: dict[str, Any] = {**dict.fromkeys(("n", "rate", "mean", "verdict")), "results": {}, "skipped": {}}
        untested = {str(group): {**blank, "notes": [why], "error": why} for group, why in self.skipped.items()}
        return {**{str(group): analysis.to_dict() for group, analysis in self.items()}, **untested}

    def to_html(self) -> str:
        from expgof.figures.report import groups_report

        return groups_report(self)

    def _heading(self) -> str:
        return self.summary

    def _facts(self) -> list[tuple[str, str]]:
        rows = self.readable_frame().to_numpy()[: len(self)]
        tested = [(r[0], f"n {r[1]}, mean {r[3]}, p {r[5]}, Holm's p {r[6]}: {r[7]}") for r in rows]
        return [*tested, *((str(group), f"not tested: {reason}") for group, reason in self.skipped.items())]


def _members(groups: Any, size: int) -> dict[Any, IntArray]:
    if getattr(groups, "shape", ())[1:] == (1,):
        groups = np.asarray(groups)[:, 0]
    listed = pd.api.types.is_list_like(groups) and getattr(groups, "ndim", 1) == 1
    labels = pd.Series([[]] if not listed else groups if hasattr(groups, "dtype") else list(groups))
    if labels.dtype == object and not pd.api.types.is_hashable(tuple(labels[:100])):
        raise DataError("Give one group label for each value, or read the file with by=.", "by")
    if len(labels) != size:
        raise DataError(f"There are {plural(size, 'value')} but {plural(len(labels), 'group label')}.", "by")
    codes, names = pd.factorize(labels)
    if (codes < 0).any():
        raise DataError(f"The group label is missing at {name_rows(np.flatnonzero(codes < 0) + 1, 'position')}.", "by")
    if not size:
        raise DataError("There are no values to test.")
    if len(names) > MAX_GROUPS:
        raise DataError(
            f"There are {len(names):,} groups, and the limit is {MAX_GROUPS}. Is this the right column?", "by"
        )
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(names.tolist(), rows, strict=True))


def _part(data: Data, rows: IntArray) -> Data:
    event, counts = (None if array is None else array[rows] for array in (data.event, data.counts))
    return replace(data, values=data.values[rows], event=event, counts=counts, groups=None, rows=None, notes=())  # type: ignore[arg-type]


def _adjusted(analysis: Analysis, pvalue: float, groups: int) -> Analysis:
    decision = "is rejected" if pvalue <= analysis.verdict.alpha else "is not rejected"
    text = pvalue_text(pvalue, analysis.verdict.pvalue_is_bound)
    sentence = f"As one of {groups} groups, its Holm-adjusted p-value is {text}, so the exponential {decision}."
    sentences = (*analysis.sentences, sentence) if groups > 1 else analysis.sentences
    return replace(analysis, adjusted_pvalue=pvalue, sentences=sentences)


def analyze_groups(
    data: Any,
    groups: Any = None,
    tests: str | Iterable[str] | None = None,
    *,
    alpha: float = 0.05,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    progress: Progress = None,
    **data_options: Any,
) -> GroupAnalysis:
    """Analyse each group by itself. ``groups`` has a label for each value; a ``Data`` read with ``by`` brings its own.

    Holm's adjustment keeps the chance of any false rejection among the groups at ``alpha``.
    """
    specs, settings = parse_specs(tests), Settings(alpha, method, n_resamples, seed, n_bootstrap)
    options = DataOptions.of(**data_options)
    whole = as_data(data, options)
    own = groups is None or (isinstance(data, Data) and groups is data.groups)
    members = _members(whole.groups if own else groups, len(whole))
    needed = settings.alpha / len(members)
    analyses, skipped = {}, {}
    for i, (group, rows) in enumerate(members.items()):
        step = stage(progress, i / len(members), (i + 1) / len(members))
        try:
            sample = reduce(_part(whole, rows), options, settings.seed, may_spread=settings.method != "table")
            analysis = analyze_sample(sample, specs, settings, step)
            if analysis.verdict.pvalue_is_bound and analysis.verdict.pvalue > needed:
                # A bound this coarse could never pass Holm's first step, so resolve it further.
                finer = replace(settings, method="simulate", n_resamples=round(4 / needed))
                verdict = analyze_sample(sample, [], finer, step).verdict
                analysis = replace(analysis, verdict=verdict)
            analyses[group] = analysis
        except DataError as error:
            skipped[group] = str(error)
        report(step, 1)
    if not analyses:
        group, reason = next(iter(skipped.items()))
        raise DataError(f'No group could be tested. For "{group}": {reason}', "by")
    adjusted = holm(floats([analysis.verdict.pvalue for analysis in analyses.values()])).tolist()
    analyses = {g: _adjusted(a, p, len(analyses)) for (g, a), p in zip(analyses.items(), adjusted, strict=True)}
    return GroupAnalysis(analyses, skipped, settings.alpha, whole)


def group_samples(data: Data, seed: int, **data_options: Any) -> list[Sample]:
    """The samples of the groups that can be tested, for estimating the work ahead."""
    options, samples = DataOptions.of(**data_options), []
    whole = as_data(data, options)
    for rows in _members(whole.groups, len(whole)).values():
        with suppress(DataError):
            samples.append(reduce(_part(whole, rows), options, seed))
    return samples
