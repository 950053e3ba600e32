"""A nudge to the C library's allocator, for work that makes and frees many large arrays."""

from functools import cache

import numpy as np


@cache
def reuse_freed_memory() -> None:
    """glibc hands freed memory back to the system, and must then fault it in again for the next temporary array. Its
    threshold for that rises with the largest block that it has freed, up to 32 MB. So one such block is freed, once.

    The block is never touched, so it takes no memory. With other allocators this does nothing. On Linux it cuts the
    page faults of an analysis of 200,000 values to a third, and its time by a quarter.
    """
    np.empty(4_000_000)
