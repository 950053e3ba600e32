"""`expgof list`, `expgof critical`, `expgof critical-table` and `expgof tables`."""

import argparse
from pathlib import Path

import pandas as pd

from expgof import critical_table, critical_value, list_alternatives, list_tests, to_latex
from expgof.api.menus import METHODS
from expgof.cli import options
from expgof.cli.commands import Commands, command
from expgof.cli.output import aligned, emit, emit_json, emit_table, progress_bar
from expgof.core.checks import check_count
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.core.parallel import local_cores, local_executor
from expgof.null import generator, tables

_TAILS = {"upper": "", "lower": "lower tail", "both": "both tails", "absolute": "both signs"}


def catalogue(arguments: argparse.Namespace) -> None:
    """List the tests, or the alternatives of a power study."""
    table = list_alternatives() if arguments.alternatives else list_tests()
    if arguments.format != "text":
        emit_table(table, arguments.format)
    elif arguments.alternatives:
        emit_table(table.assign(range=table["range"].str.removeprefix("such that ")), "text")
    else:
        emit(_tests_by_family(table), for_people=True)


def _tests_by_family(table: pd.DataFrame) -> str:
    about = [
        "; ".join([f"{symbol} = {default}"] * bool(symbol) + [_TAILS[tail]] * bool(_TAILS[tail]))
        for symbol, default, tail in table[["parameter", "default", "tail"]].fillna("").to_numpy()
    ]
    heading, *rows = aligned(table[["test", "title"]].assign(**{"parameter and tails": about}))
    families = pd.Series(rows).groupby(table.family.to_numpy(), sort=False)
    return "\n\n".join([heading, *("\n".join([f"== {name} ==", *own]) for name, own in families)])


def critical(arguments: argparse.Namespace) -> None:
    """Print a test's critical value, or the low and the high one where both tails reject."""
    with progress_bar("Simulating") as progress:
        value = critical_value(**options.pick(arguments, "test n alpha method n_resamples seed"), progress=progress)
    if arguments.format == "json":
        emit_json({**options.pick(arguments, "test n alpha"), "critical_value": value})
    else:
        emit(" ".join(f"{bound:.9g}" for bound in (value if isinstance(value, tuple) else [value])))


def tabulate(arguments: argparse.Namespace) -> None:
    """Tabulate critical values for several tests, levels and sample sizes."""
    with progress_bar("Simulating") as progress:
        table = critical_table(**options.pick(arguments, "tests alpha n n_resamples seed"), progress=progress)
    if arguments.format == "latex":
        emit(to_latex(table))
    else:
        emit_table(table, arguments.format)


def build(arguments: argparse.Namespace) -> None:
    """Rebuild the null tables. Run it again to resume."""
    largest = check_count("--largest", arguments.largest, 5)
    count = None if arguments.n_resamples is None else check_count("--n-resamples", arguments.n_resamples, 1000)
    plan = {n: count or usual for n, usual in generator.PLAN.items() if n <= largest}
    if plan != generator.PLAN and arguments.output is None:
        raise DataError.of("smaller_table_plan", "output")
    output, seed = arguments.output or tables.FOLDER, check_count("--seed", arguments.seed, 0)
    try:
        with local_executor(arguments.workers) as executor, progress_bar("Simulating") as progress:
            built = generator.build_tables(
                output, arguments.work, arguments.tests, plan=plan, seed=seed, executor=executor, progress=progress
            )
    except OSError as error:
        raise DataError.of("cannot_write_tables", path=error.filename, reason=error.strerror) from None
    emit(f"Wrote {plural(len(built), 'table')} to {output}", for_people=True)


def register(commands: Commands) -> None:
    parser = command(commands, "critical", critical)
    parser.add_argument("test", metavar="TEST")
    parser.add_argument("n", type=int, metavar="N", help="the sample size")
    parser.add_argument("--method", choices=METHODS, default="auto", help="default: auto")
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")
    options.add_simulation(parser)

    parser = command(commands, "critical-table", tabulate)
    parser.add_argument("tests", nargs="+", metavar="TEST")
    parser.add_argument("--n", nargs="+", type=int, required=True, metavar="N", help="the sample sizes")
    parser.add_argument("--alpha", nargs="+", type=float, default=0.05, metavar="A", help="the levels (default: 0.05)")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="seeds every random draw (default: 0)")
    parser.add_argument(
        "--n-resamples", type=int, default=9999, metavar="B", help="samples to simulate (default: 9999)"
    )
    options.add_format(parser, "latex")

    parser = command(commands, "list", catalogue)
    parser.add_argument("--alternatives", action="store_true", help="list the alternatives")
    options.add_format(parser)

    parser = command(commands, "tables", build)
    parser.add_argument("tests", nargs="*", metavar="TEST", help="default: every table")
    parser.add_argument("--output", type=Path, metavar="DIR", help="default: the shipped tables' folder")
    parser.add_argument(
        "--work",
        type=Path,
        default=Path("table-work"),
        metavar="DIR",
        help="keeps finished sizes (default: table-work)",
    )
    parser.add_argument("--workers", type=int, default=local_cores(), metavar="K", help="default: all cores")
    parser.add_argument("--seed", type=int, default=generator.SEED, metavar="S", help=f"default: {generator.SEED}")
    parser.add_argument(
        "--largest", type=int, default=max(generator.PLAN), metavar="N", help="stop at this sample size"
    )
    parser.add_argument("--n-resamples", type=int, metavar="B", help="samples at every size, in place of the plan's")
