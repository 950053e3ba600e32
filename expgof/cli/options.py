"""Options that several commands share."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from expgof.observations.options import OPTIONS, Flag, Option, Use, refuse_unless


def number_or(**words: Any) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return words[text.lower()] if text.lower() in words else float(text)
        except ValueError:
            raise argparse.ArgumentTypeError(f'must be a number or {" or ".join(words)}, not "{text}"') from None

    return convert


def add_details(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--details", action="store_true", help="add to the text what the app folds away")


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


def _add_flag(parser: argparse.ArgumentParser, name: str, option: Option, *, hidden: bool) -> None:
    flag = option.flag or Flag("", parse=str)
    how: dict[str, Any]
    if option.is_switch:
        how = {"action": "store_true"}
    elif option.choices:
        how = {"choices": option.choices}
    else:
        how = {"type": number_or(**flag.words) if flag.words else flag.parse, "metavar": flag.metavar}
        how |= {"nargs": len(flag.metavar)} if isinstance(flag.metavar, tuple) else {}
    text = argparse.SUPPRESS if hidden else flag.help
    parser.add_argument(f"--{(option.read_as or name).replace('_', '-')}", default=option.default, help=text, **how)


def add_data_options(parser: argparse.ArgumentParser, use: Use | None = None) -> None:
    """A flag for each data option that the reader does not supply. Add the reader's flags first.

    Those that do not apply to this use are left out of the help. They are still parsed, to be refused by name.
    """
    for name, option in OPTIONS.items():
        if use is not None and use not in option.applies:
            with suppress(argparse.ArgumentError):  # the reader has added it
                _add_flag(parser, name, option, hidden=True)
        elif option.flag:
            _add_flag(parser, name, option, hidden=False)


def data_options(arguments: argparse.Namespace, use: Use | None = None) -> dict[str, Any]:
    """The keywords that those flags stand for. One that does not apply is refused before any file is read."""
    for name, option in OPTIONS.items():
        value = getattr(arguments, option.read_as or name, option.default)
        if use is not None and not option.is_default(value):
            refuse_unless(use, name, value)
    return {name: getattr(arguments, name) for name, option in OPTIONS.items() if option.flag}


def pick(arguments: argparse.Namespace, names: str) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names.split()}
