"""The command line. Results go to standard output; progress and errors go to standard error."""

import argparse
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from expgof.core.errors import DataError
from expgof.core.notes import worded
from expgof.present.terminal import SPELL_OUT, printable
from expgof.version import __version__

_COMMAND_MODULES = ("launch", "analyses", "models", "studies", "papers", "references")


def build_parser(modules: Sequence[str] = _COMMAND_MODULES) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="expgof", description="Are these lifetimes or waiting times exponential?")
    parser.add_argument("--version", action="version", version=f"expgof {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in modules:
        import_module(f"expgof.cli.{module}").register(commands)
    return parser


def _spell_out_on_streams() -> None:
    """For all that is printed, the help included. A pipe on Windows is in cp1252 or the like, which has no γ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def _tell(kind: str, message: str) -> None:
    print(f"{kind}: {printable(worded(message, 'terminal'))}", file=sys.stderr)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    first = message.args[0] if isinstance(message, Warning) and message.args else None
    _tell("Warning", first if isinstance(first, str) else str(message))  # a note is still one there


def main(argv: Sequence[str] | None = None) -> int:
    """0 for finished work, whatever the verdict; 2 for bad input or too large a request; 130 if interrupted."""
    _spell_out_on_streams()
    words = list(sys.argv[1:] if argv is None else argv)
    parser = build_parser(["launch"]) if words[:1] == ["app"] else build_parser()  # the others load the library
    if argv is None:
        gc.freeze()  # spares the search through every loaded library at exit
    arguments = parser.parse_args(words or ["--help"])
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            arguments.run(arguments)
    except DataError as error:
        _tell("Error", error.note)
        # Three rows are too few for a test, but may be a life table of hundreds of units.
        for question in getattr(arguments, "open_questions", ()):
            _tell("Warning", question)
        return 2
    except MemoryError:
        _tell("Error", DataError.of("out_of_memory").note)
        return 2
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
