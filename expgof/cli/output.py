"""What the commands print, and their progress bar."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import pandas as pd

from expgof.core.notes import is_warning, worded
from expgof.core.progress import Progress
from expgof.present.spreadsheets import to_csv
from expgof.present.terminal import printable


def emit(text: str, *, for_people: bool = False) -> None:
    """Text for people follows the terminal's encoding; everything else is UTF-8."""
    text = printable(text) if for_people or sys.stdout.isatty() else text
    encoding = (sys.stdout.encoding or "utf-8") if for_people else "utf-8"
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(f"{text.rstrip()}\n".encode(encoding, "replace"))
        sys.stdout.buffer.flush()
    else:
        print(text.rstrip())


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
        cells = table.map(lambda v: "" if pd.isna(v) else f"{v:.4f}" if isinstance(v, float) else str(v))
        rows = [list(table.columns), *cells.to_numpy().tolist()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows)
        emit("\n".join(lines), for_people=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Appears once work has taken a second: a bar on a terminal, else a line for each tenth."""
    started, tenth = time.monotonic(), 0
    bar: Any = None
    with ExitStack() as stack:

        def show(share: float) -> None:
            nonlocal bar, tenth
            if time.monotonic() - started < 1:
                return
            if sys.stderr.isatty():
                if bar is None:
                    import rich.console
                    import rich.progress

                    bar = stack.enter_context(
                        rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True)
                    )
                    bar.add_task(label, total=1)
                bar.update(bar.task_ids[0], completed=share)
            elif int(10 * share) > tenth:
                tenth = int(10 * share)
                print(f"{label}: {10 * tenth}%", file=sys.stderr, flush=True)

        yield show
