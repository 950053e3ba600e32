"""Long work: checkpoints, workers and limits."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

_KEPT = "Finished blocks are kept, if a checkpoint folder was given: run the same study again to resume."


def _has(values: Mapping[str, Any]) -> str:
    return "cannot import expgof" if values["found"] is None else "has expgof {found}"


def _span(seconds: float) -> str:
    return f"{seconds / 86_400:,.0f} days" if seconds > 2 * 86_400 else f"{seconds / 3600:.1f} hours".replace(".0", "")


define(
    too_much_memory=(
        "This would keep {kept:,} simulated values in memory (replications × statistics × groups or models), and the "
        "limit is {limit:,}. Divide {@n_resamples} by {times:,} or more, or ask for fewer tests."
    ),
    too_much_work=lambda v: (
        f"This would take about {_span(v['seconds'])} on one core, and the limit is {_span(v['limit'])}. "
        "Divide {@n_resamples} by {times:,} or more, or ask for fewer tests."
        + (" A study with {@checkpoint} or several workers may take longer." if v["shared"] is False else "")
    ),
    out_of_memory="The machine ran out of memory. Use fewer rows or tests, or lower {@n_resamples}.",
    bad_executor="executor must be a concurrent.futures.Executor, such as ProcessPoolExecutor(2), not {given!r}.",
    bad_workers="The number of workers must be at least 1, not {given}.",
    process_lost=f"A worker process died, perhaps for lack of memory. Try fewer workers. {_KEPT}",
    executor_closed=f"The executor was shut down, or its tasks were cancelled, before the work was done. {_KEPT}",
    no_dask='A scheduler needs Dask: pip install "expgof[dask]".',
    no_scheduler=(
        "No Dask scheduler answered at {address}. Start one with `dask scheduler`, and use the address it prints."
    ),
    scheduler_protocol=(
        "Dask is not set up for an address such as {address}. One that begins with tls:// needs your certificates in "
        "Dask's configuration."
    ),
    no_workers="The scheduler has no workers. Start some with `dask worker {address}`.",
    scheduler_lost=f"The Dask scheduler at {{address}} has stopped answering. {_KEPT}",
    workers_lost=f"The Dask scheduler at {{address}} has no workers left. {_KEPT}",
    other_version=lambda v: (
        f"The Dask worker {{worker}} {_has(v)}, and this study needs {{wanted}}. Install that version there, or stop "
        "the worker."
    ),
    scheduler_version=lambda v: (
        f"The Dask scheduler at {{address}} {_has(v)}, and this study needs {{wanted}}. Install that version there."
    ),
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
