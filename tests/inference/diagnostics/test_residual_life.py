import numpy as np
import pytest
from scipy import stats

from expgof.inference.diagnostics.residual_life import candidate_ages, mean_residual_life, pvalues_by_age
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings


def test_mean_residual_life_is_the_mean_excess(rng):
    x = rng.gamma(2, size=20)
    table = mean_residual_life(prepare(x), 0.1)
    assert table.age.tolist() == [0, *np.sort(x)[:-3]]
    for row in table.itertuples():
        left = x[x > row.age] - row.age
        assert row.mean_left == pytest.approx(left.mean())
        assert [row.low, row.high] == pytest.approx(
            stats.gamma.ppf([0.05, 0.95], len(left), scale=x.mean() / len(left))
        )


def test_under_a_cutoff_the_unseen_lives_count():
    x = stats.truncexpon(1).ppf((np.arange(200) + 0.5) / 200)
    assert mean_residual_life(prepare(x, cutoff=1), 0.05).mean_left[:150].to_numpy() == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(
    ("values", "options", "ages"),
    [
        (np.arange(1, 8) * np.pi, {}, [0]),
        (np.arange(1, 21) * np.pi, {"resolution": None}, range(0, 41, 2)),  # the thirteenth of twenty is 40.8
        (np.arange(1, 1001) * np.pi / 10, {"resolution": None}, range(0, 305, 20)),  # the 970th is 304.7
        ([0, 1, 3, 7], {"upper": [1, 3, 7, 20], "counts": [10, 10, 10, 5]}, [0, 1, 3]),
        (3 * np.arange(5), {"resolution": 3, "rounding": "down", "counts": [40, 20, 10, 10, 5]}, [0, 3, 6]),
        (np.arange(40), {"resolution": 1, "rounding": "down", "counts": [5] * 40}, range(0, 38, 2)),
    ],
)
def test_the_ages_on_offer_are_round_and_leave_enough_to_test(values, options, ages):
    assert candidate_ages(prepare(values, **options)) == list(ages)


def test_a_dead_time_vanishes_beyond_its_end():
    x, steps = 1 + stats.expon.ppf((np.arange(200) + 0.5) / 200), []
    table = pvalues_by_age(prepare(x), [0, 99, 0.5, 1, 3], ["ad"], Settings(), steps.append)
    assert (table.age.tolist(), table.n.tolist()) == ([0, 0.5, 1, 3], [200, 200, 200, (x > 3).sum()])
    assert table.pvalue[:2].max() < 0.01 < 0.2 < table.pvalue[2:].min()
    assert steps == [0.2, 0.6, 0.8, 1]
