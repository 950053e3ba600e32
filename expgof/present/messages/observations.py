"""What the values were taken to mean, and why some cannot be."""

from expgof.present.wording import define

define(
    bad_threshold='The threshold must be a number, 0 or more, or "min", not {given!r}.',
    bad_resolution='The resolution must be a positive step, "auto", or None for exact values, not {given!r}.',
    exact_and_rounded="Values cannot be both exact and rounded: drop {@rounding} or {@resolution=None}.",
    bad_gaps="gaps must be True or False, not {given!r}.",
)
