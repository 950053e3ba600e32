"""The verdict on inspections, against a literal multinomial likelihood and by exact enumeration."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from expgof import DataError, gof_test
from expgof.inference.gof.likelihood_bases import nested_bases
from expgof.inference.gof.likelihood_cells import Cells
from expgof.inference.gof.likelihood_test import likelihood_statistic
from expgof.models.catalogue import WEIBULL
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations


def inspected(inspections, counts):
    """So many failures before each inspection and, last, the survivors."""
    edges, counts = np.r_[0, inspections, np.inf], np.asarray(counts)
    return Observations.of(edges[:-1][counts > 0], edges[1:][counts > 0], counts=counts[counts > 0])


def hazard_of(lives):
    rate = Estimates(lives).rate
    return lambda ages: rate * ages


def pvalue(lives):
    statistic, law = likelihood_statistic(lives, hazard_of(lives))
    return float(law.tail(np.array(statistic)))


@pytest.mark.parametrize(("n", "inspections"), [(15, [0.2, 1.5]), (10, [0.5, 1.5])])
def test_the_exact_size_in_a_small_sample(n, inspections):
    """Every outcome, with its multinomial chance. Without the ridge both sizes are 7.7%."""
    chances, seen, rejected = -np.diff(np.exp(-np.r_[0, inspections, np.inf])), 0, 0
    for first, second in itertools.product(range(n), range(n + 1)):
        if 5 <= first + second <= n:
            counts = [first, second, n - first - second]
            chance = stats.multinomial.pmf(counts, n, chances)
            seen, rejected = seen + chance, rejected + chance * (pvalue(inspected(inspections, counts)) <= 0.05)
    assert 0.035 <= rejected / seen <= 0.055


@pytest.mark.parametrize("counts", [[9, 5, 16], [2, 40, 8], [300, 420, 280]])
def test_two_inspections_give_the_penalised_multinomial_ratio(counts):
    widths = np.array([0.4, 0.8])

    def log_likelihood(rates):
        survival = np.exp(-np.r_[0, np.cumsum(rates * widths)])
        return counts @ np.log(-np.diff(survival, append=0))

    null = optimize.minimize_scalar(lambda a: -log_likelihood(np.exp(a)), bounds=(-4, 4), options={"xatol": 1e-9})
    rate, at_risk = np.exp(null.x), np.array([sum(counts), sum(counts[1:])])
    # A failure lives 1/rate − w/(exp(rate w) − 1) of its interval on average.
    exposure = (at_risk - counts[:2]) * widths + counts[:2] * (1 / rate - widths / np.expm1(rate * widths))
    first, second = exposure / exposure.sum()
    contrast = np.array([-second, first]) / np.sqrt(first * second)
    best = optimize.minimize(lambda b: b[1] ** 2 / 2 - log_likelihood(np.exp(b[0] + b[1] * contrast)), [null.x, 0])
    expected = stats.chi2.sf(2 * (null.fun - best.fun), 1)
    statistic, law = likelihood_statistic(lives := inspected([0.4, 1.2], counts), hazard_of(lives))
    assert (statistic, law.freedom) == (pytest.approx(-np.log(expected), abs=1e-3), (1,))


def test_many_common_inspections_end_with_the_saturated_model():
    """A zigzag that no smooth column can follow. The last ratio is the G statistic, but for the ridge."""
    inspections = np.arange(1, 9) / 4
    chances = -np.diff(np.exp(-np.r_[0, inspections, np.inf]))
    counts = np.rint(20_000 * chances * np.r_[1 + 0.04 * (-1) ** np.arange(8), 1]).astype(int)
    statistic, law = likelihood_statistic(lives := inspected(inspections, counts), hazard_of(lives))
    fitted = -np.diff(np.exp(-hazard_of(lives)(np.r_[0, inspections, np.inf]))) * counts.sum()
    ratio = stats.power_divergence(counts, fitted, ddof=1, lambda_="log-likelihood")
    assert law.freedom == (1, 2, 3, 7)
    assert statistic == pytest.approx(-np.log(ratio.pvalue / 0.25), abs=0.01)


@pytest.mark.parametrize(("units", "freedom"), [(40, (1, 2, 3)), (90, (1, 2, 3, 8)), (2000, (1, 2, 3, 15))])
def test_a_run_of_cells_gets_its_own_level_only_with_ten_failures(units, freedom):
    """Of 90 units, the 16 cells expect 10.6, 9.3, 8.2 and so on, which make six runs."""
    inspections = np.arange(1, 17) / 8
    counts = np.rint(-units * np.diff(np.exp(-np.r_[0, inspections, np.inf]))).astype(int)
    lives = inspected(inspections, counts)
    assert likelihood_statistic(lives, hazard_of(lives))[1].freedom == freedom


def test_a_cutoff_at_the_last_inspection_costs_a_degree_of_freedom():
    edges = np.array([0, 0.5, 1, 2])
    lives = Observations.of(edges[:-1], edges[1:], counts=[46, 27, 27], cutoff=2.0)
    assert likelihood_statistic(lives, hazard_of(lives))[1].freedom == (1,)


def test_the_first_column_is_the_weibulls_score():
    """Against the mean of log H over each cell, by quadrature, weighted by who is still at risk."""
    inspections = np.array([0.15, 0.3, 0.5, 0.75, 1, 1.4, 2])
    counts = np.rint(-1e5 * np.diff(np.exp(-np.r_[0, inspections, np.inf]))).astype(int)
    cells = Cells.of(inspected(inspections, counts), lambda ages: ages)
    means = [stats.expon.expect(np.log, lb=a, ub=b, conditional=True) for a, b in itertools.pairwise(cells.edges)]
    centred = means - cells.shares @ means
    assert nested_bases(cells, None).matrix[:, 1] == pytest.approx(
        centred / np.sqrt(cells.shares @ centred**2), abs=0.03
    )


def test_a_column_that_the_model_has_already_is_passed_over(rng):
    """A Weibull's shape is log H. What the cells leave of that column would only waste a degree of freedom."""
    lives = Observations.of(rng.weibull(2, 3000))
    fit = Estimates(lives).fit(WEIBULL)
    cells = Cells.of(lives, fit.cumulative_hazard)
    bases = nested_bases(cells, fit.hazard_gradient)
    own, first = bases.matrix[:, :2], bases.matrix[:, 2]
    hazard = (cells.hazards[:-1] + cells.hazards[1:]) / 2
    new = hazard - own @ ((cells.shares * hazard) @ own)
    assert (bases.parameters, bases.sizes) == (2, (3, 4, 5))
    assert cells.shares @ (first * new) / np.sqrt(cells.shares @ new**2) > 0.95


def test_a_short_dead_time_is_seen_in_the_finer_cells_at_the_start():
    """No failure in the first 1% of the mean, which is a quarter of a cell of equal shares."""
    values = 0.01 + stats.truncexpon.ppf((np.arange(4000) + 0.5) / 4000, 3 - 0.01)
    assert gof_test(values, cutoff=3).pvalue < 0.01
    assert gof_test(values - 0.01, cutoff=3 - 0.01).pvalue > 0.9


def test_rows_and_counts_give_one_answer():
    lives = inspected([0.3, 0.8, 1.6], [80, 90, 70, 60])
    rows = np.arange(4).repeat([80, 90, 70, 60])
    assert pvalue(Observations.of(lives.lower[rows], lives.upper[rows])) == pytest.approx(pvalue(lives))


def test_one_inspection_cannot_test_anything():
    with pytest.raises(DataError) as refusal:
        pvalue(inspected([1.0], [20, 10]))
    assert refusal.value.code == "hazard_not_identified"
