"""`expgof test`."""

import argparse
import sys

from expgof.cli import options, reading
from expgof.cli.output import emit, emit_json, emit_table, printable, progress_bar
from expgof.inference.analysis import Analysis, analyze
from expgof.inference.groups import GroupAnalysis, analyze_groups
from expgof.inference.settings import METHODS
from expgof.present.spreadsheets import results_table
from expgof.statistics import parse_specs

_SETTINGS = "tests alpha seed n_resamples resolution rounding"


def _as_text(result: Analysis | GroupAnalysis) -> str:
    if isinstance(result, GroupAnalysis):
        notes = "".join(f"\n- {note}" for note in result.data.notes)
        return "\n\n".join([f"{result}{notes}", *(f"== {group} ==\n{_as_text(a)}" for group, a in result.items())])
    data = result.sample.data
    where = ", ".join(filter(None, [data.source, data.column and f'column "{data.column}"']))
    return f"{where}{': ' if where else ''}n = {result.n:,}\n\n{result}"


def test(arguments: argparse.Namespace) -> None:
    """Test a column of lifetimes for exponentiality."""
    parse_specs(arguments.tests)  # a misspelt test should not wait for a large file
    data = reading.read(arguments)
    with progress_bar("Simulating") as progress:
        settings = options.pick(arguments, f"{_SETTINGS} method n_bootstrap threshold gaps")
        result = (analyze_groups if arguments.by else analyze)(data, progress=progress, **settings)
    if arguments.format == "json":
        emit_json(result.to_dict())
    elif arguments.format == "html":
        emit(result.to_html())
    elif arguments.format == "csv":
        emit_table(results_table(result), "csv")
        for note in result.notes if isinstance(result, Analysis) else data.notes:
            print(f"Note: {printable(note)}", file=sys.stderr)
    else:
        emit(_as_text(result), for_people=True)


def register(commands: options.Commands) -> None:
    parser = options.command(commands, "test", test)
    reading.add_columns(parser)
    threshold = options.number_or(min="min")
    parser.add_argument("--threshold", type=threshold, metavar="T|min", help="test residual lives; min: unknown origin")
    parser.add_argument("--method", choices=METHODS, default="auto", help="where p-values come from (default: auto)")
    parser.add_argument(
        "--n-bootstrap", type=int, default=250, metavar="B", help="resamples behind :bootstrap (default: 250)"
    )
    options.add_format(parser, "html")

    for add in (options.add_tests, options.add_simulation, options.add_rounding, reading.add_file):
        add(parser)
