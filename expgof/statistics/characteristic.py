"""Tests on the empirical characteristic function C(t) + iS(t), the mean of exp(itY).

The integrands hold no frequency above twice the largest value. Evenly spaced nodes therefore integrate them
exactly, once the weight has been filtered to the same band.
"""

import math
from collections.abc import Callable

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats
from expgof.core.errors import DataError
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register
from expgof.statistics.discrepancy import Discrepancy
from expgof.statistics.parameters import decay

FAMILY = "Characteristic function"

_CHUNK = 2048
_MOST_NODES = 1_000_000


def _rule(band: float, a: float, gaussian: bool) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights for ∫₀^∞ g(t) w(t) dt, where g is even and holds no frequency above ``band``."""
    from scipy.special import ndtr

    reach = (22 + 3 * min(a, 8)) / a
    reach = math.sqrt(reach) if gaussian else reach
    blur = 7.5 / reach
    step = 2 * math.pi / (2 * band + 14 * blur)
    count = math.ceil(reach / step) + 1
    if count > _MOST_NODES:
        raise DataError.of("outlier_too_slow", a=a, largest=band / 2)

    def filtered(omega: FloatArray) -> FloatArray:
        transform = math.sqrt(math.pi / a) * np.exp(-(omega**2) / (4 * a)) if gaussian else 2 * a / (a * a + omega**2)
        return floats(transform * ndtr(7 - (omega - band) / blur))

    omega = np.linspace(0, math.pi / step, 2 * count + 1)
    weights = np.fft.irfft(filtered(omega) + filtered(2 * math.pi / step - omega))[:count]
    weights[0] /= 2
    return step * np.arange(count), weights


def _means(y: FloatArray, t: FloatArray) -> tuple[FloatArray, FloatArray]:
    """C and S at evenly spaced t. Writing each node as a long stride plus a short one makes this a matrix product."""
    side = math.isqrt(len(t) - 1) + 1
    sums = np.zeros((len(y), side, side), dtype=complex)
    rows = max(1, _CHUNK // y.shape[1])
    for row in range(0, len(y), rows):
        for column in range(0, y.shape[1], _CHUNK):
            turn = np.exp(1j * t[1] * y[row : row + rows, column : column + _CHUNK])
            strides = np.empty((2, side, *turn.shape), dtype=complex)
            for powers in strides:
                powers[0] = 1
                for k in range(1, side):
                    np.multiply(powers[k - 1], turn, out=powers[k])
                turn = powers[-1] * turn
            sums[row : row + rows] += strides[1].transpose(1, 0, 2) @ strides[0].transpose(1, 2, 0)
    means = sums.reshape(len(y), -1)[:, : len(t)] / y.shape[1]
    return means.real, means.imag


def _sine_cosine(t: FloatArray, c: FloatArray, s: FloatArray) -> FloatArray:
    return s - t * c


def _modulus(t: FloatArray, c: FloatArray, s: FloatArray) -> FloatArray:
    return c * c + s * s - c


def _discrepancy(residual: Callable[[FloatArray, FloatArray, FloatArray], FloatArray], last: float) -> Discrepancy:
    return Discrepancy(
        lambda y, t: residual(floats(t), average(np.cos(t * y)), average(np.sin(t * y))),
        "t, the frequency",
        "A low frequency reflects the spread of the lives; a high one, fine detail and the shortest lives.",
        (0.05, last),
        logarithmic=True,
    )


def _integrals(sample: Batch, a: float, gaussian: bool) -> tuple[FloatArray, FloatArray]:
    """The sine-cosine statistic and the modulus statistic, which share their nodes."""

    def make() -> tuple[FloatArray, FloatArray]:
        t, weights = _rule(2 * float(sample.scaled[:, -1].max()), a, gaussian)
        parts = []
        rows = max(1, 100_000 // len(t))
        for start in range(0, sample.rows, rows):
            c, s = _means(sample.scaled[start : start + rows], t)
            parts.append([dot(_sine_cosine(t, c, s) ** 2, weights), 2 * dot(_modulus(t, c, s) ** 2, weights)])
        both = sample.n * np.concatenate(parts, axis=1)
        return both[0], both[1]

    return sample.shared(("characteristic", a, gaussian), make)


_EXPONENTIAL = decay("a", 2.5, limit=100)
_GAUSSIAN = decay("a", 2.5, limit=100, weight=lambda t, a: np.exp(-a * t * t))
_SINE_COSINE = r"n\int_0^\infty\left[S(t)-tC(t)\right]^2"
_MODULUS = r"2n\int_0^\infty\left[C(t)^2+S(t)^2-C(t)\right]^2"


@register(
    "Sine-cosine, exponential weight",
    FAMILY,
    formula=rf"{_SINE_COSINE} e^{{-at}}\,dt",
    source="Henze and Meintanis (2002)",
    detects="Most departures in the body of the distribution.",
    parameter=_EXPONENTIAL,
    discrepancy=_discrepancy(_sine_cosine, 60),
    cost=170,
)
def sine_cosine1(sample: Batch, a: float) -> FloatArray:
    """Only an exponential has S(t) = tC(t)."""
    return _integrals(sample, a, gaussian=False)[0]


@register(
    "Sine-cosine, Gaussian weight",
    FAMILY,
    formula=rf"{_SINE_COSINE} e^{{-at^2}}\,dt",
    source="Henze and Meintanis (2002)",
    detects="Most departures in the body of the distribution.",
    parameter=_GAUSSIAN,
    discrepancy=_discrepancy(_sine_cosine, 10),
    cost=120,
)
def sine_cosine2(sample: Batch, a: float) -> FloatArray:
    """Only an exponential has S(t) = tC(t); this weight stresses small t."""
    return _integrals(sample, a, gaussian=True)[0]


@register(
    "Modulus, exponential weight",
    FAMILY,
    formula=rf"{_MODULUS} e^{{-at}}\,dt",
    source="Henze and Meintanis (2005)",
    detects="Most departures in the body of the distribution.",
    parameter=_EXPONENTIAL,
    discrepancy=_discrepancy(_modulus, 60),
    cost=170,
)
def modulus1(sample: Batch, a: float) -> FloatArray:
    """Only an exponential has C(t)² + S(t)² = C(t)."""
    return _integrals(sample, a, gaussian=False)[1]


@register(
    "Modulus, Gaussian weight",
    FAMILY,
    formula=rf"{_MODULUS} e^{{-at^2}}\,dt",
    source="Henze and Meintanis (2005)",
    detects="Most departures in the body of the distribution.",
    parameter=_GAUSSIAN,
    discrepancy=_discrepancy(_modulus, 10),
    cost=120,
)
def modulus2(sample: Batch, a: float) -> FloatArray:
    """Only an exponential has C(t)² + S(t)² = C(t); this weight stresses small t."""
    return _integrals(sample, a, gaussian=True)[1]
