"""Choosing the data: an upload, pasted text or an example."""

import streamlit as st

from expgof.core.datasets import DATASETS, dataset_bytes
from expgof.ui import controls
from expgof.ui.visitor import DataSource, visitor

FIRST_EXAMPLE = "ball_bearings"


def _uploaded() -> None:
    if (file := st.session_state["upload"]) is not None:
        visitor().add("file", file.name, file.getvalue())


def _pasted() -> None:
    visitor().view["pasted"] = pasted = st.session_state["paste"]
    if pasted.strip():
        count = visitor().view["pastes"] = visitor().view.get("pastes", 0) + 1
        visitor().add("paste", f"pasted text {count}" if count > 1 else "pasted text", pasted.encode(errors="replace"))


def title_of(source: DataSource) -> str:
    return DATASETS[source.name].title if source.kind == "example" else source.name


def choose_source(example: str = FIRST_EXAMPLE) -> DataSource:
    """``example`` is shown until the visitor chooses data."""
    mine = visitor()
    upload, other = st.columns([1, 1])
    upload.file_uploader(
        "Upload lifetimes or timestamps",
        key="upload",
        on_change=_uploaded,
        help="CSV, text, Excel, ODS, Parquet, JSON, Stata, SAS, SPSS, R or MATLAB. The file goes no further than the "
        "machine that runs this app.",
    )
    labels = {key: f"Your data: {source.name}" for key, source in mine.own.items()}
    for i, key in enumerate(mine.own):
        if list(labels.values()).count(labels[key]) > 1 and i:
            labels[key] += f" (earlier, {i})"
    labels |= {name: dataset.title for name, dataset in DATASETS.items()}
    with other, st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        key = controls.choice(
            "Or pick an example",
            "example",
            list(labels),
            example,
            format_func=lambda key: labels.get(key, key),
            help="Data from the papers, and one set of each special kind. Your last uploads are listed too.",
        )
        with st.popover("Paste", icon=":material/content_paste:"), st.form("paste form", border=False):
            st.session_state.setdefault("paste", mine.view.get("pasted", ""))
            st.text_area("Numbers, or columns copied from a spreadsheet", key="paste", height=150)
            st.form_submit_button("Use these", on_click=_pasted, type="primary")
    if key in mine.own:
        return mine.own[key]
    return DataSource("example", key, dataset_bytes(key), key)
