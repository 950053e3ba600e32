"""The most work and memory that one call may ask for. Past them it is refused before it starts."""

import math
import os
from dataclasses import dataclass

from expgof.core.errors import DataError

MAX_KEPT = 120_000_000
"""Simulated values held at once. With their sorted copies and temporaries, they take up to about 4 GB."""
MAX_SECONDS = 6 * 3600
MAX_SHARED_SECONDS = 60 * 86_400
"""For a study that has workers to share it, or a checkpoint to resume from."""

NO_LIMITS = "EXPGOF_NO_LIMITS"


def check_cost(seconds: float = 0, kept: float = 0, *, shared: bool | None = None) -> None:
    """Refuse a call whose simulations, all told, take too long on one core or keep too many values.

    ``kept`` is replications × statistics, summed over every group or model. ``shared`` is for a call that accepts
    workers or a checkpoint, and says whether it has either.
    """
    if os.environ.get(NO_LIMITS) == "1":
        return
    if kept > MAX_KEPT:
        raise DataError.of(
            "too_much_memory", "n_resamples", kept=int(kept), limit=MAX_KEPT, times=math.ceil(kept / MAX_KEPT)
        )
    if seconds > (limit := MAX_SHARED_SECONDS if shared else MAX_SECONDS):
        raise DataError.of(
            "too_much_work",
            "n_resamples",
            seconds=seconds,
            limit=limit,
            times=math.ceil(seconds / limit),
            shared=shared,
        )


@dataclass(frozen=True)
class Cost:
    """Of some simulations: a rough time on one core, and how many simulated values they hold at once."""

    seconds: float = 0
    kept: float = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.kept + other.kept)

    def check(self) -> None:
        check_cost(self.seconds, self.kept)
