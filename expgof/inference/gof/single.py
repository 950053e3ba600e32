"""One test at a time: its statistic, its p-value, its critical value."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.checks import check_alpha, check_choice, check_size
from expgof.core.data import MAX_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.progress import Progress
from expgof.inference.events.trend import check_trend
from expgof.inference.gof.calibration import Calibrated
from expgof.inference.gof.nulls import NullPlan
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import METHODS, Settings
from expgof.null.munir import check_covered, munir_critical_value
from expgof.null.simulation import Plain
from expgof.null.tails import Critical, Tails, side_of
from expgof.observations.options import OPTIONS, DataOptions
from expgof.observations.records import as_data
from expgof.observations.values import as_numbers, check_testable, check_values
from expgof.statistics import CATALOGUE, Batch, Spec, parse_spec
from expgof.statistics.batch import rows_per_batch


def _complete_values(data: Data) -> FloatArray:
    """One value a unit. Whatever else the data say of them would need an adjustment, and so is refused."""
    if data.log is not None:  # of timestamps, the values are the gaps already
        data = replace(data, log=None, ids=None, gaps=False)
    data = as_data(data, DataOptions())
    units, events = data.tally()
    for name in DataOptions().stated(data):
        if name != "counts" and not (name == "event" and events == units):
            raise DataError.of("not_a_plain_sample", name, name=name, event_times=OPTIONS[name].makes_log)
    if units > MAX_VALUES:
        raise DataError.of("too_many_rows", limit=MAX_VALUES)
    return data.values if data.counts is None else data.values.repeat(data.counts)


def statistic(x: Any, test: str) -> float | FloatArray:
    """Of exact, complete values as they stand: one sample, or one in each row of a matrix."""
    spec = parse_spec(test)
    if not spec.is_fixed:
        raise DataError.of("no_statistic_alone", test=test)
    if isinstance(x, Data):
        x = _complete_values(x)
    values = as_numbers(x, dimensions=2)
    check_values(values)
    check_testable(values)
    n = values.shape[-1]
    (part,) = spec.parts(n)
    if values.ndim == 1:
        return float(part(Batch.of(values))[0])
    step = rows_per_batch(n)
    return np.concatenate([np.empty(0), *(part(Batch.of(values[i : i + step])) for i in range(0, len(values), step))])


def one_test(sample: Sample, spec: Spec, settings: Settings, progress: Progress = None) -> Result:
    check_covered([spec], settings.method)
    side_of(spec, settings.alternative)  # which refuses the verdict's lower tail, as a list of tests does not
    results, failures = run_tests([spec], sample, settings, progress)
    if failures:
        raise failures[spec]
    notes = (*sample.data.notes, *sample.notes, *results[spec].notes)
    if sample.log is not None and check_trend(sample.log, settings).findings:
        notes = (Note.warning("unsteady_unseen"), *notes)
    return replace(results[spec], notes=notes)


def null_of(test: str, n: int, settings: Settings, progress: Progress = None) -> Tails:
    """The null distribution of a test on exact, complete samples of n."""
    spec, sampler = parse_spec(test), Plain(check_size(n))
    if spec.choice:
        raise DataError.of("no_single_critical_value", test=test)
    plan = NullPlan([spec], sampler, settings).checked()
    plan.cost.check()
    calibrated = plan.calibrate(progress)[spec]
    assert isinstance(calibrated, Calibrated)
    return calibrated.tails


def critical_value(
    test: str,
    n: int,
    alpha: float = 0.05,
    *,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> Critical:
    if check_choice("method", method, METHODS) == "munir":
        return munir_critical_value(parse_spec(test).name, check_size(n), check_alpha(alpha))
    settings = Settings(alpha, method, n_resamples, seed)
    tails = null_of(test, n, settings, progress)
    if settings.alpha < tails.floor:
        simulated = tails.law.method == "simulation"
        raise DataError.of("level_not_resolved", "n_resamples", floor=tails.floor, alpha=alpha, simulated=simulated)
    return tails.critical(settings.alpha)


def list_tests() -> pd.DataFrame:
    rows = [
        {
            "test": entry.name,
            "title": entry.title,
            "family": entry.family,
            "tail": entry.tail,
            "parameter": entry.parameter.symbol if entry.parameter else "",
            "default": entry.parameter.default_text if entry.parameter else "",
            "range": entry.parameter.range if entry.parameter else "",
            "max_n": entry.max_n,
            "detects": entry.detects,
            "formula": entry.formula,
            "source": entry.source,
        }
        for entry in CATALOGUE.values()
    ]
    return pd.DataFrame(rows).astype({"max_n": "Int64"}).sort_values("family", kind="stable", ignore_index=True)
