"""Taking results away. Files are made when their button is clicked."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import Literal

import pandas as pd
import streamlit as st

from expgof.inference.analysis import Analysis
from expgof.inference.groups import GroupAnalysis
from expgof.inference.settings import Settings
from expgof.present.code import python_script
from expgof.present.spreadsheets import results_table, to_csv, workbook
from expgof.ui.selection import Selection


def _button(label: str, make: Callable[[], str | bytes], name: str, primary: bool = False) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.download_button(
        label, make, name, key=f"download:{label}:{name}", on_click="ignore", icon=":material/download:", type=kind
    )


def table_download(table: pd.DataFrame, name: str) -> None:
    _button("Table (CSV)", lambda: to_csv(table), f"{name}.csv")


def analysis_downloads(
    result: Analysis | GroupAnalysis, chosen: Selection, tests: list[str], settings: Settings
) -> None:
    source = chosen.source
    stem = re.sub(r"[^\w-]+", "_", PurePath(source.name).stem).strip("_-")[:60] or "data"
    options = {**chosen.options, **settings.keywords()}

    def script() -> str:
        origin = source.content.decode() if source.kind == "paste" else source.name
        return python_script(source.kind, origin, chosen.reading.options, tests, options)

    with st.container(horizontal=True):
        _button("Report (HTML)", result.to_html, f"{stem}-report.html", primary=True)
        _button("Excel", lambda: workbook(result), f"{stem}-results.xlsx")
        _button("CSV", lambda: to_csv(results_table(result)), f"{stem}-results.csv")
        _button("Python script", script, f"{stem}-analysis.py")
