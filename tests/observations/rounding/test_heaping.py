import numpy as np
import pytest
from scipy import stats

from expgof import analyze
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.heaping import _heaping_pvalue, find_heaps, on_heaps, with_first_classes_joined
from expgof.observations.rounding.intervals import as_intervals
from expgof.observations.rounding.scales import Scale


def flat(each, every=10, extra=0, heaps=slice(None)):
    """So many of each whole number to 54, and some more on the multiples."""
    return np.sort(np.r_[np.arange(55.0).repeat(each), np.arange(every, 53, every)[heaps].repeat(extra)])


def test_heaps_are_found_at_the_level_of_a_binomial_test():
    """The five tens are set against the two neighbours on either side of each."""
    found = {extra: find_heaps(flat(10, extra=extra), Scale(1)) for extra in range(4, 12)}
    pvalues = {e: stats.binomtest(50 + 5 * e, 250 + 5 * e, 1 / 5, alternative="greater").pvalue for e in found}
    assert found == {extra: 10 if pvalue <= 1e-4 else None for extra, pvalue in pvalues.items()}
    assert set(found.values()) == {10, None}


@pytest.mark.parametrize("every", [5, 6, 7, 10, 12, 15, 20, 24, 25, 30, 50, 60, 100, 500, 1000, 10_000])
def test_each_round_number_is_found_in_the_datas_own_unit(every):
    values = np.sort(np.r_[np.arange(1, 5 * every, 1 + 2 * (every // 1000)), every * np.arange(1, 4).repeat(40)])
    assert find_heaps(values / 4e6, Scale(1 / 4e6)) == pytest.approx(every / 4e6)


def test_tens_among_fives():
    values = np.sort(np.r_[flat(5, 5, 100), np.arange(10, 51, 10).repeat(50)])
    assert find_heaps(values, Scale(1)) == 10


@pytest.mark.parametrize(("extra", "step"), [(87, None), (93, 10)])
def test_a_slight_excess_is_no_heap_however_sure(extra, step):
    assert find_heaps(flat(300, extra=extra), Scale(1)) == step


def test_one_peak_is_no_heap():
    assert find_heaps(flat(1, extra=200, heaps=slice(1)), Scale(1)) is None
    assert find_heaps(flat(1, extra=200, heaps=slice(2)), Scale(1)) == 10


def test_smooth_samples_are_not_heaped(rng):
    for mean, n, count in ((25, 300, 200), (2, 20_000, 5)):
        assert not any(find_heaps(np.sort(x), Scale(1)) for x in np.rint(rng.exponential(mean, (count, n))))


def test_significant_figures_are_no_heaps():
    values = np.r_[np.arange(1.0, 100), np.arange(110, 200, 10).repeat(5), 340]
    assert find_heaps(values, Scale(1)) is None
    assert find_heaps(np.sort(np.r_[values, 341]), Scale(1)) == 10


@pytest.mark.parametrize(
    ("ties", "step"), [([2, 2, 4, 4, 4, 6, 6, 6], 2), ([2, 2, 4, 4, 4, 6, 6], None), ([2] * 20, None)]
)
def test_ties_among_exact_values_are_the_heaps(ties, step, rng):
    assert find_heaps(np.sort(np.r_[ties, rng.exponential(3, 100 - len(ties))]), None) == step


def classes(values, fine, coarse, counts=1.0):
    units, rows = on_heaps(Observations.of(values, counts=counts), fine, coarse, exact_ages=False)
    lives = as_intervals(units, coarse, exact_ages=False)[0]
    return sorted(zip(np.asarray(values)[rows].tolist(), lives.lower, lives.upper, lives.counts, strict=True))


def test_each_value_goes_to_its_class_and_a_border_is_dealt_in_turn():
    assert classes([0, 14, 15, 20, 25], Scale(1), Scale(10), [1, 2, 5, 3, 1]) == [
        (0, 0, 5, 1),
        (14, 5, 15, 2),
        (15, 5, 15, 2),
        (15, 15, 25, 3),
        (20, 15, 25, 3),
        (25, 15, 25, 1),
    ]


@pytest.mark.parametrize(
    ("fine", "coarse", "expected"),
    [
        ("down", "nearest", [(15, 25), (15, 25)]),
        ("up", "nearest", [(5, 15), (15, 25)]),
        ("down", "down", [(10, 20), (20, 30)]),
        ("up", "up", [(10, 20), (10, 20)]),
    ],
)
def test_the_classes_follow_both_directions(fine, coarse, expected):
    found = classes([0, 15, 20], Scale(1, fine), Scale(10, coarse))
    assert [row[1:3] for row in found if row[0]] == expected


def test_with_no_zero_the_first_two_classes_are_one():
    joined = with_first_classes_joined(Observations.of([0, 5, 15], [5, 15, 25]), 10)
    assert (joined.lower.tolist(), joined.upper.tolist()) == ([0, 0, 15], [15, 15, 25])
    values = flat(10, extra=30)
    assert [prepare(x).readings.allowed[0].observations.upper.min() for x in (values, values[values > 0])] == [5, 15]


def test_ages_at_entry_and_censoring_go_to_their_classes_too():
    recorded = Observations.of([14, 27, 33], event=[1, 0, 1], entry=[0, 8, 31])
    moved, kept = (on_heaps(recorded, Scale(1), Scale(10), exact_ages=exact)[0] for exact in (False, True))
    assert (moved.lower.tolist(), moved.entry.tolist()) == ([10, 30, 30], [0, 10, 30])
    assert (kept.lower[1], kept.entry[1]) == (27, 8)


def test_no_class_starts_past_the_cutoff():
    units, _ = on_heaps(
        Observations.of([3, 24], cutoff=24, counts=[1, 4]), Scale(2, "down"), Scale(10), exact_ages=False
    )
    assert units.lower.tolist() == [0, 20]


def test_a_stated_step_is_kept_and_heaps_on_it_get_their_own_warning():
    sample = prepare(flat(10, extra=30), resolution=1)
    assert sample.observations.rounding.step == 1
    assert [(note.code, note.values["step"]) for note in sample.notes if note.severity == "warning"] == [
        ("coarser_than_stated", 10)
    ]


def test_every_way_of_heaping_is_a_reading():
    readings = prepare(flat(10, extra=30)).readings.allowed
    assert [(one.direction, one.observations.rounding, one.heaped) for one in readings] == [
        ("nearest", Scale(10), True),
        ("down", Scale(10), True),
        ("down", Scale(10, "down"), True),
    ]


def test_heaped_values_get_a_warning(rng):
    x = rng.exponential(10, 400)
    x[:200] = np.ceil(x[:200])
    assert [note.code for note in analyze(x, [], n_resamples=99).warnings][:1] == ["heaping"]


def test_the_last_class_ends_with_the_study():
    values = np.r_[flat(10, extra=30), 54.5]
    lives = prepare(values, event=values < 54.5).observations
    assert lives.upper[lives.failed].max() == 54.5


def test_one_peak_among_ordinary_multiples_is_no_heap():
    assert find_heaps(flat(10, extra=200, heaps=slice(2, 3)), Scale(1)) is None
    assert find_heaps(flat(10, extra=200, heaps=slice(2, 4)), Scale(1)) == 10


@pytest.mark.parametrize(("every", "distances"), [(2, [-1]), (5, [-2, -1, 1, 2]), (20, [-4, -3, -2, -1, 1, 2, 3, 4])])
def test_the_p_value_is_binomial_among_the_neighbours(every, distances, rng):
    values = np.r_[rng.integers(0, 200, 300), np.arange(40, 200, 20).repeat(20)].astype(float)
    multiples = np.arange(every, 221, every)
    on, beside = np.isin(values, multiples).sum(), np.isin(values, multiples[:, None] + distances).sum()
    expected = stats.binomtest(on, on + beside, 1 / (len(distances) + 1), alternative="greater").pvalue
    assert _heaping_pvalue(values, every) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("coarser", [2, 5, 10])
def test_heaps_among_the_heaps(coarser):
    values = np.r_[np.arange(300).repeat(2), np.arange(0, 300, 7).repeat(40), np.arange(0, 300, 7 * coarser).repeat(60)]
    assert find_heaps(np.sort(values).astype(float), Scale(1)) == 7 * coarser


@pytest.mark.parametrize(("largest", "step"), [(200, 10), (210, None)])
def test_two_figures_explain_round_values_only_well_past_100(largest, step):
    assert find_heaps(np.r_[flat(10, extra=30), largest], Scale(1)) == step


def test_ties_on_a_step_with_more_classes_than_values_are_no_heaps(rng):
    assert find_heaps(np.sort(np.r_[[0.01, 0.02, 0.05] * 4, rng.exponential(3, 88)]), None) is None


def test_exact_values_go_to_the_class_that_holds_them():
    assert [row[1:3] for row in classes([0, 14.9, 15.1], None, Scale(10))] == [(0, 5), (5, 15), (15, 25)]
