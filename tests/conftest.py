from contextlib import suppress

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from expgof import load_dataset

threadpool_limits(1)  # the test workers already fill the cores


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture
def no_component_search(monkeypatch):
    """Each AppTest searches every installed package for components, which takes longer than most pages. We use none."""
    with suppress(ImportError, AttributeError):
        monkeypatch.setattr("streamlit.components.v2.manifest_scanner.scan_component_manifests", list)


@pytest.fixture(scope="session")
def leukemia():
    return load_dataset("leukemia").days.to_numpy(float)
