"""Tables as people keep them, against tables/expected.csv, and each again in other spellings."""

import csv
import io
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from expgof.cli import main

TABLES = Path(__file__).parent / "tables"
EXPECTED = list(csv.DictReader((TABLES / "expected.csv").read_text(encoding="utf-8").splitlines()))
HOURS = {"minutes": 1 / 60, "hours": 1, "days": 24}


def check(case, path, options, capsys):
    status = main(["test", str(path), *options, "--tests", "ks", "--n-resamples", "99", "--format", "json"])
    out, err = capsys.readouterr()
    if case["asks"]:
        assert status == 2 and case["asks"] in err
        return
    assert status == 0, err
    found = json.loads(out)
    for key in ("n", "events"):
        assert found[key] == int(case[key] or found[key])
    if case["mean"]:
        scale = HOURS[found["unit"]] / HOURS[case["unit"]] if case["unit"] else 1
        assert found["mean"] * scale == pytest.approx(float(case["mean"]), rel=0.01)
    codes = [warning["code"] for warning in found["warnings"]]
    assert codes == [] if case["warning"] == "none" else not case["warning"] or case["warning"] in codes


def name(case):
    return f"{case['file']} {case['options']}"


@pytest.mark.parametrize("case", EXPECTED, ids=name)
def test_as_expected(case, capsys):
    check(case, TABLES / case["file"], shlex.split(case["options"]), capsys)


GERMAN = dict(
    pair.split(":")
    for pair in (
        "opened:Beginn closed:Ende installed:Einbau removed:Ausbau failed:ausgefallen running:läuft hours:Stunden "
        "status:Zustand frequency:Häufigkeit year:Jahr month:Monat day:Tag hour:Stunde minute:Minute second:Sekunde "
        "Censoring:Zensur meter_reading:Zählerstand life_hours:Lebensdauer arrival:Ankunft pump:Pumpe mag:Stärke "
        "time:Zeit last_good:von found_failed:bis units:Stück reason:Grund delay:Verzug"
    ).split()
)


def in_german(text):
    text = re.sub(r"[A-Za-z_]+", lambda word: GERMAN.get(word[0], word[0]), text)
    return re.sub(r"(\d{4})-(\d\d)-(\d\d)(?!T)", r"\3.\2.\1", re.sub(r"(?<=\d)\.(?=\d)", ",", text))


def german(frame):
    return in_german(frame.to_csv(index=False, sep=";", lineterminator="\r\n")).encode("cp1252"), in_german


def american(frame):
    def spelt(text):
        return re.sub(r"(\d{4})-(\d\d)-(\d\d)(?!T)", lambda d: f"{int(d[2])}/{int(d[3])}/{d[1]}", text)

    return spelt(frame.to_csv(index=False, sep="\t")).encode("utf-16"), spelt


def reversed_in_capitals(frame):
    return frame.iloc[:, ::-1].to_csv(index=False).upper().encode("utf-8-sig"), str


def workbook(frame):
    def typed(column):
        filled = column[column != ""]
        if filled.str.fullmatch(r"-?[\d.]+").all():
            return pd.to_numeric(column.mask(column == ""))
        if filled.str.fullmatch(r"\d{4}-[\d: -]+").all():
            return pd.to_datetime(column.mask(column == ""))
        return column

    file = io.BytesIO()
    frame.apply(typed).to_excel(file, index=False, startrow=2, startcol=1)
    return file.getvalue(), str


def parquet(frame):
    return pd.read_excel(io.BytesIO(workbook(frame)[0]), header=2, engine="openpyxl").iloc[:, 1:].to_parquet(), str


@pytest.mark.parametrize("save", [german, american, reversed_in_capitals, workbook, parquet])
@pytest.mark.parametrize("case", [c for c in EXPECTED if re.fullmatch(r"(?!code_page)\w+\.csv", c["file"])], ids=name)
def test_in_another_spelling(case, save, tmp_path, capsys):
    content, respell = save(pd.read_csv(TABLES / case["file"], dtype=str, keep_default_na=False))
    (tmp_path / "table").write_bytes(content)
    options = [word if word.startswith("--") else respell(word) for word in shlex.split(case["options"])]
    check(case, tmp_path / "table", options, capsys)
