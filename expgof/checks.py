"""Checks on the arguments that many public functions share."""

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

from expgof.data import MAX_VALUES, MIN_VALUES
from expgof.errors import DataError, join_words


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def check_alpha(alpha: Any) -> float:
    if not is_number(alpha) or not 0 < alpha < 1:
        raise DataError(f"The level alpha must be above 0 and below 1, such as 0.05, not {alpha!r}.", "alpha")
    return float(alpha)


def check_count(name: str, value: Any, least: int, most: int | None = None) -> int:
    if not is_number(value) or value != int(value) or value < least or (most is not None and value > most):
        bounds = f"at least {least:,}" if most is None else f"from {least:,} to {most:,}"
        raise DataError(f"{name} must be a whole number, {bounds}, not {value!r}.", name)
    return int(value)


def check_size(n: Any) -> int:
    return check_count("The sample size n", n, MIN_VALUES, MAX_VALUES)


def check_sizes(sizes: Any) -> list[int]:
    """One size or several, without repeats."""
    given = sizes.tolist() if hasattr(sizes, "tolist") else sizes
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return list(dict.fromkeys(map(check_size, given if several else [given])))


def check_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        quoted = join_words([f'"{choice}"' for choice in choices], "or")
        raise DataError(f"{name} must be {quoted}, not {value!r}.", name)
    return value.lower()
