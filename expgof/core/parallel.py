"""Running independent tasks here, on the local cores or on a Dask cluster."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from expgof.core.errors import DataError

Key = TypeVar("Key", bound=Hashable)
T = TypeVar("T")

_IN_FLIGHT = 512
_CONNECT_SECONDS = 5


def run_tasks(
    function: Callable[..., T], tasks: Mapping[Key, tuple[Any, ...]], executor: Executor | None
) -> Iterator[tuple[Key, T]]:
    """Each task's key and result, as they finish. Tasks not yet begun are cancelled if the caller stops."""
    if executor is None:
        yield from ((key, function(*arguments)) for key, arguments in tasks.items())
        return
    if not hasattr(executor, "submit"):
        raise DataError(
            f"executor must be a concurrent.futures.Executor, such as ProcessPoolExecutor(2), not {executor!r}."
        )
    waiting = iter(tasks.items())
    running: dict[Future[T], Key] = {}
    try:
        while True:
            for key, arguments in islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(function, *arguments)] = key
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()


def local_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def workers_for(seconds: float) -> int:
    """How many processes are worth starting for work that would take this long on one."""
    return max(1, min(local_cores(), int(seconds / 4)))


def _die_with_parent() -> None:
    """A pool's workers would otherwise wait for ever after their parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    import signal

    from threadpoolctl import threadpool_limits

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what an interruption means
    threadpool_limits(1)
    threading.Thread(target=_die_with_parent, daemon=True).start()


@contextmanager
def local_executor(workers: int) -> Iterator[Executor | None]:
    """A pool of processes, or None for one worker."""
    if workers < 1:
        raise DataError(f"The number of workers must be at least 1, not {workers}.")
    if workers == 1:
        yield None
        return
    # Forking a process that has threads, as the app's server does, can deadlock.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """The workers of a running Dask scheduler."""
    try:
        from distributed import Client
    except ImportError:
        raise DataError('A scheduler needs Dask: pip install "expgof[dask]".') from None
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise DataError(
            f"No Dask scheduler answered at {address}. Start one with `dask scheduler`, and use the address it prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise DataError(f"The scheduler has no workers. Start some with `dask worker {address}`.") from None
        yield client.get_executor(pure=False)
