"""The app is usable on a Streamlit where our styles and scripts find nothing, or whose private names are gone."""

import time

import pytest

from benchmarks.browser import pick, serve, settle
from tests.browser.actions import PLOT, address_has, go_to, grab_and_move_slider, menu_is_open, sees, sees_plots, upload
from tests.browser.window import PHONE

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

LESSON = "Learn?lesson=What a p-value is&guess_pvalue=0"

# Streamlit fills an element of `st.html` through innerHTML. This renames what our styles and scripts look for.
RENAMED = """{
    const real = Object.getOwnPropertyDescriptor(Element.prototype, "innerHTML");
    Object.defineProperty(Element.prototype, "innerHTML", {...real, set(html) {
        real.set.call(this, String(html).replace(/data-testid|st-key-|aria-valuetext|mousedown/g, "renamed-$&"));
    }});
}"""


def test_the_app_is_usable_when_our_styles_and_scripts_match_nothing(visit):
    page = visit(LESSON, size=PHONE, first=RENAMED)
    sees_plots(page, 1)
    assert page.get_by_test_id("stMainBlockContainer").evaluate("box => getComputedStyle(box).maxWidth") != "1300px"
    before = page.evaluate(PLOT)
    grab_and_move_slider(page)
    page.wait_for_timeout(600)  # longer than the script's timer
    assert page.evaluate(PLOT) == before
    page.mouse.up()
    page.wait_for_function(f"before => ({PLOT} ?? before) !== before", arg=before)

    go_to(page, "Learn")
    assert menu_is_open(page)
    page.mouse.click(PHONE[0] - 5, 400)
    pick(page, "Lesson", "The textbook KS p-value")
    sees(page, "Under 1% of the time")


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
        visit(own.url, plots=False, beside=True).close()  # Streamlit discards old sessions when another tab closes
        time.sleep(25 if preamble else 8)
        page.goto(address)
        sees(page, "somebody's own data")
    assert "Traceback" not in (tmp_path / "server.log").read_text(encoding="locale")
