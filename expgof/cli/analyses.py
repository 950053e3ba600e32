"""`expgof test`."""

import argparse

from expgof import Analysis, analyze, analyze_groups
from expgof.api.menus import METHODS, SIDES
from expgof.cli import options, reading
from expgof.cli.commands import Commands, command
from expgof.cli.output import emit, emit_json, emit_notes, emit_table, encoding, progress_bar
from expgof.present.spreadsheets import results_table
from expgof.present.terminal_answers import terminal_text
from expgof.statistics import parse_specs

_SETTINGS = "tests alpha seed n_resamples method n_bootstrap tolerance stated_mean alternative"


def test(arguments: argparse.Namespace) -> None:
    """Test a column of lifetimes for exponentiality."""
    parse_specs(arguments.tests)  # a misspelt test should not wait for a large file
    data = reading.read(arguments)
    with progress_bar("Simulating") as progress:
        settings = options.pick(arguments, _SETTINGS) | options.data_options(arguments)
        result = (analyze_groups if arguments.by else analyze)(data, progress=progress, **settings)
    if arguments.format == "json":
        emit_json(result.to_dict())
    elif arguments.format == "html":
        emit(result.to_html())
    elif arguments.format == "csv":
        emit_table(results_table(result), "csv")
        emit_notes(result.notes if isinstance(result, Analysis) else dict.fromkeys([*result.warnings, *data.notes]))
    else:
        emit(terminal_text(result, encoding(), details=arguments.details), for_people=True)


def register(commands: Commands) -> None:
    parser = command(commands, "test", test)
    reading.add_columns(parser)
    parser.add_argument("--method", choices=METHODS, default="auto", help="where p-values come from (default: auto)")
    text = "the one-tailed p-value of each signed statistic; the verdict stays as it is (default: two-sided)"
    parser.add_argument("--alternative", choices=SIDES, default="two-sided", help=text)
    parser.add_argument(
        "--n-bootstrap", type=int, default=250, metavar="B", help="resamples behind :bootstrap (default: 250)"
    )
    text = "the largest gap from the exponential's chance of failing that would not matter, such as 0.05"
    parser.add_argument("--tolerance", type=float, metavar="D", help=text)
    parser.add_argument("--stated-mean", type=float, metavar="M", help="test a mean life that someone has promised")
    options.add_format(parser, "html")
    options.add_details(parser)

    for add in (options.add_tests, options.add_simulation, reading.add_file, options.add_data_options):
        add(parser)
