"""The flags that say how to read a file, which every command that takes one shares."""

import argparse
import sys
from typing import Any

from expgof.core.data import Data
from expgof.reading import MAX_FILE_BYTES, read_data
from expgof.reading.answers import is_open_question
from expgof.reading.choosing.options import DECLARED, OFF

_OF_COLUMNS = ("column", "by", "id", "gaps", "wide", "clock")
"""For the commands that take groups and event logs."""
_OF_ANY_FILE = tuple(name for name in DECLARED if name not in _OF_COLUMNS)


def _add(group: argparse._ActionsContainer, name: str) -> None:
    option, flag = DECLARED[name], f"--{name.replace('_', '-')}"
    text = (option.help[0].lower() + option.help[1:]).rstrip(".") + f"; {OFF} if there is none" * option.can_be_off
    if name == "dayfirst":
        order = group.add_mutually_exclusive_group()
        order.add_argument(flag, action="store_const", const=True, help="dates are day/month")
        order.add_argument("--monthfirst", action="store_const", const=False, dest=name, help="dates are month/day")
        return
    ways: dict[str, dict[str, Any]] = {
        "switch": {"action": "store_true"},
        "yes_or_no": {"action": argparse.BooleanOptionalAction},
        "texts": {"action": "append", "metavar": option.metavar},
        "whole": {"type": int, "metavar": option.metavar},
        # The reader checks the choices that can be off, whatever their case.
        "choice": {"metavar": "|".join(option.choices), "choices": None if option.can_be_off else option.choices},
    }
    group.add_argument(flag, help=text, **ways.get(option.takes, {"metavar": option.metavar}))


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"  # spelt out, they would bury an error under twenty lines
    parser.add_argument("file", metavar="FILE", help="a table, in any usual format; - for standard input")
    group = parser.add_argument_group("reading the file")
    for name in _OF_ANY_FILE:
        _add(group, name)


def add_columns(parser: argparse.ArgumentParser) -> None:
    for name in _OF_COLUMNS:
        _add(parser, name)


def given(arguments: argparse.Namespace) -> dict[str, Any]:
    """The reading options that this command has."""
    return {name: getattr(arguments, name) for name in (*DECLARED, "threshold") if hasattr(arguments, name)}


def standard_input() -> bytes:
    return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)


def source(file: str) -> str | bytes:
    return standard_input() if file == "-" else file


def read(arguments: argparse.Namespace) -> Data:
    data = read_data(source(arguments.file), **given(arguments))
    arguments.open_questions = [note for note in data.notes if is_open_question(note)]
    return data
