"""The mutation driver, on a small project whose every mutant has a known fate."""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("mutation"),
    pytest.mark.skipif(sys.platform != "linux", reason="the driver forks, and limits its children by signals"),
    pytest.mark.skipif(not find_spec("cosmic_ray"), reason="`make mutate` installs Cosmic Ray"),
]

CODE = '''
from functools import cache

BASE = True
DERIVED = [BASE]


def constant() -> int | None:
    """1 + 1"""
    return DERIVED


def default(flag=False):
    return flag


@cache
def cached(x):
    return -x


def joined(a, b):
    return a + b


def pinned(a, b):
    return a * b


def unchecked(a, b):
    return a / b


def unreached(a, b):
    return a - b


def endless(waiting):
    while waiting:
        pass


def greedy(large):
    return len(bytes(int("5_000_000_000"))) if large else None


def late(a, b):
    return a**b


def gate():
    return True


def behind(a, b):
    return a // b
'''

TESTS = """
import time
from toy.core import *

def test_fills_the_cache(): cached(2)
def test_reads_the_cache(): assert cached(2) == -2
def test_constant(): assert constant() == [True]
def test_default(): assert not default()
def test_joined(): assert joined([1], [2]) == [1, 2]
def test_runs_only(): pinned(2, 3), unchecked(2, 3), late(2, 3), endless(False), greedy(False), gate(), behind(2, 3)
def test_broken(): assert unchecked(2, 3) == 0
def test_late():
    pinned(2, 3), unchecked(2, 3)
    assert late(2, 3) == 8
    assert not gate() or behind(6, 3) == 2
    while time.process_time() < 5.5: pass
"""

PINS = """
from toy.core import *

def test_pin(): assert (pinned(2, 3), constant()) == (6, [True])
"""


def mutate(project, *arguments):
    command = [sys.executable, "-m", "benchmarks.mutation", "toy", *arguments]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent.parent)}
    return subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True, timeout=600)


def listed(report, title):
    section = report.partition(f"## {title}\n")[2].partition("\n## ")[0]
    return {function: name for name, function in re.findall(r"### (\w+) .*, in (\w+)", section)}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("toy")
    files = {"toy/core.py": CODE, "tests/test_core.py": TESTS, "tests/released/test_pins.py": PINS}
    for name, text in {**files, "toy/__init__.py": "", ".gitignore": "build/"}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    subprocess.run(["git", "init", "--quiet"], cwd=root, check=True)
    return root


@pytest.fixture(scope="module")
def first(project):
    done = mutate(project)
    assert done.returncode == 0, done.stderr
    return done


def test_each_mutant_meets_its_fate(first):
    assert listed(first.stdout, "Survived").keys() == {"unchecked", "unreached", "gate"}
    assert listed(first.stdout, "Caught only by a pin").keys() == {"pinned"}
    assert listed(first.stdout, "Caught by a timeout").keys() == {"endless"}
    assert "(MemoryError)" in first.stderr
    assert "| Void, and replaced | 1 |" in first.stdout
    assert "unchanged code: tests/test_core.py::test_broken" in first.stdout
    assert "Caught: 7 of 11, 63.6% (standard error 14.5)\nWith the pins: 8 of 11" in first.stdout


def test_a_second_run_tries_nothing_again_and_leaves_out_what_is_recorded(project, first, tmp_path):
    record = tmp_path / "equivalent.toml"
    record.write_text(f'{listed(first.stdout, "Survived")["unreached"]} = "Never called"', encoding="utf-8")
    again = mutate(project, "--equivalent", str(record))
    assert "Caught: 7 of 10" in again.stdout
    assert not re.search("fails|Finding|[1-9] go on", again.stderr)


def test_a_failure_in_a_group_is_traced_to_its_mutant(project, first):
    late = re.search(r"(\w+) toy/core.py:(\d+) fails \S+test_late", first.stderr)[1]
    others = listed(first.stdout, "Survived")["unchecked"], listed(first.stdout, "Caught only by a pin")["pinned"]
    report = mutate(project, "--alone", "0", "--only", late, *others).stdout
    assert listed(report, "Survived").keys() == {"unchecked"}
    assert "Caught: 1 of 3" in report


def test_the_seed_decides_the_sample(project, first):
    reports = [mutate(project, "--size", "4", "--seed", seed).stdout.partition("Processor")[0] for seed in "112"]
    assert reports[0] == reports[1] != reports[2]
    assert all(re.search(r"Caught: \d of 4,", report) for report in reports)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["gone"], "gone must hold"), (["--only", "x"], "no such mutant: x"), (["--revision", "x"], "files of x")],
)
def test_a_bad_argument_is_named(project, arguments, message):
    done = mutate(project, *arguments)
    assert (done.returncode, message in done.stderr) == (2, True)


def test_a_path_outside_the_copy_is_refused(project):
    assert "from the project's root" in mutate(project, str(project / "toy")).stderr
