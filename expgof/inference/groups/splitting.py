"""Dividing the rows into groups, each of which becomes a sample of its own."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import IntArray
from expgof.core.data import Data
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.sample import Sample, as_prepared, observe
from expgof.observations.options import DataOptions
from expgof.observations.records import as_data, take_rows
from expgof.observations.values import where

MAX_GROUPS = 200
"""A column with more labels is likelier to name the units than to group them. It was set by judgement."""


@dataclass(frozen=True, eq=False, repr=False)
class Groups(Displayed):
    """Each group's rows, made ready once by ``prepare_groups``.

    Attributes
    ----------
    samples : dict
        Each group's ``Sample``, in the order in which the data first name them.
    unreadable : dict
        The reason why each of the other groups has none.
    data : Data
        All the rows.
    """

    samples: dict[Any, Sample]
    unreadable: dict[Any, Note]
    data: Data


def _labels(groups: Any) -> "pd.Series[Any]":
    """From a sequence, or a table of one column."""
    if getattr(groups, "shape", ())[1:] == (1,):
        groups = np.asarray(groups)[:, 0]
    if not pd.api.types.is_list_like(groups) or getattr(groups, "ndim", 1) != 1:
        raise DataError.of("no_group_labels", "by")
    labels: pd.Series[Any] = pd.Series(groups if hasattr(groups, "dtype") else list(groups))
    if labels.dtype == object and not pd.api.types.is_hashable(tuple(labels[:100])):
        raise DataError.of("no_group_labels", "by")
    return labels


def _members(groups: Any, size: int) -> dict[Any, IntArray]:
    """Each group's rows."""
    labels = _labels(groups)
    if len(labels) != size:
        raise DataError.of("group_labels_length", "by", size=size, given=len(labels))
    codes, names = pd.factorize(labels)
    if (codes < 0).any():
        raise DataError.of("group_label_missing", "by", where=where(codes < 0))
    if not size:
        raise DataError.of("no_values_to_group")
    if len(names) > MAX_GROUPS:
        raise DataError.of("too_many_groups", "by", count=len(names), limit=MAX_GROUPS)
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(names.tolist(), rows, strict=True))


def split(data: Any, groups: Any = None, seed: int = 0, **data_options: Any) -> Groups:
    """``groups`` has a label for each value, or is None for a ``Data`` that brings its own."""
    if isinstance(data, Groups):
        if groups is not None:
            raise DataError.of("already_prepared", "groups", name="groups")
        samples = {group: as_prepared(sample, seed, data_options) for group, sample in data.samples.items()}
        return replace(data, samples=samples)
    if isinstance(data, Sample):
        whole, options = as_prepared(data, data.seed, data_options).data, data.options
    else:
        options = DataOptions.of(**data_options)
        whole = as_data(data, options)
    own = groups is None or (isinstance(data, Data) and groups is data.groups)
    # So that a group's rows are named by their places among all.
    numbered = replace(whole, rows=np.arange(1, len(whole) + 1)) if whole.rows is None else whole
    samples, unreadable = {}, {}
    for group, rows in _members(whole.groups if own else groups, len(whole)).items():
        try:
            samples[group] = observe(take_rows(numbered, rows), options, seed)
        except DataError as error:
            unreadable[group] = error.note
    return Groups(samples, unreadable, whole)
