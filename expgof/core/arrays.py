"""Array types, and the row-wise reductions that the statistics are made of."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.floating[Any]]
IntArray = NDArray[np.integer[Any]]
BoolArray = NDArray[np.bool_]


def floats(values: Any) -> FloatArray:
    return np.asarray(values, dtype=np.float64)


# einsum beats sum() on short rows and, unlike BLAS, gives the same bits whatever the number of threads.
def total(matrix: FloatArray) -> FloatArray:
    """The sum of each row."""
    return floats(np.einsum("ij->i", matrix))


def average(matrix: FloatArray) -> FloatArray:
    """The mean of each row."""
    return floats(total(matrix) / matrix.shape[1])


def dot(matrix: FloatArray, weights: FloatArray) -> FloatArray:
    """The weighted sum of each row; the weights are one row for all, or a matrix."""
    return floats(np.einsum("ij,j->i" if weights.ndim == 1 else "ij,ij->i", matrix, weights))


def sum_of_squares(matrix: FloatArray) -> FloatArray:
    return dot(matrix, matrix)


def largest(matrix: FloatArray) -> FloatArray:
    """The maximum of each row."""
    return floats(matrix.max(axis=1))


def tail_sums(matrix: FloatArray) -> FloatArray:
    """Each entry plus all those to its right."""
    return np.cumsum(matrix[..., ::-1], axis=-1)[..., ::-1]
