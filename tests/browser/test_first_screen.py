"""What a laptop shows of each page before any scrolling."""

from pathlib import PurePath

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.stats import expon

from benchmarks.browser import settle
from expgof.ui.frame import PAGES
from tests.browser.actions import sees, sees_plots, upload
from tests.browser.labels import cut_short
from tests.browser.window import SMALL_LAPTOP

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server


def plots_in_view(page, count):
    """How many plots lie wholly on the screen, once so many are drawn."""
    sees_plots(page, count)
    settle(page)
    boxes = [plot.bounding_box() for plot in page.locator(".js-plotly-plot").all()]
    return sum(box["y"] >= 0 and box["y"] + box["height"] <= SMALL_LAPTOP[1] for box in boxes)


def top_of(page, text):
    return page.get_by_text(text).first.bounding_box()["y"]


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


@pytest.mark.parametrize("name", PAGES)
def test_each_page_opens_on_a_whole_plot(visit, name):
    script = PurePath(PAGES[name][0])
    page = visit(script.stem if script.parent.name else "", size=SMALL_LAPTOP)
    page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')", polling=50)
    assert plots_in_view(page, 1) >= 1


def test_a_warning_comes_first_and_leaves_the_plots_in_view(visit, rng):
    page = visit("?example=valve_seats", size=SMALL_LAPTOP)
    assert plots_in_view(page, 3) == 3  # the log's own plot, too
    assert 0 < top_of(page, "depends on ages outside") < top_of(page, "not a steady Poisson process")
    assert cut_short(page) == []

    # Exact quantiles, so that the verdict is known.
    lives = rng.permutation(expon.ppf((np.arange(80) + 0.5) / 80, scale=900))
    rows = (f"{min(life, 1000):.3f},{'Failed' if life < 1000 else 'Running'}" for life in lives)
    upload(page, "pumps.csv", "\n".join(["hours,status", *rows]))
    sees(page, "Read 80 values")
    assert plots_in_view(page, 2) == 2
    assert 0 < top_of(page, "depends on ages outside") < top_of(page, "are compatible with")
    expect(page.get_by_role("button", name='Swap them: take "Running"')).to_be_in_viewport()


def test_groups_open_on_their_table_and_their_plot(visit):
    page = visit("?example=remission&by=arm", size=SMALL_LAPTOP)
    assert plots_in_view(page, 3) >= 1
    expect(page.get_by_role("table")).to_be_in_viewport(ratio=0.99)


def test_no_column_of_a_wide_table_is_hidden_and_an_error_comes_first(visit):
    page = visit(plots=False, size=SMALL_LAPTOP)
    names = ["hours", *(f"note {letter}" for letter in "abcdefgh")]
    upload(page, "wide.csv", "\n".join([",".join(names), *(f"{hours}{',ok' * 8}" for hours in (120, 340, 95, 800))]))
    sees(page, "Too few values")
    settle(page)
    assert top_of(page, "Too few values") < top_of(page, "Show p-values")
    boxes = [page.get_by_role("combobox", name=name, exact=True).bounding_box() for name in names]
    assert max(box["x"] + box["width"] for box in boxes) < SMALL_LAPTOP[0] - 40


@pytest.mark.parametrize("example", ["rounded_repairs", "cracks", "weak_batch"])
def test_the_longest_answers_leave_the_plots_in_view(visit, example):
    assert plots_in_view(visit(f"?example={example}", size=SMALL_LAPTOP), 2) == 2


def test_large_ages_are_written_out_on_the_axes(visit, rng):
    page = visit(size=SMALL_LAPTOP)
    upload(
        page, "tyres.csv", "\n".join(["km", *map(str, rng.permutation(expon.ppf(np.arange(1, 51) / 51, scale=5e4)))])
    )
    sees(page, "Read 50 values")
    sees_plots(page, 2)
    expect(page.locator(".xtick").get_by_text("50,000", exact=True).first).to_be_visible()
