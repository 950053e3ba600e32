"""Notes and errors are data, and each has one sentence, worded for its reader."""

import ast
import copy
import pickle
from pathlib import Path
from string import Formatter

import pytest

from expgof import DataError, Note, analyze
from expgof.core.notes import worded
from expgof.present.wording import SENTENCES, spell

ROOT = Path(__file__).parents[2]
SOURCES = [*(ROOT / "expgof").rglob("*.py"), *(ROOT / "pages").glob("*.py"), ROOT / "streamlit_app.py"]
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES}


def calls(*names):
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and node.args and ast.unparse(node.func) in names:
                yield path, node


def test_every_note_has_a_sentence_and_the_values_that_it_needs():
    for path, call in calls("Note", "Note.warning", "DataError.of"):
        if isinstance(call.args[0], ast.Constant):
            template, given = SENTENCES[call.args[0].value], {keyword.arg for keyword in call.keywords}
            if isinstance(template, str) and None not in given:
                fields = (field for _, field, _, _ in Formatter().parse(template) if field and field[0] != "@")
                assert {field.split(".")[0].split("[")[0] for field in fields} <= given, f"{path.name}:{call.lineno}"


@pytest.mark.parametrize(
    ("option", "value", "spellings"),
    [
        ("dayfirst", "False", ("dayfirst=False", "--monthfirst")),
        ("gaps", "True", ("gaps=True", "--gaps")),
        ("rounding", "down", ('rounding="down"', "--rounding down")),
        ("resolution", "None", ("resolution=None", "--resolution none")),
        ("event_value", None, ("event_value=", "--event-value")),
        ("cutoff", "1.5", ("cutoff=1.5", "--cutoff 1.5")),
    ],
)
def test_an_option_is_spelt_for_its_reader(option, value, spellings):
    assert (spell(option, "python", value), spell(option, "terminal", value)) == spellings


def test_an_error_is_data_and_travels():
    with pytest.raises(DataError) as caught:
        analyze([1, 2, 3, 5, 8], resolution=None, rounding="up")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value)), copy.deepcopy(caught.value)):
        assert isinstance(error.note, Note)
        assert (error.option, error.note.severity) == ("rounding", "error")
        assert "--" not in str(error) + worded(error.note, "app")
