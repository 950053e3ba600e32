"""The models that are built from exponentials.

A share is worked with as its log odds x, which keeps the digits of both w and 1 − w. Starting points were set by trial
against a many-start optimiser (the study ``extensions``): more of them cost time in every refit.
"""

from typing import Any

import numpy as np
from scipy.special import expit, log_expit, logit

from expgof.models.declared import AGE, POSITIVE, REAL
from expgof.models.extension import EDGE, Extension, Hints

Starts = list[list[tuple[Any, ...]]]


def _mixed_hazard(x: Any, first: Any, second: Any) -> Any:
    """−log[w e^(−first) + (1 − w) e^(−second)], in one form while few have failed and in another once few are left."""
    failed = -expit(x) * np.expm1(-first) - expit(-x) * np.expm1(-second)
    return np.where(failed < 0.5, -np.log1p(-failed), -_log_mixed(x, -first, -second))


def _log_mixed(x: Any, first: Any, second: Any) -> Any:
    """log[w e^first + (1 − w) e^second]. NumPy's own ``logaddexp`` takes several times as long."""
    one, other = log_expit(x) + first, log_expit(-x) + second
    return np.maximum(one, other) + np.log1p(np.exp(-np.fmin(np.abs(one - other), 700)))  # two −∞ differ by NaN


# S(t) = w exp(−t / a) + (1 − w) exp(−t / b). The two means may pass each other on the way to the maximum.


def _short_first(x: Any, a: Any, b: Any) -> tuple[Any, Any, Any]:
    return np.where(a <= b, x, -x), np.minimum(a, b), np.maximum(a, b)


def _two_parts(t: Any, *values: Any) -> tuple[Any, Any, Any]:
    x, a, b = _short_first(*values)
    return x, t / a, t / b


def _two_reported(*values: Any) -> dict[str, Any]:
    x, a, b = _short_first(*values)
    return {"share": expit(x), "short_mean": a, "long_mean": b}


def _two_starts(hints: Hints) -> Starts:
    """Three bands of short means, down to the first failure, which can make a peak by itself; and a few long lives."""
    mean, one = hints.mean, 1 / (hints.failures + 1)

    def start(a: Any, of_failures: float) -> tuple[Any, ...]:
        """The long mean is the one that keeps the total time on test."""
        b = (mean - of_failures * a) / (1 - of_failures)
        return logit(of_failures * hints.failed_share) + hints.entry * (1 / a - 1 / b), a, b

    shorts = np.geomspace(np.minimum(hints.shortest, mean / 20), np.minimum(mean / 2, 3), 9)
    shares = (one, min(3 * one, 0.5), 0.1, 0.3, 0.6, 0.9)
    bands = [[start(a, share) for a in band for share in shares] for band in np.split(shorts, 3)]
    return [*bands, [start(mean * ratio, share) for ratio in (0.3, 0.7, 0.9, 0.98) for share in (0.7, 0.95, 1 - one)]]


TWO_EXPONENTIAL = Extension(
    "two_exponential",
    "two-exponential",
    {"x": REAL, "a": AGE, "b": AGE},
    H=lambda t, x, a, b: _mixed_hazard(x, t / a, t / b),
    log_f=lambda t, x, a, b: _log_mixed(x, -t / a - np.log(a), -t / b - np.log(b)),
    start=_two_starts,
    sampler=lambda rng, size, x, a, b: rng.standard_exponential(size) * np.where(rng.random(size) < expit(x), a, b),
    mean=lambda x, a, b: expit(x) * a + expit(-x) * b,
    reported=_two_reported,
    ages=("short_mean", "long_mean"),
    as_exponential=lambda mean: (EDGE, mean, mean),
    parts=_two_parts,
)


# S(t) = 1 − w + w exp(−t / a)


def _never_fail_starts(hints: Hints) -> Starts:
    def start(share: float, a: Any) -> tuple[Any, ...]:
        return logit(share) + hints.entry / a, a

    failed = 0.99 * hints.failed_share
    early = [start(failed, a) for a in (hints.shortest, 0.3, 1, 2, 4)]
    shares = (failed + (1 - failed) * rest for rest in (0.1, 0.5, 0.9, 0.99))
    return [early, [start(share, hints.mean * share**power) for share in shares for power in (1, 2)]]


def _never_fail_age(h: Any, x: Any, a: Any) -> Any:
    """From exp(−t / a) = 1 − (1 − e^(−h)) / w, which is also e^(−h) − e^(−x) (1 − e^(−h))."""
    failed = -np.expm1(-h) / expit(x)
    left = np.exp(-h) + np.exp(-x) * np.expm1(-h)
    return -a * np.where(failed < 0.5, np.log1p(-failed), np.log(np.maximum(left, 0)))


