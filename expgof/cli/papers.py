"""`expgof reproduce`."""

import argparse
from functools import partial
from typing import Any

from expgof import estimate_seconds, paper_tables, reproduce
from expgof.cli import options
from expgof.cli.commands import Commands, command
from expgof.cli.output import emit, emit_notes, emit_table, encoding, progress_bar, terminal_width
from expgof.cli.studies import add_workers, workers
from expgof.core.display import duration
from expgof.core.errors import DataError
from expgof.present.latex import latex_table
from expgof.present.reproductions import SHOWN


def _list_items(arguments: argparse.Namespace) -> None:
    table = paper_tables(arguments.paper)
    for name in ("n_resamples", "quick", "workers", "scheduler", "checkpoint"):
        if getattr(arguments, name) is not None:
            raise DataError.of("nothing_to_reproduce", name=name)
    if arguments.format in ("csv", "json"):
        emit_table(table, arguments.format)
        return
    table = table.assign(time=table.seconds.map(duration))[["paper", "item", "time", "title"]]
    if arguments.format == "text":
        emit_table(table, "text")
    else:
        emit(table.to_html(index=False) if arguments.format == "html" else latex_table(table, index=False))


def reproduction(arguments: argparse.Namespace) -> None:
    """Recompute a table or figure of one of the five papers. With no item, list them."""
    if arguments.item is None:
        _list_items(arguments)
        return
    count: Any = "quick" if arguments.quick else arguments.n_resamples
    call = partial(reproduce, n_resamples=count, **options.pick(arguments, "paper item seed checkpoint"))
    seconds = estimate_seconds(call)
    with workers(arguments, seconds) as executor, progress_bar("Simulating", seconds) as progress:
        found = call(executor=executor, progress=progress)
    if arguments.format in ("csv", "json"):
        emit_table(found.cells, arguments.format)
        emit_notes([found.summary, *found.notes])
    elif arguments.format == "text":
        emit(found.to_text(arguments.show, "terminal", encoding(), terminal_width()), for_people=True)
    else:
        emit(found.to_html(arguments.show) if arguments.format == "html" else found.to_latex(arguments.show))


def register(commands: Commands) -> None:
    parser = command(commands, "reproduce", reproduction)
    parser.add_argument("paper", nargs="?", metavar="PAPER", help="munir, smuts, madukaife, allison or khalili")
    parser.add_argument("item", nargs="?", metavar="ITEM", help="such as table4 or figure1")
    count = parser.add_mutually_exclusive_group()
    count.add_argument("--n-resamples", type=int, metavar="B", help="samples to simulate (default: the paper's number)")
    count.add_argument("--quick", action="store_true", default=None, help="as many as take a few seconds")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="seeds every random draw (default: 0)")
    parser.add_argument(
        "--show", choices=tuple(SHOWN), default="both", help="which figures a table has (default: both)"
    )
    options.add_format(parser, "html", "latex")
    add_workers(parser)
