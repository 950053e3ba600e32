"""What users do to an app that its authors did not plan."""

import re

import pytest

from benchmarks.browser import pick, serve
from expgof.core.display import number
from tests.browser.actions import address_has, arrives_at, go_to, sees, upload

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

GOOD = "hours\n3\n1\n14\n5\n92\n6\n"


def test_a_shared_link_restores_its_settings(visit):
    page = visit("?example=remission&alpha=0.1&tests=henze:2.5&tests=gini&seed=oops", plots=False)
    for text in ("30 events, 12 censored", "at the 10% level", "γ = 2.5", "seed could not be read"):
        sees(page, text)
    go_to(page, "Residual life")
    sees(page, "at the 10% level")
    address_has(page, "example=remission")
    go_to(page, "Test your data")
    address_has(page, "tests=henze%3A2.5")
    page.go_back()  # each page has rewritten its address, and that must not count as a step
    arrives_at(page, "Residual life")


def test_two_tabs_keep_their_own_files_through_more_uploads_a_bad_file_and_a_reload(visit):
    page = visit(plots=False)
    other = visit(plots=False, beside=True)
    upload(page, "first.csv", GOOD)
    upload(other, "other.csv", GOOD + "50\n")
    sees(page, "20.17")
    address_has(other, "data=own")
    upload(page, "second.csv", GOOD + "100\n")
    sees(page, "31.57")
    upload(page, "bad.csv", GOOD + "-4\n")
    sees(page, "negative")
    pick(page, "Or pick an example", "second.csv")
    sees(page, "31.57")
    go_to(page, "Tuning")
    sees(page, "second.csv")
    address_has(page, "data=own")

    page.reload()
    sees(page, "second.csv. Read 7 values")
    assert "other.csv" not in page.content()
    other.reload()
    sees(other, "24.43")
    assert not re.search(r"(first|second|bad)\.csv", other.content())

    assert "second" not in page.url
    stranger = visit(page.url, plots=False)
    sees(stranger, "somebody's own data")
    assert "second.csv" not in stranger.content()


@pytest.mark.slow  # it needs a server of its own; tests/app has the quick check
def test_a_file_from_the_command_line_and_then_pasted_numbers(visit, installed, tmp_path):
    (tmp_path / "given.csv").write_text(GOOD + "100\n", encoding="utf-8")
    with serve([installed, "app", "given.csv"], tmp_path) as own:
        page = visit(own.url, plots=False)
        sees(page, "31.57")
        page.get_by_role("button", name="Paste").click()
        page.get_by_role("textbox").fill("3 1 14\n5 92 6")
        page.get_by_role("button", name="Use these").click()
        sees(page, "20.17")


def test_a_study_survives_a_double_click_and_a_change_of_page_and_can_be_stopped(visit):
    page = visit("Power?cases=24000", plots=False)  # just enough to wait for its button
    page.get_by_role("button", name="Run the study").dblclick()
    sees(page, "Running")
    go_to(page, "Learn")
    go_to(page, "Power")
    sees(page, "Most powerful on average")
    page.get_by_text("censoring, rounding and precision").click()
    page.get_by_role("spinbutton", name="Samples for each case").fill("60000")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Run the study").click()
    page.locator(".st-key-stop-study button").click()
    sees(page, "Run the study")


@pytest.mark.slow
def test_a_study_on_the_servers_workers_finishes_or_can_be_stopped(visit):
    page = visit("Power?cases=100000", plots=False)
    page.get_by_role("button", name="Run the study").click()
    page.get_by_text("Most powerful on average").wait_for(timeout=300_000)
    page = visit("Power?cases=900000", plots=False)
    page.get_by_role("button", name="Run the study").click()
    page.locator(".st-key-stop-study button").click()
    sees(page, "Run the study")


@pytest.mark.slow
def test_eight_visitors_at_once_each_see_their_own_data(visit, rng):
    pages = [visit(plots=False, size=(800, 400), beside=i > 0) for i in range(8)]
    samples = [rng.exponential(10 * (i + 1), 200 + i) for i in range(8)]
    for i, (page, x) in enumerate(zip(pages, samples, strict=True)):
        upload(page, f"visitor{i}.csv", "\n".join(map(str, x)))
    for i, (page, x) in enumerate(zip(pages, samples, strict=True)):
        sees(page, number(x.mean()))
        assert set(re.findall(r"visitor\d", page.content())) == {f"visitor{i}"}
