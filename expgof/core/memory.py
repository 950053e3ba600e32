"""Nudges to the allocators, for work that makes and frees many large arrays."""

from functools import cache

import numpy as np
import pyarrow as pa


@cache
def reuse_freed_memory() -> None:
    """glibc hands freed memory back to the system, and must then fault it in again for the next temporary array. Its
    threshold for that rises with the largest block that it has freed, up to 32 MB. So one such block is freed, once.

    The block is never touched, so it takes no memory. With other allocators this does nothing. On Linux it cuts the
    page faults of an analysis of 200,000 values to a third, and its time by a quarter.
    """
    np.empty(4_000_000)


def release_readers_memory() -> None:
    """Arrow keeps what the reader has freed, for a next file, and NumPy cannot use it: 0.2 GB for five million rows."""
    pa.default_memory_pool().release_unused()
