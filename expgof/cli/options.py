"""Options that several commands share."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from expgof.observations.options import CENSORINGS, ROUNDINGS

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object


def command(commands: Commands, name: str, run: Callable[[argparse.Namespace], None]) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    return parser


def number_or(**words: Any) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return words[text.lower()] if text.lower() in words else float(text)
        except ValueError:
            raise argparse.ArgumentTypeError(f'must be a number or {" or ".join(words)}, not "{text}"') from None

    return convert


def add_format(parser: argparse.ArgumentParser, *more: str) -> None:
    parser.add_argument("--format", choices=("text", "json", "csv", *more), default="text", help="default: text")


def add_level_and_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--alpha", type=float, default=0.05, metavar="A", help="the level (default: 0.05)")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="seeds every random draw (default: 0)")


def add_simulation(parser: argparse.ArgumentParser, resamples: int | None = 9999) -> None:
    add_level_and_seed(parser)
    default = f" (default: {resamples})" if resamples else ""
    parser.add_argument("--n-resamples", type=int, default=resamples, metavar="B", help=f"samples to simulate{default}")


def add_tests(parser: argparse.ArgumentParser) -> None:
    text = "such as ad, baringhaus_henze:2.5, baringhaus_henze:auto or all (default: a short list)"
    parser.add_argument("--tests", nargs="+", action="extend", metavar="SPEC", help=text)


def add_recording(parser: argparse.ArgumentParser) -> None:
    step = number_or(auto="auto", none=None)
    parser.add_argument("--resolution", type=step, default="auto", metavar="R", help="the rounding step, auto or none")
    parser.add_argument("--rounding", choices=ROUNDINGS, help="its direction (default: any that the values allow)")
    text = "exact: a censored unit survived to the very age given (default: rounded like the rest)"
    parser.add_argument("--censoring", choices=CENSORINGS, help=text)
    parser.add_argument("--cutoff", type=float, metavar="T", help="longer lives could not have been recorded")


DATA_OPTIONS = "resolution rounding censoring threshold gaps cutoff window"


def _moment(text: str) -> float | str | None:
    try:
        return None if text.lower() in ("", "-", "none") else float(text)
    except ValueError:
        return text  # a date, which the log's own calendar reads


def add_data_options(parser: argparse.ArgumentParser) -> None:
    """Those of ``DATA_OPTIONS``, but for --gaps, which the reader needs too."""
    add_recording(parser)
    threshold = number_or(min="min")
    parser.add_argument("--threshold", type=threshold, metavar="T|min", help="use residual lives; min: unknown origin")
    text = "when the log was watched, in numbers or dates; either may be none"
    parser.add_argument("--window", nargs=2, type=_moment, metavar=("START", "END"), help=text)


def pick(arguments: argparse.Namespace, names: str) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names.split()}
