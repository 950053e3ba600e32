"""Notes and errors are data, and each has one sentence, worded for its reader."""

import ast
import copy
import functools
import importlib
import pickle
import pkgutil
from pathlib import Path
from string import Formatter

import pytest

from expgof import DataError, Note, analyze
from expgof.core.notes import worded
from expgof.present import messages
from expgof.present.wording import SENTENCES, spell

ROOT = Path(__file__).parents[2]
SOURCES = [*(ROOT / "expgof").rglob("*.py"), *(ROOT / "pages").glob("*.py"), ROOT / "streamlit_app.py"]


@functools.cache
def calls():
    """Those that make a note from its code."""
    return [
        (path, node)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and node.args
        and isinstance(node.func, ast.Name | ast.Attribute)
        and ast.unparse(node.func) in ("Note", "Note.warning", "DataError.of", "answer")
    ]


def branches(code):
    return [*branches(code.body), *branches(code.orelse)] if isinstance(code, ast.IfExp) else [code]


def test_every_note_has_a_sentence_and_the_values_that_it_needs():
    for path, call in calls():
        for code in (code.value for code in branches(call.args[0]) if isinstance(code, ast.Constant)):
            assert code in SENTENCES, f"{path.name}:{call.lineno}"
            template, given = SENTENCES[code], {keyword.arg for keyword in call.keywords}
            if isinstance(template, str) and None not in given:
                fields = (field for _, field, _, _ in Formatter().parse(template) if field and field[0] != "@")
                assert {field.split(".")[0].split("[")[0] for field in fields} <= given, f"{path.name}:{call.lineno}"


def test_no_code_is_put_together_from_pieces():
    """A search for a code then finds both its sentence and each place that says it."""
    pieced = [
        f"{path.name}:{call.lineno}"
        for path, call in calls()
        if path.parent.name not in ("diagnostics", "events")
        and any(isinstance(code, ast.JoinedStr | ast.BinOp | ast.Call) for code in branches(call.args[0]))
    ]
    assert pieced == []


def test_every_module_of_messages_is_collected():
    for module in pkgutil.iter_modules(messages.__path__):
        own = importlib.import_module(f"{messages.__name__}.{module.name}").PHRASES
        assert own.sentences and own.sentences.items() <= SENTENCES.items(), module.name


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
