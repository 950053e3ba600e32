"""The random numbers with which rounded values are imputed.

A result must be repeatable, so they come from the user's seed. But nearly everyone keeps the default seed, and one
fixed set of draws would push every sample of a size the same way: over many users, a test would not hold its level.
So the stream also depends on a digest of the data. Different samples then get unrelated draws.
"""

import hashlib

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.seeds import stream

_MOST_DIGESTED = 4096
"""Rows. So many tell two samples apart, and more would only take time."""
_CELLS, _PHASE = 10_007.123, 0.3183
"""The pattern is cut to about four figures, so that the last digits left by a change of unit do not alter the digest.
The numbers are arbitrary, but for this: no simple fraction falls on the edge of a cell."""


def stream_for_pattern(pattern: FloatArray, size: int, seed: int) -> np.random.Generator:
    """``pattern`` must be the same whatever the data's unit and the order of their rows."""
    some = pattern[:: len(pattern) // _MOST_DIGESTED + 1]
    digest = hashlib.sha256(np.floor(some * _CELLS + _PHASE).tobytes()).hexdigest()
    return stream(seed, "place", size, digest)
