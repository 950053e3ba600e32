"""The speed of the command line and of the app in Chromium, and the server's memory."""

import compileall
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.browser import CHROMIUM, chromium, serve, settle
from benchmarks.timing import Measure, seconds
from expgof.core.resources import DATA, ROOT

EXPGOF = [sys.executable, "-m", "expgof"]
REDRAW_SECONDS = 0.3
"""The target for a control that needs no simulation."""

# Timed inside the page, from the user's last act until the script has finished and the result has been painted.
WATCH = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    for (const kind of ['pointerup', 'keydown', 'change'])
        document.addEventListener(kind, () => { window.acted = performance.now(); }, true);
    new MutationObserver(() => {
        if (app.dataset.testScriptState === 'notRunning')
            requestAnimationFrame(() => setTimeout(() => { window.took = performance.now() - window.acted; }));
    }).observe(app, {attributeFilter: ['data-test-script-state']});
}"""


def redraw(page: Page, act: Callable[[], object]) -> float:
    page.evaluate("window.took = null")
    act()
    page.wait_for_function("window.took")
    settle(page)
    return float(page.evaluate("window.took")) / 1000


def upload_sample(page: Page, n: int, seed: int) -> None:
    text = "hours\n" + "\n".join(map(str, np.random.default_rng(seed).exponential(size=n).tolist()))
    page.set_input_files("input[type=file]", {"name": f"{seed}.csv", "mimeType": "text/csv", "buffer": text.encode()})
    page.get_by_text(f"Read {n:,} values").wait_for()


def _choose(page: Page, label: str, option: str) -> None:
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def _drop_a_test(page: Page) -> None:
    page.locator("[data-testid=stMultiSelect] [data-tag] button").first.click()


def measure() -> Iterator[Measure]:
    compileall.compile_dir(ROOT / "expgof", quiet=1)  # as pip does on installing
    command = [*EXPGOF, "test", str(DATA / "datasets" / "leukemia.csv")]
    yield Measure("`expgof test` on a small file: seconds", seconds(partial(subprocess.check_output, command), 5), 1.5)
    if CHROMIUM is None:
        print("Chromium is not on the PATH, so the app is not measured.", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        with serve([*EXPGOF, "app"], Path(folder)) as server:
            page.goto(server.url)
            page.locator(".scatterlayer .trace").first.wait_for(state="attached")
            settle(page)
            page.evaluate(WATCH)
            times = [redraw(page, partial(upload_sample, page, n, n)) for n in (998, 999, 1000)]
            yield Measure("From an upload of 1,000 values to the whole page: seconds", statistics.median(times), 1)
            times = [
                redraw(page, partial(_choose, page, "Significance level", level))
                for level in ("1%", "10%", "2%", "20%", "5%")
            ]
            yield Measure("A change of level, n = 1,000: seconds", statistics.median(times), REDRAW_SECONDS)
            times = [redraw(page, page.get_by_text("Log axes").click) for _ in range(4)]
            yield Measure("The Q-Q plot put on log axes, n = 1,000: seconds", statistics.median(times), REDRAW_SECONDS)
            times = [redraw(page, page.get_by_text("Show p-values").click) for _ in range(5)]
            yield Measure("The p-values shown or hidden, n = 1,000: seconds", statistics.median(times), REDRAW_SECONDS)
            times = [redraw(page, partial(_drop_a_test, page)) for _ in range(5)]
            yield Measure("A change of test, n = 1,000: seconds", statistics.median(times), REDRAW_SECONDS)
            memory = []
            for i in range(24):
                redraw(page, partial(upload_sample, page, 300_000 + i, i))
                memory.append(psutil.Process(server.pid).memory_info().rss)
            yield Measure(
                "Peak server memory over 24 large uploads: times that over 12", max(memory) / max(memory[:12]), 1.25
            )
