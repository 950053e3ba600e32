import numpy as np
import pytest
from scipy import stats

from expgof import analyze, gof_test, statistic
from expgof.inference.sample import prepare
from expgof.observations.plain import reduction
from expgof.observations.plain.reduction import Reduction, choose_reduction
from tests.support import codes, refusal


def quantiles(n, mean=1):
    return stats.expon.ppf((np.arange(n) + 0.5) / n, scale=mean)


def whole(n, mean, **options):
    return np.rint(quantiles(n, mean)), {"rounding": "nearest", **options}


@pytest.mark.parametrize(
    ("given", "expected", "without_simulation", "notes"),
    [
        ((quantiles(50), {"event": np.arange(50) % 3 > 0}), "EXACT", "EXACT", []),
        (whole(500, 5), "EVEN_WITH_OWN_NULL", "RANDOM", ["values_spread"]),
        (whole(501, 5), "RANDOM", "RANDOM", ["values_placed"]),
        (whole(100, 26), "EVEN_WITH_OWN_NULL", "EVEN", ["values_spread"]),
        (whole(600, 155), "EVEN", "EVEN", ["values_spread"]),
        (whole(600, 145), "RANDOM", "RANDOM", ["values_placed"]),
        (whole(100, 5, event=np.arange(100) != 50), "RANDOM", "RANDOM", ["values_placed"]),
        (whole(100, 5, entry=0.3 * (np.arange(100) > 50)), "RANDOM", "RANDOM", ["values_placed"]),
        ((np.floor(quantiles(50)), {"upper": np.ceil(quantiles(50))}), "RANDOM", "RANDOM", ["values_placed"]),
        (([float(f"{x:.1g}") for x in quantiles(100, 50)], {}), "RANDOM", "RANDOM", ["values_placed"]),
    ],
)
def test_the_reduction_of_each_kind(given, expected, without_simulation, notes):
    sample = prepare(given[0], **given[1])
    chosen = choose_reduction(sample.observations)
    assert (chosen.name, choose_reduction(sample.observations, may_simulate=False).name) == (
        expected,
        without_simulation,
    )
    plain, reseeded = sample.plain(), prepare(given[0], 1, **given[1]).plain()
    assert np.array_equal(plain.values, reseeded.values) == chosen.is_deterministic
    assert (codes(plain.notes), plain.steps is not None) == (notes, expected == "EVEN_WITH_OWN_NULL")
    assert all(note.values.get("simulated", False) == (plain.steps is not None) for note in plain.notes)


def test_a_cutoff_or_too_many_units_leave_no_plain_sample():
    sample = prepare(quantiles(20), cutoff=9)
    assert (choose_reduction(sample.observations), Reduction.NONE.is_deterministic) == (Reduction.NONE, False)
    assert refusal(sample.plain).code == "no_plain_sample_cutoff"
    assert refusal(prepare([0, 1, 2], upper=[1, 2, 3], counts=[6e6, 3e6, 2e6]).plain).code == "no_plain_sample_size"


def test_each_reduction_is_the_plain_test_of_the_reduced_values(rng):
    x = rng.gamma(2, size=40)
    for options, reduced in [
        ({"threshold": 1}, x[x > 1] - 1),
        ({"threshold": "min"}, np.sort(x)[1:] - x.min()),
        ({"gaps": True}, np.diff(np.sort(x))),
        ({"counts": np.arange(40) % 3}, x.repeat(np.arange(40) % 3)),
        ({"gaps": True, "threshold": 0.01}, (gaps := np.diff(np.sort(x)))[gaps > 0.01] - 0.01),
    ]:
        result = gof_test(x, "ad", **options)
        assert (result.n, result.statistic) == (len(reduced), pytest.approx(statistic(reduced, "ad")))
    assert f"{(x <= 1).sum()} values left out" in gof_test(x, threshold=1).notes[-1]


def test_a_huge_sample_is_tested_in_part_and_estimated_whole(rng, monkeypatch):
    monkeypatch.setattr(reduction, "MAX_TESTED", 1000)
    x = rng.exponential(size=5000)
    analysis = analyze(x)
    assert (analysis.n, analysis.verdict.n, analysis.mean) == (5000, 1000, pytest.approx(x.mean()))
    assert "random 1,000 of the values" in analysis.notes[-1]


def test_huge_counts_are_thinned_fairly(monkeypatch):
    monkeypatch.setattr(reduction, "MAX_TESTED", 100_000)
    plain = prepare([1, 2.5, 7], counts=[5e10, 3e10, 2e10], resolution=None).plain()
    assert (len(plain.values), codes(plain.notes), np.all(np.diff(plain.values) >= 0)) == (100_000, ["subsample"], True)
    assert np.unique(plain.values, return_counts=True)[1] / 100_000 == pytest.approx([0.5, 0.3, 0.2], abs=0.007)


def test_two_million_values_are_tested():
    assert len(prepare([1, 2.5], counts=[1e6, 1e6 + 1], resolution=None).plain().values) == 2_000_000
