"""The manual's code runs, and its links and its catalogue are current."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import expgof
from docs import catalogue
from expgof import figures
from expgof.cli import main
from expgof.statistics import CATALOGUE
from expgof.studies.families import FAMILIES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@having("python")
def test_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    known, names = set(CATALOGUE), {}
    try:
        exec(compile("\n".join(blocks(page, "python")), page.name, "exec"), names)
    finally:
        for name in set(CATALOGUE) - known:
            del CATALOGUE[name]
    assert names.keys() - {"__builtins__"}


@having("console")
def test_commands_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "data" / "datasets", tmp_path / "data" / "datasets")
    monkeypatch.chdir(tmp_path)
    for command in re.findall(r"^\$ expgof (.*)", "".join(blocks(page, "console")), re.M):
        assert main(shlex.split(command)) == 0, command
        assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_catalogue_is_current():
    assert catalogue.PAGE.read_text(encoding="utf-8") == catalogue.render(), "run `python -m docs.catalogue`"


def test_the_reference_names_every_alternative_figure_and_public_name():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in (*FAMILIES, *figures.__all__, *expgof.__all__) if f"`{name}" not in reference] == []
