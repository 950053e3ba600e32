"""One analysis for each group, adjusted by Holm's method, and the comparison of the groups."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from expgof.core.arrays import floats
from expgof.core.data import Data
from expgof.core.display import Displayed, pvalue_text
from expgof.core.limits import Cost
from expgof.core.notes import Note, warnings_among
from expgof.core.progress import Progress
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.events.trend import Trend, check_trend
from expgof.inference.gof.verdict import ExponentialTests, run_seconds
from expgof.inference.groups.differences import Differences, conditions_of, find_differences
from expgof.inference.groups.each import in_each_group
from expgof.inference.groups.holm import holm
from expgof.inference.groups.splitting import Groups
from expgof.inference.results import Result, strict
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.statistics import VERDICT, Spec

_FINER_BY = 4
"""A finer simulation resolves p-values down to a quarter of what Holm's first step needs. With 1 it could pass only if
no null sample at all were beyond the data. More cost time; the test's size does not depend on it."""
_FIRST_PASS, _SECOND_PASS, _CLOSE, _WORTH_A_FIRST_PASS = 999, 3999, 2, 2
"""Small groups of rounded values each need null samples of their own. Where the default number of them would take more
than so many seconds, each group first gets 999, and 3,999 if its p-value is within two standard errors of a level
that decides. A Monte Carlo test has its size with any number, so this trades only the p-values' last digits."""


