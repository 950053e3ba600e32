"""Checks on the arguments that many public functions share."""

import math
from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any, TypeVar

from expgof.core.data import MAX_VALUES, MIN_VALUES
from expgof.core.errors import DataError

T = TypeVar("T")


def is_number(value: Any) -> bool:
    try:
        return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:  # a whole number that no float can hold
        return False


def check_alpha(alpha: Any) -> float:
    if not is_number(alpha) or not 0 < alpha < 1:
        raise DataError.of("bad_level", "alpha", given=alpha)
    return float(alpha)


def check_count(name: str, value: Any, least: int, most: int | None = None) -> int:
    if not is_number(value) or value != int(value) or value < least or (most is not None and value > most):
        raise DataError.of("bad_count", name, name=name, least=least, most=most, given=value)
    return int(value)


def check_size(n: Any) -> int:
    return check_count("n", n, MIN_VALUES, MAX_VALUES)


def check_each(given: Any, check: Callable[[Any], T]) -> list[T]:
    """One value or several, without repeats."""
    given = given.tolist() if hasattr(given, "tolist") else given
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return list(dict.fromkeys(map(check, given if several else [given])))


def check_sizes(sizes: Any) -> list[int]:
    return check_each(sizes, check_size)


def check_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        raise DataError.of("bad_choice", name, name=name, choices=choices, given=value)
    return value.lower()
