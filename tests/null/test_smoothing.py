"""Smoothing across sizes, on tables whose true quantiles are known at every size."""

import numpy as np
import pytest
from scipy import stats

from expgof.null.generator import PLAN
from expgof.null.smoothing import _degree, smoothed
from expgof.null.table_format import SCORES, NullTable
from expgof.statistics import parse_spec

LEVELS = stats.norm.cdf(SCORES)
LAWS = {
    "tends to a limit": ("ks", lambda n: stats.gamma(n, 3, 1 / n)),
    "grows like log n": ("ks", lambda n: stats.gumbel_r(np.log(n) - 9)),
    "piles up at zero": ("ks", lambda n: stats.chi2(1 + 3 / n)),
    "jumps with its window": (
        "lw_vasicek",
        lambda n: stats.norm(parse_spec("lw_vasicek").entry.jump(n) / n, 1 / np.sqrt(n)),
    ),
}


def table_of(spec, quantiles, largest):
    sizes = np.array([n for n in PLAN if n <= largest])
    return NullTable(spec, 0, sizes, np.array([PLAN[n] for n in sizes]), np.array([quantiles(n) for n in sizes]), [])


@pytest.mark.parametrize("largest", [200, 5000, 2_000_000])
@pytest.mark.parametrize("name", LAWS)
def test_the_true_levels_are_recovered_between_the_sizes(name, largest):
    spec, law = LAWS[name]
    table = table_of(spec, lambda n: law(int(n)).ppf(LEVELS), largest)
    for n in (53, largest * 2 // 5, largest - 1):
        assert stats.norm.ppf(law(n).cdf(smoothed(table, n)[0])) == pytest.approx(SCORES, abs=0.01)


def test_a_longer_table_gets_a_higher_degree():
    assert [_degree(30, largest) for largest in (200, 5000, 2_000_000)] == [2, 3, 4]


def test_smoothed_quantiles_are_worth_about_the_replications_that_they_claim(rng):
    """Each row's noise is that of a normal sample's quantiles: a Brownian bridge over the density."""

    def noisy(n):
        walk = np.cumsum(rng.normal(size=len(LEVELS) + 1) * np.sqrt(np.diff(np.r_[0, LEVELS, 1])))
        return SCORES + (walk[:-1] - LEVELS * walk[-1]) / density / np.sqrt(PLAN[n])

    density, upper = stats.norm.pdf(SCORES), np.argmin(np.abs(LEVELS - 0.95))
    fits = [smoothed(table_of("ks", noisy, 5000), 133) for _ in range(150)]
    errors = [(quantiles[upper] - SCORES[upper]) * density[upper] for quantiles, _ in fits]
    assert fits[0][1] > 4 * 40_000
    assert np.std(errors) == pytest.approx(np.sqrt(0.05 * 0.95 / fits[0][1]), rel=0.3)
