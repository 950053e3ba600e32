"""Starting the app's server in this process, which has the library loaded already."""

import gc
import os
import runpy
import sys
import threading

import streamlit  # before the warm-up begins, since both load Plotly

from expgof.core.resources import ROOT
from expgof.ui.store import Limits

_EVERYWHERE = ("0.0.0.0", "::")


def flags(address: str, port: int | None) -> list[str]:
    """Only what the user asked for. Streamlit finds the app's defaults beside its script, and lets its own
    environment variables win over them."""
    shown = address not in _EVERYWHERE and "STREAMLIT_BROWSER_SERVER_ADDRESS" not in os.environ
    return [
        f"--server.address={address}",
        *([f"--browser.serverAddress={address}"] if shown else []),
        *([] if port is None else [f"--server.port={port}"]),
    ]


def _warm_up() -> None:
    """Plotly loads its parts on first use. Let that happen while the browser is still fetching the page."""
    from expgof import analyze, figures

    analysis = analyze([1.2, 0.4, 3.1, 0.9, 2.2, 0.17])
    for drawn in (figures.qq_plot(analysis), figures.edf_plot(analysis)):
        drawn.to_json()
    gc.freeze()  # a collection of garbage need not search the libraries each time


def serve(address: str, port: int | None) -> None:
    Limits.from_environment()  # a bad value is refused here, and not on a visitor's page
    threading.Thread(target=_warm_up, daemon=True).start()
    sys.argv = ["streamlit", "run", str(ROOT / "streamlit_app.py"), *flags(address, port)]
    runpy.run_module(streamlit.__name__, run_name="__main__")  # python -m streamlit