@dataclass(frozen=True, eq=False, repr=False)
class GroupAnalysis(Displayed, Mapping[Any, Analysis]):
    """A mapping of each group to its ``Analysis``.

    Attributes
    ----------
    comparison : Result or None
        The log-rank test that all the groups have one distribution, exponential or not. It takes in groups that have
        too few events for a verdict. None where the groups cannot be compared, and then ``summary`` says why.
    rejected, unsteady : list
        The groups that are not exponential, and those whose events are not steady, after Holm's adjustment.
    skipped : dict
        The reason why each of the other groups has no verdict.
    """

    analyses: dict[Any, Analysis]
    skipped: dict[Any, str]
    alpha: float
    data: Data
    differences: Differences = field(repr=False)

    def __getitem__(self, group: Hashable) -> Analysis:
        return self.analyses[group]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.analyses)

    def __len__(self) -> int:
        return len(self.analyses)

    @property
    def comparison(self) -> Result | None:
        return self.differences.test

    @property
    def rejected(self) -> list[Any]:
        return [group for group, a in self.items() if (a.adjusted_pvalue or 1) <= self.alpha]

    @property
    def unsteady(self) -> list[Any]:
        return [group for group, analysis in self.items() if analysis.unsteady]

    @property
    def outcome(self) -> str:
        return "reject" if self.rejected or self.unsteady else "compatible"

    @property
    def warnings(self) -> tuple[Note, ...]:
        """Those on the file, and then each group's. A mean that is not quoted needs none."""
        unquoted = {*self.rejected, *self.unsteady}
        own = (
            Note.warning("in_group", note.option, group=group, note=note)
            for group, analysis in self.items()
            for note in analysis.warnings
            if not (note.code == "extrapolated" and group in unquoted)
        )
        return *warnings_among(self.data.notes), *own

    @property
    def sentences(self) -> tuple[Note, ...]:
        found = self.differences
        said = [Note("groups_unsteady", groups=self.unsteady)] if self.unsteady else []
        some_ages = any(analysis.sample.estimates.sees_only_some for analysis in self.values())
        facts = {"rejected": self.rejected, "count": len(self), "level": self.alpha, "some_ages": some_ages}
        said.append(Note("groups_verdict", **facts))
        if undecided := [group for group, analysis in self.items() if analysis.outcome == "undecided"]:
            said.append(Note("groups_undecided", groups=undecided))
        if self.skipped:
            said.append(Note("groups_skipped", count=len(self.skipped)))
        if found.test is None:
            return *said, *filter(None, [found.reason])
        if found.crossing and found.crossing.reject:
            crossed = Note("groups_cross", p=found.crossing.p_phrase, log_rank=found.test.p_phrase)
            return *said, crossed, *conditions_of(found.crossing)
        compared = Note("groups_compared", differ=found.test.reject, p=found.test.p_phrase, some_ages=some_ages)
        return *said, compared, *conditions_of(found.test)

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    def is_measured(self, group: Hashable) -> bool:
        """Whether the group's own analysis would quote its exponential's mean with no condition."""
        found = self.analyses.get(group)
        return found is not None and found.outcome == "compatible" and not found.rate_estimate.mean.assumed

    def rate_ratios(self) -> pd.DataFrame:
        """Each group's rate over the first's, with its interval: ``group``, ``ratio``, ``low``, ``high``.

        ``exponential`` is False where the group or the first has been rejected. Then the ratio is only an average over
        the ages observed, and its interval may be wrong. ``assumed`` is True unless both means are measured: the ratio
        then holds only if both rates are constant, which the data doubt or cannot show.
        """
        first, rejected = next(iter(self.differences.tallies)), self.rejected
        rows = [
            (group, *self.differences.ratio(group, first), group not in rejected and first not in rejected)
            for group in self.differences.tallies
        ]
        assumed = [group != first and not (self.is_measured(group) and self.is_measured(first)) for group, *_ in rows]
        return pd.DataFrame(rows, columns=["group", "ratio", "low", "high", "exponential"]).assign(assumed=assumed)

    def to_frame(self) -> pd.DataFrame:
        """One row a group. ``reject`` follows the adjusted p-value, and ``assumed`` marks the rate and the mean."""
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
                "assumed": not self.is_measured(group),
            }
            for group, a in self.items()
        ]
        rows += [
            {"group": group, "reject": False, "note": reason, "assumed": True} for group, reason in self.skipped.items()
        ]
        return pd.DataFrame(rows).astype({"n": "Int64", "events": "Int64"})

    def readable_frame(self) -> pd.DataFrame:
        """The same as text, for people."""
        rejected = self.rejected
        rows = [
            (
                *(str(group), f"{a.n:,}", f"{a.events:,}", a.verdict.pvalue_text),
                pvalue_text(a.adjusted_pvalue or 1, a.verdict.pvalue_is_bound),
                "reject" if group in rejected else "undecided" if a.outcome == "undecided" else "compatible",
            )
            for group, a in self.items()
        ]
        rows += [(str(group), "", "", "", "", "not tested") for group in self.skipped]
        return pd.DataFrame(rows, columns=["Group", "n", "Events", "p-value", "Holm's", "Verdict"])

    def to_dict(self) -> dict[str, Any]:
        """Each group's ``Analysis.to_dict()``, with the comparison and its rate ratio. A group that was not tested has
        its reason under "error"."""
        blank: dict[str, Any] = {**dict.fromkeys(("n", "rate", "mean", "verdict")), "results": {}, "skipped": {}}
        each = {group: analysis.to_dict() for group, analysis in self.items()}
        each |= {group: {**blank, "warnings": [], "notes": [why], "error": why} for group, why in self.skipped.items()}
        ratios = dict(
            zip(self.differences.tallies, self.rate_ratios().drop(columns="group").to_dict("records"), strict=True)
        )
        comparison = self.comparison and self.comparison.to_dict()
        for group, plain in each.items():
            plain["notes"] = [*self.data.notes, *plain["notes"]]
            plain["warnings"] = [*(note.to_dict() for note in warnings_among(self.data.notes)), *plain["warnings"]]
            plain |= {"comparison": comparison, "rate_ratio": strict(ratios.get(group))}
        return {str(group): plain for group, plain in each.items()}

    def to_html(self) -> str:
        """A self-contained report."""
        from expgof.figures.report import groups_report

        return groups_report(self)


