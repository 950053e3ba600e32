"""A claim that was made in one drawn case, and whether it was true."""

from typing import NamedTuple


class Sort(NamedTuple):
    """A sort of claim, with the least share of them that must be true."""

    title: str
    least: float
    least_in_each_way: float = 0
    """Among the cases that were recorded in any one way."""


class Score(NamedTuple):
    sort: Sort
    true: bool
    ways: tuple[str, ...]
    about: str = ""
    """Enough to find the cause of a false one."""
