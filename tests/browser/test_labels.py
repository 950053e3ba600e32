"""Every page says what it should, shows no spec outside code, cuts no label short, and does not scroll sideways."""

import pytest
from playwright.sync_api import expect

from benchmarks.browser import settle
from tests.browser.actions import go_to, sees
from tests.browser.labels import cut_short, scrolls_sideways, specs_shown

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

SAYS = {
    "Test your data": "rises with age",
    "Which model?": "The gamma model fits best",
    "Tuning": "The answer depends on γ",
    "Residual life": "residual lives beyond age",
    "Critical values": "A sample is rejected when its statistic falls above the line",
    "Power": "Most powerful on average",
    "Model check": "compatible with a Weibull distribution",
    "The papers": "agree with those recomputed here",
    "Learn": "Guess first",
}


@pytest.mark.parametrize("width", [1024, *(pytest.param(width, marks=pytest.mark.slow) for width in (1366, 390))])
def test_every_page(visit, width):
    page, faults = visit("?null=baringhaus_henze&replications=999", size=(width, 900)), {}
    for name, words in SAYS.items():
        if faults:
            go_to(page, name)
        sees(page, words)
        page.locator(".js-plotly-plot .main-svg").first.wait_for(state="attached")
        page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')", polling=50)
        settle(page)
        if name not in ("The papers", "Learn"):
            expect(page.locator("input[role=combobox][aria-label*='Significance level']")).to_have_value("5%")
        faults[name] = specs_shown(page) + cut_short(page) + ["sideways"] * scrolls_sideways(page)
    assert faults == {name: [] for name in SAYS}

    # The checks can fail.
    planted = '<p style="width: 30px; overflow: hidden; white-space: nowrap">against weibull:1.5</p>'
    page.locator("h1").evaluate("(title, html) => title.insertAdjacentHTML('afterend', html)", planted)
    assert specs_shown(page) == cut_short(page) == ["against weibull:1.5"]
    page.locator("h1").evaluate("title => title.style.width = '1400px'")
    assert scrolls_sideways(page)
