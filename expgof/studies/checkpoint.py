"""Finished blocks of a study on disk, one small JSON file each, so that an interrupted study loses none."""

import hashlib
import json
import os
import tempfile
from pathlib import Path

from expgof.core.errors import DataError


class Checkpoint:
    """A block's file is named by all that its result depends on, so studies can share a folder and never mix."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise DataError(f"checkpoint must be the path of a folder, not {folder!r}.", "checkpoint")
        self.folder = Path(folder)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.folder).close()
        except OSError as error:
            raise DataError(f"The checkpoint folder {folder} cannot be used: {error.strerror}.", "checkpoint") from None

    def _path(self, identity: str) -> Path:
        return self.folder / f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}.json"

    def load(self, identity: str) -> list[int] | None:
        """None for a block that is not there, or is damaged and so must be redone."""
        try:
            stored = json.loads(self._path(identity).read_text(encoding="utf-8"))
            return [int(count) for count in stored["rejections"]] if stored["block"] == identity else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def save(self, identity: str, rejections: list[int]) -> None:
        partial = self._path(identity).with_suffix(f".{os.getpid()}.partial")
        partial.write_text(json.dumps({"block": identity, "rejections": rejections}), encoding="utf-8")
        partial.replace(self._path(identity))
