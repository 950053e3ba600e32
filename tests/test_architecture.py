"""Data flow one way, and imports point only backwards along it."""

import ast
import doctest
import importlib
import inspect
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import expgof

ROOT = Path(__file__).parent.parent
ORDER = (
    "version core arrays reading observations statistics models null inference studies present "
    "figures api ui cli __main__ __init__"
).split()
MODULES = sorted((ROOT / "expgof").rglob("*.py"))


def imports(path):
    """All but those of the one-line `to_html()` methods, which load the report only when they are called."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    on_call = [n.body for n in nodes if isinstance(n, ast.FunctionDef) and n.name == "to_html" and len(n.body) <= 3]
    for node in nodes:
        if any(node in body for body in on_call):
            continue
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from [f"expgof.{alias.name}" for alias in node.names] if node.module == "expgof" else [node.module]


def test_imports_point_backwards():
    for path in MODULES:
        place = path.relative_to(ROOT / "expgof")
        layer = place.parts[0].removesuffix(".py")
        for name in imports(path):
            package, *inner = name.split(".")
            if package == "expgof":
                assert ORDER.index(inner[0]) <= ORDER.index(layer), f"{place} imports {name}"
            assert package != "streamlit" or layer == "ui", f"{place} imports Streamlit"
            assert package != "plotly" or layer == "figures", f"{place} imports Plotly"


def test_pages_compute_nothing():
    for path in [ROOT / "streamlit_app.py", *(ROOT / "pages").glob("*.py"), *(ROOT / "expgof" / "ui").glob("*.py")]:
        assert not {name.split(".")[0] for name in imports(path)} & {"numpy", "scipy"}, path.name


UNPROMISED = re.compile(
    r"""
      data-test | st-key- | st-emotion | (?<![\w-])st[A-Z][a-z]       # Streamlit's markup
    | <script | <style | unsafe_allow | \bst\.(html|iframe|components)\b  # the ways to reach it
    | \bstreamlit\.(?!__\w+__)[a-z_] | \bfrom\ streamlit\b | \bst\._  # any name but those of `import streamlit as st`
    | \bst\.(runtime|web|errors|config|proto|delta_generator)\b
    """,
    re.VERBOSE,
)


def test_one_file_holds_all_that_streamlit_does_not_promise():
    sources = [ROOT / "streamlit_app.py", *(ROOT / "pages").glob("*.py"), *MODULES]
    found = {
        path.relative_to(ROOT).as_posix(): match.group()
        for path in sources
        if (match := UNPROMISED.search(path.read_text(encoding="utf-8")))
    }
    assert list(found) == ["expgof/ui/internals.py"], found


def test_importing_is_light():
    code = "import sys, expgof.cli; print({'streamlit', 'plotly', 'scipy.stats', 'distributed'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).strip() == "set()"


def test_dependencies_are_declared_once():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    assert "dependencies" in project["project"]["dynamic"]
    assert project["tool"]["hatch"]["metadata"]["hooks"]["requirements_txt"]["files"] == ["requirements.txt"]


@pytest.mark.parametrize(
    "path", [path for path in MODULES if ">>>" in path.read_text(encoding="utf-8")], ids=lambda p: p.name
)
def test_docstring_examples(path):
    outcome = doctest.testmod(importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts)))
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.parametrize("name", [name for name in expgof.__all__ if inspect.isfunction(getattr(expgof, name))])
def test_a_public_function_names_and_documents_every_argument(name):
    function = getattr(expgof, name)
    for argument in inspect.signature(function).parameters.values():
        assert argument.kind is not argument.VAR_KEYWORD
        assert re.search(rf"^ *(\w+, )*{argument.name}\b", function.__doc__, re.MULTILINE), argument.name
    assert ">>>" in function.__doc__


def test_errors_are_made_from_codes_and_never_from_sentences():
    for path in MODULES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "DataError":
                assert not isinstance(node.args[0], ast.Constant | ast.JoinedStr), f"{path.name}:{node.lineno}"
