"""Starting the app's server in this process. The library loads later, with the first page."""

import gc
import os
import runpy
import sys

import streamlit

from expgof.core.resources import ROOT
from expgof.ui.limits import Limits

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


def serve(address: str, port: int | None) -> None:
    Limits.from_environment()  # a bad value is refused here, and not on a visitor's page
    gc.freeze()  # a collection of garbage need not search Streamlit each time
    sys.argv = ["streamlit", "run", str(ROOT / "streamlit_app.py"), *flags(address, port)]
    runpy.run_module(streamlit.__name__, run_name="__main__")  # python -m streamlit
