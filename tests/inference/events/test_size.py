"""How often steady logs get a finding, and how often each cause is named."""

import pytest

from benchmarks.accuracy import events
from tests.support import assert_uniform, binomial

STEADY = ["One machine, 60 events", "Dates, 300 in 60 days", "Fleet of 15, unequal periods, 8 events each"]


@pytest.mark.parametrize("name", STEADY)
def test_each_check_of_a_steady_log_has_a_uniform_p_value(name):
    trends = events.trends(events.STEADY[name], 200, name)
    assert_uniform([trend.laplace_pvalue for trend in trends])
    assert_uniform([trend.correlation_pvalue for trend in trends])
    assert_uniform([trend.local_pvalue for trend in trends if trend.local_pvalue is not None])
    for check in trends[0].rates:
        assert_uniform([trend.rates[check].pvalue for trend in trends])


def test_the_local_test_allows_for_a_cycle_and_sees_followers():
    make = events.CYCLIC["Timestamps, 1,000 in 14 days"]
    assert_uniform([trend.local_pvalue for trend in events.trends(make, 100, "local")])
    assert events.local_share("Timestamps, 1,000 in 14 days", 0.2, 10) >= 0.9


@pytest.mark.parametrize("name", events.UNSTEADY)
def test_each_cause_is_named(name):
    finding, make = events.UNSTEADY[name]
    assert events.named_shares(make, finding, 20, name)[0] >= 0.8


@pytest.mark.slow
@pytest.mark.parametrize("name", STEADY)
def test_a_steady_log_seldom_gets_a_finding(name):
    assert events.steady_shares(name, 1000) == [binomial(0.05, 1000)] * 3


@pytest.mark.slow
def test_uneven_gaps_are_no_trend():
    """The trend has half the level."""
    trend, _, laplace = events.named_shares(events.RENEWAL["Gamma 0.4"], "trend", 1500, "gamma")
    assert trend == binomial(0.025, 1500) and laplace > 0.15


@pytest.mark.slow
def test_twelve_groups_seldom_get_a_finding():
    assert 0.005 < events.grouped_share(1000) < 0.065


@pytest.mark.slow
def test_the_local_tests_size_under_a_cycle():
    assert events.local_share("Timestamps, 1,000 in 14 days", 0, 1000) == binomial(0.05, 1000)
