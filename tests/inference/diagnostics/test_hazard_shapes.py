import numpy as np
import pytest
from scipy import optimize, special, stats

from expgof.inference.diagnostics.hazard_shapes import ranked_shapes
from expgof.inference.diagnostics.smooth_hazards import FAMILIES, H, members
from expgof.inference.diagnostics.step_hazards import FALLING, RISING, made_monotone, step_fits
from expgof.models.life_table import LifeTable


def competing(a, b, c):
    return lambda t: c * (t**a + a / b * t**b)


def of(law):
    return lambda t: -law.logsf(t)


# The cumulative hazards of each family's first and last members, on the scale of age that it is kept in.
ENDS = {
    ("rising", "Weibull"): [of(stats.weibull_min(k)) for k in (12**0.01, 12)],
    ("rising", "gamma"): [of(stats.gamma(k, scale=1 / k)) for k in (40**0.01, 40)],
    ("rising", "Gompertz"): [of(stats.gompertz(1 / b)) for b in (0.01, 30)],
    ("rising", "linear hazard"): [lambda t, b=b: (t + t**2 / 2) / b for b in (0.01, 30)],
    ("rising", "beta"): [of(stats.beta(1, b)) for b in (1, 12)],
    ("rising", "constant, then wear-out"): [competing(1, 2, 0.08), competing(1, 8, 4)],
    ("falling", "Weibull"): [of(stats.weibull_min(k)) for k in (5**-0.01, 1 / 5)],
    ("falling", "gamma"): [of(stats.gamma(k, scale=1 / k)) for k in (8**-0.01, 1 / 8)],
    ("falling", "Lomax"): [of(stats.lomax(k)) for k in (50, 0.5)],
    ("falling", "two exponentials"): [
        lambda t, w=w, r=r: -np.log(w * np.exp(-t / r) + (1 - w) * np.exp(-t))
        for w, r in ((special.expit(4), 2.5), (special.expit(-5), 100))
    ],
    ("hump", "lognormal"): [of(stats.lognorm(1 / power)) for power in (0.55, 3)],
    ("hump", "log-logistic"): [of(stats.fisk(k)) for k in (1.15, 8)],
    ("hump", "inverse Weibull"): [of(stats.invweibull(k)) for k in (0.6, 8)],
    ("bathtub", "gentle"): [competing(0.35, 1.6, 0.08), competing(0.8, 3, 4)],
    ("bathtub", "steep"): [competing(0.35, 4, 0.08), competing(0.8, 8, 4)],
    ("cutoff", "cut exponential"): [of(stats.truncexpon(c)) for c in (0.6, 12)],
}


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: f"{family.kind} {family.name}")
def test_each_family_is_the_law_that_it_names(family):
    usual = (H > 1e-4) & (H < 8)
    for log_ages, hazard in zip(family.log_ages()[[0, -1]], ENDS[family.kind, family.name], strict=True):
        assert hazard(np.exp(log_ages[usual])) == pytest.approx(H[usual], rel=0.01)


def table_of(rates, events=20.0):
    """With cells of width 0.2 and equal exposures."""
    rates = np.array(rates, float)
    return LifeTable(np.arange(len(rates) + 1) / 5, events * rates, np.full(len(rates), events))


def test_a_members_mean_hazards_are_those_of_its_own_life_table():
    edges = np.linspace(0, 1.1, 12)
    rates = np.diff(edges**12) / np.diff(edges)
    steepest_weibull = members().mean_hazards(LifeTable(edges[1:] - 0.1, rates[1:], np.ones(10)))[:, 23]
    assert steepest_weibull[2:] == pytest.approx(rates[3:], rel=0.01)


