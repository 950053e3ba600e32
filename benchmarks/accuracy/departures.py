"""The kind of departure that is named, against the truth."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.accuracy.recordings import inspected
from benchmarks.tables import markdown
from expgof.core.arrays import FloatArray
from expgof.core.seeds import stream
from expgof.inference.diagnostics.departure import Departure, measure_departure
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations

Draw = Callable[[np.random.Generator, int], Any]
Recording = Callable[[np.random.Generator, FloatArray], Observations]
KINDS = ("neither", "rising", "falling", "bathtub", "hump", "dead_time", "cutoff")


def _cut(at: float) -> Draw:
    return lambda rng, n: -np.log1p(rng.random(n) * np.expm1(-at))


def _smaller(a: float, first: float, b: float, second: float) -> Draw:
    return lambda rng, n: np.minimum(first * rng.weibull(a, n), second * rng.weibull(b, n))


def _mixed(share: float, ratio: float) -> Draw:
    return lambda rng, n: rng.exponential(np.where(rng.random(n) < share, ratio, 1))


def _birnbaum_saunders(rng: np.random.Generator, n: int) -> Any:
    return np.exp(2 * np.arcsinh(1.5 * rng.standard_normal(n) / 2))


# A star marks a family that is not among those of inference/diagnostics/smooth_hazards.py.
TRUTHS: dict[str, dict[str, Draw]] = {
    "neither": {"Exponential": lambda rng, n: rng.exponential(size=n)},
    "rising": {
        "Weibull 1.3": lambda rng, n: rng.weibull(1.3, n),
        "Weibull 3": lambda rng, n: rng.weibull(3, n),
        "Gamma 1.5": lambda rng, n: rng.gamma(1.5, size=n),
        "Gamma 3": lambda rng, n: rng.gamma(3, size=n),
        "Gamma 8": lambda rng, n: rng.gamma(8, size=n),
        "Gompertz": lambda rng, n: np.log1p(rng.exponential(size=n)),
        "Half-normal*": lambda rng, n: np.abs(rng.standard_normal(n)),
        "Sum of exponentials, means 1 and 0.3*": lambda rng, n: rng.exponential([1, 0.3], (n, 2)).sum(axis=1),
    },
    "falling": {
        "Weibull 0.5": lambda rng, n: rng.weibull(0.5, n),
        "Weibull 0.8": lambda rng, n: rng.weibull(0.8, n),
        "Gamma 0.4": lambda rng, n: rng.gamma(0.4, size=n),
        "Gamma 0.7": lambda rng, n: rng.gamma(0.7, size=n),
        "Lomax 2": lambda rng, n: rng.pareto(2, n),
        "Half with 5 times the mean": _mixed(0.5, 5),
        "A tenth with 10 times the mean": _mixed(0.1, 10),
        "Exponential-geometric 0.8*": lambda rng, n: rng.exponential(size=n) / rng.geometric(0.2, n),
    },
    "bathtub": {
        "Smaller of Weibull 0.8 and 0.9 × Weibull 5": _smaller(0.8, 1, 5, 0.9),
        "Smaller of 3 × Weibull 0.6 and 1.6 × Weibull 3": _smaller(0.6, 3, 3, 1.6),
        "Beta (0.5, 1)*": lambda rng, n: rng.random(n) ** 2,
        "Exponential power 0.5*": lambda rng, n: np.log1p(rng.exponential(size=n)) ** 2,
        "15% weak units among Weibull 3*": lambda rng, n: np.where(
            rng.random(n) < 0.15, rng.exponential(0.05, n), rng.weibull(3, n)
        ),
    },
    "hump": {
        "Lognormal 0.8": lambda rng, n: rng.lognormal(0, 0.8, n),
        "Lognormal 1": lambda rng, n: rng.lognormal(0, 1, n),
        "Lognormal 1.5": lambda rng, n: rng.lognormal(0, 1.5, n),
        "Log-logistic 3": lambda rng, n: np.exp(rng.logistic(size=n) / 3),
        "Inverse Gaussian*": lambda rng, n: rng.wald(1, 1, n),
        "Log-Laplace 0.5*": lambda rng, n: np.exp(rng.laplace(0, 0.5, n)),
        "Birnbaum–Saunders 1.5*": _birnbaum_saunders,
    },
    "dead_time": {
        "Dead time of 0.05 means": lambda rng, n: 0.05 + rng.exponential(size=n),
        "Dead time of 0.2 means": lambda rng, n: 0.2 + rng.exponential(size=n),
        "Dead time of 2 means": lambda rng, n: 2 + rng.exponential(size=n),
        "Dead time of 0.2, then Weibull 1.05*": lambda rng, n: 0.2 + rng.weibull(1.05, n),
    },
    "cutoff": {
        "Cut at 1.2 means": _cut(1.2),
        "Cut at 2 means": _cut(2),
        "Cut at 3 means": _cut(3),
        "Capped at 2 means": lambda rng, n: np.minimum(rng.exponential(size=n), 2),
    },
}


def _censored(rng: np.random.Generator, lives: FloatArray) -> Observations:
    ends = rng.exponential(4 * np.median(lives), len(lives))
    return Observations.of(np.minimum(lives, ends), event=lives <= ends)


def _late(rng: np.random.Generator, lives: FloatArray) -> Observations:
    entry = np.median(lives) * rng.uniform(-1, 1, len(lives)).clip(0)
    return Observations.of(lives, entry=entry).take(lives > entry)


def _rounded(_: np.random.Generator, lives: FloatArray) -> Observations:
    step = np.median(lives) / 20
    return Observations.of(step * np.floor(lives / step), step * (np.floor(lives / step) + 1))


def visited(inspections: FloatArray, lives: FloatArray) -> Observations:
    lower, options = inspected(lives, inspections)
    return Observations.of(lower, **options)


RECORDINGS: dict[str, Recording] = {
    "Exact": lambda _, lives: Observations.of(lives),
    "Censored": _censored,
    "Late entry": _late,
    "Rounded": _rounded,
    "Nine inspections": lambda _, x: visited(np.median(x) * np.array([0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5]), x),
    "Own visits": lambda rng, x: visited(np.median(x) * rng.uniform(0.1, 0.6, (len(x), 14)).cumsum(axis=1), x),
}


def departure_of(lives: Observations) -> Departure:
    return measure_departure(Estimates(lives), 0.05)


def names_given(kind: str, family: str, recording: str, n: int, count: int) -> dict[str, float]:
    rng = stream(0, "departures", family, recording, n)
    names = Counter(
        departure_of(RECORDINGS[recording](rng, TRUTHS[kind][family](rng, n))).direction for _ in range(count)
    )
    return {name: names[name] / count for name in KINDS}


def _shares(kind: str, family: str, recording: str, n: int, count: int) -> Any:
    return piece(f"departures {family} {recording} {n}", names_given, kind, family, recording, n, count)


def study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for kind, families in TRUTHS.items():
        for family in families:
            shares = _shares(kind, family, "Exact", 400, 400)
            cells = [f"{100 * shares[name]:.0f}" if shares[name] >= 0.005 else "" for name in KINDS]
            rows.append(
                [family, *(f"**{cell}**" if name == kind else cell for name, cell in zip(KINDS, cells, strict=True))]
            )
            plain = family.startswith(("Weibull", "Gamma"))
            if shares[kind] < 0.8 or (plain and sum(shares[name] for name in KINDS[3:]) > 0.15):
                missed.append(f"{family}: {shares}")
    others = []
    for recording, n in [
        ("Exact", 30),
        ("Exact", 100),
        ("Exact", 20_000),
        *((recording, 400) for recording in list(RECORDINGS)[1:]),
    ]:
        found = {(kind, name): _shares(kind, name, recording, n, 50) for kind in TRUTHS for name in TRUTHS[kind]}
        right = [np.mean([found[kind, name][kind] for name in TRUTHS[kind]]) for kind in KINDS]
        plain_ones = [shares for (_, name), shares in found.items() if name.startswith(("Weibull", "Gamma"))]
        false = np.mean([sum(shares[name] for name in KINDS[3:]) for shares in plain_ones])
        others.append([recording, f"{n:,}", *(f"{100 * share:.0f}" for share in (*right, false))])
    heads = [f"`{name}`" for name in KINDS]
    tables = markdown(["Truth", *heads], rows), markdown(["Data", "n", *heads, "Weibull or gamma misnamed"], others)
    return "\n\n".join(tables), missed
