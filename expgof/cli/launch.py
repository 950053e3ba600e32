"""`expgof app`."""

import argparse
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from expgof.checks import check_count
from expgof.cli import options
from expgof.errors import DataError
from expgof.resources import FILE_VARIABLE, ROOT


def streamlit_command(port: int | None) -> list[str]:
    """Streamlit's own settings file is read from the working folder, so its settings go in as flags."""
    settings = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    if port is not None:
        settings["server"]["port"] = check_count("--port", port, 1, 65_535)
    flags = [
        f"--{section}.{name}={str(value).lower() if isinstance(value, bool) else value}"
        for section, values in settings.items()
        for name, value in values.items()
        if not isinstance(value, dict)
    ]
    return [sys.executable, "-m", "streamlit", "run", str(ROOT / "streamlit_app.py"), *flags]


def app(arguments: argparse.Namespace) -> None:
    """Open the app in a browser."""
    command, environment = streamlit_command(arguments.port), dict(os.environ)
    piped = options.source(arguments.file or "")
    if isinstance(piped, bytes):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "standard input").write_bytes(piped)
            sys.exit(subprocess.call(command, env={**environment, FILE_VARIABLE: str(path)}))
    if arguments.file:
        if not Path(arguments.file).is_file():
            raise DataError(f'There is no file "{arguments.file}".')
        environment[FILE_VARIABLE] = str(Path(arguments.file).resolve())
    if os.name == "posix":
        os.execve(sys.executable, command, environment)  # so that stopping this process stops the server
    sys.exit(subprocess.call(command, env=environment))


def register(commands: options.Commands) -> None:
    parser = options.command(commands, "app", app)
    parser.add_argument("file", nargs="?", metavar="FILE", help="data to open it with")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next that is free")
