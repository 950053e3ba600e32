"""Long work: checkpoints, workers and limits."""

from expgof.present.wording import define

define(
    bad_checkpoint="{@checkpoint} must be the path of a folder, not {given!r}.",
    unusable_checkpoint="The checkpoint folder {folder} cannot be used: {reason}.",
    sampler_does_not_repeat=(
        "The sampler {label:q} gives different values for the same rng, so its blocks could never be recognised. They "
        "are recomputed on every run, and not stored. Take all its random numbers from rng."
    ),
    blocks_recomputed=(
        "The checkpoint folder holds blocks under the name {label:q} that cannot be shown to come from this sampler, "
        "so they are recomputed."
    ),
)
