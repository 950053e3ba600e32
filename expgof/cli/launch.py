"""`expgof app`."""

import argparse
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

from expgof.cli import options, reading
from expgof.core.checks import check_count
from expgof.core.errors import DataError
from expgof.core.resources import FILE_VARIABLE


def app(arguments: argparse.Namespace) -> None:
    """Open the app in a browser."""
    port = None if arguments.port is None else check_count("--port", arguments.port, 1, 65_535)
    with ExitStack() as stack:
        if arguments.file:
            given, path = reading.source(arguments.file), Path(arguments.file)
            if isinstance(given, bytes):
                path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "standard input"
                path.write_bytes(given)
            if not path.is_file():
                raise DataError(f'There is no file "{arguments.file}".')
            os.environ[FILE_VARIABLE] = str(path.resolve())
        from expgof.ui.server import serve

        serve(port)


def register(commands: options.Commands) -> None:
    parser = options.command(commands, "app", app)
    parser.add_argument("file", nargs="?", metavar="FILE", help="data to open it with")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next that is free")
