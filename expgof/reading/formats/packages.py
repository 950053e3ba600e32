"""The files of Stata, SAS, SPSS, R and MATLAB, each read by a library."""

import datetime as dt
import io
import math
import pickle
import struct
import subprocess
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.reading.formats.frames import check_zone, frame_table
from expgof.reading.formats.source import Format, reporting_damage
from expgof.reading.limits import check_columns, check_unpacked_size, check_values
from expgof.reading.table import Table

_READSTAT = {"Stata": "read_dta", "SAS": "read_sas7bdat", "SAS transport": "read_xport", "SPSS": "read_sav"}
T = TypeVar("T")
_CHILD = """
import pickle, sys
sys.path, call = pickle.load(sys.stdin.buffer)
function, arguments = pickle.loads(call)
from expgof.core.errors import DataError
try:
    found = function(*arguments)
except DataError as error:
    found = error
pickle.dump(found, sys.stdout.buffer)
"""
_DAY = 86_400
_LONGEST_DURATION = 20 * 365 * _DAY
"""Values that are shown as hours and minutes, and all exceed this, are moments: the packages count those from 1960 or
1582. Set by judgement: no life of decades is written in hours and minutes, and few logs date from before 1980."""
_COMPRESSED = 15
"""The kind of a MATLAB element that holds another, packed by zlib."""


def _apart(function: Callable[..., T], *arguments: Any) -> T:
    """Call it in a process of its own. A damaged file can crash these compiled readers, and a server with them."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _CHILD],
        input=pickle.dumps((sys.path, pickle.dumps((function, arguments)))),
        capture_output=True,
        check=True,
    )
    found: T | DataError = pickle.loads(done.stdout)
    if isinstance(found, DataError):
        raise found
    return found


def _moments(seconds: FloatArray, zone: str | None = None) -> Any:
    """From seconds since 1970. In pandas' nanoseconds the year 9999 would not fit. An infinite date is no date."""
    check_zone(None, kind := pa.timestamp("us", zone))
    absent = ~np.isfinite(seconds)
    ticks = pa.array(np.rint(np.where(absent, 0, seconds) * 1e6), mask=absent).cast(pa.int64(), safe=False)
    return pd.arrays.ArrowExtensionArray(ticks.cast(kind))


def _with_their_days(clocks: "pd.Series[Any]", stored: "pd.Series[Any]", kind: Format) -> Any:
    """pyreadstat makes a time of day of whatever is shown as hours and minutes, so that 30:00 becomes 06:00."""
    seconds = floats(stored) / (1000 if kind == "Stata" else 1)
    if np.nanmin(seconds) >= 0 and np.nanmax(seconds) < _DAY:
        return clocks
    if np.nanmin(seconds) > _LONGEST_DURATION:
        origin = dt.date(1582, 10, 14) if kind == "SPSS" else dt.date(1960, 1, 1)
        return _moments(seconds - (dt.date(1970, 1, 1) - origin).total_seconds())
    return ["" if math.isnan(each) else _duration_text(each) for each in seconds.tolist()]


def _duration_text(seconds: float) -> str:
    minutes, microseconds = divmod(round(abs(seconds) * 1e6), 60_000_000)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{microseconds / 1e6:09.6f}"


def _dataset(content: bytes, kind: Format) -> pd.DataFrame:
    import pyreadstat

    read = getattr(pyreadstat, _READSTAT[kind])
    _, about = read(io.BytesIO(content), metadataonly=True)
    check_columns(about.number_columns)
    check_values(about.number_rows or 0)
    check_unpacked_size((about.number_rows or 0) * sum(max(8, size) for size in about.variable_storage_width.values()))
    frame, about = read(io.BytesIO(content), dates_as_pandas_datetime=True)
    clocks = [name for name, cells in frame.items() if pd.api.types.infer_dtype(cells.dropna().head(1)) == "time"]
    if clocks:
        stored, _ = read(io.BytesIO(content), usecols=clocks, disable_datetime_conversion=True)
        for name in clocks:
            frame[name] = _with_their_days(frame[name], stored[name], kind)
    for name, labels in about.variable_value_labels.items():
        if frame[name].dropna().isin(list(labels)).all():
            frame[name] = frame[name].map(labels)
    return pd.DataFrame(frame)


def read_dataset(content: bytes, kind: Format) -> Table:
    """A Stata, SAS or SPSS file. Codes become their labels, which tell what a flag means."""
    with reporting_damage(f"{kind} file"):
        return frame_table(_apart(_dataset, content, kind))


class Workspace:
    """The objects in an R or MATLAB file. Each table among them serves as a sheet."""

    def __init__(self, content: bytes, kind: Format) -> None:
        self._kind = f"{kind} file"
        with reporting_damage(self._kind), warnings.catch_warnings(action="ignore"):
            self._frames = dict(
                _frames("values", _r_objects(content) if kind == "R" else _apart(_matlab_objects, content))
            )
        if not self._frames:
            raise DataError.of("workspace_without_table", kind=kind)
        self.names = self.visible = list(self._frames)

    def read(self, name: str) -> Table:
        with reporting_damage(self._kind):
            frame = self._frames[name]
            table, units = frame_table(frame), frame.attrs.get("units", {})
        pairs = zip(frame.columns, table.cells, strict=True)
        return replace(table, cells=tuple(replace(column, unit=units.get(key)) for key, column in pairs))


