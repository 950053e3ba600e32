import numpy as np
import pytest

from expgof.observations.rounding.scales import Scale, find_scale, stated_scale
from tests.support import refusal


@pytest.mark.parametrize(
    ("scale", "values", "expected"),
    [
        (Scale(2), [0, 4, 4.9, 5.1], [(0, 1), (3, 5), (3, 5), (5, 7)]),
        (Scale(2, "down"), [0, 4, 3.9, 5.1], [(0, 2), (4, 6), (4, 6), (4, 6)]),
        (Scale(2, "up"), [2, 4.1, 5.1], [(0, 2), (2, 4), (4, 6)]),
        (Scale(10, offset=5), [5, 25], [(0, 10), (20, 30)]),
        (Scale(10, "down", offset=3), [12.9, 17, 23], [(13, 23), (13, 23), (23, 33)]),
        (Scale(1, figures=2), [7, 99, 100, 1200], [(6.5, 7.5), (98.5, 99.5), (99.5, 105), (1150, 1250)]),
    ],
)
def test_the_interval_that_a_value_stands_for(scale, values, expected):
    assert np.transpose(scale.intervals(np.array(values, float))) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("scale", "age", "edge"),
    [
        (Scale(2), 3, 3),
        (Scale(2), 3.1, 5),
        (Scale(2), 0, 0),
        (Scale(0.1, "up"), 0.1 + 0.2, 0.3),
        (Scale(10, offset=3), 9, 18),
    ],
)
def test_the_next_edge(scale, age, edge):
    assert scale.edge_from(age) == pytest.approx(edge)


@pytest.mark.parametrize(("first", "offset"), [(20, 0), (19.7, 0), (20.3, 0), (25.2, 5), (23, 3), (29, 9)])
def test_the_offset_is_snapped_to_a_whole_or_half_step(first, offset):
    assert stated_scale(first + 10 * np.arange(3.0), 10, "down") == Scale(10, "down", pytest.approx(offset))


@pytest.mark.parametrize(("large", "figures"), [(20, 2), (19, None)])
def test_figures_are_believed_once_twenty_values_show_them(large, figures):
    assert find_scale(np.r_[0, 0, np.arange(1.0, 30), 100 + 10 * np.arange(large)], "up") == Scale(
        1, "up", figures=figures
    )


def test_figures_with_no_common_step_take_that_of_the_smallest_value():
    values = np.sort(np.r_[0, np.outer([1.3, 4.7, 8.9], 10.0 ** np.arange(-4, 8)).ravel()])
    assert find_scale(values, "nearest") == Scale(pytest.approx(1e-5), figures=2)


def test_a_stated_step_allows_a_little_blur():
    assert stated_scale(np.array([1, 2.14, 3]), 1, "up") == Scale(1, "up")
    assert refusal(stated_scale, np.array([1, 2.16, 3]), 1, "up").values == {"step": 1, "first": 1, "other": 2.16}
