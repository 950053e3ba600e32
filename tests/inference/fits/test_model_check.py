import json

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks.accuracy.models import hazards_rejected, null_pvalues, rejection_rates
from expgof import DataError, check_model, gof_test
from expgof.null import refits
from tests.support import assert_uniform, binomial


@pytest.fixture
def trial(rng):
    n = 300
    frame = pd.DataFrame(
        {"dose": rng.normal(5e-6, 1e-6, n), "income": rng.normal(4e6, 1e6, n), "site": rng.choice(["a", "b", "c"], n)}
    )
    risk = np.exp(4e5 * frame.dose - 3e-7 * frame.income + 0.6 * (frame.site == "b"))
    lives, ends = 50 * (rng.exponential(size=n) / risk) ** (1 / 1.6), rng.uniform(5, 80, n)
    return np.minimum(lives, ends).to_numpy(), frame, (lives <= ends).to_numpy()


@pytest.mark.parametrize("baseline", ["weibull", "exponential"])
def test_the_fit_agrees_with_scipy(baseline, trial):
    times, frame, event = trial
    x = np.c_[frame.dose * 1e6, frame.income / 1e6, frame.site == "b", frame.site == "c"]

    def deviance(point):
        shape = point[5] if baseline == "weibull" else 1
        law = stats.weibull_min(shape, scale=np.exp(point[4] - x @ point[:4] / shape))
        return -np.where(event, law.logpdf(times), law.logsf(times)).sum()

    best = optimize.minimize(
        deviance, [0, 0, 0, 0, 3.5, 1][: 5 + (baseline == "weibull")], method="BFGS", jac="3-point"
    )
    steps = 1e-4 * np.eye(len(best.x))
    hessian = [
        [sum(s * t * deviance(best.x + s * a + t * b) for s in (1, -1) for t in (1, -1)) / 4e-8 for a in steps]
        for b in steps
    ]
    errors, units = np.sqrt(np.diag(np.linalg.inv(hessian))), np.array([1e6, 1e-6, 1, 1])
    check = check_model(times, frame, event=event, baseline=baseline, tests=[], n_resamples=19)
    assert check.coefficients.index.tolist() == ["dose", "income", "site[b]", "site[c]"]
    assert check.coefficients.to_numpy() / units == pytest.approx(best.x[:4], abs=1e-4)
    assert check.std_errors.to_numpy() / units == pytest.approx(errors[:4], rel=1e-3)
    assert (check.scale, check.scale_error / check.scale) == pytest.approx((np.exp(best.x[4]), errors[4]), rel=1e-3)
    assert (check.shape, check.shape_error) == pytest.approx(
        (best.x[5], errors[5]) if baseline == "weibull" else (1, 0), rel=1e-3
    )
    assert check.log_likelihood == pytest.approx(-best.fun)
    assert check.residuals == pytest.approx(
        np.exp(x @ (check.coefficients / units)) * (times / check.scale) ** check.shape
    )
    assert json.loads(json.dumps(check.to_dict(), allow_nan=False))["events"] == event.sum()


def test_an_exponential_with_no_covariates_is_the_ordinary_test(leukemia):
    ours, plain = check_model(leukemia, baseline="exponential", tests="ad").results["ad"], gof_test(leukemia, "ad")
    assert ours.statistic == pytest.approx(plain.statistic)
    assert ours.pvalue == binomial(plain.pvalue, 9999)


def test_p_values_are_uniform_where_ordinary_ones_are_far_too_large():
    found = [null_pvalues(30, censored, None, 170, n_resamples=19) for censored in (False, True)]
    for column in (0, 1, 2, 6):
        for pvalues in found:
            assert_uniform(pvalues[:, column])
        assert_uniform(np.concatenate(found)[:, column], (0.05, 0.2, 0.5))
    assert np.mean(found[0][:, 3:6] <= 0.2) < 0.05
    assert 1 - np.concatenate(found)[:, 7].mean() == binomial(0.05, 340)


@pytest.mark.slow
@pytest.mark.parametrize(("censored", "step"), [(False, None), (True, None), (True, 0.2)])
def test_size_holds_where_ordinary_p_values_fail(censored, step):
    sizes = rejection_rates(50, censored, step, 500, n_resamples=39)
    assert sizes[:3] == [binomial(0.05, 500)] * 3
    assert max(sizes[3:]) < 0.025


