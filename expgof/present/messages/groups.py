"""Groups: each by itself, and whether they differ."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _step(v: Mapping[str, Any]) -> str:
    return "{figures} significant figures" if v["figures"] else "steps of {step:.6g}" + " {unit}" * bool(v["unit"])


define(
    nothing_to_compare="A comparison needs two groups or more, and at least one event.",
    groups_never_together=(
        "The groups cannot be compared, because no two of them were under observation at the same ages."
    ),
    comparison_approximate=(
        "Some groups have few events, and the data are too many to shuffle, so the p-value of the comparison comes "
        "from the chi-square law and may be somewhat too small."
    ),
)

define(
    no_group_labels="Give one group label for each value, or read the file with {@by}.",
    group_labels_length="There are {size:#value} but {given:#group label}. Give one label for each value.",
    group_label_missing="The group label is missing at {where}. Fill it in, or leave those rows out.",
    no_values_to_group="There are no values to test.",
    too_many_groups="There are {count:,} groups, and the limit is {limit}. Is this the right column?",
    no_group_tested="No group could be tested. For {group:q}: {reason}",
    in_group="Group {group:q}: {note}",
    groups_fitted="The models were fitted and tested in {count:#group}, each by itself.",
    groups_best_models="The best model that each group's data support:",
    group_not_tested="Group {group:q} was not tested. {reason}",
    groups_unsteady="The events are not a steady Poisson process in {groups:qand}.",
    groups_verdict=lambda v: (
        ("Not compatible" if v["rejected"] else "Every group tested is compatible")
        + " with an exponential distribution"
        + " over the ages seen" * v["some_ages"]
        + ", at the {level:pct} level, after Holm's adjustment for {count:#group}"
        + (": {rejected:qand}." if v["rejected"] else ".")
    ),
    groups_skipped="{count:#group} could not be tested.",
    groups_compared=lambda v: (
        "The groups differ: they do not all have one distribution ({p}, by the log-rank test)."
        if v["differ"]
        else f"There is no clear difference between the groups{' at the ages seen' * v['some_ages']} ({{p}}, by the "
        "log-rank test)."
    ),
    groups_undecided="For {groups:qand} that is not settled: see the warnings, or the group's own analysis.",
    on_common_step=lambda v: (
        f"They were not all recorded to the same precision, so all were compared on the coarsest: {_step(v)}."
        + " A difference counts only if it holds whichever way each was rounded." * v["open"]
    ),
    in_life_table=lambda v: (
        f"The values as written would seem to differ, but not once it is allowed that units joined or left within "
        f"{_step(v)}."
    ),
    rounded_alike="That takes groups on one step to have been rounded in the same direction.",
    short_simulation="To save time among many groups, this one's p-values rest on {count:,} simulated samples. "
    "For more, use {@method=simulate}.",
    groups_cross="The groups differ, in that their hazards cross: one is worse early and another late ({p}). The "
    "log-rank test cannot see that ({log_rank}), and no one ratio describes it.",
    one_of_groups=lambda v: (
        "As one of {count} groups, its Holm-adjusted p-value is {p}, so the exponential "
        + ("is rejected." if v["reject"] else "is not rejected.")
    ),
    ratios_assume="A rate ratio above 1 means earlier failure than in {first:q}. Intervals are {level:pct}.",
    groups_assumed="{mark} marks a number that is assumed: it holds only if the rate is constant at every age, which "
    "the data do not show.",
    ratios_marked="† marks a ratio that involves a group which is not exponential. It is only an average over the ages "
    "observed, and its interval may be wrong.",
)
