"""Arrays of numbers and flags, from whatever a caller passes."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note


def where(bad: BoolArray, rows: IntArray | None = None) -> Note:
    """The rows as the user's spreadsheet numbers them or, for an array, the positions from 1."""
    return Note("at_positions", places=np.flatnonzero(bad) + 1) if rows is None else Note("at_rows", places=rows[bad])


def as_numbers(values: Any, what: str = "The data", *, flags: bool = False, dimensions: int = 1) -> FloatArray:
    """Floats, with NaN for what is missing. Text is refused, even text that looks like a number."""
    if isinstance(values, str | bytes):
        raise DataError.of("text_for_numbers", what=what)
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.nan, values.data)
    elif not hasattr(values, "__len__") and hasattr(values, "__iter__"):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError.of("ragged_rows", what=what) from None
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if not 1 <= array.ndim <= dimensions:
        raise DataError.of("not_one_column", what=what, shape=array.shape, kind=type(values).__name__)
    if array.dtype.kind in ("iufb" if flags else "iuf"):
        return floats(array)
    cells = np.asarray(values, dtype=object).ravel()
    missing = pd.isna(cells)
    good = [flags if isinstance(cell, bool | np.bool_) else isinstance(cell, Real | Decimal) for cell in cells]
    if (bad := ~(missing | np.array(good, bool))).any():
        raise DataError.of("value_not_a_number", what=what, given=cells[bad][0], where=where(bad))
    return floats(np.where(missing, np.nan, cells)).reshape(array.shape)


def aligned(values: Any, name: str, size: int) -> FloatArray:
    array = as_numbers(values, f"The {name} values", flags=name == "event")
    if len(array) != size:
        raise DataError.of("unequal_lengths", name, name=name, size=size, given=len(array))
    return array


def as_event(event: Any, size: int) -> BoolArray:
    flags = aligned(event, "event", size)
    if (bad := (flags != 0) & (flags != 1)).any():
        raise DataError.of("bad_event_flags", "event", given=flags[bad][0], where=where(bad))
    return flags.astype(bool)


def check_values(values: FloatArray, rows: IntArray | None = None, *, signed: bool = False) -> None:
    """Refuse what cannot be a lifetime."""
    if values.size == 0 or (np.isfinite(values).all() and (signed or values.min() >= 0)):
        return
    for bad, code in (
        (np.isnan(values), "nan_lives"),
        (np.isinf(values), "infinite_lives"),
        (values < 0, "negative_lives"),
    ):
        if bad.any():
            raise DataError.of(code, count=int(bad.sum()), where=where(bad.ravel(), rows))


def check_testable(values: FloatArray, when: Note | None = None) -> None:
    """Refuse a plain sample, or any row of samples, that is too small or all one value."""
    if values.shape[-1] < MIN_VALUES:
        raise DataError.of("too_few_to_test", n=values.shape[-1], least=MIN_VALUES, when=when, bound=None)
    if np.any(values.min(axis=-1) >= values.max(axis=-1) * (1 - 1e-12)):
        raise DataError.of("no_spread", when=when)
