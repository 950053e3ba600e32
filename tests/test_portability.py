"""What Windows and macOS need, as far as any system can check it; and the script that sets the project up."""

import ast
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import run
from expgof.core import files

ROOT = Path(__file__).parent.parent
SOURCES = [
    *ROOT.glob("*.py"),
    *(path for name in ("expgof", "pages", "tests", "benchmarks", "docs") for path in (ROOT / name).rglob("*.py")),
]


def lacks_encoding(call):
    """Ruff's rule for this sees only the paths whose type it can tell."""
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    method = isinstance(call.func, ast.Attribute)
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name == "open":
        mode = call.args[0 if method else 1 :][:1]
        return not mode or bool(re.fullmatch("[rwax][t+]*", str(getattr(mode[0], "value", ""))))
    return method and name in ("read_text", "write_text")


def test_every_text_file_is_opened_with_its_encoding():
    texts = {path: path.read_text(encoding="utf-8") for path in SOURCES}
    assert [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path, text in texts.items()
        if re.search(r"\b(open|read_text|write_text)\(", text)
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and lacks_encoding(node)
    ] == []


def test_the_product_uses_nothing_that_windows_lacks():
    unix = r"import (fcntl|resource|pwd|termios)|os\.(fork|killpg|setsid|getuid|sysconf)|SIG(ALRM|KILL|HUP|PIPE)|%-[dm]"
    product = [path for path in SOURCES if path.relative_to(ROOT).parts[0] not in ("tests", "benchmarks")]
    assert [path.name for path in product if re.search(unix, path.read_text(encoding="utf-8"))] == []


@pytest.fixture
def refusals(monkeypatch):
    """Windows' answer while the file to be replaced is open, once for each item in the list."""
    left, replace = [], Path.replace

    def refusing(path, target):
        if left:
            raise PermissionError(left.pop(), "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "_PAUSES", (0, 0, 0))
    return left


def test_a_file_that_is_open_for_a_moment_is_replaced(tmp_path, refusals):
    refusals += [13] * 3
    files.write_whole(tmp_path / "block", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"block": b"new"}


def test_a_lasting_refusal_leaves_the_old_file_and_nothing_else(tmp_path, refusals):
    (tmp_path / "block").write_bytes(b"old")
    refusals += [13] * 4
    with pytest.raises(PermissionError):
        files.write_whole(tmp_path / "block", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"block": b"old"}


def test_threads_can_write_one_file(tmp_path):
    contents = [bytes([i]) * 100_000 for i in range(40)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(files.write_whole, [tmp_path / "block"] * 40, contents))
    assert [path.read_bytes() in contents for path in tmp_path.iterdir()] == [True]


def test_set_up_installs_only_when_it_must(tmp_path, monkeypatch):
    for name in ("pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()
    statuses, installed = [1, 0, 0, 0], []
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "_works", lambda python: True)
    monkeypatch.setattr(run.subprocess, "call", lambda words, cwd: installed.append(words[-1]) or statuses.pop(0))
    with pytest.raises(SystemExit, match="installation failed"):
        run.set_up("test", False)
    for extra in ("test", "test", "", "docs"):
        run.set_up(extra, False)
    (tmp_path / "requirements.txt").write_text("numpy\n", encoding="utf-8")
    run.set_up("", False)
    assert installed == [".[test]", ".[test]", ".[docs]", "."]


def test_the_makefile_has_every_task():
    (tasks,) = re.findall(r"^TASKS := (.*)", (ROOT / "Makefile").read_text(encoding="utf-8"), re.M)
    assert tasks.split() == list(run.TASKS)
