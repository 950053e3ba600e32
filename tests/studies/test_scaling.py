"""One study gives the same table, bit for bit, however it is run, and a cluster in trouble is named."""

import gc
import logging
import os
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import dask
import psutil
import pytest
from distributed import Client, Future, LocalCluster
from pandas.testing import assert_frame_equal

from expgof import DataError, __version__, power
from expgof.core import cluster as watch
from expgof.core import parallel
from expgof.core.parallel import cluster_executor, cpu_quota, local_executor, run_tasks


def study(**options):
    return power(["combined", "ks", "henze:auto"], ["weibull:1.3", "gamma:0.8"], [15, 150], n_resamples=3500, **options)


@pytest.fixture(scope="module")
def expected():
    return study()


@contextmanager
def own_cluster(workers, **options):
    gc.collect()  # a client that never connected, if finalised while Dask starts a loop, waits for that loop's lock
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
        LocalCluster(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", **options
        ) as c,
        cluster_executor(c.scheduler_address) as executor,
    ):
        yield c, executor


def test_on_two_cores(expected):
    with local_executor(2) as executor:
        assert_frame_equal(study(executor=executor), expected, check_exact=True)
        with pytest.raises(DataError, match="worker process died"):
            list(run_tasks(os._exit, {0: (1,)}, executor))


@pytest.mark.slow
def test_on_a_dask_cluster_after_a_worker_is_killed(expected):
    with own_cluster(2) as (cluster, executor):
        killed = []

        def kill_one(share):
            if share > 0.45 and not killed:
                killed.append(share)
                psutil.Process(next(iter(cluster.workers.values())).pid).kill()

        assert_frame_equal(study(executor=executor, progress=kill_one), expected, check_exact=True)
    assert killed[0] < 0.9


def test_a_worker_with_another_version_or_none_is_named(expected):
    with own_cluster(1) as (cluster, executor), Client(cluster, set_as_default=False) as client:
        assert_frame_equal(study(executor=client), expected, check_exact=True)
        (address,) = client.nthreads()
        client.run(lambda: setattr(sys.modules["expgof"], "__version__", "0.0.7"))
        with pytest.raises(DataError, match=f'"0" at {address} has expgof 0.0.7, and this study needs {__version__}'):
            study(executor=client.get_executor(), progress=pytest.fail)
        client.run(lambda: sys.modules.update(expgof=None))
        with pytest.raises(DataError, match=f"{address} cannot import expgof"):
            study(executor=executor, progress=pytest.fail)


def test_a_worker_that_joins_late_cannot_slip_in_a_result():
    with pytest.raises(DataError, match=r"needs 0\.0\.7"):
        watch.on_this_version("0.0.7", abs, 1)


@pytest.mark.parametrize(("lost", "code"), [("workers", "workers_lost"), ("scheduler", "scheduler_lost")])
def test_losing_the_cluster_is_a_prompt_error_and_loses_no_block(lost, code, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(watch, "IDLE_SECONDS", 1)
    monkeypatch.setattr(parallel, "_IN_FLIGHT", 2)
    with own_cluster(1, processes=False, protocol="tcp") as (cluster, executor):
        when = []

        def lose(share):
            if len(list(tmp_path.iterdir())) >= 3 and not when:
                cluster.sync((cluster.scheduler if lost == "scheduler" else cluster.workers[0]).close)
                when.append(share)

        with pytest.raises(DataError) as caught:
            study(executor=executor, checkpoint=tmp_path, progress=lose)
    assert caught.value.code == code
    kept = {path: path.stat().st_ino for path in tmp_path.iterdir()}
    assert_frame_equal(study(checkpoint=tmp_path), expected, check_exact=True)
    assert len(kept) >= 3
    assert {path: path.stat().st_ino for path in kept} == kept


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(watch, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as held:  # bound by this test and not listening, so nothing else can be there
        held.bind(("127.0.0.1", 0))
        with (
            pytest.raises(DataError, match="No Dask scheduler answered"),
            cluster_executor(f"127.0.0.1:{held.getsockname()[1]}"),
        ):
            pass


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000"}, 1.5),
        ({"cpu.max": "max 100000"}, float("inf")),
        ({"class/cpu.max": "200000 100000", "class/app/cpu.max": "400000 100000", "other/cpu.max": "1 100"}, 2),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 0.5),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, float("inf")),
    ],
)
def test_the_containers_quota_is_read(tmp_path, files, cores):
    for name, text in {**files, "membership": "0::/class/app"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n", encoding="utf-8")
    assert cpu_quota(tmp_path, tmp_path / "membership") == cores


def test_workers_follow_the_quota_and_windows(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(128), raising=False)
    monkeypatch.setattr(parallel, "cpu_quota", lambda: 2.5)
    assert parallel.workers_for(1e6) == 3
    monkeypatch.setattr(parallel, "cpu_quota", lambda: 100)
    monkeypatch.setattr(sys, "platform", "win32")
    assert parallel.workers_for(1e6) == 61


def test_an_executor_that_is_shut_down_early_is_named():
    busy = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        results = run_tasks(lambda waits: waits and busy.wait(), {0: (False,), 1: (True,), 2: (True,)}, pool)
        next(results)
        pool.shutdown(wait=False, cancel_futures=True)  # which wakes nobody who waits for the task
        busy.set()
        with pytest.raises(DataError, match="was shut down"):
            list(results)
    with pytest.raises(DataError, match="was shut down"):
        study(executor=pool)


def test_cancelled_tasks_and_a_closed_client_are_named():
    with own_cluster(1, processes=False, protocol="tcp") as (cluster, _):
        with Client(cluster, set_as_default=False) as client, pytest.raises(DataError, match="were cancelled"):
            for _ in run_tasks(time.sleep, dict.fromkeys(range(20), (0.05,)), client):
                client.cancel([Future(key, client) for key in list(client.futures)])  # as client.restart() does
        with pytest.raises(DataError, match="was shut down"):
            study(executor=client)


def test_a_secure_address_without_certificates():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with (
            pytest.raises(DataError, match="certificates"),
            cluster_executor(f"tls://127.0.0.1:{held.getsockname()[1]}"),
        ):
            pass


def test_dask_logs_no_traceback_beside_the_sentence():
    log = logging.getLogger("distributed.client")
    with own_cluster(1, processes=False, protocol="tcp", silence_logs=False):
        assert not log.isEnabledFor(logging.ERROR)
    assert log.isEnabledFor(logging.ERROR)


def test_a_local_pool_is_given_only_a_short_queue(monkeypatch):
    with local_executor(2) as pool, ThreadPoolExecutor(1) as threads:
        given = []
        monkeypatch.setattr(pool, "submit", lambda *call: given.append(call) or threads.submit(*call))
        next(run_tasks(abs, dict.fromkeys(range(20), (1,)), pool))
    assert len(given) == 4
