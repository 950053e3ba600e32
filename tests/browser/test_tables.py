"""A newcomer brings data, and reaches the right verdict in at most four actions after the upload."""

import runpy

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import expgof
from benchmarks.browser import settle
from expgof.present.answer import answer_of
from tests.browser.actions import download, sees, sees_plots, upload
from tests.reading.test_layouts import LAYOUTS
from tests.reading.test_tables import TABLES
from tests.support import HOSTILE

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server


@pytest.fixture(scope="module")
def page(window):
    """One visitor brings all the tables. What is chosen for one table has no bearing on the next."""
    yield window.visit(plots=False)
    window.check()


def reaches(page, path, monkeypatch, tmp_path, **options):
    """The page, and the Python that it offers, give what the library gives with the right options."""
    expected = expgof.analyze(expgof.read_data(path, **options))
    sees(page, answer_of(expected).numbers[0][1])
    sees(page, expected.sentences[0])
    script = download(page, "Python script", tmp_path)
    monkeypatch.chdir(path.parent)
    assert runpy.run_path(script)["analysis"].to_dict() == expected.to_dict()


def test_dates_of_installation_and_removal_with_open_rows(page, monkeypatch, tmp_path):
    path = tmp_path / "pumps.xlsx"
    pd.read_csv(TABLES / "still_running.csv", parse_dates=["installed", "removed"]).to_excel(path, index=False)
    upload(page, path.name, path.read_bytes())
    page.get_by_role("button", name='The time from "installed" to "removed"').click()
    sees(page, "would keep only the short lives")
    page.get_by_role("textbox", name="Still running on").fill("2025-08-30")
    page.keyboard.press("Enter")
    reaches(page, path, monkeypatch, tmp_path, start="installed", end="removed", until="2025-08-30")
    expect(page.get_by_role("combobox", name="removed")).to_have_value("End")


def test_a_textbooks_frequency_table(page, monkeypatch, tmp_path):
    path = TABLES / "classes.csv"
    upload(page, path.name, path.read_bytes())
    reaches(page, path, monkeypatch, tmp_path)
    sees(page, "Failures in each interval")


def test_a_catalogue_of_earthquakes_filtered_by_magnitude(page, monkeypatch, tmp_path):
    path = TABLES / "catalogue.csv"
    upload(page, path.name, path.read_bytes())
    page.get_by_role("button", name='The gaps between the times in "time"').click()
    sees(page, "Read 69 gaps")
    page.get_by_role("textbox", name="Keep only rows where").fill("mag >= 4.4 and type = earthquake")
    page.keyboard.press("Enter")
    reaches(page, path, monkeypatch, tmp_path, column="time", where="mag >= 4.4 and type = earthquake")
    sees(page, "Read 29 gaps")


def test_a_life_table_with_the_units_on_test(page, monkeypatch, tmp_path):
    path = LAYOUTS / "life_table_of_80.csv"
    upload(page, path.name, path.read_bytes())
    page.get_by_role("button", name='"newly_cracked" counts the units that failed').click()
    page.get_by_role("spinbutton", name="Units on test").fill("80")
    page.keyboard.press("Enter")
    reaches(page, path, monkeypatch, tmp_path, column="hours", failed="newly_cracked", units=80)
    expect(page.get_by_role("combobox", name="newly_cracked")).to_have_value("Number failed")


def test_pasted_numbers(page):
    page.get_by_role("button", name="Paste").click()
    page.get_by_role("textbox", name="Numbers, or columns").fill("3 1 14\n5 92 6")
    page.get_by_role("button", name="Use these").click()
    sees(page, "20.17")
    page.keyboard.press("Escape")


# The tests that need plots come last, since plots make every later run of the page dearer.


@pytest.mark.parametrize(("count", "last_gap"), [(100_000, 3.2), pytest.param(1_500_000, 3.8, marks=pytest.mark.slow)])
def test_a_long_log_of_timestamps(page, window, rng, tmp_path, count, last_gap):
    seconds = np.cumsum(rng.exponential(size=count) * np.linspace(4, last_gap, count)).astype("timedelta64[s]")
    stamps = np.datetime_as_string(np.datetime64("2024-01-01T00:00:00") + seconds)
    (tmp_path / "requests.csv").write_text("time\n" + "\n".join(stamps.tolist()), encoding="utf-8")
    page.set_input_files("input[type=file]", tmp_path / "requests.csv")
    sees(page, f"Read {count - 1:,} gaps")
    sees(page, "they speed up over time")
    window.draw_plots()
    sees_plots(page, 3)
    settle(page)
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    points = (
        "[...document.querySelectorAll('.js-plotly-plot')].map(p => p._fullData.reduce((n, t) => n + t.x.length, 0))"
    )
    assert max(page.evaluate(points)) < 5000


def test_a_files_words_stay_text(page, window, rng, tmp_path):
    label = f"{HOSTILE} :smile: www.example.org"
    upload(
        page,
        "<b>x**y**.csv",
        pd.DataFrame({label: rng.exponential(size=40), "g": [label, "b"] * 20}).to_csv(index=False),
    )
    sees(page, "Read 40 values")
    settle(page)
    menu = page.get_by_role("combobox", name="g", exact=True)
    menu.scroll_into_view_if_needed()
    settle(page)  # a menu closes when the page scrolls
    menu.click()
    page.get_by_role("option", name="Group", exact=True).click()
    sees(page, "Holm's adjustment")
    window.draw_plots()
    sees_plots(page, 3)
    settle(page)
    main = page.get_by_test_id("stMain")
    assert label in main.inner_text().replace("\u2060", "")
    assert label in page.locator(".legendtext").all_text_contents()
    assert main.locator("img[src=x], a[href*=example]").count() == 0
    report = window.visit(download(page, "Report", tmp_path).as_uri(), beside=True)
    sees(report, f"Group: {label}")
    assert "<b>x**y**.csv" in report.title()
    report.close()
