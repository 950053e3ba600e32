"""The files of Stata, SAS, SPSS, R and MATLAB, each read by a library."""

import io
import math
import pickle
import struct
import subprocess
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from expgof.core.errors import DataError
from expgof.reading.formats.frames import frame_table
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


def _dataset(content: bytes, kind: Format) -> pd.DataFrame:
    import pyreadstat

    read = getattr(pyreadstat, _READSTAT[kind])
    _, about = read(io.BytesIO(content), metadataonly=True)
    check_columns(about.number_columns)
    check_values(about.number_rows or 0)
    check_unpacked_size((about.number_rows or 0) * sum(max(8, size) for size in about.variable_storage_width.values()))
    frame, about = read(io.BytesIO(content), dates_as_pandas_datetime=True)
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
            return frame_table(self._frames[name])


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
        # A matrix of R's integers masks its NA, and np.asarray would unmask it as −2³¹.
        yield name, pd.DataFrame(found if np.ma.isMaskedArray(found) else np.asarray(found))
    elif _is_vector(found):
        yield name, pd.DataFrame({name: found})
    elif isinstance(found, Mapping):
        by_length: dict[int, dict[str, Any]] = {}
        for key, value in found.items():
            if _is_vector(value):
                by_length.setdefault(len(value), {})[str(key)] = value
            else:
                yield from _frames(str(key), value)
        for columns in by_length.values():
            yield ", ".join(columns), pd.DataFrame(columns)


def _is_vector(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 1 and len(value) > 1 and not getattr(value.dtype, "names", None)


def _r_objects(content: bytes) -> Any:
    import rdata

    def checked(expand: Any, state: Any) -> Any:
        check_values(state.value[0])  # R stores 1:n as its two ends
        return expand(state)

    def numbers(values: Any) -> Any:
        return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)

    compact = dict(rdata.parser.DEFAULT_ALTREP_MAP)
    compact |= {name: partial(checked, compact[name]) for name in (b"compact_intseq", b"compact_realseq")}
    classes: dict[Any, Any] = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(numbers(days), unit="D").array,
        "POSIXct": lambda seconds, about: (
            pd.to_datetime(numbers(seconds), unit="s", utc=True)
            .round("us")
            .tz_convert(str(about.get("tzone", [""])[0]) or "UTC")
            .array
        ),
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
