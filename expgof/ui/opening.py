"""What the first visitor sees while the library loads."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

_loaded = threading.Event()
_BLANK = {
    "data": [{"type": "bar"}],
    "layout": {"template": {}, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}


@contextmanager
def opening() -> Iterator[None]:
    """The browser fetches and compiles Plotly only once it is sent a plot, which takes about as long as loading the
    library. A blank plot lets the two happen at once."""
    place = st.empty()  # in every run, so that what follows keeps its position and is not built again
    if _loaded.is_set():
        yield
        return
    place.plotly_chart(_BLANK, config={"staticPlot": True})
    yield
    place.empty()
    _loaded.set()
    gc.freeze()  # a collection of garbage need not search the libraries each time
