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
PRODUCT = [path for path in SOURCES if path.relative_to(ROOT).parts[0] not in ("tests", "benchmarks")]
TEXT_CALLS = r"\b(\w*open|read_text|write_text|TextIOWrapper|\w*TemporaryFile)\(|\btext=True"


def lacks_encoding(call, strictly):
    """Ruff's rule for this sees only the paths whose type it can tell. A test may read a program's output as ASCII."""
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    given = {keyword.arg: getattr(keyword.value, "value", "") for keyword in call.keywords}
    if given.get("encoding") is not None:
        return False
    if name in ("open", "fdopen") or name.endswith("TemporaryFile"):
        second = name.endswith("open") and re.fullmatch(r"(io\.|os\.fd|codecs\.)?open", ast.unparse(call.func))
        mode = [getattr(each, "value", "") for each in call.args[bool(second) :][:1]]
        usual = "r" if name.endswith("open") else "w+b"
        return bool(re.fullmatch("[rwax][t+]*", str(given.get("mode", mode[0] if mode else usual))))
    if name == "TextIOWrapper":
        return len(call.args) < 2
    return name in ("read_text", "write_text") or (strictly and given.get("text") is True)


def test_every_text_file_is_opened_with_its_encoding():
    texts = {path: path.read_text(encoding="utf-8") for path in SOURCES}
    assert [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path, text in texts.items()
        if re.search(TEXT_CALLS, text)
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and lacks_encoding(node, strictly=path in PRODUCT)
    ] == []


ON_EVERY_SYSTEM = {
    "os": "O_WRONLY PathLike _exit chdir cpu_count devnull dup2 environ execv fsencode name open path",
    "signal": "SIGINT SIG_IGN signal",
    "multiprocessing": "get_context parent_process",
}
"""A name joins these once Python's manual shows that Windows and macOS have it."""
UNIX_MODULES = {"curses", "fcntl", "grp", "posix", "pty", "pwd", "readline", "resource", "syslog", "termios", "tty"}
UNIX_TEXTS = r"""["']fork(server)?["']|%-[a-zA-Z]\b|["']/(tmp|dev|etc|var|usr|home|proc|sys)\b|ProcessPoolExecutor\("""
WITH_A_WAY_ROUND = {"parallel.py": {'"/proc', '"/sys'}, "running.py": {"ProcessPoolExecutor("}}
"""Where those folders are missing there is no quota. The pool, which forks by default, is only in a message."""


def unix_only(path):
    text = path.read_text(encoding="utf-8")
    yield from {found[0] for found in re.finditer(UNIX_TEXTS, text)} - WITH_A_WAY_ROUND.get(path.name, set())
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            used = [(alias.name, None) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            used = [(node.module, alias.name) for alias in node.names]
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in ON_EVERY_SYSTEM:
            used = [(node.value.id, node.attr)]
        else:
            continue
        for module, name in used:
            unknown = name and name not in ON_EVERY_SYSTEM.get(module, name).split()
            if module in UNIX_MODULES or (unknown and f'hasattr({module}, "{name}")' not in text):
                yield f"{module}.{name}"


def test_the_product_uses_nothing_that_windows_lacks():
    assert [(path.name, found) for path in PRODUCT for found in unix_only(path)] == []


@pytest.fixture
def refusals(monkeypatch):
    """Windows' answer while the file to be replaced is open, once for each item in the list."""
    left, replace = [], Path.replace

    def refusing(path, target):
        if left:
            raise PermissionError(left.pop(), "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "_PAUSES", (1e-3, 2e-3, 3e-3))
    return left


def test_a_file_that_is_open_for_a_moment_is_replaced(tmp_path, refusals, monkeypatch):
    monkeypatch.setattr(files.time, "sleep", (pauses := []).append)
    refusals += [13] * 3
    files.write_whole(tmp_path / "block", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"block": b"new"}
    assert pauses == [1e-3, 2e-3, 3e-3]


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


def test_a_write_that_is_cut_short_leaves_the_old_file(tmp_path, monkeypatch):
    def half(path, content):
        write(path, content[:2])
        raise OSError("The disk is full")

    (write := Path.write_bytes)(tmp_path / "block", b"old")
    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(OSError, match="full"):
        files.write_whole(tmp_path / "block", b"newer")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"block": b"old"}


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


def test_set_up_notices_each_change_and_links_by_a_relative_path(tmp_path, monkeypatch):
    def installs(root, works=True):
        monkeypatch.setattr(run, "ROOT", root)
        monkeypatch.setattr(run, "VENV", root / ".venv")
        monkeypatch.setattr(run, "_works", lambda python: works)
        calls = []
        monkeypatch.setattr(run.subprocess, "call", lambda words, cwd=None: calls.append(words))
        run.set_up("", False)
        return any("install" in words for words in calls)

    (packages := (root := tmp_path / "dépôt") / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    for path in (root / "pyproject.toml", root / "requirements.txt", link := packages / "_expgof.pth"):
        path.write_text(str(root), encoding="utf-8")
    assert (installs(root), installs(root), installs(root, works=False)) == (True, False, True)
    assert Path(link.read_text(encoding="utf-8").strip()) == Path("../../..")
    (root / "pyproject.toml").write_text("", encoding="utf-8")
    assert installs(root)
    assert installs(root.rename(tmp_path / "moved"))


def test_the_makefile_has_every_task():
    (tasks,) = re.findall(r"^TASKS := (.*)", (ROOT / "Makefile").read_text(encoding="utf-8"), re.M)
    assert tasks.split() == list(run.TASKS)
