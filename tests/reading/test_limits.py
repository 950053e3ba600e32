"""Oversized files are refused by name, in a process whose memory is capped."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

from expgof.reading import MAX_FILE_BYTES, load_table

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap is set through /proc and RLIMIT_AS")

CAPPED = """
import json, os, resource, sys
from expgof.core.errors import DataError
from expgof.reading import read_data
read_data(b"4 1 9 2 7")
import pyarrow.parquet, python_calamine
used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)
for path in sys.argv[1:]:
    try:
        outcome = f"read {len(read_data(path, count='n' if 'count' in os.path.basename(path) else None))}"
    except DataError as error:
        outcome = str(error)
    print(json.dumps([os.path.basename(path), outcome]), flush=True)
"""
OUTCOMES = {
    "large.csv": "200 MB",
    "long.csv": "10 million values",
    "long_block.txt": "10 million values",
    "long_vector.txt": "10 million values",
    "wide.csv": "10,000 columns",
    "very_wide.csv": "10,000 columns",
    "sparse.csv": "sparse table",
    "counts.csv": "read 2",
    "huge_counts.csv": "1,000,000,000,000 units",
    "unpacks.xlsx": "1 GB",
    "understated.xlsx": "damaged",
    "far_column.xlsx": "10,000 columns",
    "far_cell.xlsx": "sparse table",
    "shared_text.xlsx": "1 GB",
    "far_cell.xls": "sparse table",
    "rows.ods": "10 million values",
    "columns.ods": "10,000 columns",
    "area.ods": "sparse table",
    "text.ods": "1 GB",
    "empty_repeats.ods": "read 5",
    "long.parquet": "10 million values",
    "wide.parquet": "10,000 columns",
    "text.parquet": "1 GB",
}


def xlsx(far_cell=None, parts=None):
    book, plain, file = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for cell in ("A1", far_cell or "A2"):
        book.active[cell] = 1
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in ({name: old.read(name) for name in old.namelist()} | (parts or {})).items():
            new.writestr(name, content)
    return file.getvalue()


def claiming(size):
    """A workbook whose directory gives this size for its last part."""
    content = bytearray(xlsx(parts={"xl/padding.xml": " " * 2**20}))
    place = content.rindex(b"PK\x01\x02") + 24
    content[place : place + 4] = size.to_bytes(4, "little")
    return content


def ods_row(rows=1, columns=1, value=1, text=None):
    kind = 'office:value-type="string"' if text else f'office:value-type="float" office:value="{value}"'
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {kind if value else ""} '
        f'table:number-columns-repeated="{columns}">{f"<text:p>{text}</text:p>" if text else ""}'
        "</table:table-cell></table:table-row>"
    )


def ods(*rows):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="Data">{"".join(rows)}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return file.getvalue()


def write_files(folder):
    shared = {
        "xl/sharedStrings.xml": f"<sst><si><t>{'a' * 32_000}</t></si></sst>",
        "xl/worksheets/sheet1.xml": "<worksheet><sheetData>"
        + '<row><c t="s"><v>0</v></c></row>' * 50_000
        + "</sheetData></worksheet>",
    }
    contents = {
        "long.csv": b"1\n2\n" * 5_100_000,
        "long_block.txt": b"1 2 " * 5_000_001,
        "long_vector.txt": b"c(" + b"1,2," * 5_000_001 + b"3)",
        "wide.csv": b"a," * 10_000 + b"a\n" + (b"1," * 10_000 + b"1\n") * 6,
        "very_wide.csv": b"a," * 20_000_000 + b"\n1\n",
        "sparse.csv": b"a," * 9000 + b"a\n" + b"1\n" * 1_000_000,
        "counts.csv": b"t,n\n1.5,6000000\n2.5,4000001\n",
        "huge_counts.csv": b"t,n\n1.5,1e308\n2.5,1e308\n",
        "unpacks.xlsx": claiming(2**30 + 1),
        "understated.xlsx": claiming(10),
        "far_column.xlsx": xlsx("XFD1048576"),
        "far_cell.xlsx": xlsx("ALL1048576"),
        "shared_text.xlsx": xlsx(parts=shared),
        "rows.ods": ods(ods_row(rows=10**9)),
        "columns.ods": ods(ods_row(columns=10**9)),
        "area.ods": ods(ods_row(rows=10**6, columns=9000)),
        "text.ods": ods(ods_row(rows=10**6, text="a" * 5000)),
        "empty_repeats.ods": ods(*(ods_row(value=n) for n in (4, 1, 9, 2, 7)), ods_row(2**20 - 5, 2**14, None)),
    }
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    with (folder / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, 1)
    sheet.write(65_535, 255, 1)
    book.save(folder / "far_cell.xls")
    pq.write_table(pa.table({"t": np.zeros(10_000_001, np.int8)}), folder / "long.parquet")
    pq.write_table(pa.table({str(n): pa.nulls(1) for n in range(10_001)}), folder / "wide.parquet")
    text = pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["a" * 100_000])
    pq.write_table(pa.table({"t": text}), folder / "text.parquet", store_schema=False)


def test_limits(tmp_path):
    write_files(tmp_path)
    command = [sys.executable, "-c", CAPPED, *(str(tmp_path / name) for name in OUTCOMES)]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2], timeout=300)
    assert run.returncode == 0, run.stdout + run.stderr
    outcomes = dict(map(json.loads, run.stdout.splitlines()))
    assert {name: outcomes[name] for name, words in OUTCOMES.items() if words not in outcomes[name]} == {}


def test_the_widest_table_allowed_is_read():
    lines = [",".join(f"{prefix}{n}" for n in range(10_000)) for prefix in ("c", "1.", "2.")]
    assert len(load_table("\n".join(lines).encode()).columns) == 10_000
