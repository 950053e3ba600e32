"""Sets up .venv with what a task needs, and runs the task. It needs only Python, on Windows, macOS or Linux.

    python3 run.py app [FILE]     opens the app
    python3 run.py test [...]     runs the tests; further words go to pytest

The other tasks are in docs/developing.md.
"""

import hashlib
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
OLDEST = (3, 11)

_PYTEST = "pytest -n auto --dist loadgroup -m".split()  # noqa: SIM905
_SPHINX = "sphinx --quiet --fresh-env --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/site"
TASKS = {
    "app": ("", [["expgof", "app"]]),
    "test": ("test", [[*_PYTEST, "not slow"]]),
    "test-long": ("test", [[*_PYTEST, "slow"]]),
    "test-lowest": ("test", [[*_PYTEST, "not slow"]]),
    "check": ("dev", [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]]),
    "docs": ("docs", [_SPHINX.split()]),
    "benchmark": ("test", [["benchmarks"]]),
    "mutate": ("mutation", [["benchmarks.mutation"]]),
}
"""The extra that each task needs, and the modules that it runs. Further words go to the last."""


def lower_bounds() -> str:
    """Every dependency, pinned at the oldest version that the project accepts."""
    dask = re.findall(r"^dask = .*>=([\d.]+)", (ROOT / "pyproject.toml").read_text(encoding="utf-8"), re.M)
    return (ROOT / "requirements.txt").read_text(encoding="utf-8").replace(">=", "==") + f"dask=={dask[0]}\n"


def _works(python: Path) -> bool:
    """Not if its making was cut short, or the Python that it was made from has gone."""
    probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pip'))"
    return python.exists() and subprocess.run([str(python), "-c", probe], capture_output=True).returncode == 0


def _link_relatively(folder: Path) -> None:
    """pip records the project's path in UTF-8, and Python 3.11 on Windows reads it in another encoding. A relative path
    has no accent to misread."""
    for packages in (folder / "Lib" / "site-packages", *folder.glob("lib/*/site-packages")):
        for link in packages.glob("*expgof.pth"):
            link.write_text(os.path.relpath(ROOT, packages.resolve()) + "\n", encoding="utf-8")


def set_up(extra: str, lowest: bool) -> Path:
    """The environment's Python. Nothing is installed again until the dependencies or the project's place change."""
    folder = VENV / "lowest" if lowest else VENV
    python = folder / "Scripts" / "python.exe" if os.name == "nt" else folder / "bin" / "python"
    if not _works(python):
        for stale in folder.glob("*.stamp"):
            stale.unlink()
        if subprocess.call([sys.executable, "-m", "venv", str(folder)]):
            sys.exit(f"Could not create {folder}. Debian and Ubuntu need the package python3-venv for that.")
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.txt"))
    digest, stamp = hashlib.sha256(wanted + os.fsencode(ROOT)).digest(), folder / f"{extra or 'app'}.stamp"
    if stamp.exists() and stamp.read_bytes() == digest:
        return python
    print("Installing into .venv. The first time, this takes a few minutes.", file=sys.stderr, flush=True)
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if lowest:
        (folder / "pins.txt").write_text(lower_bounds(), encoding="utf-8")
        install += ["--constraint", str(folder / "pins.txt")]
    if subprocess.call([*install, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit("The installation failed, for the reason that pip gives above. The same command tries again.")
    _link_relatively(folder)
    for done in (stamp, folder / "app.stamp"):
        done.write_bytes(digest)
    return python


def _hand_over(command: "list[str]") -> int:
    """The task decides what Ctrl+C means. On Windows, no process can take another's place."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(task: str = "", *words: str) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"expgof needs Python {OLDEST[0]}.{OLDEST[1]} or later, and this is {sys.version.split()[0]}.")
    if task not in TASKS:
        print(f"Usage: python3 run.py TASK [...]\nThe tasks are {', '.join(TASKS)}.")
        return 0 if task in ("-h", "--help") else 2
    extra, (*first, last) = TASKS[task]
    python = [str(set_up(extra, task == "test-lowest")), "-m"]
    if task != "app":  # whose FILE is relative to the user's folder
        os.chdir(ROOT)
    for module in first:
        if status := subprocess.call([*python, *module]):
            return status
    return _hand_over([*python, *last, *words])


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
