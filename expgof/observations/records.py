"""What the caller gave, checked and put in one form: a ``Data`` whose arrays are aligned, row by row."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.checks import is_number
from expgof.core.data import MAX_UNITS, MAX_VALUES, Data, EventTimes
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.observations.options import OPTIONS, DataOptions, Use, refuse_unless
from expgof.observations.values import aligned, as_event, as_numbers, check_values, where
from expgof.reading import from_times

_LARGEST = 1e290  # sums of larger values overflow


def _is_times(data: Any) -> bool:
    if isinstance(data, list | tuple) or (isinstance(data, pd.Series) and data.dtype == object):
        return pd.api.types.infer_dtype(data) in ("datetime", "datetime64", "date", "timedelta", "timedelta64")
    return getattr(getattr(data, "dtype", None), "kind", "") in ("M", "m")


def _is_intervals(data: Any) -> bool:
    dtype = getattr(data, "dtype", None)
    if isinstance(dtype, pd.CategoricalDtype):
        dtype = dtype.categories.dtype
    if isinstance(data, list | tuple) or dtype == np.dtype(object):
        return pd.api.types.infer_dtype(data) == "interval"
    return isinstance(dtype, pd.IntervalDtype)


def _from_intervals(data: Any) -> Data:
    intervals = pd.IntervalIndex(data)
    check_values(np.where(intervals.isna(), np.nan, 0))
    lower, upper = as_numbers(intervals.left), as_numbers(intervals.right)
    # pandas.cut opens its first class a little below the smallest value, which may be zero.
    first = (lower == lower.min(initial=0)) & (upper > 0) & ((-lower < upper / 10) | np.isinf(lower))
    return Data(np.where(first, 0, lower), upper=upper)


def _from_censored(data: Any) -> Data:
    """SciPy offers no public way to read a ``CensoredData``. Its rows come in this order, whatever they were."""
    exact, left, right, (low, high) = data._uncensored, data._left, data._right, data._interval.T
    lower = np.r_[exact, np.zeros(len(left)), right, low]
    upper = np.r_[exact, left, np.full(len(right), np.inf), high]
    return Data(lower, upper=upper) if len(left) + len(low) else Data(lower, np.isfinite(upper))


def _as_given(data: Any, options: DataOptions) -> Data:
    if isinstance(data, pd.DataFrame) and data.shape[1] == 1:
        data = data.iloc[:, 0]
    if isinstance(data, Data):
        return data
    if type(data).__name__ == "CensoredData":
        for name, value in options.stated().items():
            if OPTIONS[name].per_row and np.ndim(value):
                raise DataError.of("censored_data_reorders", name, name=name)
        return _from_censored(data)
    if _is_times(data):
        return from_times(pd.Series(data))
    title = getattr(data, "name", None)
    given = _from_intervals(data) if _is_intervals(data) else Data(as_numbers(data))
    return replace(given, column=title if isinstance(title, str) else None)


def _counts(given: Any, data: Data) -> IntArray:
    counts = aligned(given, "counts", len(data))
    if (bad := ~np.isfinite(counts) | (counts < 0) | (counts != np.floor(counts))).any():
        raise DataError.of("bad_counts", "counts", given=counts[bad][0], where=where(bad, data.rows))
    if counts.sum() > MAX_UNITS:
        raise DataError.of("too_many_units", "counts", limit=MAX_UNITS)
    return counts.astype(np.int64)


def _ages(given: Any, name: str, data: Data, missing: float) -> FloatArray:
    """One age for all, or one a unit."""
    if is_number(given) or isinstance(given, float):
        ages = np.broadcast_to(floats(given), len(data))
    else:
        ages = aligned(given, name, len(data))
        ages = np.where(np.isnan(ages), missing, ages)
    if (bad := ~(ages >= 0) | (np.isinf(ages) & np.isfinite(missing))).any():
        raise DataError.of("bad_age", name, name=name, given=ages[bad][0], where=where(bad, data.rows))
    return ages


def _labels(given: Any, size: int) -> Any:
    labels = np.asarray(given, dtype=object).ravel()
    if len(labels) != size:
        raise DataError.of("unequal_lengths", "ids", name="ids", size=size, given=len(labels))
    return labels


def _refuse(bad: BoolArray, data: Data, code: str, option: str, *columns: FloatArray) -> None:
    if bad.any():
        first = [float(column[bad][0]) for column in columns]
        raise DataError(Note(code, option, "error", count=int(bad.sum()), where=where(bad, data.rows), first=first))


def _check_ends(data: Data) -> None:
    """The ends of each row must be in order."""
    last = data.values
    if data.upper is not None:
        _refuse(data.upper < data.values, data, "upper_below_lower", "upper", data.values, data.upper)
        last = np.where(np.isfinite(data.upper), data.upper, data.values)
    if data.entry is not None:
        _refuse((data.entry > last) & (last >= 0), data, "entry_after_exit", "entry", data.entry, last)
    if data.cutoff is not None:
        _refuse(data.values > data.cutoff, data, "past_cutoff", "cutoff", data.values, data.cutoff)
        open_ended = last > data.values if data.upper is None else data.upper > data.values
        if data.event is not None:
            open_ended = open_ended | ~data.event
        _refuse(open_ended & (data.values == data.cutoff), data, "running_at_cutoff", "cutoff", data.cutoff)


def is_log(data: Data, options: DataOptions) -> bool:
    """Whether the values are the times of events, and not lifetimes."""
    return data.log is not None or any(OPTIONS[name].makes_log for name in options.stated(data))


def _check_kind(data: Data, stated: dict[str, Any]) -> None:
    """Each option must apply to the kind of data that the values and the other options make."""
    for name, value in stated.items():
        of_events = data.log is not None or any(OPTIONS[other].makes_log for other in stated if other != name)
        refuse_unless(Use.LOG if of_events else Use.LIFETIMES, name, value)


def _may_be_negative(data: Data, options: DataOptions) -> bool:
    """Event times may, and values below a threshold. Those that an option has yet to turn into event times may not."""
    stated = [OPTIONS[name] for name in options.stated(data)]
    event_times = data.log is not None or any(option.makes_log and not option.apply for option in stated)
    return event_times or is_number(options.threshold)


def as_data(source: Any, options: DataOptions) -> Data:
    """The data with the options' arrays filled in. For timestamps, the rows are the event times."""
    data = _as_given(source, options)
    if (log := data.log) is not None:
        by_row: dict[str, Any] = {
            name: getattr(log, name, None) for name in ("values", "event", "counts", "groups", "ids", "rows")
        }
        if isinstance(log, Data):  # as version 0.1 held it
            log = EventTimes(log.values)
        data = replace(data, **by_row, resolution=log.resolution or data.resolution, log=log)
    stated = options.stated(data)
    _check_kind(data, stated)
    given: dict[str, Any] = dict.fromkeys(OPTIONS) | stated
    data = replace(data, values=as_numbers(data.values))
    if len(data) > MAX_VALUES:
        raise DataError.of("too_many_rows", limit=MAX_VALUES)
    if given["upper"] is not None:
        upper = aligned(given["upper"], "upper", len(data))
        first_look = np.isnan(data.values) & np.isfinite(upper)
        data = replace(
            data, values=np.where(first_look, 0, data.values), upper=np.nan_to_num(upper, nan=np.inf, posinf=np.inf)
        )
    check_values(data.values, data.rows, signed=_may_be_negative(data, options))
    if data.values.size and max(data.values.max(), -data.values.min()) > _LARGEST:
        raise DataError.of("values_too_large")
    data = replace(
        data,
        event=None if given["event"] is None else as_event(given["event"], len(data)),
        counts=None if given["counts"] is None else _counts(given["counts"], data),
        entry=None if given["entry"] is None else _ages(given["entry"], "entry", data, 0),
        cutoff=None if given["cutoff"] is None else _ages(given["cutoff"], "cutoff", data, np.inf),
        ids=None if given["ids"] is None else _labels(given["ids"], len(data)),
    )
    _check_ends(data)
    return data


def transformed(data: Data, options: DataOptions) -> Data:
    """The checked rows of one sample, after each option that transforms them."""
    for name, value in options.stated().items():
        if apply := OPTIONS[name].apply:
            data = apply(data, value)
    return data


def _take(record: Any, rows: IntArray) -> Any:
    arrays = {field.name: getattr(record, field.name) for field in fields(record)}
    return replace(record, **{name: array[rows] for name, array in arrays.items() if isinstance(array, np.ndarray)})


def take_rows(data: Data, rows: IntArray) -> Data:
    """Some rows of checked data, without the notes on the whole."""
    part: Data = replace(_take(data, rows), notes=(), log=data.log and _take(data.log, rows))
    return part
