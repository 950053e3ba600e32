"""What users do to an app that its authors did not plan."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.browser import serve, settle
from expgof.core.display import number
from tests.browser.actions import download, go_to, sees, upload
from tests.support import HOSTILE

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

GOOD = "hours\n3\n1\n14\n5\n92\n6\n"


def test_a_shared_link_restores_its_settings(visit):
    page = visit("?example=remission&alpha=0.1&tests=henze:2.5&tests=gini&seed=oops", plots=False)
    for text in ("30 events, 12 censored", "at the 10% level", "γ = 2.5", "seed could not be read"):
        sees(page, text)
    go_to(page, "Residual life")
    sees(page, "at the 10% level")
    go_to(page, "Test your data")
    expect(page).to_have_url(re.compile("tests=henze%3A2.5"))


def test_a_second_upload_a_bad_file_and_a_reload_lose_nothing(visit):
    page = visit(plots=False)
    upload(page, "first.csv", GOOD)
    sees(page, "20.17")
    upload(page, "second.csv", GOOD + "100\n")
    sees(page, "31.57")
    upload(page, "bad.csv", GOOD + "-4\n")
    sees(page, "negative")
    page.get_by_role("combobox", name="Or pick an example").click()
    page.get_by_role("option", name="second.csv").click()
    sees(page, "31.57")
    go_to(page, "Tuning")
    sees(page, "second.csv")
    page.reload()
    sees(page, "second.csv. Read 7 values")
    assert "second" not in page.url
    stranger = visit(page.url, plots=False)
    sees(stranger, "somebody's own data")
    assert "second.csv" not in stranger.content()


def test_a_file_from_the_command_line_and_then_pasted_numbers(visit, installed, tmp_path):
    (tmp_path / "given.csv").write_text(GOOD + "100\n")
    with serve([installed, "app", "given.csv"], tmp_path) as own:
        page = visit(own.url, plots=False)
        sees(page, "31.57")
        page.get_by_role("button", name="Paste").click()
        page.get_by_role("textbox").fill("3 1 14\n5 92 6")
        page.get_by_role("button", name="Use these").click()
        sees(page, "20.17")


def test_a_study_survives_a_double_click_and_a_change_of_page_and_can_be_stopped(visit):
    page = visit("Power?cases=40000", plots=False)
    page.get_by_role("button", name="Run the study").dblclick()
    sees(page, "Running")
    go_to(page, "Learn")
    go_to(page, "Power")
    sees(page, "Most powerful on average")
    page.goto(page.url.replace("cases=40000", "cases=900000"))
    page.get_by_role("button", name="Run the study").click()
    page.locator(".st-key-stop-study button").click()
    sees(page, "Run the study")


@pytest.mark.slow
def test_eight_visitors_at_once_each_see_their_own_data(visit, rng):
    small = {"viewport": {"width": 800, "height": 400}}
    pages = [first := visit(plots=False, **small), *(visit(plots=False, beside=first) for _ in range(7))]
    samples = [rng.exponential(10 * (i + 1), 200 + i) for i in range(8)]
    for i, (page, x) in enumerate(zip(pages, samples, strict=True)):
        upload(page, f"visitor{i}.csv", "\n".join(map(str, x)))
    for i, (page, x) in enumerate(zip(pages, samples, strict=True)):
        sees(page, number(x.mean()))
        assert set(re.findall(r"visitor\d", page.content())) == {f"visitor{i}"}


def test_a_files_words_stay_text(visit, rng, tmp_path):
    label = f"{HOSTILE} :smile: www.example.org"
    page = visit()
    upload(
        page,
        "<b>x**y**.csv",
        pd.DataFrame({label: rng.exponential(size=40), "g": [label, "b"] * 20}).to_csv(index=False),
    )
    sees(page, "Read 40 values")
    page.get_by_role("combobox", name="g", exact=True).click()
    page.get_by_role("option", name="Group", exact=True).click()
    sees(page, "Holm's adjustment")
    settle(page)
    main = page.get_by_test_id("stMain")
    assert label in main.inner_text().replace("\u2060", "")
    assert label in page.locator(".legendtext").all_text_contents()
    assert main.locator("img[src=x], a[href*=example]").count() == 0
    page.goto(download(page, "Report", tmp_path).as_uri())
    sees(page, f"Group: {label}")
    assert "<b>x**y**.csv" in page.title()


def test_two_tabs_of_one_browser_keep_their_own_files_across_a_reload(visit):
    first = visit(plots=False)
    second = visit(plots=False, beside=first)
    for page, name, content in ((first, "first.csv", GOOD), (second, "second.csv", GOOD + "100\n")):
        upload(page, name, content)
        expect(page).to_have_url(re.compile("data=own"))
    for page, mean, other in ((first, "20.17", "second.csv"), (second, "31.57", "first.csv")):
        page.reload()
        sees(page, mean)
        assert other not in page.content()
