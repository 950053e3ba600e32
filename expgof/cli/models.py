"""`expgof check-model`."""

import argparse

from expgof.cli import options, reading
from expgof.cli.output import emit, emit_json, emit_table, progress_bar
from expgof.core.errors import DataError
from expgof.inference.results import results_frame
from expgof.reading import extract, load_table, read_covariates
from expgof.statistics import COMBINED
from expgof.survival.check import BASELINES, check_model

_SETTINGS = "tests alpha seed n_resamples resolution rounding"


def model(arguments: argparse.Namespace) -> None:
    """Check a proportional-hazards model by its Cox-Snell residuals."""
    table = load_table(reading.source(arguments.file), **options.pick(arguments, reading.LAYOUT))
    if table.find(arguments.time) in [table.find(name, "covariates") for name in arguments.covariates or []]:
        raise DataError("The column of times cannot be a covariate as well.")
    data = extract(table, arguments.time, **options.pick(arguments, f"decimal {reading.MEANING}"))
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
    other = options.command(commands, "check-model", model)
    other.add_argument("--time", required=True, metavar="COLUMN", help="the lifetimes")
    other.add_argument("--covariates", nargs="+", action="extend", metavar="COLUMN", help="numeric or categorical")
    other.add_argument("--baseline", choices=BASELINES, default="weibull", help="default: weibull")
    options.add_format(other)

    for add in (options.add_tests, options.add_simulation, options.add_rounding, reading.add_file):
        add(other)
