"""The kind and the size of a departure, and what is said of it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.departures import KINDS, TRUTHS, names_given
from expgof import analyze, gof_test
from expgof.inference.diagnostics import direction
from expgof.inference.diagnostics.departure import Departure, measure_departure, with_unseen
from expgof.inference.diagnostics.departure_notes import departure_sentences
from expgof.inference.diagnostics.hazard_shapes import HazardShape
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale


def evenly(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def departure_of(*ends, alpha=0.05, **options):
    return measure_departure(Estimates(Observations.of(*ends, **options)), alpha)


@pytest.mark.parametrize(
    ("law", "kind", "age"),
    [
        (stats.expon(), "neither", None),
        (stats.weibull_min(1.3), "rising", None),
        (stats.gamma(8), "rising", None),
        (stats.halfnorm(), "rising", None),
        (stats.weibull_min(0.8), "falling", None),
        (stats.lomax(2), "falling", None),
        (stats.lognorm(1), "hump", 0.62),
        (stats.fisk(3), "hump", 2 ** (1 / 3)),
        (stats.beta(0.4, 1), "bathtub", 0.2),
        (stats.expon(0.1), "dead_time", 0.1),
        (stats.truncexpon(2), "cutoff", 2),
    ],
)
def test_a_typical_sample_is_named_with_its_age(law, kind, age):
    found = departure_of(evenly(law, 400))
    assert (found.direction, found.age) == (kind, age and pytest.approx(age, rel=0.25))


@pytest.mark.parametrize(
    ("family", "kind", "age"), [("Dead time of 0.2 means", "dead_time", 0.2), ("Cut at 2 means", "cutoff", 2)]
)
def test_the_option_that_a_departure_names_mends_it(family, kind, age, rng):
    x = TRUTHS[kind][family](rng, 1000)
    departure = analyze(x, []).departure
    assert departure.age == pytest.approx(age, rel=0.03)
    assert analyze(x, [], **{departure.option: departure.value}).verdict.pvalue > 0.001


@pytest.mark.parametrize("limit", [2, 170, 0.013])
def test_the_cutoff_suggested_is_the_round_number_just_beyond_the_values(limit):
    found = departure_of(evenly(stats.truncexpon(2, scale=limit / 2), 400))
    assert (found.option, found.value) == ("cutoff", limit)


@pytest.fixture
def ranked(monkeypatch):
    """Gives the rules a ranking of shapes, whatever the data."""
    return lambda *shapes: monkeypatch.setattr(direction, "ranked_shapes", lambda _: list(shapes))


X = evenly(stats.expon(), 40)
ROUNDED = np.floor(4 * X.clip(0, 2)) / 4


@pytest.mark.parametrize(
    ("kind", "lives", "expected"),
    [
        ("dead_time", Observations.of(X + 0.1), ("dead_time", X[0] + 0.1, "threshold", "min")),  # 4.4 are missing
        ("dead_time", Observations.of(X + 0.08), None),  # and here 3.6
        ("dead_time", Observations.of(X + 5, entry=5), None),
        ("cutoff", Observations.of(X, cutoff=5), None),
        ("cutoff", Observations.of(X, event=X < 3), None),
        ("cutoff", Observations.of(ROUNDED, ROUNDED + 0.25), ("cutoff", 2.25, "cutoff", 2.25)),
        ("pile", Observations.of(X.clip(0, X[-5])), ("cutoff", X[-5], "event", None)),
        ("pile", Observations.of(X.clip(0, X[-4])), None),
        ("pile", Observations.of(ROUNDED, ROUNDED + 0.25), None),
        (
            "pile",
            Observations.of(ROUNDED, ROUNDED + 0.25, rounding=Scale(0.25, "down")),
            ("cutoff", 2.25, "event", None),
        ),
        ("hump", Observations.of(X), ("hump", (X[2] + X[3]) / 2, None, None)),
        ("hump", Observations.of(X, cutoff=5), None),
        ("bathtub", Observations.of(X, cutoff=5), ("bathtub", (X[2] + X[3]) / 2, None, None)),
    ],
)
def test_a_shape_that_the_record_rules_out_gives_way_to_the_next(kind, lives, expected, ranked):
    ranked(HazardShape(kind, 9, 3), HazardShape("falling", 8))
    found = measure_departure(Estimates(lives), 0.05)
    assert (found.direction, found.age, found.option, found.value) == (expected or ("falling", None, None, None))


@pytest.mark.parametrize(
    ("score", "alpha", "shape", "kind"),
    [
        (1.93, 0.05, 1, "hump"),
        (1.91, 0.05, 1, "neither"),
        (3.3, 0.01, 1, "neither"),
        (0, 0.05, 2, "rising"),
        (0, 0.05, 0.5, "falling"),
    ],
)
def test_with_no_clear_shape_the_weibull_decides(score, alpha, shape, kind, ranked):
    ranked(HazardShape("hump", score, 3))
    assert departure_of(X ** (1 / shape), alpha=alpha).direction == kind


@pytest.mark.parametrize("shape", [1, 2])
def test_the_units_beyond_a_cutoff_are_counted_by_the_model_that_fits(shape):
    x = evenly(stats.weibull_min(shape), 1000)
    assert with_unseen(Estimates(Observations.of(x[x < 1], cutoff=1)), 0.05).lives.n == pytest.approx(1000, rel=0.01)


def test_the_largest_gap_is_kolmogorovs_on_either_side_and_at_the_end():
    for x in (X**2, X**0.5):
        assert departure_of(x).largest_gap == pytest.approx(stats.kstest(x, stats.expon(scale=x.mean()).cdf).statistic)
    found = departure_of([1, 2, 100], event=[1, 1, 0], counts=[1, 1, 1])
    assert found.largest_gap == pytest.approx(2 / 3 + np.expm1(-2 * 2 / 103))
    survivor = departure_of([8, 9, 10, 60], event=[1, 0, 0, 0], counts=[1, 1, 7, 1])
    assert survivor.largest_gap == pytest.approx(-np.expm1(-60 / 147) - 0.1)


def test_the_variation_needs_every_life():
    lower, counts = np.array([0.0, 1, 4]), [3, 2, 1]
    expected = stats.variation(np.repeat(lower + 0.5, counts), ddof=1)
    assert departure_of(lower + 0.5, counts=counts).variation == pytest.approx(expected)
    assert departure_of(lower, lower + 1, counts=counts, rounding=Scale(1, "down")).variation == pytest.approx(expected)
    for options in ({"upper": X + 1}, {"event": X < 3}, {"entry": X / 2}, {"cutoff": 9}):
        assert departure_of(X, **options).variation is None


@pytest.mark.parametrize(
    ("shape", "end", "small"),
    [(1.04, np.inf, True), (0.96, np.inf, True), (1.06, np.inf, False), (4, 0.4, False)],
)
def test_small_needs_a_shape_near_1(shape, end, small):
    x = evenly(stats.weibull_min(shape), 2000)
    found = departure_of(np.minimum(x, end), event=x < end)
    assert (found.largest_gap < 0.02 or shape == 1.06, found.small) == (True, small)


def test_small_needs_a_gap_that_is_small_beside_the_share_that_failed():
    x = evenly(stats.expon(), 2000)
    x = np.where(x < 0.1, 0.1 * (x / 0.1 + 0.04 * np.sin(x / 0.1 * 6 * np.pi)), x)
    found = departure_of(np.minimum(x, 0.1), event=x < 0.1)
    assert (found.largest_gap < 0.02, abs(found.weibull_shape - 1) < 0.05, found.small) == (True, True, False)


@pytest.mark.parametrize("kind", KINDS)
def test_a_departure_is_stated_after_a_rejection_and_else_hinted_at(kind):
    departure = Departure(kind, 1.2, (0.9, 1.5), None, 0.03, age=2.0, value=3.0)
    stated, hinted = (departure_sentences(departure, gof_test(x), 40, "h")[0] for x in (X**3, X))
    assert stated.code == f"departure_{kind}"
    assert hinted.code == ("departure_neither" if kind == "neither" else f"hint_of_{kind}")


def test_what_is_said_of_the_size():
    departure, rejected, passed = Departure("hump", 1.2, (0.9, 1.5), None, 0.01, True, 2.0), gof_test(X**3), gof_test(X)

    def codes(verdict, events, **changes):
        return [note.code for note in departure_sentences(replace(departure, **changes), verdict, events, None)[1:]]

    assert codes(rejected, 24) == ["departure_causes", "weibull_shape"]
    assert codes(rejected, 24, small=False, shape_interval=None) == ["departure_causes"]
    assert codes(passed, 25) == ["weibull_shape"]
    assert codes(passed, 24) == ["weibull_shape", "little_detectable"]
    text = " ".join(departure_sentences(departure, passed, 24, "h"))
    for part in (
        "about 2.0 h and",
        "is 1.20 (95% interval 0.900 to 1.50)",
        "0.900 to 1.50 fit",
    ):
        assert part in text


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "family"), [(kind, family) for kind in TRUTHS for family in list(TRUTHS[kind])[:3]])
def test_a_plain_departure_is_named(kind, family):
    assert names_given(kind, family, "Exact", 400, 40)[kind] >= 0.7


def test_a_shape_speaks_only_of_the_ages_seen():
    """Eight units are seen from birth, and six of them fail at once. The rest enter at 10, and wear out."""
    lives = np.r_[np.arange(1, 7) / 1000, 10.5, 11, 10 + evenly(stats.weibull_min(1.5), 200)]
    analysis = analyze(lives, [], entry=np.r_[np.zeros(8), np.full(200, 10)], resolution=None)
    assert (analysis.ages.low, analysis.departure.direction) == (10, "rising")
    assert "Over the ages seen, the hazard (the failure rate among survivors) rises" in analysis.summary


@pytest.mark.parametrize(
    ("law", "n", "sides", "said"),
    [
        (stats.fisk(3), 400, (True, True), "rises at first and then falls."),
        (stats.lognorm(0.7), 80, (True, False), "rises at first. It may fall"),
        (stats.lognorm(1.3), 100, (False, True), "falls at the later ages. It may rise"),
    ],
)
def test_a_side_of_a_turn_is_stated_only_if_it_is_clear_by_itself(law, n, sides, said):
    analysis = analyze(evenly(law, n), [])
    assert (analysis.departure.direction, analysis.departure.sides) == ("hump", sides)
    assert said in analysis.summary and ("Fatigue" in analysis.summary) == all(sides)


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("gaps", [False, True])
def test_a_shape_names_no_cause_and_is_followed_by_several(kind, gaps):
    departure = Departure(kind, None, None, None, 0.03, age=2.0, value=3.0)
    shape, causes = departure_sentences(departure, gof_test(X**3), 40, "h", gaps=gaps)
    assert not any(word in shape for word in ("wear", "early failures", "dead time", "steady", "recorded"))
    assert " would " in causes or " so does " in causes
    assert len(departure_sentences(departure, gof_test(X), 40, "h")) == 1


def test_a_shape_that_needs_one_direction_of_rounding_says_so():
    """Rounded down, these would start with a dead time."""
    days = np.ceil(4 * evenly(stats.weibull_min(0.7), 600))
    assert "If the values were rounded up, the hazard" in analyze(days, []).summary
    assert analyze(days, [], rounding="up").departure.if_rounded is None


def test_the_weibull_shapes_interval_holds_under_each_open_direction():
    days = np.ceil(8 * evenly(stats.weibull_min(2), 300))
    low, high = analyze(days, [], n_resamples=99).departure.shape_interval
    each = [analyze(days, [], rounding=way, n_resamples=99).departure.shape_interval for way in ("up", "nearest")]
    assert low <= each[0][0] < each[1][0] and high >= each[1][1] > each[0][1]
