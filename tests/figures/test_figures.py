import html
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.accuracy.data_kinds import KINDS, recorded
from expgof import analyze, analyze_groups, check_model, figures, fit_models, load_dataset, power, read_data
from expgof.core.data import Data
from expgof.core.datasets import dataset_bytes
from expgof.figures.gallery import plots_for
from expgof.version import __version__
from tests.support import HOSTILE

PLOTS = [
    figures.qq_plot,
    figures.edf_plot,
    figures.histogram,
    figures.ttt_plot,
    figures.hazard_plot,
    figures.hazard_rate_plot,
    partial(figures.qq_plot, log=True, models=["weibull", "gamma"]),
    figures.residual_life_plot,
]


def trace(figure, name):
    (found,) = (item for item in figure.data if item.name == name)
    return found


def test_the_plots_show_the_data(leukemia):
    analysis, ordered = analyze(Data(leukemia, unit="days")), np.sort(leukemia)
    qq = figures.qq_plot(analysis)
    assert trace(qq, "Data").y == pytest.approx(ordered)
    assert trace(qq, "Data").x == pytest.approx(stats.expon.ppf((np.arange(43) + 0.5) / 43, scale=leukemia.mean()))
    assert qq.layout.yaxis.title.text == "Observed (days)"
    assert trace(figures.edf_plot(analysis), "Data").y == pytest.approx(np.arange(44) / 43)
    bars = trace(figures.histogram(analysis), "Data")
    assert bars.y == pytest.approx(np.histogram(leukemia, len(bars.y), (0, ordered[-1]), density=True)[0])
    totals = [np.minimum(leukemia, t).sum() / leukemia.sum() for t in ordered]
    assert trace(figures.ttt_plot(analysis), "Data").y[1:] == pytest.approx(totals)


def test_points_leave_the_band_when_zk_rejects():
    analysis = analyze(load_dataset("ball_bearings"), "zk")
    assert analysis.results["zk"].reject
    assert len(trace(figures.qq_plot(analysis), "Outside").x) > 0


def test_censored_data_use_kaplan_meier():
    figure = figures.edf_plot(analyze(read_data(dataset_bytes("remission"), event="relapse"), resolution=None))
    assert len(trace(figure, "Censored").x) == 12
    assert trace(figure, "Kaplan–Meier").y[-1] == pytest.approx(1 - 0.189, abs=0.03)


@pytest.mark.parametrize("censored", [False, True])
def test_a_huge_sample_sends_few_points_and_keeps_its_extremes(censored, rng):
    x = rng.exponential(size=300_000)
    event = (rng.random(len(x)) < 0.7) | (not censored)
    analysis = analyze(x, [], event=event)
    for plot in PLOTS:
        assert 20 < sum(len(item.x) for item in plot(analysis).data) < 5000
    drawn = np.concatenate([item.y for item in figures.qq_plot(analysis).data if item.mode == "markers"])
    assert (drawn.min(), drawn.max()) == (x[event].min(), x[event].max())


@pytest.mark.parametrize("values", [[1, 2, 3, 4, 5], [0, 0, 0, 0, 1, 1], [1e-9, 1, 1, 2, 1e12], [5, 5, 5, 5, 5.0001]])
def test_awkward_samples_draw(values):
    analysis = analyze(values, ["all", "combined"], n_resamples=199)
    drawn = [plot(analysis) for plot in PLOTS] + [figures.null_plot(result) for result in analysis.results.values()]
    assert all(np.isfinite(np.asarray(item.y, float)).all() for figure in drawn for item in figure.data)


def test_the_null_plot_shades_the_level(leukemia):
    for result in analyze(leukemia, ["ks", "gini", "epps_pulley", "henze:2"], alpha=0.2).results.values():
        bars = trace(figures.null_plot(result), "Rejects")
        assert np.sum(bars.y) * bars.width == pytest.approx(0.2, abs=0.045)


def test_figures_of_studies_and_models(leukemia):
    table = power(["ks", "ad"], ["uniform", "gamma:2"], [10, 20], n_resamples=200)
    assert np.sort(figures.power_heatmap(table[table.n == 10]).data[0].z.ravel()) == pytest.approx(
        np.sort(100 * table.power[table.n == 10])
    )
    assert (
        trace(figures.power_curves(table[table.alternative == "uniform"]), "Kolmogorov–Smirnov").y.tolist()
        == table.power[:2].tolist()
    )
    assert {"Munir's surface", "Table of Munir (2025)"} < {item.name for item in figures.critical_value_plot("za").data}
    check = check_model(leukemia, n_resamples=19)
    assert trace(figures.cox_snell_plot(check), "Residuals").x == pytest.approx(np.sort(check.residuals))


