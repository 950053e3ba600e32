"""From a cold start to the first plot, against a Streamlit app that only draws one plot."""

import compileall
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.app import EXPGOF
from benchmarks.browser import CHROMIUM, chromium, serve
from benchmarks.timing import Measure
from expgof.core.resources import ROOT

ONE_PLOT = """
import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Scatter(x=[1, 2, 3], y=[1, 4, 9])))
"""
ROUNDS = 5


def first_plot(browser: Browser, command: Sequence[str | Path], folder: Path, port_flag: str = "--port") -> float:
    """Seconds from the command until a plot is drawn, in a tab whose cache is empty."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page, start = context.new_page(), time.perf_counter()
        with serve(command, folder, port_flag) as server:
            page.goto(server.url, wait_until="commit")
            page.wait_for_function("document.querySelector('.scatterlayer .trace .point')", polling=20)
            return time.perf_counter() - start


def measure() -> Iterator[Measure]:
    if CHROMIUM is None:
        print("Chromium is not on the PATH, so the cold start is not measured.", file=sys.stderr)
        return
    compileall.compile_dir(ROOT / "expgof", quiet=1)  # as pip does on installing
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        (folder / "one_plot.py").write_text(ONE_PLOT, encoding="utf-8")
        shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")  # the same settings, so also only on localhost
        bare = [sys.executable, "-m", "streamlit", "run", "one_plot.py"]
        # In turns, so that other work on the machine slows both alike.
        rounds = [
            (first_plot(browser, [*EXPGOF, "app"], folder), first_plot(browser, bare, folder, "--server.port"))
            for _ in range(ROUNDS)
        ]
    yield Measure("From `expgof app` to the first plot: seconds", statistics.median(ours for ours, _ in rounds), 5)
    ratio = statistics.median(ours / theirs for ours, theirs in rounds)
    yield Measure("From `expgof app` to the first plot: times an app that only draws one plot", ratio, 1.4)
