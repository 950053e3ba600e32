"""The worked examples of the five papers."""

import math

import pytest

from expgof import check_model, gof_test, load_dataset
from expgof.core.datasets import published

EXAMPLES = published("examples")
MODELS = EXAMPLES.dataset.str.startswith("ph_")


def assert_matches(result, row):
    binned = row.test.startswith(("smuts_t", "noughabi"))
    assert result.statistic == pytest.approx(row.recomputed_statistic, rel=1e-3 if binned else 2e-5)
    if not math.isnan(row.recomputed_p):  # the reference has a Monte Carlo error of up to 0.008
        assert result.pvalue == pytest.approx(row.recomputed_p, abs=0.008 + 3 * result.pvalue_error)


@pytest.mark.parametrize(
    "row", list(EXAMPLES[~MODELS].itertuples()), ids=lambda row: f"{row.dataset}-{row.test}-{row.threshold}"
)
def test_example(row):
    options = {} if math.isnan(row.threshold) else {"threshold": row.threshold}
    alternative = "two-sided" if row.test == "epps_pulley" else "greater"
    assert_matches(gof_test(load_dataset(row.dataset), row.test, alternative=alternative, **options), row)


@pytest.mark.parametrize(
    ("name", "estimates"), [("ph_weibull", (0.0903, 0.8794, 0.7633)), ("ph_lognormal", (0.0079, 0.8542, 3.3021))]
)
def test_proportional_hazards_example(name, estimates):
    frame, rows = load_dataset(name), EXAMPLES[EXAMPLES.dataset == name]
    check = check_model(frame.time, frame[["x"]], tests=rows.test)
    assert (check.coefficients["x"], check.shape, check.scale) == pytest.approx(estimates, abs=5e-5)
    for row in rows.itertuples():
        assert_matches(check.results[row.test], row)
