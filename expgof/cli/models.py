"""`expgof fit` and `expgof check-model`."""

import argparse
from typing import Any

import pandas as pd

from expgof.api.models import check_model
from expgof.cli import options, reading
from expgof.cli.output import emit, emit_json, emit_notes, emit_table, progress_bar
from expgof.core.display import Description, describe
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.fits.model_check import BASELINES
from expgof.inference.fits.model_fits import QUANTILES, ModelFits, Request, fit_sample
from expgof.inference.fits.quoting import RESAMPLES
from expgof.inference.groups.fits import fit_groups
from expgof.inference.groups.splitting import split
from expgof.inference.results import results_frame
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.models.catalogue import MODELS
from expgof.present.results.models import fit_facts, fit_heading
from expgof.reading import extract, read_covariates
from expgof.reading.files import open_table
from expgof.statistics import COMBINED

_SETTINGS = "tests alpha seed n_resamples resolution rounding censoring cutoff"


def _as_text(fits: ModelFits) -> str:
    parts = [describe(fits), *(Description([fit_heading(fit)], fit_facts(fit)) for fit in fits.values())]
    return "\n\n".join([reading.heading(fits.sample), *(part.text("terminal") for part in parts)])


def _emit_groups(each: dict[str, ModelFits], skipped: dict[str, Note], form: str) -> None:
    notes = [Note("group_not_tested", group=group, reason=reason) for group, reason in skipped.items()]
    if form == "json":
        emit_json({g: fits.to_dict() for g, fits in each.items()} | {g: {"error": why} for g, why in skipped.items()})
    elif form == "csv":
        emit_table(
            pd.concat({g: fits.to_frame() for g, fits in each.items()}, names=["group"]).reset_index("group"), form
        )
        notes += [Note.warning("in_group", group=g, note=note) for g, fits in each.items() for note in fits.warnings]
    elif form == "html":
        from expgof.figures.report import fits_report

        emit(fits_report(each))
    else:
        emit("\n\n".join(f"== {group} ==\n{_as_text(fits)}" for group, fits in each.items()), for_people=True)
    emit_notes(notes)


def fit(arguments: argparse.Namespace) -> None:
    """Fit and test lifetime models, and give the numbers that may be quoted."""
    request = Request.of(arguments.models, arguments.tests, arguments.quantiles or QUANTILES, arguments.ages)
    settings = Settings(**options.pick(arguments, "alpha n_resamples seed"))
    data, given = reading.read(arguments), options.pick(arguments, f"seed {options.DATA_OPTIONS}")
    with progress_bar("Refitting") as progress:
        if arguments.by:
            return _emit_groups(*fit_groups(split(data, **given), request, settings, progress), arguments.format)
        fits = fit_sample(prepare(data, **given), request, settings, progress)
    if arguments.format == "json":
        return emit_json(fits.to_dict())
    if arguments.format == "csv":
        emit_table(fits.to_frame(), "csv")
        return emit_notes([*fits.notes, *fits.skipped.values()])
    return emit(fits.to_html()) if arguments.format == "html" else emit(_as_text(fits), for_people=True)


def model(arguments: argparse.Namespace) -> None:
    """Check a proportional-hazards model by its Cox-Snell residuals."""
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
        check = check_model(data, covariates, progress=progress, **options.pick(arguments, f"{_SETTINGS} baseline"))
    if arguments.format == "json":
        emit_json(check.to_dict())
    elif arguments.format == "csv":
        direct = [check.proportional_hazards] if check.proportional_hazards else []
        emit_table(results_frame([*{COMBINED: check.verdict, **check.results}.values(), *direct]), "csv")
        emit_notes(check.notes)
    elif arguments.format == "html":
        emit(check.to_html())
    else:
        emit(describe(check).text("terminal"), for_people=True)


def register(commands: options.Commands) -> None:
    parser = options.command(commands, "fit", fit)
    reading.add_columns(parser)
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    parser.add_argument("--models", metavar="NAME", help=f"any of {', '.join(MODELS)} (default: all)", **several)
    parser.add_argument("--quantiles", type=float, metavar="P", help="shares failed (default: 0.1 0.5)", **several)
    parser.add_argument("--ages", type=float, metavar="T", help="give the chance of surviving to each", **several)
    options.add_format(parser, "html")
    options.add_simulation(parser, RESAMPLES)
    for add in (options.add_tests, options.add_data_options, reading.add_file):
        add(parser)

    other = options.command(commands, "check-model", model)
    other.add_argument("--time", metavar="COLUMN", help="the lifetimes")
    other.add_argument("--covariates", nargs="+", action="extend", metavar="COLUMN", help="numeric or categorical")
    other.add_argument("--baseline", choices=BASELINES, default="weibull", help="default: weibull")
    options.add_format(other, "html")

    for add in (options.add_tests, options.add_simulation, options.add_recording, reading.add_file):
        add(other)
