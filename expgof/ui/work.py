"""Running the library from a page: quick work at once, slow work behind a button and in the background."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar, cast

import streamlit as st

from expgof import estimate_seconds
from expgof.core.display import duration
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.ui import text
from expgof.ui.frame import fragment
from expgof.ui.jobs import Job, study_executor
from expgof.ui.visitor import store, visitor

__all__ = ["LONGEST_SECONDS", "QUICK_SECONDS", "Task", "remember", "run", "study_executor", "task"]

T = TypeVar("T")

QUICK_SECONDS = 2.5
LONGEST_SECONDS = 600


@dataclass(frozen=True)
class Task(Generic[T]):
    signature: object
    """A result is kept for as long as this stays the same."""
    seconds: Callable[[], float]
    compute: Callable[[Progress], T]
    """It may run in another thread, and must not touch Streamlit."""


def task(call: partial[T], data: object = None) -> Task[T]:
    """A call of a public function, stated once for its estimate, its run and the keeping of its result.

    Data cannot be compared, so a call that has some gives only them by position, and ``data`` stands for them.
    """
    signature = call.func, call.args if data is None else data, call.keywords
    return Task(signature, lambda: estimate_seconds(call), lambda progress: call(progress=progress))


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


def _stop(name: str) -> None:
    store().release(visitor(), name)


@partial(fragment, run_every=1)
def _watch(name: str) -> None:
    job = visitor().jobs.get(name)
    if job is None or job.done.is_set():
        st.rerun()
    share = min(job.share, 1)
    st.progress(share, f"Running: {share:.0%}. You can visit other pages meanwhile, but keep this tab open.")
    st.button("Stop", key=f"stop:{name}", on_click=_stop, args=(name,), icon=":material/stop:")


def _in_background(
    name: str,
    signature: object,
    seconds: float,
    compute: Callable[[Progress], T],
    label: str,
    command: str | None,
    loud: bool,
) -> T | None:
    mine = visitor()

    def current() -> Job | None:
        job = mine.jobs.get(name)
        return job if job and job.signature == signature and not job.stopped.is_set() else None

    def start() -> None:
        # The second click of a double click finds the run that the first began.
        if (begun := current()) is None or begun.problem:
            store().release(mine, name)
            mine.jobs[name] = Job(mine.browser, signature, compute)

    if job := current():
        if not job.done.is_set():
            _watch(name)
            return None
        if job.problem is None:
            return cast(T, job.result)
        text.error(job.problem)
    if seconds > LONGEST_SECONDS:
        st.info(
            f"This would take about {duration(seconds)}, and the app's limit is {duration(LONGEST_SECONDS)}. "
            f"Make it smaller{', or run it from a terminal:' if command else '.'}"
        )
        if command:
            st.code(command, "bash", wrap_lines=True)
    else:
        st.button(
            f"{label} (about {duration(seconds)})",
            key=f"run:{name}",
            on_click=start,
            type="primary" if loud else "secondary",
        )
    return None


def run(
    name: str,
    work: Task[T],
    label: str = "Run",
    *,
    command: str | None = None,
    quick: float = QUICK_SECONDS,
    keep_last: bool = False,
) -> T | None:
    """The result, or None while it is still to be started or finished.

    With ``quick`` at 0 the work is an extra, which runs only when asked for. With ``keep_last``, the last good result
    stands in meanwhile, under a line that says so. The caller must then draw from the result alone.
    """
    last: dict[str, T] = st.session_state.setdefault("last results", {})
    result, signature, compute = None, work.signature, work.compute
    try:
        seconds = work.seconds()
        if quick and seconds <= quick:
            result = remember(name, signature, lambda: compute(None))
        else:
            result = _in_background(name, signature, seconds, compute, label, command, loud=quick > 0)
    except DataError as problem:
        if name not in last:
            raise
        text.error(problem)
    if result is not None:
        if keep_last:
            last[name] = result
        return result
    if name in last:
        st.warning("The result below is the last one that ran, with the earlier settings.", icon=":material/history:")
    elif quick and (job := visitor().jobs.get(name)) and job.signature != signature and not job.stopped.is_set():
        st.caption("The settings have changed since the last run. Change them back to see it again.")
    return last.get(name)
