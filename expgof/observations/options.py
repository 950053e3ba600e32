"""The options that say what the values mean."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from expgof.core.checks import check_choice, is_number
from expgof.core.errors import DataError, unknown_name

ROUNDINGS = ("nearest", "down", "up")
CENSORINGS = ("rounded", "exact")


@dataclass(frozen=True, eq=False)
class DataOptions:
    """``analyze`` documents them."""

    event: Any = None
    threshold: float | str | None = None
    resolution: float | str | None = "auto"
    rounding: str | None = None
    censoring: str | None = None
    gaps: bool = False
    counts: Any = None
    upper: Any = None
    entry: Any = None
    cutoff: Any = None
    ids: Any = None
    window: Any = None

    @classmethod
    def of(cls, **given: Any) -> "DataOptions":
        """Checks those that can be checked without the data."""
        for name in given.keys() - cls.__dataclass_fields__.keys():
            raise unknown_name("option", name, cls.__dataclass_fields__)
        options = cls(**given)
        threshold, resolution = _lowered(options.threshold), _lowered(options.resolution)
        if not (threshold >= 0 if is_number(threshold) else _is_none_or(threshold, "min")):
            raise DataError.of("bad_threshold", "threshold", given=threshold)
        if not (resolution > 0 if is_number(resolution) else _is_none_or(resolution, "auto")):
            raise DataError.of("bad_resolution", "resolution", given=resolution)
        rounding = None if options.rounding is None else check_choice("rounding", options.rounding, ROUNDINGS)
        censoring = None if options.censoring is None else check_choice("censoring", options.censoring, CENSORINGS)
        if rounding and resolution is None:
            raise DataError.of("exact_and_rounded", "rounding")
        if not isinstance(options.gaps, bool | np.bool_):
            raise DataError.of("bad_gaps", "gaps", given=options.gaps)
        return replace(options, threshold=threshold, resolution=resolution, rounding=rounding, censoring=censoring)

    @property
    def states_rounding(self) -> bool:
        return self.rounding is not None or self.resolution not in ("auto", None)


def data_options(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The data options among a public function's arguments."""
    return {name: arguments[name] for name in DataOptions.__dataclass_fields__ if name in arguments}


def _lowered(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _is_none_or(value: Any, word: str) -> bool:
    return value is None or (isinstance(value, str) and value == word)