@pytest.mark.parametrize("sign", [RISING, FALLING])
def test_step_functions_against_every_way_of_pooling(sign, rng):
    for _ in range(5):
        events, exposure = rng.integers(0, 30, 7) * 1.0, rng.uniform(1, 3, 7)

        def isotonic(part, direction, events=events, exposure=exposure):
            rates = events[part] / exposure[part]
            return optimize.isotonic_regression(rates, weights=exposure[part], increasing=direction > 0).x

        def score(parts, events=events):
            return special.xlogy(events, np.concatenate(parts)).sum() - 1.5 * sum(len(np.unique(p)) for p in parts)

        whole = isotonic(slice(None), sign)
        turns = [[isotonic(slice(k), sign), isotonic(slice(k, None), -sign)] for k in range(1, 7)]
        monotone, turning = step_fits(events, exposure, sign, 1.5)
        assert made_monotone(events / exposure, exposure, sign) == pytest.approx(whole)
        assert monotone.gain - 1.5 * monotone.steps == pytest.approx(score([whole]))
        assert turning.gain - 1.5 * turning.steps == pytest.approx(max(map(score, turns)))
        best = sign * np.concatenate(max(turns, key=score))
        assert turning.turn == int(np.flatnonzero(best == best.max()).mean())


def poisson_gain(table, rates):
    """Over the best constant rate."""
    constant = table.events.sum() / table.exposure.sum()
    fitted, null = (stats.poisson.logpmf(table.events, r * table.exposure).sum() for r in (np.array(rates), constant))
    return fitted - null


@pytest.mark.parametrize(
    ("rates", "kind", "penalty", "turn"),
    [
        ([0, 1, 1, 1, 1, 1], "dead_time", 1.5, None),
        ([1, 1, 1, 1, 1, 1, 1, 1, 9], "pile", 2, None),
        ([1, 1, 1, 4, 4, 4], "rising", 2 + 2, None),
        ([4, 4, 4, 1, 1, 1], "falling", 2 + 2, None),
        ([1, 1, 1, 5, 5, 5, 2, 2], "hump", 3 + 6, 4),
        ([4, 4, 1, 1, 1, 5, 5, 5], "bathtub", 3 + 6, 3),
    ],
)
def test_a_shape_scores_its_gain_less_its_penalty(rates, kind, penalty, turn):
    table = table_of(rates, 200)
    assert ranked_shapes(table)[0] == (kind, pytest.approx(poisson_gain(table, rates) - penalty), turn)


def test_a_high_first_cell_is_no_dead_time_and_a_low_last_one_no_pile():
    scores = {shape.kind: shape.score for shape in ranked_shapes(table_of([5, 2, 2, 2, 1]))}
    assert (scores["dead_time"], scores["pile"]) == pytest.approx((-1.5, -2))


def expected_table(law, last, units):
    edges = law.ppf(np.linspace(0, last, 25))
    events = -units * np.diff(law.sf(edges))
    return LifeTable(edges, events, events * np.diff(edges) / -np.diff(law.logsf(edges)))


def test_a_turn_is_named_only_if_the_data_reach_it():
    law = stats.lognorm(0.8)  # whose hazard peaks at 1.12, when 56% have failed
    whole = expected_table(law, 0.99, 2000)
    best = ranked_shapes(whole)[0]
    assert (best.kind, whole.edges[best.turn]) == ("hump", pytest.approx(1.12, abs=0.15))
    first, second, *_ = ranked_shapes(expected_table(law, 0.4, 20_000))
    assert (first.kind, second.kind, first.score - second.score) == ("rising", "hump", pytest.approx(0.1, abs=0.01))


def test_a_smooth_family_pays_its_own_penalty():
    """With next to no failures, nothing is gained."""
    shapes = ranked_shapes(expected_table(stats.expon(), 0.99, 1e-6))[::-1]
    penalties = {shape.kind: -shape.score for shape in shapes}
    expected = {"rising": 1, "falling": 1, "cutoff": 1, "hump": 1.2, "dead_time": 1.5, "bathtub": 1.7, "pile": 2}
    assert penalties == pytest.approx(expected, abs=1e-4)
