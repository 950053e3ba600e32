"""Loading the library, which each page does before its other imports."""

import threading
from importlib import import_module

import streamlit as st

_lock, _loaded = threading.Lock(), threading.Event()
_LIBRARY = ("expgof.api.public", "expgof.present.results", "expgof.figures", "expgof.ui.frame")
_BLANK = {
    "data": [{"type": "bar"}],
    "layout": {"template": {}, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}


def load_library() -> None:
    """Tabs that arrive together wait for the first: threads that import one package at once can find it half made.

    The browser fetches and compiles Plotly only once it is sent a plot, which takes about as long as the loading.
    A blank plot lets the two happen at once.
    """
    place = st.empty()  # in every run, so that what follows keeps its position and is not built again
    with _lock:
        if not _loaded.is_set():
            place.plotly_chart(_BLANK, config={"staticPlot": True})
            for name in _LIBRARY:
                import_module(name)
            _loaded.set()
            place.empty()
