"""From covariates to a design matrix that can be fitted, or an error that names the column at fault."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note

MAX_LEVELS = 30
"""Of a column of text. One with more is likelier to be a label of the units than a factor."""
MAX_TERMS = 60
"""Each refit's work grows as the square of the terms. Both limits were set by judgement, and only refuse."""
_COLLINEAR = 1e-7
"""A term is refused if less than this share of its length lies outside the span of those before it."""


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
    """A column of ones, then the terms, centred, uncorrelated and of variance 1, so that their scales do not matter."""
    back: FloatArray
    """Turns coefficients of ``matrix`` into the intercept and the coefficients of the terms."""
    notes: list[Note]
    terms: FloatArray
    """As they were given, but centred and divided by their ``spreads``."""
    spreads: FloatArray
    """Their standard deviations."""


def _levels(name: str, column: "pd.Series[Any]", failed: BoolArray) -> tuple[IntArray, Any]:
    """Each row's level, and the levels in their order. One without a failure would have a coefficient of −∞."""
    numeric = column.dtype.kind in "iufb"
    sortable = column if numeric or isinstance(column.dtype, pd.CategoricalDtype) else column.astype(str)
    codes, labels = pd.factorize(sortable, sort=True)
    if len(empty := np.flatnonzero(np.bincount(codes, failed) == 0)):
        level = format(labels[empty[0]], "g" if numeric else "")
        raise DataError.of("level_without_events", "covariates", name=name, level=level)
    return codes, labels


def _terms(name: str, column: "pd.Series[Any]", failed: BoolArray) -> tuple[dict[str, FloatArray], list[Note]]:
    """A column of numbers is one term. Any other has an indicator for each level but the first."""
    distinct = column.nunique()
    if distinct < 2:
        raise DataError.of("covariate_constant", "covariates", name=name)
    if column.dtype.kind in "mM":
        raise DataError.of("covariate_dates", "covariates", name=name)
    if column.dtype.kind in "iufb":
        if distinct == 2:
            _levels(name, column, failed)  # it is an indicator, so both its values need a failure
        values = column.to_numpy(float)
        if np.isinf(values).any():
            raise DataError.of("covariate_infinite", "covariates", name=name)
        return {name: values}, []
    if distinct > MAX_LEVELS:
        raise DataError.of("covariate_levels", "covariates", name=name, levels=distinct, most=MAX_LEVELS)
    codes, labels = _levels(name, column, failed)
    indicators = {f"{name}[{label}]": floats(codes == code) for code, label in enumerate(labels) if code}
    return indicators, [Note("categorical", name=name, first=labels[0])]


def _check_independent(r: FloatArray, names: list[str]) -> None:
    """In X = QR, the diagonal of R holds the length of the part of each term that those before it leave."""
    if len(dependent := np.flatnonzero(np.abs(np.diag(r)) < _COLLINEAR * np.linalg.norm(r, axis=0))):
        term = dependent[0]
        weights = np.linalg.solve(r[:term, :term], r[:term, term])
        others = [name for name, weight in zip(names, weights, strict=False) if abs(weight) > 1e-6]
        raise DataError.of("collinear", "covariates", name=names[term], others=others)


def build_design(covariates: pd.DataFrame, failed: BoolArray) -> Design:
    """With the centred terms scaled to (X − x̄)/s = QR, the matrix is [1, √n Q].

    Its coefficients (θ₀, θ) are those of the terms by β = √n R⁻¹θ / s, and the intercept is θ₀ − x̄′β.
    """
    terms: dict[str, FloatArray] = {}
    notes: list[Note] = []
    for name in covariates.columns:
        own_terms, own_notes = _terms(name, covariates[name], failed)
        terms |= own_terms
        notes += own_notes
    names, n, events = list(terms), len(failed), int(failed.sum())
    if len(names) > MAX_TERMS:
        raise DataError.of("too_many_terms", "covariates", terms=len(names), most=MAX_TERMS)
    if events < len(names) + MIN_VALUES:
        raise DataError.of("too_few_for_model", events=events, least=len(names) + MIN_VALUES)

    x = np.column_stack([np.empty((n, 0)), *terms.values()])
    means = x.mean(axis=0)
    centred = x - means
    scales = np.abs(centred).max(axis=0)  # unlike a standard deviation, it cannot overflow
    q, r = np.linalg.qr(centred / scales)
    _check_independent(r, names)
    back = np.eye(len(names) + 1)
    back[1:, 1:] = np.linalg.inv(r) * np.sqrt(n) / scales[:, None]
    back[0, 1:] = -means @ back[1:, 1:]
    deviations = (centred / scales).std(axis=0) * scales
    return Design(names, np.c_[np.ones(n), q * np.sqrt(n)], back, notes, centred / deviations, deviations)
