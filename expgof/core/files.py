"""Writing a file so that it is there whole or not at all, on any system."""

import secrets
import time
from contextlib import suppress
from pathlib import Path

_PAUSES = (0.01, 0.03, 0.1, 0.3, 1.0)
"""Seconds between tries: long enough for another reader or a virus scanner, and short for a real refusal."""


def write_whole(path: Path, content: bytes) -> None:
    """Threads, processes and machines may write the same path at once. Windows refuses to replace a file while anyone
    has it open, so a refusal is tried again."""
    partial = path.with_name(f"{secrets.token_hex(8)}.partial")
    try:
        partial.write_bytes(content)
        for pause in _PAUSES:
            with suppress(PermissionError):
                partial.replace(path)
                return
            time.sleep(pause)
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def check_writable(folder: Path) -> None:
    """Make the folder, and raise OSError if no file can be made in it. (Where Windows denies that, `tempfile` takes
    the denial for a name in use, and tries one name after another.)"""
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f"{secrets.token_hex(8)}.partial"
    probe.touch()
    with suppress(OSError):
        probe.unlink()
