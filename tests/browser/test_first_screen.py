"""What a laptop shows of the first page before any scrolling."""

import pytest
from playwright.sync_api import expect

from benchmarks.browser import settle
from tests.browser.actions import sees, sees_plots, upload
from tests.browser.window import SMALL_LAPTOP

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server


def check_first_screen(page):
    sees_plots(page, 2)
    settle(page)
    plots = page.locator(".js-plotly-plot")
    parts = {
        "upload": page.get_by_test_id("stFileUploaderDropzone"),
        "verdict": page.get_by_text("compatible with an exponential"),
        "closeness": page.get_by_text("is off by at most"),
        "tests": page.get_by_test_id("stMultiSelect").first,
        "Q-Q": plots.nth(0),
        "EDF": plots.nth(1),
    }
    boxes = {name: part.bounding_box() for name, part in parts.items()}
    top, bottom = ({name: box["y"] + k * box["height"] for name, box in boxes.items()} for k in (0, 1))
    assert [name for name in parts if top[name] < 0 or bottom[name] > SMALL_LAPTOP[1]] == []
    assert 0 < top["closeness"] - bottom["verdict"] < 40
    assert top["Q-Q"] == top["EDF"] and boxes["Q-Q"]["x"] + boxes["Q-Q"]["width"] <= boxes["EDF"]["x"]
    assert boxes["Q-Q"]["height"] >= 250


def test_the_upload_box_the_verdict_the_tests_and_both_plots_are_on_the_first_screen(visit, rng):
    page = visit(size=SMALL_LAPTOP)
    check_first_screen(page)
    rows = (f"{life:.5f},{chr(65 + i % 26)}{chr(65 + i // 26)}" for i, life in enumerate(rng.exponential(100, 50)))
    upload(page, "pumps.csv", "\n".join(["hours,serial", *rows]))
    sees(page, "Read 50 values")
    check_first_screen(page)
    page.get_by_role("link", name="Change", exact=True).click()
    expect(page.get_by_role("combobox", name="serial")).to_be_in_viewport()
