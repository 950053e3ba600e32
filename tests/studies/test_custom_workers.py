"""A user's function gives the same powers wherever it runs, or an error."""

import os
import threading

import pytest
from pandas.testing import assert_frame_equal

from expgof import custom_test, power
from expgof.core.parallel import local_executor
from tests.studies.test_scaling import own_cluster
from tests.support import refusal

EXPONENT = 2


def moment(x, axis):
    return (x**EXPONENT).mean(axis=axis)


def study(tests, executor=None, **options):
    return power(tests, ["weibull:0.7", "lognormal:1"], 15, executor=executor, **({"n_resamples": 300} | options))


def assert_same_everywhere(executor, monkeypatch):
    place = 3
    tests = [custom_test(lambda x: x[place], tail="lower"), custom_test(moment), "ad"]
    for exponent in (2, -0.2):  # a worker that imported this module would know only the first
        monkeypatch.setitem(globals(), "EXPONENT", exponent)
        assert_frame_equal(study(tests, executor), study(tests), check_exact=True)
    recorded = {"censor_at": 3, "n_resamples": 10}
    assert_frame_equal(study(tests[1], executor, **recorded), study(tests[1], **recorded), check_exact=True)

    assert "raised IndexError" in refusal(study, custom_test(lambda x: x[99]), executor)
    assert "other values on a worker" in refusal(study, custom_test(lambda x: x[-1] * os.getpid()), executor)
    lock = threading.Lock()
    assert "cannot be sent" in refusal(study, custom_test(lambda x: x[-1] + lock.locked()), executor)


def test_on_spawned_workers(monkeypatch):
    with local_executor(2) as executor:
        assert_same_everywhere(executor, monkeypatch)


@pytest.mark.slow
def test_on_dask(monkeypatch):
    with own_cluster(2) as (_, executor):
        assert_same_everywhere(executor, monkeypatch)
