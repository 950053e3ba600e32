"""Progress reports from long calls."""

from collections.abc import Callable

from expgof.core.errors import DataError

Progress = Callable[[float], object] | None
"""Called with the share done, from 0 to 1. An exception that it raises stops the work."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that runs from ``start`` to ``end`` of the whole."""
    return None if progress is None else lambda share: report(progress, start + (end - start) * share)


def report(progress: Progress, share: float) -> None:
    if progress is not None:
        if not callable(progress):
            raise DataError.of("bad_progress", "progress", given=progress)
        progress(share)
