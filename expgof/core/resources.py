"""Where the app's scripts and data are: beside the package in a checkout, inside it when installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent
DATA = ROOT / "data"

FILE_VARIABLE = "EXPGOF_FILE"
"""The environment variable through which `expgof app FILE` hands its file to the pages."""
