import numpy as np
import pytest
from scipy import optimize, stats

from expgof.inference.events.power_law import fit_power_law
from tests.inference.events.logs import fleet, log_of

AGES, ENDS = [np.array([3, 7, 9]), np.array([11, 15, 18, 19])], np.array([10, 20])


def test_the_shape_maximises_the_conditional_likelihood():
    shares = np.concatenate([own / end for own, end in zip(AGES, ENDS, strict=True)])
    best = optimize.minimize_scalar(lambda b: -stats.powerlaw.logpdf(shares, b).sum(), bounds=(0.1, 20))
    fit = fit_power_law(fleet(AGES, ENDS).periods, 0.1)
    assert fit.shape == pytest.approx(best.x, rel=1e-5)
    assert fit.interval == pytest.approx(fit.shape * stats.chi2.ppf([0.05, 0.95], 14) / 14)
    level = 7 / np.sum(ENDS**fit.shape)
    assert fit.final_gap == pytest.approx(1 / (level * fit.shape * 20 ** (fit.shape - 1)))


def test_an_event_at_age_zero_is_left_out():
    assert fit_power_law(log_of([0, 0, 1, 2, 4, 8]).periods, 0.05).shape == pytest.approx(3 / np.log(8 * 4 * 2))


def test_it_needs_two_events_before_the_end():
    assert fit_power_law(fleet([[3]], [10]).periods, 0.05) is None
    assert fit_power_law(fleet([[10, 10]], [10]).periods, 0.05) is None
    assert fit_power_law(fleet([[3, 4]], [10]).periods, 0.05) is not None
