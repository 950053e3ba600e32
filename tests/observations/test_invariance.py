"""The unit of time and the order of the rows change nothing, whatever the recording."""

import numpy as np
import pytest

from benchmarks.accuracy.data_kinds import KINDS, recorded
from expgof import Data
from expgof.inference.events.trend import check_trend
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from tests.support import codes

AGES = ("upper", "entry", "cutoff", "threshold", "window")


def rewritten(values, options, unit, order):
    options = {name: value[order] if np.shape(value) == order.shape else value for name, value in options.items()}
    for name in AGES:
        if not isinstance(options.get(name, ""), str):
            options[name] = unit * np.asarray(options[name])[()]
    if isinstance(values, Data):
        return prepare(Data(unit * values.values[order], roles=values.roles), **options)
    return prepare(unit * values[order], **options)


def in_unit(reading, unit):
    lives = reading.observations
    rows = np.c_[lives.lower, lives.upper, lives.entry, lives.cutoff].repeat(lives.counts.astype(int), axis=0) / unit
    return np.sort(rows, axis=0)


@pytest.mark.parametrize("unit", [1e-4, 1e4])
@pytest.mark.parametrize("kind", KINDS)
def test_lives(kind, unit, rng):
    ((values, options),) = recorded(kind, 120, 1)
    expected, found = prepare(values, **options), rewritten(values, options, unit, rng.permutation(len(values)))
    for before, after in zip(expected.readings.allowed, found.readings.allowed, strict=True):
        assert codes(after.notes) == codes(before.notes)
        np.testing.assert_allclose(in_unit(after, unit), in_unit(before, 1), atol=1e-8)
    if "cutoff" not in options:
        np.testing.assert_allclose(found.plain().values / unit, expected.plain().values, rtol=1e-5)


@pytest.mark.parametrize("unit", [1e-4, 1e4])
@pytest.mark.parametrize("record", [np.positive, np.floor])
def test_a_fleet(record, unit, rng):
    times, options = record(rng.uniform(0, 60, 90)), {"ids": np.arange(90) % 4, "window": (0, 60)}
    expected, found = prepare(times, **options), rewritten(times, options, unit, rng.permutation(90))
    before, after = (check_trend(sample.log, Settings()) for sample in (expected, found))
    assert found.observations.lower / unit == pytest.approx(expected.observations.lower)
    for name in ("lewis_robinson", "correlation", "growth_shape", "local_pvalue", "pvalues"):
        assert getattr(after, name) == pytest.approx(getattr(before, name))
