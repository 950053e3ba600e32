"""How much the server keeps and for how long, as its environment sets them."""

import math
import os
from dataclasses import dataclass

from expgof.core.errors import DataError


def _setting(name: str, default: float) -> float:
    try:
        value = float(given := os.environ.get(name, default))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise DataError.of("bad_variable", name=name, given=given)
    return value


@dataclass(frozen=True)
class Limits:
    total_bytes: float
    kept_seconds: float
    grace_seconds: float
    """How long a closed tab's jobs go on: time enough for a reload."""

    @classmethod
    def from_environment(cls) -> "Limits":
        kept = _setting("EXPGOF_KEEP_MINUTES", 60) * 60
        return cls(_setting("EXPGOF_KEEP_MEGABYTES", 512) * 2**20, kept, min(10, kept))
