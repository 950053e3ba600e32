"""A null table on disk: a NumPy archive of plain arrays, read with pickling off, so loading executes nothing."""

import io
import json
from dataclasses import dataclass
from pathlib import Path
from statistics import NormalDist

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.files import write_whole
from expgof.statistics import Batch, parse_spec

FORMAT = 1

_USUAL_TAILS = (0.0005, 0.001, 0.002, 0.0025, 0.005, 0.01, 0.0125, 0.02, 0.025, 0.05, 0.1, 0.2)
_USUAL = np.array([NormalDist().inv_cdf(tail) for tail in _USUAL_TAILS])
_EVEN = np.arange(-65, 0) / 20
_LOWER = np.sort(np.r_[_USUAL, _EVEN[np.abs(_EVEN[:, None] - _USUAL).min(axis=1) > 0.02]])

SCORES = floats(np.r_[_LOWER, 0, -_LOWER[::-1]])
"""The levels at which quantiles are kept, as normal scores. The usual levels are among them, so that those need no
interpolation, and the rest lie 0.05 apart. They are part of the format."""


@dataclass(frozen=True, eq=False)
class NullTable:
    spec: str
    seed: int
    sizes: IntArray
    replications: IntArray
    quantiles: FloatArray
    """One row a size, one column a score."""
    fingerprint: list[float]


def fingerprint(spec: str) -> list[float]:
    """The statistic on three fixed samples. If it changes, the table is stale."""
    samples = [-np.log(np.arange(1, n + 1) ** 2 * 2**0.5 % 1) for n in (7, 43, 150)]
    return [float(part(Batch.of(x))[0]) for x in samples for part in parse_spec(spec).parts(len(x))]


def file_name(spec: str) -> str:
    return f"{spec.replace(':', '-')}.npz"


def write_table(table: NullTable, folder: Path) -> None:
    about = {
        "format": FORMAT,
        "test": table.spec,
        "seed": table.seed,
        "range": [int(table.sizes[0]), int(table.sizes[-1])],
        "fingerprint": table.fingerprint,
    }
    median = table.quantiles[:, len(SCORES) // 2]  # offsets from it keep their digits in single precision
    folder.mkdir(parents=True, exist_ok=True)
    with io.BytesIO() as file:
        np.savez_compressed(
            file,
            about=np.frombuffer(json.dumps(about).encode(), np.uint8),
            sizes=table.sizes,
            replications=table.replications,
            scores=SCORES,
            median=median,
            offsets=(table.quantiles - median[:, None]).astype(np.float32),
        )
        write_whole(folder / file_name(table.spec), file.getvalue())


def read_table(spec: str, folder: Path) -> NullTable:
    """Raises if the file is missing, damaged or not this test's."""
    with (folder / file_name(spec)).open("rb") as file, np.load(file, allow_pickle=False) as archive:
        about = json.loads(archive["about"].tobytes())
        sizes, replications, scores = archive["sizes"], archive["replications"], archive["scores"]
        quantiles = archive["median"][:, None] + archive["offsets"]
    sound = (
        (about["format"], about["test"]) == (FORMAT, spec)
        and quantiles.shape == (len(sizes), len(SCORES)) == (len(replications), len(scores))
        and np.allclose(scores, SCORES)
        and np.isfinite(quantiles).all()
        and (np.diff(quantiles) >= 0).all()
        and (np.diff(sizes) > 0).all()
    )
    if not sound:
        raise ValueError("its contents are not this test's table")
    return NullTable(spec, about["seed"], sizes, replications, quantiles, about["fingerprint"])
