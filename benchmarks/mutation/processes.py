"""Runs pytest on the copy, in a forked process with limits. A fork need not import SciPy and the rest again."""

import gc
import importlib
import os
import resource
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import pytest

MEMORY_BYTES = 4 * 2**30


def forked(work: Callable[[], object]) -> int:
    """Waits for ``work``, ends whatever it started, and returns its exit code: minus the signal, if one ended it."""
    sys.stdout.flush()
    gc.freeze()  # or the child's collector would touch, and so copy, all of the parent's memory
    if (child := os.fork()) == 0:
        try:
            os.setsid()
            work()
            os._exit(0)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    try:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except KeyboardInterrupt:
        os.kill(child, signal.SIGINT)  # it may have a child of its own to end
        os.waitpid(child, 0)
        raise
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child, signal.SIGKILL)


def allow(seconds: float) -> None:
    """Ends this process after so much processor time, which a busy machine does not stretch as it does the clock's."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, 10 * seconds)  # a deadlock uses no processor


def processor_seconds() -> float:
    """With those of the children that have ended."""
    return sum(os.times()[:4])


def libraries(root: Path) -> set[str]:
    """The modules loaded so far that are not the project's."""
    own = {path.stem for path in root.iterdir()} | {"__main__", "__mp_main__", "conftest"}
    return {name for name in list(sys.modules) if name.partition(".")[0] not in own}


def preload(modules: Iterable[str]) -> None:
    """Public modules go first: `_asyncio`, for one, is broken if it is imported before `asyncio`."""
    with warnings.catch_warnings(action="ignore"):
        for name in sorted(modules, key=lambda name: ("._" in f".{name}", name)):
            with suppress(Exception):  # some modules are made by others, and cannot be imported by name
                importlib.import_module(name)


def run_pytest(root: Path, arguments: Iterable[str], plugin: object) -> None:
    """For a forked process only. What pytest prints goes to ``pytest.log``, beside the copy."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    log = os.open(root.parent / "pytest.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    os.dup2(log, 1)
    os.dup2(log, 2)
    # The copy comes before an installed checkout, here and in any process that a test starts.
    os.chdir(root)
    sys.path.insert(0, str(root))
    os.environ["PYTHONPATH"] = str(root)
    for name in [name for name in sys.modules if name.partition(".")[0] == "benchmarks"]:
        del sys.modules[name]
    options = ["-q", "--assert=plain", "--tb=line", "-p", "no:cacheprovider", f"--basetemp={root.parent / 'tmp'}"]
    pytest.main([*options, f"--rootdir={root}", "-m", "not slow", *arguments], plugins=[plugin])
    sys.stdout.flush()