def test_the_report_holds_the_whole_analysis(leukemia):
    analysis = analyze(leukemia, ["za", "pw1:auto"], seed=7, n_resamples=199)
    report = analysis.to_html()
    for part in (
        *analysis.sentences,
        *analysis.notes,
        "seed 7",
        __version__,
        "Zhang (2002)",
        "Munir (2025)",
        "chosen by smallest p-value",
    ):
        assert part in html.unescape(report)
    assert "<script src" not in report


def test_a_files_words_stay_text_in_the_report(rng):
    data = Data(rng.exponential(size=40), unit=HOSTILE, column=HOSTILE, source=HOSTILE, notes=(HOSTILE,))
    others = fit_models(data, n_resamples=19), check_model(data, {HOSTILE: [HOSTILE, "b"] * 20}, n_resamples=19)
    for result in (*others, analyze(data), analyze_groups(data, [HOSTILE, "b"] * 20)):
        assert "&lt;img src=x" in result.to_html()
        assert "<img src=x" not in result.to_html() + result._repr_html_()
    assert "<img" not in figures.groups_plot(result).data[1].name


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_data_gets_its_plots_and_reports(kind):
    ((values, options),) = recorded(kind, 80, 1, "Weibull 1.4")
    analysis, fits = analyze(values, [], n_resamples=199, **options), fit_models(values, n_resamples=19, **options)
    drawn = [plot(analysis) for plot in PLOTS] + [plot.draw(analysis) for plot in plots_for(analysis)[:1]]
    drawn += [figures.survival_plot(fits), *(figures.probability_plot(fits, model) for model in fits)]
    assert all(np.isfinite(np.asarray(item.y, float)).all() for figure in drawn for item in figure.data)
    assert all(any(len(item.y) > 1 for item in figure.data) for figure in drawn)


def test_inspections_show_observed_beside_expected():
    frame = load_dataset("cracks")
    analysis = analyze(read_data(dataset_bytes("cracks")))
    plot = plots_for(analysis)[0].draw(analysis)
    assert trace(plot, "Observed").y == pytest.approx(frame["count"][:-1])
    expected = 167 * np.diff(stats.expon.cdf(frame.lower, scale=analysis.mean))
    assert trace(plot, "Expected if exponential").y == pytest.approx(expected)
    assert trace(figures.edf_plot(analysis), "Turnbull").y[-1] == pytest.approx(94 / 167)


def test_a_warning_stands_before_the_verdict_in_the_report_and_in_print(rng):
    analysis = analyze(np.floor(rng.exponential(5, 300)))
    (warning,) = analysis.warnings
    for text in (html.unescape(analysis.to_html()), " ".join(repr(analysis).split())):
        assert text.index(warning) < text.index(analysis.sentences[0])


def test_the_caption_says_why_the_band_and_the_verdict_disagree(rng):
    analyses = [analyze(x, []) for x in rng.weibull(1.3, (60, 50))]
    for analysis in analyses:
        marked = "Outside" in [item.name for item in figures.qq_plot(analysis).data]
        assert ("but the verdict" in plots_for(analysis)[0].caption) == (marked != analysis.verdict.reject)
    assert any("but the verdict" in plots_for(analysis)[0].caption for analysis in analyses)


def test_the_heat_map_frames_the_best_of_each_row_but_not_of_the_exponential():
    powers = {"uniform": [0.2, 0.9], "gamma:2": [0.501, 0.499], "weibull:2": [0.7, 0.6], "exponential": [0.04, 0.06]}
    rows = [(test, name, p) for name, pair in powers.items() for test, p in zip(["ks", "ad"], pair, strict=True)]
    drawn = figures.power_heatmap(pd.DataFrame(rows, columns=["test", "alternative", "power"]))
    texts = [list(row) for row in drawn.data[0].text]  # the stronger test comes first
    assert texts == [["<b>90</b>", "20"], ["<b>50</b>", "<b>50</b>"], ["60", "<b>70</b>"], ["6", "4"]]
    framed = {(round((box.y0 + box.y1) / 2), round((box.x0 + box.x1) / 2)) for box in drawn.layout.shapes}
    assert framed == {(0, 0), (1, 0), (1, 1), (2, 1)}


def test_a_rate_of_zero_under_a_cutoff_is_drawn_and_explained():
    fits = fit_models(100 * ((np.arange(60) + 0.5) / 60) ** 0.9, "exponential", cutoff=100, tests=[])
    drawn = trace(figures.survival_plot(fits), "Exponential")
    assert drawn.y == pytest.approx(stats.uniform(0, 100).sf(drawn.x))
    assert "rate_not_fixed" in [note.code for note in fits.warnings]