def test_rounded_times_give_the_interval_fit(rng):
    times = np.rint(3 * rng.weibull(0.8, 5000))
    intervals = stats.CensoredData.interval_censored(np.maximum(times - 0.5, 0), times + 0.5)
    shape, _, scale = stats.weibull_min.fit(intervals, floc=0)
    check = check_model(times, tests=[], n_resamples=19)
    assert (check.shape, check.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_standard_errors_allow_for_coarse_rounding(rng):
    checks = [
        check_model(np.floor(x), rounding="down", tests=[], n_resamples=19, seed=i)
        for i, x in enumerate(rng.exponential(size=(250, 100)))
    ]
    assert np.median([c.shape_error for c in checks]) == pytest.approx(np.std([c.shape for c in checks]), rel=0.2)
    assert_uniform([c.verdict.pvalue for c in checks])
    with pytest.raises(DataError, match="too few different values"):
        check_model([1] * 60 + [2] * 40, rounding="up")


def test_tests_of_the_fitted_shape_are_skipped(rng):
    x, tests = rng.exponential(size=50), ["cox_oakes", "weibull_lr", "weibull_wald"]
    assert list(check_model(x, tests=tests, n_resamples=19).skipped) == tests
    assert list(check_model(x, tests=tests, n_resamples=19, baseline="exponential").results) == tests


def test_a_scale_far_from_the_data_gets_a_note(rng):
    z = rng.normal(size=200)
    check = check_model(rng.exponential(size=200) * np.exp(-0.5 * z), {"year": 2015 + z}, n_resamples=19)
    assert np.isnan(check.scale)
    assert "Centre the covariates" in check.notes[-1]


def test_missing_values_are_counted(trial):
    times, frame, event = trial
    times, frame = np.r_[np.nan, times[1:]], frame.assign(site=frame.site.mask(frame.index == 5))
    check = check_model(times, frame, event=event, tests=["henze:auto"], n_resamples=19)
    assert len(check.residuals) == 298
    assert "2 rows with a missing value left out, of 300." in check.notes


def test_a_failed_refit_is_counted(rng, monkeypatch):
    fit, spoiled = refits.maximise, []

    def sometimes_fails(*arguments, **options):
        fits = fit(*arguments, **options)
        fits.converged[5::10] = False
        spoiled.append((~fits.converged).sum())
        return fits

    monkeypatch.setattr(refits, "maximise", sometimes_fails)
    check = check_model(rng.weibull(2, 100), n_resamples=999)
    assert 90 < check.failed_refits <= sum(spoiled)
    assert f"{check.failed_refits} refits did not converge" in check.notes[-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t, f, e: (t, f.assign(twice=2 * f.dose + 1e-6), e), '"twice" follows from "dose"'),
        (lambda t, f, e: (t, f.assign(one=1), e), '"one" is constant'),
        (lambda t, f, e: (t, f, e & (f.site != "c")), 'level "c" of "site" has no events'),
        (lambda t, f, e: (t[:8], f[["dose", "income", "site"]][:8], np.ones(8)), "Too few events"),
        (lambda t, f, e: (t, f.assign(leak=np.log(t)), e), "does not converge"),
        (lambda t, f, e: (t, f.assign(after=np.where(e, 0, t)), e), "does not converge"),
        (lambda t, f, e: (t, f[:10], e), "10 rows of covariates"),
        (lambda t, f, e: (-t, f, e), "negative"),
        (lambda t, f, e: (t, f.assign(id=[f"u{i}" for i in f.index]), e), "300 levels"),
    ],
)
def test_a_model_that_cannot_be_fitted_names_the_cause(change, message, trial):
    times, frame, event = change(*trial)
    with pytest.raises(DataError, match=message):
        check_model(times, frame, event=event, n_resamples=19)


def test_crossing_hazards_are_caught_by_the_direct_test_alone():
    direct, residuals = hazards_rejected([0.7, 1.6], 50, False, 40)
    assert direct > 0.8 and residuals < 0.4


@pytest.mark.slow
def test_the_direct_test_holds_its_level():
    assert hazards_rejected([2.0, 2.0], 25, True, 1000)[0] == binomial(0.05, 1000)


def test_the_summary_leads_with_hazards_that_cross(rng):
    group = np.arange(2).repeat(100)
    check = check_model(rng.weibull(np.where(group, 1.6, 0.7)), {"arm": group}, n_resamples=199)
    assert check.summary.startswith("The hazards are not proportional") and '"arm" rises with age' in check.summary
    assert check_model(rng.exponential(size=30), n_resamples=19).proportional_hazards is None


@pytest.mark.slow
def test_the_band_holds_the_residuals_of_a_true_model(rng):
    checks = [check_model(rng.weibull(1.5, 30), tests=[], n_resamples=99, seed=i) for i in range(1000)]
    assert np.mean([check.band.outside.any() for check in checks]) == binomial(0.05, 1000)
