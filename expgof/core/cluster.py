"""A Dask cluster: reaching it, checking that it runs this version, and noticing when it is lost."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from expgof.core.errors import DataError
from expgof.version import __version__

T = TypeVar("T")

ANSWER_SECONDS = 10
IDLE_SECONDS = 15
"""How long a cluster may have no worker: time enough for a killed one to be restarted."""
_CONNECT_SECONDS = 5


def _version_finder() -> Callable[[], str | None]:
    # Nested, so that it travels as code and runs where expgof is missing.
    def find() -> str | None:
        try:
            import importlib

            return str(importlib.import_module("expgof").__version__)
        except Exception:
            return None

    return find


def on_this_version(version: str, function: Callable[..., T], *arguments: Any) -> T:
    """A task, as a worker gets it. One that joined since the last check cannot slip a result in."""
    if version != __version__:
        raise DataError.of("other_version", "executor", worker="that joined", found=__version__, wanted=version)
    return function(*arguments)


class Cluster:
    def __init__(self, client: Any) -> None:
        if client.scheduler is None:
            raise DataError.of("executor_closed", "executor")
        self._client, self._address = client, client.scheduler.address
        self._checked: set[str] = set()
        self._last_worker = time.monotonic()

    @classmethod
    def behind(cls, executor: Executor) -> "Cluster | None":
        """That of a Dask client, or of an executor that a client made.

        Dask has no public way from the second to its client. Failing the private one, each task still checks its
        worker's version, but a study whose workers are all lost waits for new ones.
        """
        if hasattr(executor, "get_executor"):
            return cls(executor)
        client = getattr(executor, "_client", None)
        return cls(client) if type(executor).__module__.startswith("distributed.") and client else None

    def _ask(self, question: Callable[..., T], *arguments: Any, **options: Any) -> T:
        with suppress(Exception):  # Dask reports a broken connection in a dozen ways
            if self._client.status == "running":
                return question(*arguments, **options)
        raise DataError.of("scheduler_lost", "executor", address=self._address)

    def check(self) -> None:
        """Raise if the scheduler or every worker is gone, or if one that is new has another version."""
        client = self._client
        addresses = set(self._ask(client.nthreads, callback_timeout=ANSWER_SECONDS))
        if addresses:
            self._last_worker = time.monotonic()
        elif time.monotonic() - self._last_worker > IDLE_SECONDS:
            raise DataError.of("workers_lost", "executor", address=self._address)
        if not (new := sorted(addresses - self._checked)):
            return
        # A worker that dies meanwhile is the scheduler's business.
        for address, found in sorted(self._ask(client.run, _version_finder(), workers=new, on_error="ignore").items()):
            if found != __version__:
                name = self._ask(client.run, lambda dask_worker: dask_worker.name, workers=[address])[address]
                worker = f"at {address}" if name == address else f'"{name}" at {address}'
                raise DataError.of("other_version", "executor", worker=worker, found=found, wanted=__version__)
            self._checked.add(address)

    def check_scheduler(self) -> None:
        """It unpacks every task on the way, and so must have the package too."""
        if (found := self._ask(self._client.run_on_scheduler, _version_finder())) != __version__:
            raise DataError.of("scheduler_version", "executor", address=self._address, found=found, wanted=__version__)


@contextmanager
def _silenced(name: str) -> Iterator[None]:
    log = logging.getLogger(name)
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        log.setLevel(level)


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """A client of a running Dask scheduler, which ``run_tasks`` takes as an executor."""
    try:
        from distributed import Client
    except ImportError:
        raise DataError.of("no_dask", "executor") from None
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise DataError.of("no_scheduler", "executor", address=address) from None
    except TypeError:
        raise DataError.of("scheduler_protocol", "executor", address=address) from None
    # Dask logs a traceback for a loss that the study reports in a sentence. Its client's log has a level of its own.
    with _silenced("distributed"), _silenced("distributed.client"):
        try:
            try:
                client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
            except TimeoutError:
                raise DataError.of("no_workers", "executor", address=address) from None
            except OSError:
                raise DataError.of("scheduler_lost", "executor", address=address) from None
            yield client
        finally:
            with suppress(OSError):  # a scheduler that is gone cannot be told
                client.close(timeout=_CONNECT_SECONDS)
