"""Four users, each as a new visitor."""

import runpy

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import expgof
from benchmarks.browser import pick, settle
from expgof.core.display import number
from tests.browser.actions import address_has, download, go_to, sees, sees_plots, upload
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
    sees(page, expected.sentences[0])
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
    sees(page, expected.sentences[0])
    sees_plots(page, 4)
    expect(page.locator(".plot:has(.scatterlayer .trace)")).to_have_count(4)


def test_a_lecturer_shows_why_the_textbook_p_value_is_wrong_and_hands_out_the_link(visit):
    page = visit(plots=False, size=PHONE, theme="dark")
    go_to(page, "Learn")
    page.get_by_text("The textbook KS p-value").click()
    page.get_by_text("Under 1% of the time").click()
    sees(page, "the textbook KS p-value is too large")
    page.get_by_role("slider").press("ArrowRight")
    address_has(page, "ks_n=100")
    settle(page)
    sentence = page.get_by_text("At the 5% level, the textbook").inner_text()
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390
    student = visit(page.url)
    sees_plots(student, 1)
    assert student.get_by_text("At the 5% level, the textbook").inner_text() == sentence
    expect(student.locator(".barlayer .trace")).to_have_count(2)


def test_a_statistician_compares_gamma_then_runs_a_power_study(visit, tmp_path, leukemia):
    page = visit("Tuning?example=leukemia", plots=False)
    sees(page, expgof.gof_test(leukemia, "baringhaus_henze:auto").p_phrase)
    page.get_by_role("slider").press("ArrowRight")
    sees(page, "Had you fixed γ = 1.")
    page.get_by_text("Power against the parameter").click()
    sees(page, "the best γ is")
    go_to(page, "Power")
    pick(page, "Ready-made sets", "Munir")
    sees(page, "Gnedenko")
    table = pd.read_csv(download(page, "Table (CSV)", tmp_path)).query(
        "test == 'zk' and alternative == 'weibull:1.5' and n == 20"
    )
    assert table.power.item() == expgof.power("zk", "weibull:1.5", 20, n_resamples=2000).power.item()


def test_an_analyst_brings_a_log_of_one_and_a_half_million_timestamps(visit, window, rng, tmp_path):
    seconds = np.cumsum(rng.exponential(size=1_500_000) * np.linspace(4, 3.8, 1_500_000)).astype("timedelta64[s]")
    stamps = np.datetime_as_string(np.datetime64("2024-01-01T00:00:00") + seconds)
    page = visit(plots=False)
    (tmp_path / "requests.csv").write_text("time\n" + "\n".join(stamps.tolist()))
    page.set_input_files("input[type=file]", tmp_path / "requests.csv")
    sees(page, "Read 1,499,999 gaps")
    sees(page, "they speed up over time")
    window.draw_plots()
    sees_plots(page, 3)
    settle(page)
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    points = (
        "[...document.querySelectorAll('.js-plotly-plot')].map(p => p._fullData.reduce((n, t) => n + t.x.length, 0))"
    )
    assert max(page.evaluate(points)) < 5000
