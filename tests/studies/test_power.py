from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import stats

from expgof import DataError, critical_value, gof_test, power, preset_power, sample_size, statistic, tuning_power
from expgof.core.datasets import published
from expgof.studies.power import ranking
from expgof.studies.presets import ALLISON_ALTERNATIVES, PRESETS
from tests.support import binomial


def test_power_is_the_share_beyond_the_critical_value(rng):
    table = power("ad", ["weibull:1.4", stats.weibull_min(1.4), lambda rng, shape: rng.weibull(1.4, shape)], 30)
    direct = np.mean(statistic(rng.weibull(1.4, (10_000, 30)), "ad") > critical_value("ad", 30))
    assert table.columns.tolist() == ["test", "alternative", "n", "power", "std_error"]
    assert table.alternative.tolist() == ["weibull:1.4", "weibull_min(1.4)", "<lambda>"]
    assert table.power.tolist() == [binomial(direct, 10_000, 10_000)] * 3
    assert table.std_error.tolist() == pytest.approx(np.sqrt(table.power * (1 - table.power) / 10_000))


def test_a_cell_does_not_depend_on_the_rest_of_the_study():
    alone = power("ks", "Gamma:2.0", 20, n_resamples=3000).power.item()
    assert power(["pw1", "ks"], ["uniform", "gamma:2"], [10, 20], n_resamples=3000).power.iloc[-1] == alone


def test_every_kind_of_spec_holds_its_level_beyond_a_threshold():
    specs = ["combined", "gini", "henze:3", "henze:auto", "atkinson:bootstrap"]
    table = power(specs, "dead_time:1", 12, threshold=1.5, n_resamples=4000, n_bootstrap=30)
    assert table.power.tolist() == [binomial(0.05, 4000, 9999)] * 5
    assert power("combined", "exponential", 12, alpha=0.0005, n_resamples=100_000).power.item() == binomial(
        0.0005, 100_000, 1e5
    )


@pytest.mark.parametrize(
    "row",
    list(published("powers").dropna(subset="recomputed").iloc[::30].itertuples()),
    ids=lambda r: f"{r.test}-{r.alternative}-{r.n}",
)
def test_published_power(row):
    threshold = None if np.isnan(row.threshold) else row.threshold
    found = power(row.test, row.alternative, row.n, alpha=row.alpha, threshold=threshold, n_resamples=5000)
    assert found.power.item() == pytest.approx(row.recomputed, abs=0.035)


def test_presets_cover_every_published_cell():
    assert len(ALLISON_ALTERNATIVES) == 40
    table = preset_power("khalili", n_resamples=20)
    assert table.published.notna().sum() == len(PRESETS["khalili"].cells)
    covered = [PRESETS[name].cells.index for name in ("allison", "allison_whole", "smuts", "madukaife", "khalili")]
    assert set().union(*covered) == set(published("powers").index)


def test_ranking_by_hand():
    table = power(["ks", "gini"], ["uniform", "chen:0.5"], 20, n_resamples=10).assign(power=[0.5, 0.6, 0.9, 0.4])
    assert ranking(table).round(6).to_numpy().tolist() == [
        ["gini", 0.65, 0.2, "chen:0.5"],
        ["ks", 0.55, 0.4, "uniform"],
    ]


def test_power_against_the_parameter():
    table = tuning_power("henze_meintanis", ["power:2"], 20, n_resamples=600).set_index("parameter")
    assert table.power[0.75] == binomial(0.21, 600)
    assert table.chosen.sum() == pytest.approx(1)
    assert table.chosen.idxmax() == table.power.idxmax() == 0.1


def test_sample_size_is_where_the_power_is_reached():
    n = sample_size("ad", "gamma:1.5")
    below, at = power("ad", "gamma:1.5", [round(0.9 * n), n], seed=5).power
    assert below < 0.8
    assert at == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: power("ks", "weibul:2", 20), "Did you mean weibull"),
        (lambda: power("ks", "weibull:-1", 20), "must be positive"),
        (lambda: power("ks", "weibull", 20), "weibull:θ"),
        (lambda: power("ks", "bathtub:2,3", 20), "0 < a < 1 < b"),
        (lambda: power("ks", "weibull:0.001", 20), "infinite"),
        (lambda: power("ks", stats.norm(), 20), "negative values"),
        (lambda: power("ks", stats.gamma, 20), "its parameters first"),
        (lambda: power("ks", lambda rng, shape: rng.random(3), 20), "asked for the shape"),
        (lambda: power("ks", lambda rng: 1, 20), r"\(rng, shape\)"),
        (lambda: power("ks", "uniform", 20, threshold=2), "hardly ever exceeds"),
        (lambda: power("ks", stats.uniform(), 20, threshold=2), "hardly ever exceeds"),
        (lambda: power("ks", "uniform", 3), "sample size"),
        (lambda: power("ks", "uniform", np.array(10), executor=2), "executor must be"),
        (lambda: power("ks", "uniform", 10, checkpoint=True), "path of a folder"),
        (lambda: power("ks", "uniform", 10, alpha=1e-7), "level of at least"),
        (lambda: power([], "uniform", 20), "at least one test"),
        (lambda: power("pw1", "uniform", 1000), "too slow"),
        (lambda: power("ks", lambda r, s: r.random(s), 20, executor=ProcessPoolExecutor(1)), "another process"),
        (lambda: sample_size("ks", "weibull:1"), "is exponential"),
        (lambda: sample_size("wong_wong", "weibull:2"), "cannot reach a power of 0.8"),
        (lambda: sample_size("ks", "uniform", power=1), "below 1"),
    ],
)
def test_a_bad_request_names_its_cause(call, message):
    with pytest.raises(DataError, match=message):
        call()


@pytest.mark.parametrize(
    "recording",
    [{"censor_at": 0.8}, {"dropout": 1.5}, {"resolution": 0.3, "rounding": "up", "censor_at": 1.5}],
    ids=str,
)
def test_a_censored_or_rounded_study_holds_its_level_and_loses_power(recording):
    size = power("combined", "exponential", 50, n_resamples=600, **recording).power.item()
    found = power("combined", "weibull:1.4", 50, n_resamples=250, **recording).power.item()
    assert size == binomial(0.05, 600)
    assert 0.25 < found < power("combined", "weibull:1.4", 50).power.item() - 0.1


def test_a_censored_study_has_the_power_of_the_analysis_itself(rng):
    lives = rng.weibull(1.5, (1000, 40))
    direct = np.mean([gof_test(np.minimum(x, 1), "ad", event=x <= 1).reject for x in lives])
    assert power("ad", "weibull:1.5", 40, n_resamples=1000, censor_at=1).power.item() == binomial(direct, 1000, 1000)


def test_recorded_studies_keep_their_blocks_apart(tmp_path):
    def run(**options):
        return power("ks", "weibull:2", 20, n_resamples=250, **options).power.item()

    designs = [{}, {"censor_at": 1}, {"censor_at": 0.7}]
    for _ in range(2):
        assert [run(checkpoint=tmp_path, **design) for design in designs] == [run(**design) for design in designs]


@pytest.mark.slow
def test_censoring_raises_the_sample_size():
    n = sample_size("gini", "weibull:2", censor_at=0.8)
    assert n > 1.5 * sample_size("gini", "weibull:2")
    assert power("gini", "weibull:2", n, n_resamples=4000, censor_at=0.8, seed=1).power.item() == pytest.approx(
        0.8, abs=0.04
    )
