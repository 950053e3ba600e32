"""`expgof test` and `expgof check-model`."""

import argparse
import sys

from expgof.cli import options
from expgof.cli.output import emit, emit_json, emit_table, printable, progress_bar
from expgof.errors import DataError
from expgof.export.spreadsheets import results_table
from expgof.inference.analysis import Analysis, analyze
from expgof.inference.groups import GroupAnalysis, analyze_groups
from expgof.inference.results import results_frame
from expgof.inference.settings import METHODS
from expgof.reading import extract, load_table, read_covariates, read_data
from expgof.statistics import COMBINED, parse_specs
from expgof.survival.check import BASELINES, check_model

_LAYOUT = "sheet decimal header delimiter encoding"
_MEANING = "dayfirst event event_value count"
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
    data = read_data(options.source(arguments.file), **options.pick(arguments, f"column by gaps {_LAYOUT} {_MEANING}"))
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


def model(arguments: argparse.Namespace) -> None:
    """Check a proportional-hazards model by its Cox-Snell residuals."""
    table = load_table(options.source(arguments.file), **options.pick(arguments, _LAYOUT))
    if table.find(arguments.time) in [table.find(name, "covariates") for name in arguments.covariates or []]:
        raise DataError("The column of times cannot be a covariate as well.")
    data = extract(table, arguments.time, **options.pick(arguments, f"decimal {_MEANING}"))
    covariates = (
        read_covariates(table, arguments.covariates, data, decimal=arguments.decimal) if arguments.covariates else None
    )
    with progress_bar("Refitting") as progress:
        check = check_model(data, covariates, progress=progress, **options.pick(arguments, f"{_SETTINGS} baseline"))
    if arguments.format == "json":
        emit_json(check.to_dict())
    elif arguments.format == "csv":
        emit_table(results_frame({COMBINED: check.verdict, **check.results}.values()), "csv")
    else:
        emit(str(check), for_people=True)


def register(commands: options.Commands) -> None:
    parser = options.command(commands, "test", test)
    parser.add_argument("--column", metavar="C", help="the lifetimes or timestamps")
    parser.add_argument("--by", metavar="COLUMN", help="analyse each group of this column")
    parser.add_argument("--gaps", action="store_true", help="the values are event times: test their gaps")
    threshold = options.number_or(min="min")
    parser.add_argument("--threshold", type=threshold, metavar="T|min", help="test residual lives; min: unknown origin")
    parser.add_argument("--method", choices=METHODS, default="auto", help="where p-values come from (default: auto)")
    parser.add_argument(
        "--n-bootstrap", type=int, default=250, metavar="B", help="resamples behind :bootstrap (default: 250)"
    )
    options.add_format(parser, "html")

    other = options.command(commands, "check-model", model)
    other.add_argument("--time", required=True, metavar="COLUMN", help="the lifetimes")
    other.add_argument("--covariates", nargs="+", action="extend", metavar="COLUMN", help="numeric or categorical")
    other.add_argument("--baseline", choices=BASELINES, default="weibull", help="default: weibull")
    options.add_format(other)

    for each in (parser, other):
        for add in (options.add_tests, options.add_simulation, options.add_rounding, options.add_file):
            add(each)
