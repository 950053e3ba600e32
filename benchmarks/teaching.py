"""The speed of tuning, and of the controls on the pages Tuning, Power, Critical values, The papers and Learn."""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.app import EXPGOF, REDRAW_SECONDS, WATCH, redraw, upload_sample
from benchmarks.browser import CHROMIUM, chromium, pick, serve, settle
from benchmarks.testing import cold
from benchmarks.timing import Measure
from expgof import gof_test
from expgof.present.lessons import LESSONS

# From a move of the pointer until all three plots have been redrawn and painted.
_WATCH_DRAG = """() => {
    const plots = [...document.querySelectorAll('.js-plotly-plot')].slice(0, 3);
    document.addEventListener('pointermove', () => { window.moved = performance.now(); window.due = 3; }, true);
    for (const plot of plots) plot.on('plotly_restyle', () => {
        if (--window.due === 0)
            requestAnimationFrame(() => setTimeout(() => { window.dragged = performance.now() - window.moved; }));
    });
}"""

# The slider's fragment can finish before the page shows that it runs, so this watches the sentence that it rewrites.
_WATCH_ANSWER = """() => {
    const main = document.querySelector('[data-testid=stMain]'), said = () => main.textContent.match(/Had you.{50}/)[0];
    let last = said();
    new MutationObserver(() => {
        if (last !== (last = said()))
            requestAnimationFrame(() => setTimeout(() => { window.took = performance.now() - window.acted; }));
    }).observe(main, {subtree: true, childList: true, characterData: true});
}"""


def _open(page: Page, address: str) -> None:
    page.goto(address)
    page.locator(".js-plotly-plot .main-svg").first.wait_for()
    settle(page)
    page.evaluate(WATCH)


def _gamma(page: Page, url: str) -> Iterator[Measure]:
    _open(page, f"{url}/Tuning")
    page.get_by_text("Change the data").click()
    upload_sample(page, 1_000, 0)
    page.get_by_text("Change the data").click()
    slider = page.get_by_role("slider").first
    slider.or_(start := page.get_by_role("button", name="Run (about")).wait_for()
    if start.count():
        start.click()
    page.locator("[class*=st-key-pvalue] .scatterlayer .trace").first.wait_for(state="attached")
    settle(page)
    page.wait_for_timeout(1_000)
    page.evaluate(_WATCH_DRAG)
    thumb = slider.bounding_box()
    assert thumb is not None
    page.mouse.move(thumb["x"], thumb["y"])
    page.mouse.down()
    times = []
    for step in range(1, 10):
        page.evaluate("window.dragged = null")
        page.mouse.move(thumb["x"] - 50 * step, thumb["y"])
        times.append(page.wait_for_function("window.dragged").json_value() / 1000)
    yield Measure("A move of γ, until its three plots follow, n = 1,000: seconds", statistics.median(times), 0.2)
    page.evaluate(_WATCH_ANSWER)
    redraw(page, page.mouse.up)
    times = [redraw(page, partial(slider.press, "ArrowRight")) for _ in range(5)]
    yield Measure("A move of γ, until the server has answered too: seconds", statistics.median(times), 0.2)


def _clicks(page: Page, *names: str) -> float:
    return statistics.median(redraw(page, page.get_by_role("radio", name=name, exact=True).click) for name in names)


def _picks(page: Page, label: str, *options: str) -> float:
    return statistics.median(redraw(page, partial(pick, page, label, option)) for option in options)


def _controls(page: Page, url: str) -> Iterator[Measure]:
    _open(page, f"{url}/Power")
    took = _clicks(page, "20", "100", "50")
    yield Measure("Power, another sample size in the heat map: seconds", took, REDRAW_SECONDS)
    _open(page, f"{url}/Power?power_view=A paper's study")
    took = _clicks(page, "20", "30", "20")
    yield Measure("Power, another sample size in a paper's heat map: seconds", took, REDRAW_SECONDS)
    _open(page, f"{url}/Power?power_view=Size and power")
    took = _picks(page, "Show levels up to", "10%", "20%", "100%")
    yield Measure("Power, another range of levels in both plots: seconds", took, REDRAW_SECONDS)
    _open(page, f"{url}/Papers")
    took = _clicks(page, "Printed", "Recomputed", "Printed / recomputed")
    yield Measure("The papers, the printed or the recomputed table: seconds", took, REDRAW_SECONDS)
    _open(page, f"{url}/Critical_values")
    took = _picks(page, "Largest T", "100", "2,000,000", "5,000")
    yield Measure("Critical values, another largest T: seconds", took, REDRAW_SECONDS)
    _open(page, f"{url}/Learn")
    slowest = 0.0
    for lesson in LESSONS:
        redraw(page, page.get_by_text("Just show me").click)
        slowest = max(slowest, redraw(page, partial(page.get_by_role("slider").first.press, "ArrowRight")))
        if lesson != LESSONS[-1]:
            redraw(page, page.get_by_role("button", name="Next:").click)
    yield Measure("The slowest lesson, simulated again and redrawn: seconds", slowest, REDRAW_SECONDS)


def measure() -> Iterator[Measure]:
    x = np.random.default_rng(0).exponential(size=50)
    took = cold(partial(gof_test, x, "baringhaus_henze:bootstrap"), 1)
    yield Measure("`baringhaus_henze:bootstrap`, n = 50: seconds", took, 4)
    if CHROMIUM is None:
        print("Chromium is not on the PATH, so the pages are not measured.", file=sys.stderr)
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        serve([*EXPGOF, "app"], Path(folder)) as server,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        yield from _gamma(page, server.url)
        yield from _controls(page, server.url)
