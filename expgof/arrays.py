"""The names that a user's own statistic imports from here. They live in ``expgof.core.arrays``."""

from expgof.core.arrays import BoolArray, FloatArray, IntArray, average, dot, floats, largest, total

__all__ = ["BoolArray", "FloatArray", "IntArray", "average", "dot", "floats", "largest", "total"]
