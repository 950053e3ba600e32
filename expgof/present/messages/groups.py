"""Groups: each by itself, and whether they differ."""

from expgof.present.wording import define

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
