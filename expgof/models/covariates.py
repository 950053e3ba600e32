"""From covariates to a design matrix that can be fitted, or an error that names the column at fault."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.core.notes import Note

MAX_LEVELS = 30
MAX_TERMS = 60


def as_covariates(covariates: Any, size: int) -> pd.DataFrame:
    """A frame whose rows match the times by position."""
    if covariates is None:
        return pd.DataFrame(index=range(size))
    if isinstance(covariates, str):
        raise DataError.of("covariates_named", "covariates")
    try:
        frame = pd.DataFrame(dict(covariates) if isinstance(covariates, Mapping) else covariates)
    except (ValueError, TypeError):
        raise DataError.of("covariates_not_a_table", "covariates") from None
    if len(frame) != size and frame.shape[1]:
        raise DataError.of("covariates_length", "covariates", times=size, rows=len(frame))
    frame.columns = pd.Index([f"x{name + 1}" if isinstance(name, int) else str(name) for name in frame.columns])
    if frame.columns.has_duplicates:
        raise DataError.of("covariate_twice", "covariates", name=frame.columns[frame.columns.duplicated()][0])
    return frame.reset_index(drop=True).reindex(range(size)).infer_objects()


@dataclass(frozen=True, eq=False)
class Design:
    names: list[str]
    matrix: FloatArray
    """A column of ones, then the terms, centred and made orthonormal so that their scales do not matter."""
    back: FloatArray
    """Turns coefficients of ``matrix`` into the intercept and the coefficients of the terms."""
    notes: list[Note]
    terms: FloatArray
    """As they were given, but centred and divided by their ``spreads``."""
    spreads: FloatArray


def _terms(name: str, column: "pd.Series[Any]", event: BoolArray, notes: list[Note]) -> dict[str, FloatArray]:
    levels = column.nunique()
    if levels < 2:
        raise DataError.of("covariate_constant", "covariates", name=name)
    if column.dtype.kind in "mM":
        raise DataError.of("covariate_dates", "covariates", name=name)
    numeric = column.dtype.kind in "iufb"
    if not numeric and levels > MAX_LEVELS:
        raise DataError.of("covariate_levels", "covariates", name=name, levels=levels, most=MAX_LEVELS)
    if not numeric or levels == 2:
        ordered = column if isinstance(column.dtype, pd.CategoricalDtype) or numeric else column.astype(str)
        codes, labels = pd.factorize(ordered, sort=True)
        for code in np.flatnonzero(np.bincount(codes, event) == 0).tolist():
            level = format(labels[code], "g" if numeric else "")
            raise DataError.of("level_without_events", "covariates", name=name, level=level)
        if not numeric:
            notes.append(Note("categorical", name=name, first=labels[0]))
            return {f"{name}[{label}]": floats(codes == code) for code, label in enumerate(labels) if code}
    values = column.to_numpy(float)
    if np.isinf(values).any():
        raise DataError.of("covariate_infinite", "covariates", name=name)
    return {name: values}


def build_design(covariates: pd.DataFrame, event: BoolArray) -> Design:
    terms: dict[str, FloatArray] = {}
    notes: list[Note] = []
    for name in covariates.columns:
        terms.update(_terms(name, covariates[name], event, notes))
    names, n, events = list(terms), len(event), int(event.sum())
    if len(names) > MAX_TERMS:
        raise DataError.of("too_many_terms", "covariates", terms=len(names), most=MAX_TERMS)
    if events < len(names) + 5:
        raise DataError.of("too_few_for_model", events=events, least=len(names) + 5)
    raw = np.column_stack([np.empty((n, 0)), *terms.values()])
    centre = raw.mean(axis=0)
    spread = np.abs(raw - centre).max(axis=0)
    q, r = np.linalg.qr((raw - centre) / spread)
    for i in np.flatnonzero(np.abs(np.diag(r)) < 1e-7 * np.linalg.norm(r, axis=0)):
        weights = np.linalg.solve(r[:i, :i], r[:i, i])
        others = [name for name, w in zip(names, weights, strict=False) if abs(w) > 1e-6]
        raise DataError.of("collinear", "covariates", name=names[i], others=others)
    back = np.eye(len(names) + 1)
    back[1:, 1:] = np.linalg.inv(r) * np.sqrt(n) / spread[:, None]
    back[0, 1:] = -centre @ back[1:, 1:]
    spreads = ((raw - centre) / spread).std(axis=0) * spread
    return Design(names, np.c_[np.ones(n), q * np.sqrt(n)], back, notes, (raw - centre) / spreads, spreads)
