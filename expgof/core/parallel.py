"""Running independent tasks here, on the local cores or on a Dask cluster."""

import math
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from expgof.core.cluster import Cluster, cluster_executor, on_this_version
from expgof.core.errors import DataError
from expgof.version import __version__

__all__ = ["cluster_executor", "local_cores", "local_executor", "run_tasks", "workers_for"]

Key = TypeVar("Key", bound=Hashable)
T = TypeVar("T")

_IN_FLIGHT = 512
_CHECK_SECONDS = 1
_WINDOWS_WORKERS = 61


def run_tasks(
    function: Callable[..., T], tasks: Mapping[Key, tuple[Any, ...]], executor: Executor | None
) -> Iterator[tuple[Key, T]]:
    """Each task's key and result, as they finish. Tasks not yet begun are cancelled if the caller stops."""
    if executor is None:
        yield from ((key, function(*arguments)) for key, arguments in tasks.items())
        return
    cluster = Cluster.behind(executor)
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if executor is None or not hasattr(executor, "submit"):
        raise DataError.of("bad_executor", "executor", given=executor)
    if cluster:
        cluster.check()
        cluster.check_scheduler()
        function = partial(on_this_version, __version__, function)
    try:
        yield from _as_finished(function, tasks, executor, cluster.check if cluster else lambda: None)
    except BrokenExecutor:
        raise DataError.of("process_lost", "executor") from None
    except Exception as error:
        if cluster:
            cluster.check()  # which names the cause, where it lies with the cluster
            if type(error).__name__ == "KilledWorker":
                raise DataError.of("process_lost", "executor") from None
        if isinstance(error, CancelledError):
            raise DataError.of("executor_closed", "executor") from None
        raise


def _submit(executor: Executor, function: Callable[..., T], arguments: tuple[Any, ...]) -> Future[T]:
    try:
        return executor.submit(function, *arguments)
    except RuntimeError as error:
        if "after shutdown" in str(error):  # there is no class of error for it
            raise CancelledError from None
        raise


def _as_finished(
    function: Callable[..., T], tasks: Mapping[Key, tuple[Any, ...]], executor: Executor, check: Callable[[], None]
) -> Iterator[tuple[Key, T]]:
    waiting, checked = iter(tasks.items()), time.monotonic()
    running: dict[Future[T], Key] = {}
    # A local pool may serve several studies, and a short queue lets each have its turn.
    most = 2 * executor.size if isinstance(executor, _LocalPool) else _IN_FLIGHT
    try:
        while True:
            for key, arguments in islice(waiting, most - len(running)):
                running[_submit(executor, function, arguments)] = key
            if not running:
                return
            for future in wait(running, _CHECK_SECONDS, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            if any(future.cancelled() for future in running):  # by a pool's shutdown, which `wait` never hears of
                raise CancelledError
            if time.monotonic() - checked > _CHECK_SECONDS:
                check()
                checked = time.monotonic()
    except Exception:  # what has finished is handed over first
        for future, key in running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                yield key, future.result()
        raise
    finally:
        for future in running:
            future.cancel()


def cpu_quota(root: Path = Path("/sys/fs/cgroup"), membership: Path = Path("/proc/self/cgroup")) -> float:
    """The cores that Linux control groups allow this process: the least of its own group's and those above it."""
    try:
        groups = [
            Path(line.split(":", 2)[-1].lstrip("/")) for line in membership.read_text(encoding="utf-8").splitlines()
        ]
    except OSError:
        groups = []
    quota = math.inf
    for place in {Path(), *groups, *(parent for group in groups for parent in group.parents)}:
        version_1 = [root / "cpu" / place / f"cpu.cfs_{part}_us" for part in ("quota", "period")]
        for files in ([root / place / "cpu.max"], version_1):
            with suppress(OSError, ValueError):  # "max" and −1 stand for no quota
                allowed, period = (int(word) for file in files for word in file.read_text(encoding="utf-8").split())
                quota = min(quota, allowed / period) if allowed > 0 else quota
    return quota


def _most_workers() -> float:
    return _WINDOWS_WORKERS if sys.platform == "win32" else math.inf


def local_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, cpu_quota(), _most_workers()))


def workers_for(seconds: float) -> int:
    """How many processes are worth starting for work that would take this long on one."""
    return max(1, min(local_cores(), int(seconds / 4)))


def _die_with_parent() -> None:
    """A pool's workers would otherwise wait for ever after their parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(background: bool) -> None:
    import signal

    from threadpoolctl import threadpool_limits

    import_module("scipy.special")  # and NumPy with it: the limit reaches only the libraries that are loaded
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what an interruption means
    threadpool_limits(1)
    if background and hasattr(os, "nice"):
        os.nice(15)
    threading.Thread(target=_die_with_parent, daemon=True).start()


class _LocalPool(ProcessPoolExecutor):
    def __init__(self, size: int, background: bool) -> None:
        # Forking a process that has threads, as the app's server does, can deadlock.
        super().__init__(size, multiprocessing.get_context("spawn"), _start_worker, (background,))
        self.size = size


@contextmanager
def local_executor(workers: int, *, background: bool = False) -> Iterator[Executor | None]:
    """A pool of processes, or None for one worker. In the ``background``, they give way to other programs."""
    if workers < 1:
        raise DataError.of("bad_workers", "workers", given=workers)
    if workers == 1:
        yield None
        return
    pool = _LocalPool(int(min(workers, _most_workers())), background)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
