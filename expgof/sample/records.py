"""What the caller gave, checked and put in one form."""

from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.checks import check_choice, is_number
from expgof.core.data import MAX_VALUES, MIN_VALUES, Data
from expgof.core.display import name_rows, plural
from expgof.core.errors import DataError, unknown_name

ROUNDINGS = ("nearest", "down", "up")


@dataclass(frozen=True, eq=False)
class DataOptions:
    event: Any = None
    threshold: float | str | None = None
    resolution: float | str | None = "auto"
    rounding: str | None = None
    gaps: bool = False
    counts: Any = None

    @classmethod
    def of(cls, **given: Any) -> "DataOptions":
        for name in given.keys() - cls.__dataclass_fields__.keys():
            raise unknown_name("option", name, cls.__dataclass_fields__)
        options = cls(**given)
        threshold, resolution = _lowered(options.threshold), _lowered(options.resolution)
        if not (threshold >= 0 if is_number(threshold) else _is_none_or(threshold, "min")):
            raise DataError(f'The threshold must be a number, 0 or more, or "min", not {threshold!r}.', "threshold")
        if not (resolution > 0 if is_number(resolution) else _is_none_or(resolution, "auto")):
            raise DataError(
                f'The resolution must be a positive step, "auto", or None for exact values, not {resolution!r}.',
                "resolution",
            )
        rounding = None if options.rounding is None else check_choice("rounding", options.rounding, ROUNDINGS)
        if rounding and resolution is None:
            raise DataError("Values cannot be both exact and rounded: drop the rounding or the resolution.", "rounding")
        if not isinstance(options.gaps, bool | np.bool_):
            raise DataError(f"gaps must be True or False, not {options.gaps!r}.", "gaps")
        return replace(options, threshold=threshold, resolution=resolution, rounding=rounding)


def _lowered(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _is_none_or(value: Any, word: str) -> bool:
    return value is None or (isinstance(value, str) and value == word)


def _places(bad: BoolArray) -> str:
    return name_rows(np.flatnonzero(bad) + 1, "position")


def as_numbers(values: Any, what: str = "The data", *, flags: bool = False, dimensions: int = 1) -> FloatArray:
    """Floats, with NaN for what is missing. Text is refused, even text that looks like a number."""
    if isinstance(values, str | bytes):
        raise DataError(f"{what} must be numbers, not text. To read a file or pasted text, use read_data.")
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.nan, values.data)
    elif not hasattr(values, "__len__") and hasattr(values, "__iter__"):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError(f"{what} must be one list of numbers, not rows of different lengths.") from None
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if not 1 <= array.ndim <= dimensions:
        found = f"a table of shape {array.shape}" if array.ndim else f"one {type(values).__name__}"
        raise DataError(f"{what} must be one list or column of numbers, not {found}.")
    if array.dtype.kind in ("iufb" if flags else "iuf"):
        return floats(array)
    cells = np.asarray(values, dtype=object).ravel()
    missing = pd.isna(cells)
    good = [flags if isinstance(cell, bool | np.bool_) else isinstance(cell, Real | Decimal) for cell in cells]
    if (bad := ~(missing | np.array(good, bool))).any():
        raise DataError(f"{what} must be numbers, but {cells[bad][0]!r} is not a number ({_places(bad)}).")
    return floats(np.where(missing, np.nan, cells)).reshape(array.shape)


def check_values(values: FloatArray, *, signed: bool = False) -> None:
    """Refuse what cannot be a lifetime."""
    if values.size == 0 or (np.isfinite(values).all() and (signed or values.min() >= 0)):
        return
    for bad, kind, remedy in (
        (np.isnan(values), "missing (NaN) value", "Leave them out, or fill them in."),
        (np.isinf(values), "infinite value", "A unit that never failed is censored: give its last time, with event=."),
        (values < 0, "negative value", "Lifetimes cannot be negative: correct them, or subtract the scale's origin."),
    ):
        if bad.any():
            raise DataError(f"The data have {plural(int(bad.sum()), kind)} ({_places(bad.ravel())}). {remedy}")


def check_testable(values: FloatArray, when: str = "") -> None:
    """Refuse a sample, or any row of samples, that is too small or all one value."""
    if values.shape[-1] < MIN_VALUES:
        raise DataError(f"Too few values{when}: {values.shape[-1]}, where a test needs at least {MIN_VALUES}.")
    if np.any(values.min(axis=-1) >= values.max(axis=-1) * (1 - 1e-12 * np.sign(values.max(axis=-1)))):
        raise DataError(f"All the values are equal{when}, so there is no spread to test.")


def _aligned(values: Any, name: str, size: int) -> FloatArray:
    array = as_numbers(values, f"The {name} values", flags=name == "event")
    if len(array) != size:
        raise DataError(f"There are {plural(size, 'value')}, but {name} has {len(array):,}: give one for each.", name)
    return array


def as_event(event: Any, size: int) -> BoolArray:
    flags = _aligned(event, "event", size)
    if (bad := (flags != 0) & (flags != 1)).any():
        raise DataError(
            f"event must be True or 1 where the event was seen, and False or 0 where the time is censored, "
            f"not {flags[bad][0]:g} ({_places(bad)}).",
            "event",
        )
    return flags.astype(bool)


def _is_times(data: Any) -> bool:
    if isinstance(data, list | tuple) or (isinstance(data, pd.Series) and data.dtype == object):
        return pd.api.types.infer_dtype(data) in ("datetime", "datetime64", "date", "timedelta", "timedelta64")
    return getattr(getattr(data, "dtype", None), "kind", "") in ("M", "m")


def as_data(data: Any, options: DataOptions) -> Data:
    """The data row by row, with the event flags and counts of the options. For timestamps, the event times."""
    if isinstance(data, pd.DataFrame) and data.shape[1] == 1:
        data = data.iloc[:, 0]
    if _is_times(data):
        from expgof.reading import from_times

        data = from_times(pd.Series(data))
    if not isinstance(data, Data):
        name = getattr(data, "name", None)
        data = Data(as_numbers(data), column=name if isinstance(name, str) else None)
    rows = data.log if data.log is not None else data
    values = as_numbers(rows.values)
    check_values(values, signed=options.gaps or data.log is not None)
    if values.size and np.abs(values).max() > 1e290:
        raise DataError("Values above 1e290 are too large to add up. Use a larger unit.")
    flags = rows.event if options.event is None else options.event
    event = None if flags is None else as_event(flags, len(values))
    counts = getattr(rows, "counts", None) if options.counts is None else options.counts
    if counts is not None:
        given = _aligned(counts, "counts", len(values))
        if (bad := ~np.isfinite(given) | (given < 0) | (given != np.floor(given))).any():
            raise DataError(
                f"counts must be whole numbers, 0 or more, not {given[bad][0]:g} ({_places(bad)}).", "counts"
            )
        counts = np.minimum(given, 1e11).astype(np.int64)
    if (len(values) if counts is None else counts.sum()) > MAX_VALUES:
        raise DataError(f"The sample has more than the limit of {MAX_VALUES:,} values. Test a random part of it.")
    resolution = data.resolution if rows.resolution is None else rows.resolution
    checked: Data = replace(
        data, values=values, event=event, counts=counts, groups=rows.groups, rows=rows.rows, resolution=resolution
    )
    return checked


def expanded(data: Data) -> tuple[FloatArray, BoolArray]:
    """One value and one event flag for each unit."""
    event = np.ones(len(data), bool) if data.event is None else data.event
    return (data.values, event) if data.counts is None else (data.values.repeat(data.counts), event.repeat(data.counts))
