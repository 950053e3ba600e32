"""Arguments that make no sense."""

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

PHRASES.controls.update(
    alpha="Significance level",
    n_resamples="Replications",
    n_bootstrap="Bootstrap resamples",
    method="Simulate, even where a table exists",
)

define(
    text="{text}",
    unknown_name='Unknown {kind} "{name}". Did you mean {nearest:or}? {hint}',
    bad_level="The level alpha must be above 0 and below 1, such as 0.05, not {given!r}.",
    bad_count=lambda v: (
        ("The sample size n" if v["name"] == "n" else "{name}")
        + " must be a whole number, "
        + ("at least {least:,}" if v["most"] is None else "from {least:,} to {most:,}")
        + ", not {given!r}."
    ),
    bad_choice="{name} must be {choices:qor}, not {given!r}.",
    not_a_long_call="estimate_seconds needs a functools.partial of a function of expgof that takes progress, such as "
    "partial(analyze, data).",
    bad_progress="progress must be a function that takes the share done, not {given!r}.",
)
