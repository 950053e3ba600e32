import sys
from contextlib import suppress

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from expgof import load_dataset
from expgof.present import wording

threadpool_limits(1)  # the test workers already fill the cores


@pytest.fixture(autouse=True)
def holes(monkeypatch):
    """Any test fails that writes a sentence with a hole: a number, name, list or option that is not there."""
    found, format_field = [], wording._Writer.format_field

    def checked(writer, value, format_spec):
        written = format_field(writer, value, format_spec)
        if format_spec not in ("", "each") and (not written or (format_spec[0] in "n@" and written.endswith("nan"))):
            found.append((format_spec, value, sys._getframe(1).f_locals.get("format_string")))
        return written

    monkeypatch.setattr(wording._Writer, "format_field", checked)
    yield found
    assert not found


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
