"""Every option that a message suggests exists, and works when it is typed as it stands."""

import argparse
import ast
import contextlib
import inspect
import io
import re
import shlex

import numpy as np
import pytest

import expgof
from expgof import DataError, Note, analyze, read_data
from expgof.cli import build_parser, main
from expgof.core.notes import worded
from expgof.present.choices import choices_for, next_steps
from expgof.present.wording import _spell_all, spell
from tests.present.test_messages import ROOT
from tests.reading.test_accounting import COIN, FAILED, FIRST, LIFE, table
from tests.reading.test_layouts import LAYOUTS
from tests.reading.test_tables import TABLES

MESSAGES = "".join(
    path.read_text(encoding="utf-8")
    for path in (ROOT / "expgof" / "present").rglob("*.py")
    if path.name != "wording.py"
)
SET = sorted(set(re.findall(r"\{@(\w+)=([^{}]+)\}", MESSAGES)))
COMMANDS = next(one for one in build_parser()._actions if isinstance(one, argparse._SubParsersAction)).choices
FLAGS = {flag for parser in COMMANDS.values() for action in parser._actions for flag in action.option_strings}
FUNCTIONS = [one for name in expgof.__all__ if inspect.isfunction(one := getattr(expgof, name))]
KEYWORDS = {name for function in FUNCTIONS for name in inspect.signature(function).parameters}
QUICKLY = ["--tests", "ks", "--n-resamples", "19"]


def run(path, words):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as said:
        return main(["test", str(path), *QUICKLY, *words]), said.getvalue()


def test_each_option_that_a_sentence_names_exists():
    named = {*re.findall(r"\{@(\w+)[=}]", MESSAGES), *re.findall(r":@(\w+)\}", MESSAGES)}
    assert len(named) > 30
    only_in_a_terminal = {"address", "port", "preset", "output"}
    only_in_python = {"alternative"} if "--alternative" not in FLAGS else set()
    assert {name for name in named - only_in_python if spell(name, "terminal") not in FLAGS} - {"output"} == set()
    assert named - only_in_a_terminal - KEYWORDS == set()
    assert set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", MESSAGES)) <= FLAGS


@pytest.mark.parametrize(("option", "value"), SET)
def test_each_value_that_a_sentence_suggests_runs(option, value, tmp_path):
    """On one of a few tables, since no table takes every option."""
    marked = np.char.add(LIFE.astype(str), np.where(COIN, "+", ""))
    uses = [
        (table(t=LIFE.round(), failed=COIN), []),
        (table(t=marked), []),
        (b"12.5 3 48\n7 20 9\n1 31 6\n4 15 2\n66 8 11", []),
        (table(t=[1, 2, 5, 10, 20], x=[9, 17, 30, 41, 48]), ["--failed", "x", "--units", "60"]),
    ]
    if option == "alternative" and "--alternative" not in FLAGS:
        assert expgof.gof_test(LIFE, "gini", **{option: value}).pvalue > 0
        return
    for content, words in uses:
        (tmp_path / "table.csv").write_bytes(content)
        if (
            run(tmp_path / "table.csv", ["--column", "1", *words, *shlex.split(spell(option, "terminal", value))])[0]
            == 0
        ):
            return
    pytest.fail(f"{spell(option, 'terminal', value)} works on no table")


