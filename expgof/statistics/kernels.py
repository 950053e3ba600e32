"""Gaussian kernel density estimates, binned so that their cost is linear."""

import math

import numpy as np

from expgof.core.arrays import FloatArray, floats

_REACH = 6.5  # bandwidths; the kernel is below 1e-9 beyond
_DIRECT_MAX_N = 80


def kernel_sums(positions: FloatArray, cells: int, mirrored: bool = False) -> FloatArray:
    """Σₖ φ(pⱼ − pₖ) in each row of positions p ≥ 0, given in bandwidths and binned on ``cells`` to a bandwidth.

    With ``mirrored``, each position also stands at −p.
    """
    from scipy.fft import irfft, next_fast_len, rfft

    rows = len(positions)
    span = float(positions.max()) * (2 if mirrored else 1) + _REACH
    length = next_fast_len(math.ceil(span * cells) + 2, real=True)
    fraction = positions * cells
    index = fraction.astype(np.intp)
    fraction -= index
    index += length * np.arange(rows)[:, None]
    upper = np.bincount(index.ravel(), fraction.ravel(), rows * length)
    mass = np.bincount(index.ravel(), minlength=rows * length) - upper
    mass[1:] += upper[:-1]
    spectrum = rfft(mass.reshape(rows, length))
    # Binning and reading back each add a sixth of a cell to the variance, so the kernel gives that up.
    kernel = cells * np.exp(-0.5 * (cells**2 - 1 / 3) * np.square(2 * np.pi * np.fft.rfftfreq(length)))
    smooth = irfft((2 * spectrum.real if mirrored else spectrum) * kernel, length).ravel()
    fraction *= np.diff(smooth).take(index)
    return floats(fraction + smooth.take(index))


def _quantile(rows: FloatArray, level: float) -> FloatArray:
    low, fraction = divmod(level * (rows.shape[1] - 1), 1)
    return floats((1 - fraction) * rows[:, int(low)] + fraction * rows[:, int(low) + 1])


def silverman(rows: FloatArray) -> FloatArray:
    """The bandwidth of each sorted row, as a column."""
    n = rows.shape[1]
    sd = rows.std(axis=1, ddof=1)
    iqr = _quantile(rows, 0.75) - _quantile(rows, 0.25)
    spread = np.where(iqr > 1e-12 * rows[:, n // 2], np.minimum(sd, iqr / 1.34), sd)
    return floats(0.9 * np.where(spread > 0, spread, 1)[:, None] * n**-0.2)


def density_at(rows: FloatArray, t: float) -> FloatArray:
    width = silverman(rows)
    return floats(np.mean(np.exp(-0.5 * np.square((rows - t) / width)) / width, axis=1) / math.sqrt(2 * math.pi))


def density_at_values(rows: FloatArray, width: float | None = None) -> FloatArray:
    """The estimate at each value of the sorted rows, with this bandwidth or else Silverman's."""
    n, bandwidth = rows.shape[1], width or silverman(rows)
    # Closing up gaps that no kernel spans keeps the grid short, however far an outlier lies.
    positions = np.cumsum(np.minimum(np.diff(rows, prepend=rows[:, :1]) / bandwidth, _REACH), axis=1)
    if n > _DIRECT_MAX_N:
        return floats(kernel_sums(positions, 32) / (n * bandwidth))
    columns = np.ascontiguousarray(positions.T) / math.sqrt(2)
    sums = np.ones_like(columns)
    for lag in range(1, n):
        kernel = np.exp(-np.square(columns[lag:] - columns[:-lag]))
        sums[lag:] += kernel
        sums[:-lag] += kernel
    return floats(sums.T / (n * bandwidth * math.sqrt(2 * math.pi)))
