"""A temporary copy of the project, and the journals that let a run resume."""

import compileall
import hashlib
import io
import json
import shutil
import subprocess
import tarfile
from collections.abc import Iterable
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any


def copy_project(checkout: Path, revision: str | None, root: Path) -> str:
    """Copies a commit, or else the files that git does not ignore. Returns a digest of what could sway a test."""
    if revision:
        archive = subprocess.check_output(["git", "archive", revision], cwd=checkout)
        with tarfile.TarFile(fileobj=io.BytesIO(archive)) as files:
            files.extractall(root, filter="data")
    else:
        listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        for name in subprocess.check_output(listing, cwd=checkout, text=True, encoding="utf-8").split("\0"):
            if (checkout / name).is_file():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(checkout / name, root / name)
    digest = hashlib.sha256()
    for path in sorted(root.rglob("*")):
        if path.is_file() and path.name != "equivalent.toml":
            digest.update(bytes(path.relative_to(root)) + path.read_bytes())
    # Bytecode is by default checked by size and second, which a mutant may share with its original.
    compileall.compile_dir(root, quiet=2, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    return digest.hexdigest()


def python_files(root: Path, paths: Iterable[str]) -> list[str]:
    found = {file for path in paths for file in [root / path, *(root / path).rglob("*.py")]}
    return sorted(file.relative_to(root).as_posix() for file in found if file.suffix == ".py" and file.is_file())


class Journal:
    """One JSON object a line, written as it happens."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def add(self, **entry: object) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    def read(self) -> list[dict[str, Any]]:
        lines = self.path.read_text(encoding="utf-8").splitlines() if self.path.exists() else []
        return [json.loads(line) for line in lines]