def _trends(groups: Groups, settings: Settings) -> dict[Any, Trend]:
    """Each log's checks, with all their p-values multiplied by what Holm's adjustment does to the smallest."""
    trends = {group: check_trend(sample.log, settings) for group, sample in groups.samples.items() if sample.log}
    by_holm = holm(floats([trend.pvalue for trend in trends.values()]))
    for (group, trend), adjusted in zip(trends.items(), by_holm, strict=True):
        factor = adjusted / trend.pvalue if trend.pvalue else len(trends)
        trends[group] = replace(trend, pvalues={name: float(min(factor * p, 1)) for name, p in trend.pvalues.items()})
    return trends


def _resolved(analysis: Analysis, sample: Sample, needed: float, progress: Progress) -> Analysis:
    """A p-value that is only a bound, and too coarse to pass Holm's first step, is simulated further."""
    if not analysis.verdict.pvalue_is_bound or analysis.verdict.pvalue <= needed:
        return analysis
    finer = replace(analysis.settings, method="simulate", n_resamples=round(_FINER_BY / needed))
    return replace(analysis, verdict=analyze_sample(sample, [], finer, progress, analysis.trend).verdict)


def _hurried(groups: Groups, settings: Settings) -> set[Any]:
    """Those that get a short simulation first. A method or a number of resamples that was asked for is honoured."""
    if (settings.method, settings.n_resamples) != (Settings.method, Settings.n_resamples):
        return set()
    seconds = {group: run_seconds([VERDICT], sample, settings) for group, sample in groups.samples.items()}
    return {group for group in seconds if seconds[group]} if sum(seconds.values()) > _WORTH_A_FIRST_PASS else set()


def _is_close(verdict: Result, least: float) -> bool:
    """Whether a longer simulation might move the p-value across the level, or across Holm's first step."""
    return any(
        abs(verdict.pvalue - level) < _CLOSE * math.sqrt(level / _FIRST_PASS) for level in (verdict.alpha, least)
    ) and not (verdict.pvalue_is_bound and verdict.pvalue <= least)


def _adjusted(analysis: Analysis, pvalue: float, groups: int) -> Analysis:
    if groups == 1:
        return replace(analysis, adjusted_pvalue=pvalue)
    text = pvalue_text(pvalue, analysis.verdict.pvalue_is_bound)
    said = Note("one_of_groups", count=groups, p=text, reject=pvalue <= analysis.verdict.alpha)
    return replace(analysis, adjusted_pvalue=pvalue, sentences=(*analysis.sentences, said))


def analyze_split(groups: Groups, specs: list[Spec], settings: Settings, progress: Progress = None) -> GroupAnalysis:
    costs = [ExponentialTests([VERDICT, *specs], sample, settings).cost for sample in groups.samples.values()]
    sum(costs, Cost()).check()
    trends, needed = _trends(groups, settings), settings.alpha / max(len(groups.samples), 1)
    hurried = _hurried(groups, settings)

    def analysed(group: Any, sample: Sample, step: Progress) -> Analysis:
        if group not in hurried:
            return _resolved(analyze_sample(sample, specs, settings, step, trends.get(group)), sample, needed, step)
        for count in (_FIRST_PASS, _SECOND_PASS):
            analysis = analyze_sample(sample, specs, replace(settings, n_resamples=count), None, trends.get(group))
            if not _is_close(analysis.verdict, needed):
                break
        notes = (*analysis.notes, Note("short_simulation", "method", count=count))
        return _resolved(replace(analysis, settings=settings, notes=notes), sample, needed, step)

    analyses, skipped = in_each_group(groups, analysed, progress)
    adjusted = holm(floats([analysis.verdict.pvalue for analysis in analyses.values()])).tolist()
    analyses = {g: _adjusted(a, p, len(analyses)) for (g, a), p in zip(analyses.items(), adjusted, strict=True)}
    return GroupAnalysis(analyses, dict(skipped), settings.alpha, groups.data, find_differences(groups, settings))
