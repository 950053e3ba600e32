"""Data flow one way, and imports point only backwards along it."""

import ast
import doctest
import functools
import importlib
import inspect
import re
import tomllib
from collections import defaultdict
from pathlib import Path

import pytest

import expgof
from expgof.api import menus

ROOT = Path(__file__).parent.parent
ORDER = (
    "version core arrays reading observations statistics models null inference studies present "
    "figures api ui cli __main__ __init__"
).split()
MODULES = sorted((ROOT / "expgof").rglob("*.py"))
PAGES = [ROOT / "streamlit_app.py", *sorted((ROOT / "pages").glob("*.py"))]
FRONTS = [*PAGES, *(path for path in MODULES if path.parent.name in ("ui", "cli"))]
WORDING = ("to_html", "_write", "_describe")


@functools.cache
def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def imports(path):
    """Each name in full, but for those of the one-line functions that load a result's words on being called."""
    nodes = nodes_of(path)
    on_call = [n.body for n in nodes if isinstance(n, ast.FunctionDef) and n.name in WORDING and len(n.body) <= 3]
    for node in nodes:
        if any(node in body for body in on_call):
            continue
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer_of(name):
    """A public name, taken from the package itself, counts as the API."""
    inner = [*name.split("."), "__init__"][1]
    return "api" if inner in expgof.__all__ else inner


def test_imports_point_backwards():
    for path in MODULES:
        place = path.relative_to(ROOT / "expgof")
        layer = place.parts[0].removesuffix(".py")
        for name in imports(path):
            package = name.split(".")[0]
            if package == "expgof":
                assert ORDER.index(layer_of(name)) <= ORDER.index(layer), f"{place} imports {name}"
            assert package != "streamlit" or layer == "ui", f"{place} imports Streamlit"
            assert package != "plotly" or layer == "figures", f"{place} imports Plotly"


def test_pages_compute_nothing():
    for path in FRONTS:
        assert not {name.split(".")[0] for name in imports(path)} & {"numpy", "scipy"}, path.name


FOR_THE_FRONTS = {
    "their own parts, words and pictures": ("ui", "cli", "core", "version", "present", "figures"),
    "a table, which they read once and show": ("reading",),
    "the options' declarations": ("observations.options", "observations.records.is_log"),
    "constants for menus": ("api.menus", "statistics.specs.DEFAULT_TESTS", "statistics.catalogue.NOTATION"),
    "what names mean": (
        *(f"statistics.{name}" for name in ("CATALOGUE", "COMBINED", "Parameter", "Spec", "parse_spec", "parse_specs")),
        "studies.alternatives.built_in",
        "studies.surface_ranges.parse_range",
    ),
    "the lessons' own simulations": ("studies.lessons", "studies.lessons_on_claims"),
}
"""All that the app and the command may import beside the public names."""
FOR_THE_TABLE_GENERATOR = ("expgof.null.generator", "expgof.null.tables")


def test_the_app_and_the_command_get_their_results_from_the_public_functions():
    allowed = [*expgof.__all__, *(name for names in FOR_THE_FRONTS.values() for name in names)]
    private = [
        f"{path.name} imports {name}"
        for path in FRONTS
        for name in imports(path)
        if name.startswith("expgof.")
        and not f"{name}.".startswith(tuple(f"expgof.{start}." for start in allowed))
        and not (path.name == "references.py" and name in FOR_THE_TABLE_GENERATOR)
    ]
    assert private == []


def test_the_menus_hold_nothing_that_computes():
    assert [name for name in menus.__all__ if callable(getattr(menus, name))] == []
    assert {name.rpartition(".")[2] for path in FRONTS for name in imports(path) if ".menus." in name} == {
        *menus.__all__
    }


def test_every_import_names_what_it_is_for():
    """Ruff finds an import that is never used, unless it is told not to. Only the statistics register themselves."""
    for path in {*MODULES, *PAGES} - {Path(expgof.__file__)}:  # which shows the public names to type checkers
        assert not re.search(r"noqa: [^#\n]*F40[13]", path.read_text(encoding="utf-8")), path
        assert not any(name.endswith(".*") for name in imports(path)), path
        assert "pkgutil" not in set(imports(path)) or path.parent.name == "statistics", path


def test_a_class_has_its_name_to_itself():
    places = defaultdict(set)
    for path in MODULES:
        for node in nodes_of(path)[0].body:
            if isinstance(node, ast.ClassDef):
                places[node.name].add((path, True))
            elif isinstance(node, ast.Assign):  # a type's alias
                places[ast.unparse(node.targets[0])].add((path, False))
    watched = {"api", "cli", "present", "statistics", "studies", "ui"}
    shared = {
        name
        for name, found in places.items()
        if len(found) > 1 and any(is_class and watched & {*path.relative_to(ROOT).parts} for path, is_class in found)
    }
    assert shared == set()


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


def test_dependencies_are_declared_once():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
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
        for node in nodes_of(path):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "DataError":
                assert not isinstance(node.args[0], ast.Constant | ast.JoinedStr), f"{path.name}:{node.lineno}"


def test_every_fragment_is_the_apps_own():
    """Streamlit's would show a traceback for bad input."""
    assert [path.name for path in FRONTS if "st.fragment" in path.read_text(encoding="utf-8")] == ["frame.py"]
