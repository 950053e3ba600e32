"""`expgof power`, `expgof sample-size` and `expgof surface-ranges`."""

import argparse
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from functools import partial

import pandas as pd

from expgof import estimate_seconds, power, preset_power, sample_size, surface_ranges, to_latex
from expgof.api.menus import ESTIMATORS, PRESET_TITLES
from expgof.cli import options
from expgof.cli.commands import Commands, command
from expgof.cli.output import emit, emit_table, progress_bar
from expgof.core.errors import DataError
from expgof.core.parallel import cluster_executor, local_executor, workers_for
from expgof.observations.options import ROUNDINGS
from expgof.present.study_tables import ranges_table

_RECORDING = "censor_at dropout resolution rounding"


def workers(arguments: argparse.Namespace, seconds: float) -> AbstractContextManager[Executor | None]:
    if arguments.scheduler:
        return cluster_executor(arguments.scheduler)
    return local_executor(workers_for(seconds) if arguments.workers is None else arguments.workers)


def _study(arguments: argparse.Namespace) -> partial[pd.DataFrame]:
    design = options.pick(arguments, f"tests alternatives n threshold {_RECORDING}")
    shared = options.pick(arguments, "seed checkpoint" + " n_resamples" * (arguments.n_resamples is not None))
    if arguments.preset:
        if any(value is not None for value in design.values()) or arguments.alpha != 0.05:
            raise DataError.of("preset_with_design", "preset")
        return partial(preset_power, arguments.preset, **shared)
    if not (arguments.alternatives and arguments.n):
        raise DataError.of("incomplete_study")
    return partial(power, alpha=arguments.alpha, **design, **shared)


def powers(arguments: argparse.Namespace) -> None:
    """Estimate the power of tests against alternatives."""
    study = _study(arguments)
    seconds = estimate_seconds(study)
    with workers(arguments, seconds) as executor, progress_bar("Simulating", seconds) as progress:
        table = study(executor=executor, progress=progress)
    if arguments.format == "latex":
        emit(to_latex(table))
    else:
        emit_table(table, arguments.format)


def size(arguments: argparse.Namespace) -> None:
    """Find how many observations a test needs."""
    with progress_bar("Searching") as progress:
        emit(
            str(
                sample_size(
                    **options.pick(arguments, f"test alternative power alpha seed {_RECORDING}"), progress=progress
                )
            )
        )


def ranges(arguments: argparse.Namespace) -> None:
    """Fit a response surface on each range of T, and show its true size inside and outside that range."""
    with progress_bar("Simulating") as progress:
        given = options.pick(arguments, "test ranges alpha n_resamples estimator seed")
        table = surface_ranges(**given, progress=progress)
    emit_table(ranges_table(table) if arguments.format == "text" else table, arguments.format)


def add_workers(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="K", help="processes (default: all cores, for a long study)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a running Dask scheduler")
    parser.add_argument("--checkpoint", metavar="DIR", help="keep finished blocks here, and resume from them")


def _add_recording(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how the lives are recorded, in the alternative's own unit of time")
    group.add_argument("--censor-at", type=float, metavar="T", help="the study stops at this age")
    group.add_argument(
        "--dropout", type=float, metavar="MEAN", help="units leave at random, after this long on average"
    )
    group.add_argument("--resolution", type=float, metavar="R", help="failures are recorded to this step")
    group.add_argument("--rounding", choices=ROUNDINGS, help="default: nearest")


def register(commands: Commands) -> None:
    parser = command(commands, "power", powers)
    options.add_tests(parser)
    parser.add_argument(
        "--alternatives", nargs="+", action="extend", metavar="SPEC", help="such as weibull:1.5 or beta:1,2"
    )
    parser.add_argument("--n", nargs="+", action="extend", type=int, metavar="N", help="the sample sizes")
    parser.add_argument("--threshold", type=float, metavar="T", help="draw residual lives beyond this age")
    parser.add_argument("--preset", metavar="NAME", help=f"a paper's study: {', '.join(PRESET_TITLES)}")
    options.add_simulation(parser, None)
    _add_recording(parser)
    add_workers(parser)
    options.add_format(parser, "latex")

    parser = command(commands, "sample-size", size)
    parser.add_argument("test", metavar="TEST")
    parser.add_argument("alternative", metavar="ALTERNATIVE")
    parser.add_argument("--power", type=float, default=0.8, metavar="P", help="the power to reach (default: 0.8)")
    options.add_level_and_seed(parser)
    _add_recording(parser)

    parser = command(commands, "surface-ranges", ranges)
    parser.add_argument("test", metavar="TEST")
    parser.add_argument("ranges", nargs="+", metavar="RANGE", help="such as 20-500")
    parser.add_argument("--estimator", choices=ESTIMATORS, default="median", help="default: median")
    options.add_simulation(parser, 20_000)
    options.add_format(parser)
