"""Does the unevenness within a round repeat from one round to the next? The test is ours.

Bursts make a day uneven too, and a long burst raises several hours together. But they come at any hour, so turning each
day's counts round the clock by a random number of hours leaves their law as it is, whatever the bursts' sizes and
lengths. With r for a round's counts less those expected, the statistic is the sum over ordered pairs of rounds

    T = Σ ⟨r, r′⟩.

Let cₖ be a round's discrete Fourier coefficients for k ≠ 0, scaled to keep lengths, aₖ = |cₖ|², and bₖₗ = cₖcₗc̄ₖ₊ₗ.
Over all the turnings E(T) = 0 and, with sums over ordered sets of different rounds,

    E(T²) = 2 Σ aₖa′ₖ,    E(T³) = 4 Σ bₖₗb̄′ₖₗ + 8 Σ aₖa′ₖa″ₖ.
"""

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.inference.events.equal_rates import three_moment_pvalue


def rotation_moments(residuals: FloatArray) -> tuple[float, float, float]:
    """T, E(T²) and E(T³), from a table of rounds by phases."""
    c = np.fft.fft(residuals, norm="ortho")
    c[:, 0] = 0
    s1, s2, s3 = ((np.abs(c) ** (2 * power)).sum(axis=0) for power in (1, 2, 3))
    pairs = 0.0
    for k in range(1, c.shape[1]):
        b = c[:, k, None] * c * np.roll(c, -k, axis=1).conj()
        pairs += np.sum(np.abs(b.sum(axis=0)) ** 2) - np.sum(np.abs(b) ** 2)
    statistic = np.sum(np.abs(c.sum(axis=0)) ** 2 - s1)
    return float(statistic), float(2 * np.sum(s1**2 - s2)), float(4 * pairs + 8 * np.sum(s1**3 - 3 * s1 * s2 + 2 * s3))


def rotation_pvalue(residuals: FloatArray) -> float:
    return three_moment_pvalue(*rotation_moments(residuals))
