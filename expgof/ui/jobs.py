"""Long work in the background. Visitors take turns at it, and it gives way to pages that are being drawn."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from typing import Any

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.parallel import local_cores, local_executor, workers_for
from expgof.core.progress import Progress

_TURN_SECONDS = 0.25
_NAP_SECONDS = 0.02
_GIVES_WAY = 4
"""While pages are being drawn, a job rests for up to this many times as long as it has just worked."""

_running: list["Job"] = []
_drawing: list[None] = []


class _StoppedError(Exception):
    pass


@contextmanager
def drawing() -> Iterator[None]:
    _drawing.append(None)
    try:
        yield
    finally:
        _drawing.pop()


def _has_turn(owner: str, slots: int) -> bool:
    """Turns go by the clock, so a job that is stuck in a long step holds nobody up."""
    owners = list(dict.fromkeys(job.owner for job in list(_running)))
    return (owners.index(owner) - int(time.monotonic() / _TURN_SECONDS)) % len(owners) < slots


class Job:
    """Work in a thread of its own, so that it goes on across pages."""

    def __init__(self, owner: str, signature: object, compute: Callable[[Progress], Any]) -> None:
        self.owner, self.signature = owner, signature
        self.share: float = 0
        self.result: Any = None
        self.problem: Note | None = None
        self.stopped, self.done = threading.Event(), threading.Event()
        self._slots, self._resumed = max(1, local_cores() - 1), time.monotonic()
        _running.append(self)
        threading.Thread(target=self._work, args=(compute,), daemon=True).start()

    def stop(self) -> None:
        if not self.done.is_set():
            self.stopped.set()

    def _advance(self, share: float) -> None:
        self.share, now = share, time.monotonic()
        rested = now + min(_GIVES_WAY * (now - self._resumed), 2)
        while not self.stopped.is_set():
            if _has_turn(self.owner, self._slots) and not (_drawing and time.monotonic() < rested):
                self._resumed = time.monotonic()
                return
            time.sleep(_NAP_SECONDS)
        raise _StoppedError

    def _work(self, compute: Callable[[Progress], Any]) -> None:
        try:
            self._advance(0)
            self.result = compute(self._advance)
        except _StoppedError:
            pass
        except DataError as problem:
            self.problem = problem.note
        except MemoryError:
            self.problem = DataError.of("out_of_memory").note
        except Exception as problem:  # nobody is there to catch it in a thread, and the page must not wait for ever
            logging.getLogger(__name__).exception("A background run failed")
            self.problem = DataError.of("run_failed", kind=type(problem).__name__).note
        finally:
            _running.remove(self)
            self.done.set()


class _SharedPool:
    """One pool of processes for all visitors, alive while any study uses it."""

    def __init__(self) -> None:
        self._lock, self._stack, self._users = threading.Lock(), ExitStack(), 0
        self._pool: Executor | None = None

    @contextmanager
    def use(self) -> Iterator[Executor | None]:
        with self._lock:
            if not self._users:
                self._pool = self._stack.enter_context(local_executor(local_cores(), background=True))
            self._users += 1
        try:
            yield self._pool
        finally:
            with self._lock:
                self._users -= 1
                closing = ExitStack() if self._users else self._stack.pop_all()
            closing.close()


_shared = _SharedPool()


@contextmanager
def study_executor(seconds: float) -> Iterator[Executor | None]:
    """The server's workers, for a study long enough to be worth them."""
    with _shared.use() if workers_for(seconds) > 1 else local_executor(1) as executor:
        yield executor
