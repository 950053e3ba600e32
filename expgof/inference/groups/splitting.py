"""Dividing the rows into groups, each of which becomes a sample of its own."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import IntArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.sample import Sample, observe
from expgof.observations.options import DataOptions
from expgof.observations.records import as_data, take_rows
from expgof.observations.values import where

MAX_GROUPS = 200


@dataclass(frozen=True, eq=False)
class Groups:
    """In the order in which the data first name them."""

    samples: dict[Any, Sample]
    unreadable: dict[Any, Note]
    data: Data


def _members(groups: Any, size: int) -> dict[Any, IntArray]:
    if getattr(groups, "shape", ())[1:] == (1,):
        groups = np.asarray(groups)[:, 0]
    listed = pd.api.types.is_list_like(groups) and getattr(groups, "ndim", 1) == 1
    labels = pd.Series([[]] if not listed else groups if hasattr(groups, "dtype") else list(groups))
    if labels.dtype == object and not pd.api.types.is_hashable(tuple(labels[:100])):
        raise DataError.of("no_group_labels", "by")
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
    options = DataOptions.of(**data_options)
    whole = as_data(data, options)
    own = groups is None or (isinstance(data, Data) and groups is data.groups)
    samples, unreadable = {}, {}
    for group, rows in _members(whole.groups if own else groups, len(whole)).items():
        try:
            samples[group] = observe(take_rows(whole, rows), options, seed)
        except DataError as error:
            unreadable[group] = error.note
    return Groups(samples, unreadable, whole)
