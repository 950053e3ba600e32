"""Running the library from a page: quick work at once, slow work behind a button and in the background."""

import logging
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st

from expgof.core.display import duration
from expgof.core.errors import DataError
from expgof.core.parallel import local_cores
from expgof.core.progress import Progress
from expgof.ui import text
from expgof.ui.visitor import visitor

T = TypeVar("T")

QUICK_SECONDS = 2.5
LONGEST_SECONDS = 600

_slots = threading.Semaphore(max(2, local_cores()))


def remember(name: str, signature: object, compute: Callable[[], T], busy: str = "Working…") -> T:
    """The last result under this name, if its signature is the same. One is kept a name, which bounds the memory."""
    memory: dict[str, tuple[object, Any]] = st.session_state.setdefault("memory", {})
    found = memory.get(name)
    if found is None or found[0] != signature:
        memory.pop(name, None)
        try:
            with st.spinner(busy):
                found = memory[name] = signature, compute()
        except DataError as problem:
            found = memory[name] = signature, problem.with_traceback(None)
    if isinstance(found[1], DataError):
        raise DataError(found[1].note, found[1].option)
    return cast(T, found[1])


class _StoppedError(Exception):
    pass


@dataclass
class _Run:
    share: float = 0
    result: Any = None
    problem: str | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)

    def advance(self, share: float) -> None:
        if self.stop.is_set():
            raise _StoppedError
        self.share = share

    def work(self, compute: Callable[[Progress], Any]) -> None:
        try:
            with _slots:
                self.advance(0)
                self.result = compute(self.advance)
        except _StoppedError:
            pass
        except DataError as problem:
            self.problem = problem.note
        except Exception as problem:  # nobody is there to catch it in a thread, and the page must not wait for ever
            logging.getLogger(__name__).exception("A background run failed")
            self.problem = f"The run failed ({type(problem).__name__}). The server's log has the details."
        finally:
            self.done.set()


class Job:
    """Work in a thread of its own, so that it goes on across pages. It stops when no visitor holds it any longer."""

    def __init__(self, signature: object, compute: Callable[[Progress], Any]) -> None:
        self.signature, self.run = signature, _Run()
        weakref.finalize(self, self.run.stop.set)
        threading.Thread(target=self.run.work, args=(compute,), daemon=True).start()


def _cancel(name: str) -> None:
    if job := visitor().jobs.pop(name, None):
        job.run.stop.set()


@st.fragment(run_every=0.5)
def _watch(name: str) -> None:
    job = visitor().jobs.get(name)
    if job is None or job.run.done.is_set():
        st.rerun()
    share = min(job.run.share, 1)
    st.progress(share, f"Running: {share:.0%}. You can visit other pages meanwhile.")
    st.button("Stop", key=f"stop:{name}", on_click=_cancel, args=(name,), icon=":material/stop:")


def run(
    name: str,
    signature: object,
    seconds: float,
    compute: Callable[[Progress], T],
    label: str = "Run",
    *,
    command: str | None = None,
    quick: float = QUICK_SECONDS,
) -> T | None:
    """The result, or None while it is still to be started or finished. ``compute`` must not touch Streamlit."""
    if seconds <= quick:
        return remember(name, signature, lambda: compute(None))
    jobs = visitor().jobs
    job: Job | None = jobs.get(name)
    if job is not None and job.run.stop.is_set():
        job = None
    if job is not None and job.signature == signature:
        if not job.run.done.is_set():
            _watch(name)
            return None
        if job.run.problem is None:
            return cast(T, job.run.result)
        text.error(job.run.problem)
    if seconds > LONGEST_SECONDS:
        st.info(
            f"This would take about {duration(seconds)}, and the app's limit is {duration(LONGEST_SECONDS)}. "
            f"Make it smaller{', or run it from a terminal:' if command else '.'}"
        )
        if command:
            st.code(command, "bash", wrap_lines=True)
        return None

    def start() -> None:
        current = jobs.get(name)
        # The second click of a double click finds the run that the first began.
        if current is None or current.signature != signature or current.run.stop.is_set() or current.run.problem:
            _cancel(name)
            jobs[name] = Job(signature, compute)

    st.button(f"{label} (about {duration(seconds)})", key=f"run:{name}", on_click=start, type="primary")
    if job is not None and job.signature != signature:
        st.caption("The settings have changed since the last run. Change them back to see it again.")
    return None
