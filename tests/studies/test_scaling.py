"""One study gives the same table, bit for bit, however it is run."""

import socket

import psutil
import pytest
from distributed import LocalCluster
from pandas.testing import assert_frame_equal

from expgof import DataError, power
from expgof.core.parallel import cluster_executor, local_executor


def study(**options):
    return power(["combined", "ks", "henze:auto"], ["weibull:1.3", "gamma:0.8"], [15, 150], n_resamples=9000, **options)


@pytest.fixture(scope="module")
def expected():
    return study()


def test_on_two_cores(expected):
    with local_executor(2) as executor:
        assert_frame_equal(study(executor=executor), expected, check_exact=True)


def test_on_a_dask_cluster_and_after_a_worker_is_killed(expected):
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, cluster_executor(cluster.scheduler_address) as executor:
        assert_frame_equal(study(executor=executor), expected, check_exact=True)
        killed = []

        def kill_one(share):
            if share > 0.45 and not killed:
                killed.append(share)
                psutil.Process(next(iter(cluster.workers.values())).pid).kill()

        assert_frame_equal(study(executor=executor, progress=kill_one), expected, check_exact=True)
    assert killed[0] < 0.9


def test_an_unreachable_scheduler():
    with socket.socket() as held:  # bound by this test and not listening, so nothing else can be there
        held.bind(("127.0.0.1", 0))
        with (
            pytest.raises(DataError, match="No Dask scheduler answered"),
            cluster_executor(f"127.0.0.1:{held.getsockname()[1]}"),
        ):
            pass