RNG = np.random.default_rng(3)
PROVOKING = {
    **{name: (content, {"column": "t"}) for name, (content, _) in FIRST.items()},
    **{
        path.name: (path.read_bytes(), {})
        for path in [*LAYOUTS.glob("*.csv"), *TABLES.glob("*.csv")]
        if path.stem != "expected"
    },
    "true and false": (table(t=LIFE, failed=COIN.astype(bool)), {}),
    "labels like switches": (table(t=LIFE, status=np.where(COIN, "True", "False")), {"event": "status"}),
    "labels like flags": (table(t=LIFE, state=np.where(COIN, "-1", "-x")), {"event": "state"}),
    "an awkward name": (table(t=LIFE, **{'$x "y" ' + "z" * 50: COIN}), {"column": "t"}),
    "a name like a keyword": (table(t=LIFE, **{"True": COIN}), {"column": "t"}),
    "day or month": (table(when=[f"{day}/{month}/2024" for day, month in RNG.integers(1, 13, (12, 2))]), {}),
    "decimal or thousands": (b"t\n1.048\n77\n230\n12\n5\n19\n460", {}),
    "one number or two": (b"12,1\n3,0\n48,1\n7,1\n20,0\n9,1\n31,1", {}),
    "a histogram's range": ((LAYOUTS / "histogram.csv").read_bytes(), {"count": "hits", "bins": "centre"}),
    "failures at age 0": (table(t=[0, 1, 2, 3], d=[40, 22, 15, 7]), {"column": "t", "failed": "d"}),
    "no end yet": ((TABLES / "still_running.csv").read_bytes(), {"start": "installed", "end": "removed"}),
    "running in words": (table(t=np.where(FAILED, LIFE.astype(str), "running")), {}),
    "infinite upper ends": (table(a=LIFE, b=np.where(COIN, LIFE + 30, np.inf)), {"column": "b"}),
    "times as numbers": ((LAYOUTS / "clock_as_number.csv").read_bytes(), {"column": "time"}),
    "a fleet": ((LAYOUTS / "fleet_unmarked.csv").read_bytes(), {"column": "hours"}),
}


def suggested(content, options):
    try:
        notes = read_data(content, **options).notes
    except DataError as refusal:
        notes = [refusal.note]
    for note in notes:
        yield from (answer.values["options"] for answer in choices_for(note))
        yield from [note.values["decline"]] if "decline" in note.values else []


def is_a_question(error):
    """Or the end of the way: a reading with too few failures says so."""
    return bool(error.note.values.get("answers")) or error.code in ("too_few_to_test", "survival_curve")


@pytest.mark.parametrize("case", PROVOKING)
def test_each_answer_works_as_it_is_written(case, tmp_path):
    content, options = PROVOKING[case]
    (path := tmp_path / "table.csv").write_bytes(content)
    answers = list(suggested(content, options))
    assert answers or case.endswith(".csv")
    for answer in answers:
        call = ast.parse(f"f({_spell_all(answer, 'python')})", mode="eval").body
        keywords = {one.arg: ast.literal_eval(one.value) for one in call.keywords}
        words = shlex.split(_spell_all(options | answer, "terminal"))
        parsed = vars(COMMANDS["test"].parse_args([str(path), *words]))
        for name, value in answer.items():
            assert keywords[name] in (value, *value[:1]) if isinstance(value, list) else keywords[name] == value
            typed = float(parsed[name]) if isinstance(value, float) else parsed[name]
            assert value in (typed, *(typed if isinstance(typed, list) else ()))
        try:
            read_data(content, **options | keywords)
        except DataError as error:
            assert is_a_question(error), (answer, error)
            continue
        if answer is answers[0] and answer.keys() != {"event_value"}:  # a flip may leave nothing to test
            status, said = run(path, words)
            assert status == 0, (answer, said)


@pytest.mark.parametrize(
    "values",
    [
        3 + RNG.exponential(size=300),
        (lambda x: x[x < 1.2])(RNG.exponential(size=900)),
        np.floor(RNG.exponential(5, 300)) + 1,
    ],
    ids=["a dead time", "a cutoff", "days begun"],
)
def test_each_next_step_of_an_analysis_runs(values, tmp_path):
    analysis = analyze(values, "ks", n_resamples=199)
    answers = [*next_steps(analysis), *(one for note in analysis.warnings for one in choices_for(note))]
    (path := tmp_path / "lives.csv").write_bytes(table(life=values))
    assert answers
    for answer in answers:
        assert run(path, shlex.split(_spell_all(answer.values["options"], "terminal")))[0] == 0


def test_a_pile_at_the_end_gets_a_whole_sentence():
    analysis = analyze(np.minimum(RNG.exponential(size=300), 1.0), "ks")
    assert "pile up at 1.000. Units that were still running at the end would do that" in analysis.summary


def test_a_hole_is_noticed(holes):
    assert "use ," in worded(Note("departure_causes", kind="cutoff", gaps=False, value=None), "terminal")
    assert holes
    holes.clear()
