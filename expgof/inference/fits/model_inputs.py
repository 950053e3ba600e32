"""Lifetimes with their covariates, row by row."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.sample import Sample, as_prepared, observe
from expgof.models.covariates import as_covariates
from expgof.observations.options import DataOptions, Use
from expgof.observations.records import as_data, take_rows
from expgof.observations.values import aligned, as_numbers
from expgof.reading import from_times


def rows_and_options(time: Any, data_options: Mapping[str, Any]) -> tuple[Data, DataOptions]:
    """Refuses event times, and any option that a model check cannot honour."""
    if isinstance(time, Sample):
        time, options = as_prepared(time, time.seed, data_options).data, time.options
    else:
        options = DataOptions.of(**data_options)
    if getattr(getattr(time, "dtype", None), "kind", "") in ("m", "M"):
        time = from_times(time)
    given = time if isinstance(time, Data) else Data(as_numbers(time, "The times"))
    options.refuse_unless(Use.MODEL_CHECK, given)
    if given.log is not None:
        raise DataError.of("model_needs_lifetimes", name=None)
    return given, options


def complete_rows(
    given: Data, covariates: Any, options: DataOptions, seed: int
) -> tuple[Sample, pd.DataFrame, tuple[str, ...]]:
    """The rows that miss no value, their covariates, and the notes on reading them."""
    frame = as_covariates(covariates, len(given))
    unknown = np.isnan(given.values) & (options.upper is None)
    missing = unknown | frame.isna().any(axis=1).to_numpy()
    if options.event is not None:
        flags = aligned(options.event, "event", len(given))
        missing, options = missing | np.isnan(flags), replace(options, event=np.nan_to_num(flags))
    # Stand-ins let the checks name the user's own rows. They are dropped straight after.
    data = as_data(replace(given, values=np.where(unknown, np.nanmax(given.values, initial=0), given.values)), options)
    notes = (*data.notes, *([Note("rows_incomplete", count=int(missing.sum()), of=len(data))] if missing.any() else []))
    rows = np.flatnonzero(~missing)
    sample = observe(take_rows(data, rows), options, seed)
    if (sample.observations.upper == 0).any():
        raise DataError.of("event_at_zero", "resolution")
    return sample, frame.iloc[rows], notes
