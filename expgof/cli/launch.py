"""`expgof app`. Nothing here loads the library, so that the server listens the sooner."""

import argparse
import ipaddress
import os
import socket
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from expgof.cli.commands import Commands, command
from expgof.core.checks import check_count
from expgof.core.errors import DataError
from expgof.core.notes import Note, worded
from expgof.core.resources import FILE_VARIABLE
from expgof.present.terminal import printable


def is_private(address: str) -> bool:
    """Whether only this machine can reach a server there."""
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost" or address.startswith("unix://")


def _check_address(address: str, port: int | None) -> None:
    if address.startswith("unix://"):
        return
    try:
        socket.create_server((address, port or 0), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except (OSError, ValueError, TypeError) as error:
        # os.strerror does not know the codes of Windows' sockets.
        known = isinstance(error, OSError) and (error.errno or 0) > 0
        reason = str(getattr(error, "strerror", "")).partition(" (while attempting")[0] if known else None
        raise DataError.of("cannot_listen", "address", address=address, port=port, reason=reason) from None


def app(arguments: argparse.Namespace) -> None:
    """Open the app in a browser."""
    port = None if arguments.port is None else check_count("--port", arguments.port, 1, 65_535)
    address = arguments.address or os.environ.get("STREAMLIT_SERVER_ADDRESS") or "localhost"
    _check_address(address, port)
    with ExitStack() as stack:
        if arguments.file:
            path = Path(arguments.file)
            if arguments.file == "-":
                from expgof.cli.reading import standard_input

                path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "standard input"
                path.write_bytes(standard_input())
            if not path.is_file():
                raise DataError.of("no_app_file", file=arguments.file)
            os.environ[FILE_VARIABLE] = str(path.resolve())
        if not is_private(address):
            note = Note.warning("no_login", "address", address=address, file=arguments.file)
            print(f"Warning: {printable(worded(note, 'terminal'))}", file=sys.stderr)
        from expgof.ui.server import serve

        serve(address, port)


def register(commands: Commands) -> None:
    parser = command(commands, "app", app)
    parser.add_argument("file", nargs="?", metavar="FILE", help="data to open it with")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next that is free")
    parser.add_argument(
        "--address", metavar="HOST", help="where to listen; 0.0.0.0 opens it to the network (default: localhost)"
    )
