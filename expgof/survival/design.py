"""From covariates to a design matrix that can be fitted, or an error that names the column at fault."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.display import join_words, plural
from expgof.core.errors import DataError

MAX_LEVELS = 30
MAX_TERMS = 60


def as_covariates(covariates: Any, size: int) -> pd.DataFrame:
    """A frame whose rows match the times by position."""
    if covariates is None:
        return pd.DataFrame(index=range(size))
    if isinstance(covariates, str):
        raise DataError("Give the covariates' values, such as frame[[...]], not a column's name.", "covariates")
    try:
        frame = pd.DataFrame(dict(covariates) if isinstance(covariates, Mapping) else covariates)
    except (ValueError, TypeError):
        raise DataError("The covariates must be a table with one row for each time.", "covariates") from None
    if len(frame) != size and frame.shape[1]:
        raise DataError(
            f"There are {plural(size, 'time')} but {plural(len(frame), 'row')} of covariates.", "covariates"
        )
    frame.columns = pd.Index([f"x{name + 1}" if isinstance(name, int) else str(name) for name in frame.columns])
    if frame.columns.has_duplicates:
        raise DataError(f'The covariate "{frame.columns[frame.columns.duplicated()][0]}" is given twice.', "covariates")
    return frame.reset_index(drop=True).reindex(range(size)).infer_objects()


@dataclass(frozen=True, eq=False)
class Design:
    names: list[str]
    matrix: FloatArray
    """A column of ones, then the terms, centred and made orthonormal so that their scales do not matter."""
    back: FloatArray
    """Turns coefficients of ``matrix`` into the intercept and the coefficients of the terms."""
    notes: list[str]


def _terms(name: str, column: "pd.Series[Any]", event: BoolArray, notes: list[str]) -> dict[str, FloatArray]:
    levels = column.nunique()
    if levels < 2:
        raise DataError(f'The covariate "{name}" is constant, so it can explain nothing. Leave it out.', "covariates")
    if column.dtype.kind in "mM":
        raise DataError(f'The covariate "{name}" holds dates. Turn them into numbers first.', "covariates")
    numeric = column.dtype.kind in "iufb"
    if not numeric and levels > MAX_LEVELS:
        raise DataError(
            f'The covariate "{name}" is text with {levels:,} levels, and the limit is {MAX_LEVELS}. If it should be '
            "a number, correct the cells that are not.",
            "covariates",
        )
    if not numeric or levels == 2:
        ordered = column if isinstance(column.dtype, pd.CategoricalDtype) or numeric else column.astype(str)
        codes, labels = pd.factorize(ordered, sort=True)
        for code in np.flatnonzero(np.bincount(codes, event) == 0).tolist():
            level = format(labels[code], "g" if numeric else "")
            raise DataError(
                f'The level "{level}" of "{name}" has no events, so its hazard ratio cannot be estimated. '
                "Merge it with another level, or leave its rows out.",
                "covariates",
            )
        if not numeric:
            notes.append(f'"{name}" is categorical. Its hazard ratios compare each level with "{labels[0]}".')
            return {f"{name}[{label}]": floats(codes == code) for code, label in enumerate(labels) if code}
    values = column.to_numpy(float)
    if np.isinf(values).any():
        raise DataError(f'The covariate "{name}" has infinite values.', "covariates")
    return {name: values}


def build_design(covariates: pd.DataFrame, event: BoolArray) -> Design:
    terms: dict[str, FloatArray] = {}
    notes: list[str] = []
    for name in covariates.columns:
        terms.update(_terms(name, covariates[name], event, notes))
    names, n, events = list(terms), len(event), int(event.sum())
    if len(names) > MAX_TERMS:
        raise DataError(f"The model has {len(names)} terms, and the limit is {MAX_TERMS}.", "covariates")
    if events < len(names) + 5:
        raise DataError(f"Too few events: {events}, where this model needs at least {len(names) + 5}.")
    raw = np.column_stack([np.empty((n, 0)), *terms.values()])
    centre = raw.mean(axis=0)
    spread = np.abs(raw - centre).max(axis=0)
    q, r = np.linalg.qr((raw - centre) / spread)
    for i in np.flatnonzero(np.abs(np.diag(r)) < 1e-7 * np.linalg.norm(r, axis=0)):
        weights = np.linalg.solve(r[:i, :i], r[:i, i])
        others = join_words([f'"{name}"' for name, w in zip(names, weights, strict=False) if abs(w) > 1e-6])
        raise DataError(
            f'The covariates are collinear: "{names[i]}" follows from {others}. Leave one of them out.', "covariates"
        )
    back = np.eye(len(names) + 1)
    back[1:, 1:] = np.linalg.inv(r) * np.sqrt(n) / spread[:, None]
    back[0, 1:] = -centre @ back[1:, 1:]
    return Design(names, np.c_[np.ones(n), q * np.sqrt(n)], back, notes)
