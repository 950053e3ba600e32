"""`expgof fit` and `expgof check-model`."""

import argparse
from typing import Any

from expgof import DataError, GroupFits, check_model, fit_groups, fit_models
from expgof.api.menus import BASELINES, FIT_RESAMPLES, MODEL_NAMES, QUANTILES
from expgof.cli import options, reading
from expgof.cli.commands import Commands, command
from expgof.cli.output import emit, emit_json, emit_notes, emit_table, encoding, progress_bar
from expgof.observations.options import Use
from expgof.present.answer import why_not_fitted
from expgof.present.results.groups import groups_not_fitted
from expgof.present.spreadsheets import check_table
from expgof.present.terminal_answers import terminal_text
from expgof.reading import extract, read_covariates
from expgof.reading.files import open_table
from expgof.statistics import parse_specs

_SETTINGS = "tests alpha seed n_resamples"


def fit(arguments: argparse.Namespace) -> None:
    """Fit and test lifetime models, and give the numbers that may be quoted."""
    parse_specs(arguments.tests)  # a misspelt test should not wait for a large file
    data = reading.read(arguments)
    settings = options.pick(arguments, f"{_SETTINGS} models ages") | options.data_options(arguments)
    with progress_bar("Refitting") as progress:
        function = fit_groups if arguments.by else fit_models
        fits = function(data, quantiles=arguments.quantiles or QUANTILES, progress=progress, **settings)
    if isinstance(fits, GroupFits):
        not_fitted, not_in_csv = groups_not_fitted(fits), list[str](fits.warnings)
    else:
        not_fitted, not_in_csv = [], [*fits.notes, *why_not_fitted(fits)]
    if arguments.format == "json":
        emit_json(fits.to_dict())
    elif arguments.format == "csv":
        emit_table(fits.to_frame(), "csv")
    elif arguments.format == "html":
        emit(fits.to_html())
    else:
        emit(terminal_text(fits, encoding(), details=arguments.details or arguments.tests is not None), for_people=True)
    emit_notes([*not_fitted, *(not_in_csv if arguments.format == "csv" else [])])


def model(arguments: argparse.Namespace) -> None:
    """Check a proportional-hazards model by its Cox-Snell residuals."""
    settings = options.pick(arguments, f"{_SETTINGS} baseline") | options.data_options(arguments, Use.MODEL_CHECK)
    given = reading.given(arguments) | {"covariates": arguments.covariates}
    table, meaning = open_table(reading.source(arguments.file), {"column": arguments.time, **given})
    if arguments.time and table.find(arguments.time) in [
        table.find(name, "covariates") for name in arguments.covariates or []
    ]:
        raise DataError.of("time_as_covariate", "covariates")
    data = extract(table, **meaning)
    covariates = (
        read_covariates(table, arguments.covariates, data, decimal=arguments.decimal) if arguments.covariates else None
    )
    with progress_bar("Refitting") as progress:
        check = check_model(data, covariates, progress=progress, **settings)
    if arguments.format == "json":
        emit_json(check.to_dict())
    elif arguments.format == "csv":
        emit_table(check_table(check), "csv")
        emit_notes(check.notes)
    elif arguments.format == "html":
        emit(check.to_html())
    else:
        emit(terminal_text(check, encoding(), details=arguments.details), for_people=True)


def register(commands: Commands) -> None:
    parser = command(commands, "fit", fit)
    reading.add_columns(parser)
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    names = f"all, or any of {', '.join(MODEL_NAMES)} (default: the first five)"
    parser.add_argument("--models", metavar="NAME", help=names, **several)
    parser.add_argument("--quantiles", type=float, metavar="P", help="shares failed (default: 0.1 0.5)", **several)
    parser.add_argument("--ages", type=float, metavar="T", help="give the chance of surviving to each", **several)
    options.add_format(parser, "html")
    options.add_details(parser)
    options.add_simulation(parser, FIT_RESAMPLES)
    for add in (options.add_tests, reading.add_file, options.add_data_options):
        add(parser)

    other = command(commands, "check-model", model)
    other.add_argument("--time", metavar="COLUMN", help="the lifetimes")
    other.add_argument("--covariates", nargs="+", action="extend", metavar="COLUMN", help="numeric or categorical")
    other.add_argument("--baseline", choices=BASELINES, default="weibull", help="default: weibull")
    options.add_format(other, "html")
    options.add_details(other)

    for add in (options.add_tests, options.add_simulation, reading.add_file):
        add(other)
    options.add_data_options(other, Use.MODEL_CHECK)
