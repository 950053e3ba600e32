import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from expgof import load_dataset

threadpool_limits(1)  # the test workers already fill the cores


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture(scope="session")
def leukemia():
    return load_dataset("leukemia").days.to_numpy(float)
