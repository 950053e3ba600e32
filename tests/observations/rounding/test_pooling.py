import numpy as np
import pandas as pd
import pytest

from expgof import analyze, check_model
from expgof.inference.sample import prepare
from expgof.observations.rounding import pooling
from tests.support import refusal


@pytest.fixture
def pool(monkeypatch):
    def start():
        monkeypatch.setattr(pooling, "POOLED_ABOVE", 1000)
        monkeypatch.setattr(pooling, "_QUANTILES", 100)
        monkeypatch.setattr(pooling, "_GROWTH", 1.05)

    return start


@pytest.mark.parametrize(
    "options", [{}, {"threshold": 0.30003}, {"cutoff": 9.9997}, {"event": np.arange(5000) % 3 > 0}]
)
def test_classes_hold_their_failures_and_keep_the_rate(options, pool, rng):
    values = (rng.exponential(size=5000) % 9).round(3)
    whole = prepare(values, rounding="nearest", **options)
    pool()
    pooled = prepare(values, rounding="nearest", **options)
    classes, steps = pooled.observations, whole.observations
    assert len(classes) < 600 and (classes.n, classes.events) == (steps.n, steps.events)
    failed = classes.take(classes.failed)
    middles = (steps.lower + steps.upper)[steps.failed] / 2
    assert ((middles > failed.lower[:, None]) & (middles < failed.upper[:, None])).sum(1).tolist() == list(
        failed.counts
    )
    assert pooled.rate == pytest.approx(whole.rate, rel=2e-3)


def test_pooled_values_are_not_spread_evenly_or_matched_with_covariates(pool, rng):
    values = (rng.exponential(size=3000)).round(3)
    pool()
    assert analyze(values, []).verdict.method == "likelihood"
    assert refusal(check_model, values, covariates=pd.DataFrame({"x": rng.random(3000)})).code == "too_many_to_refit"
