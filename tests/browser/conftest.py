"""The app as users get it: from a built wheel, in an environment of its own, outside the checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.browser import CHROMIUM, chromium, serve, settle

ROOT = Path(__file__).parents[2]
PATIENCE = 60_000
# Without a GPU, the placeholders' animations alone would keep a core busy.
STILL = """addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML(
    "beforeend", "<style>*, ::before, ::after { animation: none !important; transition: none !important }</style>"))"""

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
    (next(folder.glob("env/**/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = subprocess.check_output(
        [python, "-c", "from expgof.core.resources import ROOT; print(ROOT)"], cwd=folder, text=True
    )
    assert Path(where.strip()).is_relative_to(folder.resolve())
    return python.with_name("expgof")


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on the PATH, and in CI the browser tests must run.")
        pytest.skip("Chromium is not on the PATH.")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser, installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with serve([installed, "app"], folder) as running:
        yield running
    assert "Traceback" not in (folder / "server.log").read_text()


@pytest.fixture
def visit(browser, server):
    """Opens an address as a new visitor. Afterwards, no page shows a traceback or asked anything of another host."""
    pages, requests = [], []

    def open_page(path="", plots=True, beside=None, **options):
        """With ``beside``, in another tab of that page's browser."""
        page = (
            beside.context
            if beside
            else browser.new_context(
                **{"viewport": {"width": 1366, "height": 900}, "reduced_motion": "reduce", **options}
            )
        ).new_page()
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: requests.append(request.url))
        page.add_init_script(STILL)
        if not plots:  # these two scripts are most of a page's cost, so they are left waiting
            page.route(re.compile(r"/(PlotlyChart|DataFrame)\.[\w-]+\.js"), lambda route: None)
        page.goto(path if path.startswith("http") else f"{server.url}/{path}")
        settle(page)
        pages.append(page)
        return page

    yield open_page
    tracebacks = [text for page in pages for text in page.get_by_test_id("stException").all_inner_texts()]
    for page in pages:
        page.context.close()
    assert not tracebacks
    assert not [url for url in requests if not url.startswith(("http://localhost:", "data:", "blob:", "file:"))]
