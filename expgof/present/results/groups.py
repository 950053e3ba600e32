"""How groups print, side by side."""

import math

import pandas as pd

from expgof.core.display import Description, number
from expgof.core.notes import Note, is_warning
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.groups.fits import GroupFits
from expgof.present.numbers import BEYOND, figure_text, span_text


def groups_frame(groups: GroupAnalysis) -> pd.DataFrame:
    """One row a group, as text for people. A mean is shown only where the exponential may be quoted."""
    table, ratios = groups.readable_frame(), groups.rate_ratios()
    means = [
        "" if g in groups.rejected or a.unsteady else number(a.mean) + BEYOND * (not groups.is_measured(g))
        for g, a in groups.items()
    ]
    cells = [
        "not known"
        if math.isnan(ratio)
        else f"{figure_text(ratio, digits=3)}{BEYOND * (assumed and plain)} ({span_text(low, high, digits=3)})"
        + " †" * (not plain)
        for _, ratio, low, high, plain, assumed in ratios.to_numpy()
    ]
    by_group = dict(zip(groups.differences.tallies, ["1", *cells[1:]], strict=True))
    table.insert(3, "Mean", means + [""] * len(groups.skipped))
    return table.assign(**{"Rate ratio": [by_group.get(group, "") for group in (*groups, *groups.skipped)]})


def group_notes(groups: GroupAnalysis) -> list[str]:
    """What goes under the table."""
    ratios = groups.rate_ratios()
    assumed = any(BEYOND in cell for cell in groups_frame(groups)[["Mean", "Rate ratio"]].to_numpy().ravel())
    return [
        *([Note("groups_assumed", mark=BEYOND)] if assumed else []),
        Note("ratios_assume", first=ratios.group[0], level=1 - groups.alpha),
        *([] if ratios.exponential[1:].all() else [Note("ratios_marked")]),
        *(note for note in (groups.comparison.notes if groups.comparison else ()) if note not in groups.sentences),
        *(Note("group_not_tested", group=group, reason=reason) for group, reason in groups.skipped.items()),
    ]


def describe_groups(groups: GroupAnalysis) -> Description:
    table = groups_frame(groups)
    labels = ("n", "events", "mean", "p", "Holm's p", "", "rate ratio")
    facts = [
        (row[0], ", ".join(f"{label} {cell}".strip() for label, cell in zip(labels, row[1:], strict=True) if cell))
        for row in table.to_numpy()
    ]
    read = [note for note in groups.data.notes if not is_warning(note)]
    return Description(groups.sentences, facts, [*groups.warnings, *group_notes(groups), *read])


def best_models(groups: GroupFits) -> list[tuple[str, str]]:
    return [
        (str(group), fits.best.title if fits.best else "none" if fits.tested else "none could be tested")
        for group, fits in groups.items()
    ]


def groups_not_fitted(groups: GroupFits) -> list[Note]:
    return [Note("group_not_tested", group=group, reason=reason) for group, reason in groups.skipped.items()]


def describe_group_fits(groups: GroupFits) -> Description:
    facts = [(str(group), fits.sentences[0]) for group, fits in groups.items()]
    return Description(
        [Note("groups_fitted", count=len(groups))], facts, [*groups.warnings, *groups_not_fitted(groups)]
    )
