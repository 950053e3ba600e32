"""A newcomer brings a table, and reaches the right verdict in at most four actions after the upload."""

import runpy

import pandas as pd
import pytest
from playwright.sync_api import expect

import expgof
from expgof.present.answer import answer_of
from tests.browser.actions import download, sees, upload
from tests.reading.test_tables import TABLES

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
