"""Three users, each as a new visitor."""

import runpy

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import expgof
from benchmarks.browser import pick, settle
from expgof.core.display import number
from tests.browser.actions import (
    PLOT,
    address_has,
    download,
    go_to,
    grab_and_move_slider,
    menu_is_open,
    sees,
    sees_plots,
    upload,
)
from tests.browser.window import PHONE

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server


def test_an_engineer_brings_a_censored_sheet_and_leaves_with_a_report(visit, rng, tmp_path, monkeypatch):
    lives = np.round(900 * rng.weibull(2.2, 60))
    sheet = pd.DataFrame({"Hours": [*lives[lives < 1000], 1000], "Status": "Failed", "Quantity": 1})
    sheet.iloc[-1, 1:] = "Suspended", (lives >= 1000).sum()
    sheet.to_excel(tmp_path / "pumps.xlsx", index=False)
    page = visit(plots=False)
    upload(page, "pumps.xlsx", (tmp_path / "pumps.xlsx").read_bytes())
    sees(page, f"{(lives < 1000).sum()} events, {(lives >= 1000).sum()} censored")
    expected = expgof.analyze(np.minimum(lives, 1000), event=lives < 1000)
    verdict = expected.sentences[0].removesuffix(".") + " hours."  # the sheet names the unit
    sees(page, verdict)
    sees(page, number(next(iter(expected.quoted.numbers.values())).value))
    report, script = download(page, "Report", tmp_path), download(page, "Python script", tmp_path)
    assert (
        pd.read_excel(download(page, "Excel", tmp_path), "Tests", engine="openpyxl").pvalue[0]
        == expected.verdict.pvalue
    )
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(script)["analysis"].results == expected.results
    page.get_by_role("link", name="Find the model that fits").click()
    sees(page, "model fits best")
    sees(page, "pumps.xlsx")

    page.context.set_offline(True)
    page = visit(report.as_uri(), beside=True)
    sees(page, verdict)
    sees_plots(page, 4)
    expect(page.locator(".plot:has(.scatterlayer .trace)")).to_have_count(4)


def test_a_lecturer_shows_why_the_textbook_p_value_is_wrong_and_hands_out_the_link(visit):
    page = visit(plots=False, size=PHONE, theme="dark")
    go_to(page, "Learn")
    assert not menu_is_open(page)
    pick(page, "Lesson", "The textbook KS p-value")
    page.get_by_text("Under 1% of the time").click()
    sees(page, "the textbook KS p-value is too large")
    page.get_by_role("slider").press("ArrowRight")
    address_has(page, "ks_n=100")
    settle(page)
    sentence = page.get_by_text("the textbook p-value rejects").inner_text()
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390
    student = visit(page.url)
    sees_plots(student, 1)
    assert student.get_by_text("the textbook p-value rejects").inner_text() == sentence
    expect(student.locator(".barlayer .trace")).to_have_count(2)

    # In the lesson before it, the plot follows its slider before the server has heard of the move.
    pick(student, "Lesson", "What a p-value is")
    address_has(student, "simulated=100&")
    settle(student)  # until the run ends, the last lesson's controls are still there
    student.get_by_text("Just show me").click()
    sees(student, "Takeaway")
    sees_plots(student, 1)
    settle(student)
    before = student.evaluate(PLOT)
    grab_and_move_slider(student)
    student.wait_for_function(f"before => {PLOT} !== before", arg=before)
    assert "simulated=100&" in student.url
    student.mouse.up()


def test_a_statistician_compares_gamma_then_runs_a_power_study(visit, tmp_path, leukemia):
    page = visit("Tuning?example=leukemia", plots=False)
    sees(page, expgof.gof_test(leukemia, "baringhaus_henze:auto").p_phrase)
    page.get_by_role("slider").press("ArrowRight")
    sees(page, "Had you fixed γ = 1.")
    page.get_by_text("Power against the parameter").click()
    sees(page, "the best γ is")
    go_to(page, "Power")
    assert menu_is_open(page)
    pick(page, "Ready-made sets", "Munir")
    sees(page, "Gnedenko")
    table = pd.read_csv(download(page, "Table (CSV)", tmp_path)).query(
        "test == 'zk' and alternative == 'weibull:1.5' and n == 20"
    )
    assert table.power.item() == expgof.power("zk", "weibull:1.5", 20, n_resamples=2000).power.item()
