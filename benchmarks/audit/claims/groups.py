"""What ``analyze_groups`` says of groups that were each recorded in a way of their own."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.audit.laws import Law, Rng, draw_law, log_uniform
from benchmarks.audit.recordings import FOLLOW_UP, Record, record_lives
from benchmarks.audit.scores import Score, Sort
from expgof import DataError, GroupAnalysis, analyze_groups

SHARE = 2

ALIKE = Sort("Equal groups are not said to differ, or the reading that it needs is named", 0.935, 0.92)
PASSED = Sort("Exponential groups all pass, or a warning names the cause", 0.935)
MEAN = Sort("A group's mean that is not marked has an interval that holds the truth", 0.9)
RATIO = Sort("A rate ratio that is not marked has an interval that holds the truth", 0.92)

_PRECISIONS = ("", "", "Rounded", "Rounded", "Rounded", "Rounded", "Significant figures")
_EQUAL_SHARE = 0.75


def _ways(rng: Rng, entry: bool, censoring: bool) -> list[str]:
    """Where a study has late entry or censoring, most of its groups do, each with settings of its own."""
    who = ["Late entry"] * (entry and rng.random() < 0.8)
    follow_up = [str(rng.choice(list(FOLLOW_UP)))] * (censoring and rng.random() < 0.8)
    return [*who, *follow_up, *filter(None, [str(rng.choice(_PRECISIONS))])]


def draw_groups(rng: Rng, largest: int) -> list[Record]:
    law, count, equal = draw_law(rng, 0.4), rng.choice([2, 2, 2, 3, 4]), rng.random() < _EQUAL_SHARE
    size, entry, censoring = log_uniform(rng, 25, largest), rng.random() < 0.3, rng.random() < 0.5
    laws = [law if equal else Law(law.name, law.ages * log_uniform(rng, 0.5, 2), law.hazards) for _ in range(count)]
    return [record_lives(one, round(size * rng.uniform(0.5, 1)), _ways(rng, entry, censoring), rng) for one in laws]


def as_arguments(records: list[Record]) -> tuple[Any, Any, dict[str, Any]]:
    def column(name: str, default: Any) -> Any:
        return np.concatenate([np.broadcast_to(one.options.get(name, default), len(one.values)) for one in records])

    labels = np.arange(len(records)).repeat([len(one.values) for one in records])
    options = {"event": column("event", True), "entry": column("entry", 0.0)}
    return np.concatenate([one.values for one in records]), labels, options


def _claims(records: list[Record], groups: GroupAnalysis) -> Iterator[tuple[Sort, bool, str]]:
    laws, codes = [one.law for one in records], {note.code for note in groups.sentences}
    if all(law is laws[0] for law in laws) and groups.comparison:
        yield ALIKE, not groups.differences.differ or "rounded_alike" in codes, groups.summary
    if laws[0].is_exponential:
        yield PASSED, not groups.rejected or any(groups[one].warnings for one in groups.rejected), groups.summary
    for group, analysis in groups.items():
        mean, truth = analysis.rate_estimate.mean, laws[group].mean()
        if groups.is_measured(group):
            yield MEAN, mean.low <= truth <= mean.high, f"{mean.low} to {mean.high}, truth {truth}"
    (first, *_), *others = groups.rate_ratios().to_numpy()
    for group, ratio, low, high, _, assumed in others:
        if not (assumed or math.isnan(ratio)):
            truth = laws[first].mean() / laws[group].mean()
            yield RATIO, low <= truth <= high, f"{low} to {high}, truth {truth}"


def scores(rng: Rng, largest: int) -> list[Score]:
    records = draw_groups(rng, largest)
    values, labels, options = as_arguments(records)
    try:
        groups = analyze_groups(values, labels, [], n_resamples=999, **options)
    except DataError:
        return []
    ways = tuple(sorted({way for one in records for way in one.ways}))
    case = f"{records[0].law.name}, n = {len(values)}"
    return [Score(sort, bool(true), ways, f"{case}: {about}") for sort, true, about in _claims(records, groups)]
