import numpy as np
import pytest

from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.ties import unexplained_repeats, without_zeros


def test_zeros_go_to_the_expected_order_statistics_of_a_uniform():
    lives, smallest = without_zeros(Observations.of([0, 10, 0, 12], event=[1, 1, 1, 0], counts=[1, 1, 3, 1]))
    assert (lives.lower.tolist(), lives.upper.tolist(), smallest) == ([2, 10, 6, 12], [2, 10, 6, np.inf], 10)


@pytest.mark.parametrize(("repeats", "crowding", "share"), [(7, 0, 0), (8, 0, 0.08), (57, 1, 0), (58, 1, 0.58)])
def test_repeats_pass_up_to_twice_what_the_step_explains(repeats, crowding, share):
    assert unexplained_repeats(np.r_[np.zeros(repeats), np.arange(100 - repeats)], crowding) == share


def test_repeats_that_share_no_step_get_a_warning(rng):
    values = rng.exponential(size=90)
    note = prepare(np.r_[values, values[:10]]).notes[0]
    assert (note.code, note.severity, note.values["share"]) == ("repeated_values", "warning", 0.1)
    assert prepare(np.ceil(rng.exponential(90, 100))).notes[0].code == "taken_as_exact"
