"""Random samples in random dialects, and random damage."""

import contextlib
import io
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from expgof.core.errors import DataError
from expgof.reading import load_table, read_data, suggest
from tests.support import first_rows

FILES = Path(__file__).parent / "files"
SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
hundredths = st.lists(st.integers(0, 10**9), min_size=5, max_size=30, unique=True)


def spell(count, decimal, thousands):
    return f"{count // 100:,}".replace(",", thousands) + f"{decimal}{count % 100:02}"


@settings(SEEDED, max_examples=200)
@given(hundredths, st.data())
def test_a_table_reads_back(counts, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    delimiter, (decimal, other) = pick(*",;\t| "), pick(".,", ",.")
    thousands, unit, quote_all = pick("", other, " ", "\u00a0", "'"), pick("", "", " h"), pick(False, True)
    names = data.draw(st.permutations(["Durée", *data.draw(st.sets(st.sampled_from(["id", "name", "status"])))]))
    rows = []
    for n, count in enumerate(counts, 1):
        value = spell(count, decimal, thousands) + unit
        rows.append([{"Durée": value, "id": str(n), "name": f"P-{n}", "status": "FS"[n % 2]}[name] for name in names])
    if header := pick(True, False):
        rows.insert(0, names)

    def field(cell):
        return f'"{cell}"' if quote_all or delimiter in cell or (delimiter == " " and "\u00a0" in cell) else cell

    lines = [delimiter.join(map(field, row)) for row in rows]
    if header:
        lines = [*pick([], ["Pump trial"], ["Rig 4, spring 2024", ""], ["# exported 2024-01-05"]), *lines]
    lines.insert(data.draw(st.integers(3, len(lines))), "")
    content = pick("\n", "\r\n", "\r").join(lines).encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    try:
        found = read_data(content)
    except DataError as error:
        # With no header, 1,05 over 2,50 over 3,25 may as well be a counter and its values.
        assert (error.option, header, names) == ("delimiter", False, ["Durée"])
        found = read_data(content, delimiter="none")
    assert found.values.tolist() == [count / 100 for count in counts]


@settings(SEEDED, max_examples=100)
@given(
    hundredths,
    st.integers(3, 12),
    st.sampled_from([(" ", "."), (", ", "."), ("  ", ","), ("; ", ",")]),
    st.sampled_from(["{}", "[{}]", "x <- c({})"]),
)
def test_a_block_reads_back(counts, width, marks, frame):
    separator, decimal = marks if frame == "{}" else (", ", ".")
    cells = [spell(count, decimal, "") for count in counts[: 4 * width]]
    lines = [separator.join(cells[start : start + width]) for start in range(0, len(cells), width)]
    found = read_data(frame.format(f"{separator.strip()}\n".join(lines)).encode())
    assert found.values.tolist() == [count / 100 for count in counts[: 4 * width]]


def other_formats():
    frame = pd.DataFrame({"hours": [12.5, 3, 48, 7, 20, 9], "state": list("FSFFSF")})
    ods, xls, book = io.BytesIO(), io.BytesIO(), xlwt.Workbook()
    frame.to_excel(ods, engine="odf")
    sheet = book.add_sheet("Data")
    for row, value in enumerate(["hours", *frame["hours"]]):
        sheet.write(row, 0, value)
    book.save(xls)
    return [frame.to_parquet(), ods.getvalue(), xls.getvalue()]


def damaged(content, chance):
    pieces = [bytes([mark]) for mark in b'",;\t| \n\r#+-.:/eE0([\0\xff'] + [b"NA", b"Total", b"1e999", b"9" * 30]
    content = bytearray(content)
    keep_size = b"\0" in content
    for _ in range(chance.choice([1, 1, 2, 5, 20])):
        place = chance.randrange(len(content) + 1)
        piece = chance.choice(pieces) if chance.random() < 0.8 else chance.randbytes(2)
        content[place : place + (len(piece) if keep_size else chance.choice([0, 1, 9]))] = piece
    return bytes(content if chance.random() < 0.9 else content[: chance.randrange(len(content))])


@pytest.mark.parametrize("rounds", [400, pytest.param(15_000, marks=pytest.mark.slow)])
def test_any_input_gives_numbers_or_a_data_error(rounds):
    chance = random.Random(0)
    originals = [path.read_bytes() for path in sorted(FILES.glob("[!.]*"))] + other_formats()
    originals.append(b"took;n\n1:02:03;1\n0:00:05;2\n12:00:00+;7\n3:10:00;1\n0:45:10;3\n")
    originals += [path.read_bytes() for path in sorted((FILES.parent / "tables").glob("*.[cjt]*"))]
    originals += [path.read_bytes() for path in sorted((FILES.parent / "layouts").glob("*.[ct]*"))]
    originals.append(b"age;n\nunder 3;4\n3 to 5,5;2\n(5,5; 9];7\n9-12;1\n12+;3\n")
    choices = {"column": [1, 2, "all"], "event": ["2"], "count": ["1", "2"], "by": ["1", "2"], "decimal": [".", ","]}
    choices |= {"header": [True, False], "delimiter": [",", " ", "none"], "gaps": [True], "dayfirst": [True, False]}
    choices |= {"upper": ["2"], "entry": ["1"], "id": ["1"], "skip_rows": [1, 5], "event_value": [["1", "seal"]]}
    rarer = {
        "failed": ["2", "3"],
        "removed": ["3"],
        "at_risk": ["2"],
        "inspected": ["2"],
        "units": [80],
        "wide": [True],
    }
    rarer |= {"bins": ["centre", "start"], "clock": ["hhmm"], "cutoff": ["2", 50], "until": [800], "cumulative": [True]}
    for _ in range(rounds):
        content = damaged(chance.choice(originals), chance)
        options = {name: chance.choice(values) for name, values in choices.items() if chance.random() < 0.08}
        options |= {name: chance.choice(values) for name, values in rarer.items() if chance.random() < 0.03}
        if chance.random() < 0.15:
            until = damaged(chance.choice([b"2025-08-30", b"5000"]), chance).decode(errors="replace")
            options = {"start": chance.choice("12"), "end": "3", "until": chance.choice([until, "2025-08-30", None])}
        if chance.random() < 0.15:
            condition = chance.choice([b"1>=2024-01-09", b"2 < 4.5 and 3 != earthquake", b"1 > 22:30:00", b"2=failed"])
            options["where"] = (damaged(condition, chance) if chance.random() < 0.5 else condition).decode(
                errors="replace"
            )
        with contextlib.suppress(DataError):
            data = read_data(content, **options)
            assert np.isfinite(data.values).all() and len(data.values) == len(data.rows)
            assert options.get("gaps") or data.values.min(initial=0) >= 0
        if chance.random() < 0.1:
            with contextlib.suppress(DataError):
                table = load_table(content)
                assert list(first_rows(table)) == table.columns and suggest(table)
