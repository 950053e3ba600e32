"""What the commands print, and their progress bar."""

import errno
import json
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import pandas as pd

from expgof.core.display import duration, line_width
from expgof.core.notes import is_warning, worded
from expgof.core.progress import Progress
from expgof.present.spreadsheets import to_csv
from expgof.present.terminal import printable, spelt_out

_NARROWEST = 10
"""The least width of a wrapped column. A table that leaves it less runs past the edge."""


def encoding() -> str:
    return sys.stdout.encoding or "utf-8"


def terminal_width() -> int:
    return max(shutil.get_terminal_size().columns, line_width("terminal"))


def emit(text: str, *, for_people: bool = False) -> None:
    """What people read, or a terminal shows, follows its encoding. Everything else is UTF-8."""
    try:
        if for_people or sys.stdout.isatty():
            print(spelt_out(text, encoding()).rstrip(), flush=True)
        elif hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(f"{text.rstrip()}\n".encode(errors="backslashreplace"))
            sys.stdout.buffer.flush()
        else:
            print(text.rstrip())
    except OSError as error:
        if error.errno == errno.EINVAL:  # Windows' word for a pipe whose reader has gone
            raise BrokenPipeError from None
        raise


def emit_notes(notes: Iterable[str]) -> None:
    """To standard error, for a format that has no place for them."""
    for note in notes:
        kind = "Warning" if is_warning(note) else "Note"
        print(f"{kind}: {printable(worded(note, 'terminal'))}", file=sys.stderr)


def emit_json(value: Any) -> None:
    emit(json.dumps(value, indent=2, allow_nan=False))


def emit_table(table: pd.DataFrame, form: str) -> None:
    if form == "csv":
        emit(to_csv(table))
    elif form == "json":
        emit_json(table.astype(object).where(table.notna(), None).to_dict("records"))
    else:
        emit("\n".join(aligned(table)), for_people=True)


def aligned(table: pd.DataFrame) -> list[str]:
    """The heading and each row. The last column wraps where the terminal is too narrow for it."""
    cells = table.map(lambda v: "" if pd.isna(v) else f"{v:.4f}" if isinstance(v, float) else str(v))
    rows = [[spelt_out(cell, encoding()) for cell in row] for row in (table.columns, *cells.to_numpy())]
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)][:-1]
    room = max(terminal_width() - sum(widths), _NARROWEST)
    below = "\n" + " " * sum(widths)
    wrap = textwrap.TextWrapper(room, break_on_hyphens=False, break_long_words=False).wrap
    return [("".join(map(str.ljust, row, widths)) + below.join(wrap(row[-1]))).rstrip() for row in rows]


@contextmanager
def progress_bar(label: str, seconds: float = 0) -> Iterator[Progress]:
    """Appears on a terminal once work has taken a second, and leaves nothing behind. ``seconds`` is an estimate."""
    started = time.monotonic()
    label += f" (about {duration(seconds)} on one core)" if seconds > 5 else ""
    bar: Any = None
    with ExitStack() as stack:

        def show(share: float) -> None:
            nonlocal bar
            if time.monotonic() - started < 1 or not sys.stderr.isatty():
                return
            if bar is None:
                import rich.console
                import rich.progress

                bar = stack.enter_context(
                    rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True)
                )
                bar.add_task(label, total=1)
            bar.update(bar.task_ids[0], completed=share)

        yield show