class _Difftime(np.ndarray[Any, Any]):
    """R's differences of times: plain numbers, with their unit."""

    unit: str | None = None

    @classmethod
    def of(cls, values: Any, about: Mapping[str, Any]) -> "_Difftime":
        found, unit = _doubles(values).view(cls), str(about["units"][0])
        found.unit = {"secs": "seconds", "mins": "minutes"}.get(unit, unit)
        return found


def _with_units(frame: pd.DataFrame, columns: Any) -> pd.DataFrame:
    named = columns.items() if isinstance(columns, Mapping) else ()
    frame.attrs["units"] = {str(name): values.unit for name, values in named if isinstance(values, _Difftime)}
    return frame


def _matrix(found: Any) -> pd.DataFrame:
    """One of R's with names is an xarray. One of its integers masks its NA, and np.asarray would unmask it as −2³¹."""
    frame = pd.DataFrame(found if np.ma.isMaskedArray(found) else np.asarray(found))
    if hasattr(found, "coords") and found.dims[1] in found.coords:
        frame.columns = pd.Index([str(name or "") for name in found.coords[found.dims[1]].values])
    return frame


def _frames(name: str, found: Any) -> Iterator[tuple[str, pd.DataFrame]]:
    """Vectors of one length that are stored side by side are the columns of one table."""
    if isinstance(found, pd.DataFrame):
        yield name, found.rename(columns=str)
    elif isinstance(found, list) and len(found) > 1 and all(isinstance(row, dict) for row in found):
        yield name, pd.DataFrame(found)
    elif hasattr(found, "toarray"):  # MATLAB's sparse matrix
        check_unpacked_size(8 * math.prod(found.shape))
        yield from _frames(name, found.toarray().squeeze())
    elif getattr(found, "ndim", 0) == 2:
        yield name, _matrix(found)
    elif _is_vector(found):
        yield name, _with_units(pd.DataFrame({name: found}), {name: found})
    elif isinstance(found, Mapping):
        by_length: dict[int, dict[str, Any]] = {}
        for key, value in found.items():
            if _is_vector(value):
                by_length.setdefault(len(value), {})[str(key)] = value
            else:
                yield from _frames(str(key), value)
        for columns in by_length.values():
            yield ", ".join(columns), _with_units(pd.DataFrame(columns), columns)


def _is_vector(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 1 and len(value) > 1 and not getattr(value.dtype, "names", None)


def _doubles(values: Any) -> FloatArray:
    return floats(np.ma.filled(np.ma.asarray(values).astype(float), np.nan))


def _long_integers(stored: Any, _: Any) -> Any:
    """The package bit64, which data.table uses, keeps their bits in doubles. The least of them stands for NA."""
    values = floats(stored).view(np.int64)
    return pd.arrays.IntegerArray(values, values == np.iinfo(np.int64).min) if values.ndim == 1 else values


def _flat(columns: Any) -> Any:
    """A data frame's columns, of which one may be a matrix, as a Surv object is."""
    if not isinstance(columns, Mapping):
        return columns
    flat = {}
    for name, values in columns.items():
        if getattr(values, "ndim", 0) != 2:
            flat[name] = values
            continue
        parts = values.to_pandas() if hasattr(values, "to_pandas") else pd.DataFrame(values)
        flat |= {f"{name}.{part}": cells.array for part, cells in parts.items()}
    return flat


def _r_objects(content: bytes) -> Any:
    import rdata

    def checked(expand: Any, state: Any) -> Any:
        check_values(state.value[0])  # R stores 1:n as its two ends
        return expand(state)

    compact = dict(rdata.parser.DEFAULT_ALTREP_MAP)
    compact |= {name: partial(checked, compact[name]) for name in (b"compact_intseq", b"compact_realseq")}
    classes: dict[Any, Any] = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: _moments(_doubles(days) * _DAY),
        "POSIXct": lambda seconds, about: _moments(_doubles(seconds), str(about.get("tzone", [""])[0]) or "UTC"),
        "integer64": _long_integers,
        "data.frame": lambda columns, about: _with_units(
            rdata.conversion.dataframe_constructor(_flat(columns), about), columns
        ),
        "difftime": _Difftime.of,
    }
    parsed = rdata.parser.parse_data(content, altrep_constructor_dict=compact)
    return rdata.conversion.convert(parsed, classes, default_encoding="utf-8")


def _matlab_objects(content: bytes) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    if content.startswith(b"MATLAB 7.3"):
        raise DataError.of("matlab_too_new")
    _check_matlab_size(content)
    file: Any = io.BytesIO(content)
    sizes = [math.prod(shape) for _, shape, _ in whosmat(file)]
    check_unpacked_size(8 * sum(sizes))
    found = loadmat(file, simplify_cells=True)
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _check_matlab_size(content: bytes) -> None:
    """Each packed variable begins by stating its length."""
    tag = "<II" if content[126:128] == b"IM" else ">II"
    place, total = 128, 0
    while place + 8 <= len(content):
        kind, size = struct.unpack_from(tag, content, place)
        if kind == _COMPRESSED:
            start = zlib.decompressobj().decompress(content[place + 8 : place + 2**12], 8)
            check_unpacked_size(total := total + struct.unpack(tag, start)[1])
        place += 8 + size
