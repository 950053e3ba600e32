"""The files of statistical packages, JSON, and archives."""

import gzip
import io
import json
import struct
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata
from scipy.io import savemat

from expgof import DataError, read_data

FRAME = pd.DataFrame({"hours": [12.5, 3, 48, 7, 20, 9], "failed": [1.0, 0, 1, 1, 0, 1]})
CSV = FRAME.to_csv(index=False).encode()


def zipped(**files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsb():
    """The least that Microsoft's [MS-XLSB] asks of a workbook."""

    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(place, value):
        start = struct.pack("<II", place, 0)
        return record(6, start + text(value)) if isinstance(value, str) else record(5, start + struct.pack("<d", value))

    rows = [list(FRAME), *FRAME.to_numpy().tolist()]
    cells = b"".join(record(0, struct.pack("<I13x", i)) + cell(0, a) + cell(1, b) for i, (a, b) in enumerate(rows))
    sheet = record(129) + record(148, struct.pack("<4I", 0, 6, 0, 1)) + record(145) + cells + record(146) + record(130)
    book = (
        record(131)
        + record(143)
        + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Data"))
        + record(144)
        + record(132)
    )
    links = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    parts = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": links.format(f"{kinds}officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": book,
        "xl/_rels/workbook.bin.rels": links.format(f"{kinds}worksheet", "worksheets/sheet1.bin"),
        "xl/worksheets/sheet1.bin": sheet,
    }
    return zipped(**parts)


WRITERS = {
    "Stata": lambda path: FRAME.to_stata(path, write_index=False),
    "Stata 118": lambda path: FRAME.to_stata(path, write_index=False, version=118),
    "SPSS": lambda path: pyreadstat.write_sav(
        FRAME, path, variable_value_labels={"failed": {0: "running", 1: "failed"}}
    ),
    "SAS transport": lambda path: pyreadstat.write_xport(FRAME, path),
    "RDS": lambda path: rdata.write_rds(path, FRAME),
    "RData": lambda path: rdata.write_rda(path, {"trial": FRAME}),
    "MATLAB": lambda path: savemat(
        path, {name: FRAME[name].to_numpy() for name in FRAME}, do_compression=True, appendmat=False
    ),
    "xlsb": lambda path: path.write_bytes(xlsb()),
    "JSON records": lambda path: FRAME.to_json(path, orient="records"),
    "JSON lines": lambda path: FRAME.to_json(path, orient="records", lines=True),
    "JSON columns": lambda path: path.write_text(json.dumps(FRAME.to_dict("list")), encoding="utf-8"),
    "gzip": lambda path: path.write_bytes(gzip.compress(CSV)),
    "zip": lambda path: path.write_bytes(zipped(**{"trial/a.csv": CSV, "__MACOSX/._a.csv": "x"})),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_same_numbers(kind, tmp_path):
    WRITERS[kind](path := tmp_path / "trial")
    data = read_data(path)
    assert (data.values.tolist(), data.event.tolist(), data.unit) == (
        FRAME.hours.tolist(),
        FRAME.failed.tolist(),
        "hours",
    )


# Cut between two rows, JSON lines and SAS transport files are a shorter table. A process of its own reads these others.
APART = ("Stata 118", "SPSS", "MATLAB")
CUT = [kind for kind in WRITERS if kind not in ("JSON lines", "SAS transport")]


@pytest.mark.parametrize("kind", [pytest.param(kind, marks=[pytest.mark.slow] * (kind in APART)) for kind in CUT])
def test_a_file_that_is_cut_short_gives_no_traceback(kind, tmp_path):
    WRITERS[kind](path := tmp_path / "trial")
    with pytest.raises(DataError):
        read_data(path.read_bytes()[: -20 if kind != "Stata 118" else -80])


def test_dates_in_a_stata_file(tmp_path):
    days = pd.Timestamp("2024-01-01") + pd.to_timedelta([0, 3, 4, 10, 30, 31], unit="D")
    pd.DataFrame({"day": days}).to_stata(tmp_path / "log", write_index=False, convert_dates={"day": "td"})
    assert read_data(tmp_path / "log").values.tolist() == [3, 1, 6, 20, 1]


def encrypted():
    content = bytearray(zipped(a=CSV))
    content[content.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped(a=CSV, b=CSV), 'several files: "a" and "b"'),
        (encrypted(), "password"),
        (gzip.compress(CSV)[:-9], "damaged"),
        (gzip.compress(gzip.compress(CSV)), "another archive"),
        (gzip.compress(bytes(2**24)) * 65, "1 GB"),
        (b'{"a": 1}', "not a table"),
    ],
    ids=range(6),
)
def test_bad_archives(content, message):
    with pytest.raises(DataError, match=message):
        read_data(content)


def test_a_matlab_matrix_is_a_table(tmp_path):
    savemat(tmp_path / "m.mat", {"m": np.c_[np.arange(1, 7), FRAME.hours]})
    assert read_data(tmp_path / "m.mat").values.tolist() == FRAME.hours.tolist()


def test_a_file_that_crashes_its_reader_is_only_damaged():
    savemat(file := io.BytesIO(), {"t": FRAME.hours.to_numpy()})
    content = bytearray(file.getvalue())
    content[-56:-52] = struct.pack("<I", 0x3939)  # a type of number far past the end of SciPy's table of them
    with pytest.raises(DataError, match="MATLAB file is damaged"):
        read_data(content)
