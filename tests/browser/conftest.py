"""The app as users get it: from a built wheel, in an environment of its own, outside the checkout."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.browser import CHROMIUM, chromium, serve
from tests.browser.window import PATIENCE, Window

ROOT = Path(__file__).parents[2]
# A test's page lives for seconds, too short a time for the optimisers of JavaScript to earn what they cost.
BRIEF_SCRIPTS = (
    "--js-flags=--no-turbofan --invocation-count-for-maglev=5000 --no-flush-bytecode --min-semi-space-size=64 "
    "--single-threaded-gc"
)

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The wheel's `expgof` command. Its dependencies are borrowed from this environment, so no network is needed."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT],
        check=True,
        capture_output=True,
    )
    venv.create(folder / "env")
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    install = [
        "--python",
        python,
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
        "--no-compile",
        next(folder.glob("*.whl")),
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    (next(folder.glob("env/**/site-packages")) / "borrowed.pth").write_text(
        sysconfig.get_path("purelib"), encoding="locale"
    )
    ask = [python, "-c", "from expgof.core.resources import ROOT; print(ROOT)"]
    where = subprocess.check_output(ask, cwd=folder, env={**os.environ, "PYTHONPATH": ""}, text=True)
    assert Path(where.strip()).is_relative_to(folder.resolve())
    return python.with_name("expgof")


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on the PATH, and in CI the browser tests must run.")
        pytest.skip("Chromium is not on the PATH.")
    with chromium(BRIEF_SCRIPTS) as running:
        yield running


@pytest.fixture(scope="session")
def server(browser, installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with serve([installed, "app"], folder) as running:
        yield running
    assert "Traceback" not in (folder / "server.log").read_text(encoding="locale")


@pytest.fixture(scope="session")
def window(browser, server):
    return Window(browser, server.url)


@pytest.fixture
def visit(window):
    """Opens an address as a new visitor."""
    yield window.visit
    window.check()
