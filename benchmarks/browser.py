"""Starting the app and driving it in Chromium, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
_QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


class Server(NamedTuple):
    url: str
    pid: int


@contextmanager
def serve(command: Sequence[str | Path], folder: Path, port_flag: str = "--port") -> Iterator[Server]:
    """Run `expgof app` from the folder, on a free port. Its output goes to server.log there."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = {**os.environ, "STREAMLIT_SERVER_HEADLESS": "true", "PYTHONPATH": "", "PYTHONUNBUFFERED": "1"}
    log = folder / "server.log"
    with log.open("w", encoding="locale") as output:
        process = subprocess.Popen(
            [*command, port_flag, str(port)], cwd=folder, env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 120
        while f":{port}" not in log.read_text(encoding="locale"):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The app did not start:\n{log.read_text(encoding='locale')}")
            time.sleep(0.02)
        yield Server(f"http://localhost:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[*_QUIET.split(), *flags])


def settle(page: Page, milliseconds: int = 300) -> None:
    """Wait until the script has been idle for a moment. The moment lets a run that was just asked for begin, and lets
    the last one be drawn."""
    page.evaluate("window.idleSince = null")
    page.wait_for_function(
        """milliseconds => {
            const idle = document.querySelector('[data-test-script-state="notRunning"] h1');
            window.idleSince = idle ? window.idleSince ?? performance.now() : null;
            return idle && performance.now() - window.idleSince >= milliseconds;
        }""",
        arg=milliseconds,
        polling=50,
    )


def pick(page: Page, label: str, option: str) -> None:
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option).first.click()
