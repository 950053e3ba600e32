"""Random streams that depend on a seed and a purpose, and on nothing else."""

import hashlib

import numpy as np


def stream(seed: int, *purpose: object) -> np.random.Generator:
    """A generator independent of every other purpose's, and of the user's own ``default_rng(seed)``."""
    digest = hashlib.sha256("|".join(map(str, purpose)).encode()).digest()
    return np.random.default_rng(np.random.SeedSequence([int(seed), int.from_bytes(digest[:16])]))