NEVER_FAIL = Extension(
    "never_fail",
    "never-fail",
    {"x": REAL, "a": AGE},
    H=lambda t, x, a: _mixed_hazard(x, t / a, 0.0),
    log_f=lambda t, x, a: log_expit(x) - np.log(a) - t / a,
    start=_never_fail_starts,
    mean=lambda x, a: np.where(x < EDGE, np.inf, a),
    reported=lambda x, a: {"share": expit(x), "mean": a},
    ages=("mean",),
    as_exponential=lambda mean: (EDGE, mean),
    inverse=_never_fail_age,
    parts=lambda t, x, a: (x, t / a, 0 * t),
    needs="censoring",
)


# Up to the cutoff c, f(t) = w / c + (1 − w) exp(−t / a) / [a (1 − exp(−c / a))]. So w is the background's share of the
# values that can be recorded. The exponential goes on beyond c, and among all lives the background's share is smaller.


def _among_all(x: Any, a: Any, c: Any) -> Any:
    return x + np.log(-np.expm1(-c / a))


def _background_parts(t: Any, x: Any, a: Any, c: Any) -> tuple[Any, Any, Any]:
    return -_among_all(x, a, c), t / a, -np.log1p(-np.minimum(t / c, 1))


def _background_mean(x: Any, a: Any, c: Any) -> Any:
    flat = _among_all(x, a, c)
    return expit(flat) * c / 2 + expit(-flat) * a


def _background_starts(hints: Hints) -> Starts:
    """A brief decay on much background, down to the first value alone; and a little background under a long one."""
    mean, one = np.minimum(hints.mean, 10), 1 / (hints.failures + 1)
    shorts = np.geomspace(np.minimum(hints.shortest, mean / 20), mean / 2, 8)
    shares = (0.3, 0.6, 0.9, 1 - one)
    bands = [[(logit(w) - hints.entry / a, a) for a in band for w in shares] for band in np.split(shorts, 2)]
    return [*bands, [(logit(w), hints.mean * ratio) for w in (one, 0.03, 0.2) for ratio in (0.7, 0.9, 1)]]


BACKGROUND = Extension(
    "background",
    "flat-background",
    {"x": REAL, "a": AGE},
    H=lambda *given: _mixed_hazard(*_background_parts(*given)),
    log_f=lambda t, x, a, c: _log_mixed(_among_all(x, a, c), -np.log(c), -t / a - np.log(a)),
    start=_background_starts,
    mean=_background_mean,
    reported=lambda x, a, c: {"share": expit(x), "mean": a},
    ages=("mean",),
    as_exponential=lambda mean: (-EDGE, mean),
    parts=_background_parts,
    needs="cutoff",
)


# The last two are worked with by their scale s and their hazard r at the pivot, t = 1. The data fix r whatever s is,
# and s = ∞ is the exponential. In the textbook's parameters that limit lies along a narrow ridge.

# S(t) = (1 + t / s)^(−k), with k = r (1 + s)
LOMAX = Extension(
    "lomax",
    "Lomax",
    {"r": POSITIVE, "s": AGE},
    H=lambda t, r, s: r * (1 + s) * np.log1p(t / s),
    log_f=lambda t, r, s: np.log(r + r / s) - (r * (1 + s) + 1) * np.log1p(t / s),
    start=lambda hints: [
        [(r, s) for s in scales for r in (1 / hints.mean, hints.failed_share / 4)]
        for scales in ((hints.shortest, np.sqrt(hints.shortest), 0.5), (2, 10, 50))
    ],
    mean=lambda r, s: s / np.maximum(r * (1 + s) - 1, 0),
    reported=lambda r, s: {"shape": r * (1 + s), "scale": s},
    ages=("scale",),
    as_exponential=lambda mean: (1 / mean, np.inf),
    inverse=lambda h, r, s: s * np.expm1(h / (r * (1 + s))),
)


# S(t) = exp(−c (e^(t / s) − 1)), with c = r s e^(−1 / s)


def _gompertz_hazard(t: Any, r: Any, s: Any) -> Any:
    return -r * s * np.exp((t - 1) / s) * np.expm1(-t / s)


GOMPERTZ = Extension(
    "gompertz",
    "Gompertz",
    {"r": POSITIVE, "s": AGE},
    H=_gompertz_hazard,
    log_f=lambda t, r, s: np.log(r) + (t - 1) / s - _gompertz_hazard(t, r, s),
    start=lambda hints: [
        [(r, s) for s in hints.spread * np.array(scales) for r in (1 / hints.mean, hints.failed_share / (2 * s))]
        for scales in ((0.3, 1, 3), (10, 50, 1000))
    ],
    reported=lambda r, s: {"shape": r * s * np.exp(-1 / s), "scale": s},
    ages=("scale",),
    as_exponential=lambda mean: (1 / mean, np.inf),
    inverse=lambda h, r, s: s * np.logaddexp(0, np.log(h / (r * s)) + 1 / s),
)

EXTENSIONS = (TWO_EXPONENTIAL, NEVER_FAIL, BACKGROUND, LOMAX, GOMPERTZ)
