import numpy as np
import pytest
from scipy import stats

from expgof.observations.truncated import mean_depth, quantile_depth


@pytest.mark.parametrize("hazard", [0.001, 0.3, 4, 60])
def test_against_scipys_truncated_exponential(hazard):
    law, levels = stats.truncexpon(hazard, scale=1 / hazard), np.array([0.01, 0.5, 0.9])
    assert mean_depth(np.array(hazard)) == pytest.approx(law.mean())
    assert quantile_depth(levels, np.array(hazard)) == pytest.approx(law.ppf(levels))


def test_the_limits_of_the_mean():
    assert mean_depth(np.array([0, np.inf])) == pytest.approx([0.5, 0], abs=0.003)
