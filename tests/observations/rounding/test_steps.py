import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from expgof.inference.sample import prepare
from expgof.observations.rounding.steps import find_figures, find_step
from tests.support import quick


@quick
@given(st.floats(1e-6, 1e6), st.floats(0.5, 300), st.integers(30, 2000), st.integers(0, 99))
def test_finds_any_step(step, mean, n, seed):
    values = np.sort(np.rint(np.random.default_rng(seed).exponential(mean, n)))
    assert find_step(values * step) == pytest.approx(step, rel=1e-8)


@pytest.mark.parametrize("n", [5, 8, 30, 1000, 300_000])
def test_finds_no_step_in_exact_values(n, rng):
    assert all(find_step(np.sort(rng.exponential(size=n))) is None for _ in range(min(200, 600_000 // n)))


@pytest.mark.parametrize(
    ("record", "step"),
    [
        (lambda k: (k / 10).astype(np.float32).astype(float), 0.1),
        (lambda k: np.round(k / 60, 4), 1 / 60),  # minutes written as hours
        (lambda k: 10 * k + 5, 10),  # midpoints of classes
        (lambda k: (1e5 + k / 10) - 1e5, 0.1),
    ],
)
def test_finds_a_disguised_step(record, step, rng):
    sample = prepare(record(np.floor(rng.exponential(12, 400))))
    assert sample.observations.rounding.step == pytest.approx(step, rel=1e-3)


def test_the_step_is_the_greatest_common_divisor_even_where_no_gap_is_one_step(rng):
    for _ in range(30):
        multiples = np.cumsum(rng.integers(200, 900, 15))
        assert find_step(0.37 * multiples) == pytest.approx(0.37 * np.gcd.reduce(np.diff(multiples)))


def test_a_step_far_below_the_shortest_gap_is_not_looked_for():
    assert find_step(np.cumsum([997.0, 1409, 2003, 2999, 5001])) == 1
    assert find_step(np.cumsum([1009.0, 1409, 2003, 2999, 5001])) is None


def test_a_few_lives_must_be_multiples_of_their_step():
    values = 1.0 + 10 * np.arange(12)
    assert (find_step(values), find_step(values[:11]), find_step(values[:11], from_zero=False)) == (10, 1, 10)


@pytest.mark.parametrize(("blur", "count", "found"), [(0.05, 12, True), (0.05, 6, False), (0.2, 40, False)])
def test_a_blurred_step_needs_enough_gaps_to_rule_out_chance(blur, count, found):
    """Gaps within 0.05 of a step line up by chance once in 10⁵ with six of them, and once in 10¹¹ with twelve."""
    errors = blur * np.resize([1, -1], count) * (1 - np.sqrt(np.arange(count) + 2) % 1 / 100)
    step = find_step(np.r_[0, np.cumsum(1 + errors)], from_zero=False)
    assert step == (pytest.approx(1, abs=0.001) if found else None)


def test_equal_values_have_no_step():
    assert find_step(np.full(20, 3.0)) is None
    assert find_step(np.sort(np.resize([0.3, 0.1 + 0.2], 20))) is None


@pytest.mark.parametrize("figures", [1, 2, 5, 6])
def test_significant_figures(figures, rng):
    values = np.sort([0, 1000, *(float(f"{value:.{figures}g}") for value in rng.lognormal(0, 3, 200))])
    assert find_figures(values) == (figures if figures <= 5 else None)


def test_one_value_with_more_figures_counts():
    assert find_figures(np.sort(np.r_[np.arange(10, 99).repeat(5), 10.5])) == 3


def test_noise_is_judged_beside_a_life_or_beside_a_gap():
    """An error of 10⁻⁷ is nothing beside lives of 750, and is something beside gaps of 1."""
    values = np.sort(np.r_[np.arange(1000.0), 500 + 1e-7])
    assert (find_step(values), find_step(values, from_zero=False)) == pytest.approx((1, 1e-7), rel=1e-4)


def test_noise_is_allowed_for_in_the_shortest_gap_too(rng):
    multiples = np.cumsum(rng.integers(3, 9, 3000))
    assert find_step(multiples + rng.uniform(-1e-6, 1e-6, 3000)) == pytest.approx(1)


def test_the_step_of_late_times_is_that_of_their_differences():
    assert find_step(1e9 + np.cumsum(np.resize([1, 2, 5, 1], 40)) / 4) == 0.25
