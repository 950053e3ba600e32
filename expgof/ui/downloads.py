"""Taking results away. Files are made when their button is clicked."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import Any, Literal

import pandas as pd
import streamlit as st

from expgof import Analysis, GroupAnalysis, ModelCheck, ModelFits, Reproduction, to_latex
from expgof.present.spreadsheets import results_table, to_csv, workbook
from expgof.ui.selection import Selection


def _button(label: str, make: Callable[[], str | bytes], name: str, primary: bool = False) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.download_button(
        label, make, name, key=f"download:{label}:{name}", on_click="ignore", icon=":material/download:", type=kind
    )


def table_download(table: pd.DataFrame, name: str, *, latex: bool = False) -> None:
    """``latex`` is for a table of powers or critical values."""
    with st.container(horizontal=True):
        _button("Table (CSV)", lambda: to_csv(table), f"{name}.csv")
        if latex:
            _button("Table (LaTeX)", lambda: to_latex(table), f"{name}.tex")


def result_downloads(
    result: Analysis | GroupAnalysis | ModelFits | ModelCheck, chosen: Selection, **keywords: Any
) -> None:
    """``keywords`` are those that the library's function needs to repeat the result, beyond the data options."""
    stem = re.sub(r"[^\w-]+", "_", PurePath(chosen.source.name).stem).strip("_-")[:60] or "data"
    function = {
        Analysis: "analyze",
        GroupAnalysis: "analyze_groups",
        ModelFits: "fit_models",
        ModelCheck: "check_model",
    }
    with st.container(horizontal=True):
        _button("Report", result.to_html, f"{stem}-report.html", primary=True)
        if isinstance(result, Analysis | GroupAnalysis):
            _button("Excel", lambda: workbook(result), f"{stem}-results.xlsx")
            _button("CSV", lambda: to_csv(results_table(result)), f"{stem}-results.csv")
        else:
            frame = result.to_frame if isinstance(result, ModelFits) else result.coefficient_table
            _button("CSV", lambda: to_csv(frame()), f"{stem}-results.csv")
        _button("Python script", lambda: chosen.python(function[type(result)], **keywords), f"{stem}-analysis.py")


def reproduction_downloads(found: Reproduction, show: str) -> None:
    stem = f"{found.paper}-{found.item}"
    with st.container(horizontal=True):
        _button("Page (HTML)", lambda: found.to_html(show), f"{stem}.html")
        _button("Table (LaTeX)", lambda: found.to_latex(show), f"{stem}.tex")
        _button("Cells (CSV)", lambda: to_csv(found.cells), f"{stem}.csv")
