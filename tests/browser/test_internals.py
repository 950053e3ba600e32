"""Our scripts do their work on this Streamlit, and the app is usable on one where they find nothing."""

import time

import pytest

from benchmarks.browser import serve, settle
from tests.browser.actions import address_has, arrives_at, go_to, sees, sees_plots, upload
from tests.browser.window import PHONE

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

LESSON = "Learn?lesson=What a p-value is&guess_pvalue=0"
PLOT = "JSON.stringify(document.querySelector('.js-plotly-plot')?.data)"

# Streamlit fills an element of `st.html` through innerHTML. This renames what our styles and scripts look for.
RENAMED = """{
    const real = Object.getOwnPropertyDescriptor(Element.prototype, "innerHTML");
    Object.defineProperty(Element.prototype, "innerHTML", {...real, set(html) {
        real.set.call(this, String(html).replace(/data-testid|st-key-|aria-valuetext|mousedown/g, "renamed-$&"));
    }});
}"""


def grab_and_move_slider(page):
    slider = page.get_by_role("slider")
    slider.scroll_into_view_if_needed()
    thumb = slider.bounding_box()
    page.mouse.move(thumb["x"], thumb["y"])
    page.mouse.down()
    page.mouse.move(thumb["x"] + 100, thumb["y"], steps=2)


def menu_covers_page(page):
    return page.evaluate("Boolean(document.elementFromPoint(50, 400).closest('[data-testid=stSidebar]'))")


def test_a_plot_follows_its_slider_and_back_skips_changes_of_a_setting(visit):
    page = visit(LESSON)
    sees_plots(page, 1)
    settle(page)
    step, before = page.evaluate("navigation.currentEntry.key"), page.evaluate(PLOT)
    grab_and_move_slider(page)
    page.wait_for_function(f"before => {PLOT} !== before", arg=before)
    assert "simulated=100&" in page.url  # the server has not heard yet
    page.mouse.up()
    page.wait_for_function("!location.search.includes('simulated=100&')")
    assert page.evaluate("navigation.currentEntry.key") == step
    go_to(page, "Residual life")
    assert menu_covers_page(page)  # on a laptop it stays
    page.go_back()
    arrives_at(page, "Learn")


def test_the_app_is_usable_when_our_styles_and_scripts_match_nothing(visit):
    page, errors = visit(LESSON, size=PHONE, first=RENAMED), []
    page.on("pageerror", note := lambda error: errors.append(error))
    sees_plots(page, 1)
    assert page.get_by_test_id("stMainBlockContainer").evaluate("box => getComputedStyle(box).maxWidth") != "1300px"
    before = page.evaluate(PLOT)
    grab_and_move_slider(page)
    page.wait_for_timeout(600)  # longer than the script's timer
    assert page.evaluate(PLOT) == before
    page.mouse.up()
    page.wait_for_function(f"before => ({PLOT} ?? before) !== before", arg=before)

    go_to(page, "Learn")
    assert menu_covers_page(page)
    page.mouse.click(PHONE[0] - 5, 400)
    page.get_by_role("radio", name="The textbook KS p-value").click()
    sees(page, "Under 1% of the time")
    page.remove_listener("pageerror", note)
    assert not errors


# The private names stay, since Streamlit needs them itself, but the app cannot find them.
WITHOUT_PRIVATE_NAMES = "import expgof.ui.internals as file; file.resolve_name = {}.__getitem__; "


@pytest.mark.slow
@pytest.mark.parametrize("preamble", ["", WITHOUT_PRIVATE_NAMES], ids=["with private names", "without"])
def test_an_open_tab_keeps_its_upload_and_a_closed_one_loses_it(visit, installed, tmp_path, monkeypatch, preamble):
    monkeypatch.setenv("EXPGOF_KEEP_MINUTES", "0.1")
    if preamble:
        monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "1")
    command = [installed.with_name("python"), "-c", f"{preamble}from expgof.cli import main; main()", "app"]
    with serve(command, tmp_path) as own:
        page = visit(own.url, plots=False)
        upload(page, "mine.csv", "hours\n3\n1\n14\n5\n92\n6\n")
        address_has(page, "data=own")
        time.sleep(10)
        page.reload()
        sees(page, "20.17")
        settle(page)
        address = page.url
        page.goto("about:blank")
        time.sleep(3)
        visit(own.url, plots=False, beside=True)  # Streamlit discards old sessions when a visitor comes
        time.sleep(25 if preamble else 8)
        page.goto(address)
        sees(page, "somebody's own data")
    assert "Traceback" not in (tmp_path / "server.log").read_text()
