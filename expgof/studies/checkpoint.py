"""Finished blocks of a study on disk, one small JSON file each, named by all that their results depend on.

A built-in alternative is known by its name and parameters. Nothing that can be read off a user's own sampler settles
what it will draw, so its block is known by the samples themselves: they are drawn again, and must match. A custom test
is known by ``CustomStatistic.digest``.
"""

import hashlib
import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.core.files import check_writable, write_whole
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.inference.settings import Settings
from expgof.null.tables import table_digest
from expgof.statistics import Batch, Spec
from expgof.studies.alternatives import Alternative, BuiltIn, Frozen

REVISION = 1
"""Raise this when a study seeds, calibrates or counts in a new way. Changed statistics, tables and samplers show by
themselves."""


class CheckpointWarning(UserWarning):
    """Stored blocks could not be shown to belong to this study, and are recomputed."""


class Block(NamedTuple):
    alternative: int
    n: int
    number: int
    rows: int


class Finished(NamedTuple):
    rejections: list[int]
    samples: str
    """The digest of the block's samples; empty for a built-in alternative."""


class SampleDigest:
    """Follows a block's samples as they are drawn."""

    def __init__(self, alternative: Alternative) -> None:
        self._hash = None if isinstance(alternative, BuiltIn) else hashlib.sha256()

    def add(self, values: FloatArray) -> None:
        if self._hash:
            self._hash.update(np.ascontiguousarray(values).data)

    def __str__(self) -> str:
        return self._hash.hexdigest()[:32] if self._hash else ""


def _digest(text: str, length: int = 32) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:length]


def _rounded_digest(values: Iterable[float]) -> str:
    """To six digits, on which all machines agree."""
    return _digest(" ".join(f"{value:.6g}" for value in values), 16)


def _test_digest(spec: Spec, n: int) -> str:
    if spec.custom:
        return spec.custom.digest(n)
    sample, parts = Batch.of(-np.log(np.arange(1, n + 1) * 2**0.5 % 1)), spec.parts(n)
    tables = [table_digest(name) for name in (spec.name, *map(str, parts), *(part.name for part in parts))]
    return _digest(f"{_rounded_digest(part(sample)[0] for part in parts)} {tables}", 16)


def _is_from_scipy(alternative: Alternative) -> bool:
    family = getattr(alternative.distribution, "dist", None) if isinstance(alternative, Frozen) else None
    return type(family).__module__ == "scipy.stats._continuous_distns"


@dataclass(frozen=True)
class Identity:
    """What a study's blocks depend on."""

    specs: Sequence[Spec]
    alternatives: Sequence[Alternative]
    settings: Settings
    threshold: float | None
    design: Mapping[str, object]
    """Every other setting that is not at its default. Each must show its whole value in its ``repr``."""

    def _trial(self, alternative: Alternative) -> str:
        return _rounded_digest(alternative.sample(stream(0, "trial"), (8, 64), self.threshold).ravel().tolist())

    def repeats(self, alternative: Alternative) -> bool:
        return self._trial(alternative) == self._trial(alternative)

    def names(self, blocks: Sequence[Block]) -> dict[Block, tuple[str, str | None]]:
        """Each block's name, and the one that version 0.1.0 gave it."""
        tests, settings = [spec.key for spec in self.specs], self.settings
        level = f"alpha={settings.alpha!r}, method='auto', n_resamples={settings.n_resamples}, seed={settings.seed}"
        bootstrap = settings.n_bootstrap if any(spec.choice == "bootstrap" for spec in self.specs) else None
        common = f"revision {REVISION} {tests} {level} n_bootstrap={bootstrap} {sorted(self.design.items())}"
        released = (
            f"expgof 0.1.0 {tests} Settings({level}, n_bootstrap={settings.n_bootstrap}, alternative='two-sided')"
        )
        custom = any(spec.custom for spec in self.specs)
        methods = {n: [_test_digest(spec, n) for spec in self.specs] for n in {block.n for block in blocks}}
        draws = [f"threshold={self.threshold} {each.key} {self._trial(each)}" for each in self.alternatives]
        return {
            block: (
                f"{common} {methods[block.n]} {draws[block.alternative]} {block[1:]}",
                None if self.design or custom or REVISION > 1 else f"{released} {draws[block.alternative]} {block[1:]}",
            )
            for block in blocks
        }


class Checkpoint:
    """One study's blocks in a folder. Studies can share a folder and never mix."""

    def __init__(self, folder: str | os.PathLike[str], identity: Identity, blocks: Sequence[Block]) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise DataError.of("bad_checkpoint", "checkpoint", given=folder)
        self.folder, self._identity = Path(folder), identity
        try:
            check_writable(self.folder)
        except OSError as error:
            raise self._unusable(error) from None
        fickle = [i for i, alternative in enumerate(identity.alternatives) if not identity.repeats(alternative)]
        self._warn("sampler_does_not_repeat", fickle)
        unknown = [spec.name for spec in identity.specs if spec.custom and not spec.custom.is_recognisable]
        for name in unknown:
            note = Note.warning("custom_not_recognisable", "checkpoint", label=name)
            warnings.warn(CheckpointWarning(note), stacklevel=6)
        self._names = identity.names([block for block in blocks if block.alternative not in fickle and not unknown])

    def _unusable(self, error: OSError) -> DataError:
        return DataError.of("unusable_checkpoint", "checkpoint", folder=str(self.folder), reason=error.strerror)

    def _warn(self, code: str, alternatives: Iterable[int]) -> None:
        for i in sorted(set(alternatives)):
            note = Note.warning(code, "checkpoint", label=self._identity.alternatives[i].label)
            warnings.warn(CheckpointWarning(note), stacklevel=7)

    def _path(self, name: str, samples: str = "") -> Path:
        return self.folder / f"{_digest(name)}{samples and '-'}{samples}.json"

    def _read(self, name: str, samples: str = "") -> list[int] | None:
        """None for a block that is not there, or is damaged and so must be redone."""
        try:
            stored = json.loads(self._path(name, samples).read_text(encoding="utf-8"))
            counts = [int(count) for count in stored["rejections"]]
            return counts if stored["block"] == name and len(counts) == len(self._identity.specs) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def load(self, redraw: Callable[[Block], str]) -> dict[Block, list[int]]:
        """The rejections of the finished blocks. ``redraw`` gives the digest of a block's samples."""
        on_disk = {path.name[:32] for path in self.folder.glob("*.json")}
        found, doubted = {}, []
        for block, (name, released) in self._names.items():
            alternative, counts = self._identity.alternatives[block.alternative], None
            built_in = isinstance(alternative, BuiltIn)
            if _digest(name) in on_disk:
                counts = self._read(name, "" if built_in else redraw(block))
            if counts is None and released and (built_in or _is_from_scipy(alternative)):
                counts = self._read(released)
            if counts is not None:
                found[block] = counts
            elif not built_in and on_disk & {_digest(name), _digest(released or name)}:
                doubted.append(block.alternative)
        self._warn("blocks_recomputed", doubted)
        return found

    def save(self, block: Block, finished: Finished) -> None:
        if block not in self._names:
            return
        name = self._names[block][0]
        path = self._path(name, finished.samples)
        try:
            write_whole(path, json.dumps({"block": name, "rejections": finished.rejections}).encode())
        except OSError as error:
            raise self._unusable(error) from None
