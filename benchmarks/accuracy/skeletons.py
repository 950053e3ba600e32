"""True sizes on samples of millions, at a small share of the cost of drawing them all.

A skeleton is a sample known at about 2,000 of its ranks, and gives a close guess at each statistic. Of many skeletons,
those whose guess is near a critical value, and a few of the rest, are filled in to whole samples. The size is the share
of guesses that reject, corrected by the filled samples, each weighted by its chance of being chosen (Horvitz and
Thompson, 1952). That is unbiased however poor the guesses are.
"""

from collections.abc import Sequence

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.gof.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.laws import fisher
from expgof.null.simulation import Plain
from expgof.null.tables import table_law
from expgof.statistics import COMBINED, Batch, parse_spec, parse_specs
from expgof.statistics.specs import COMBINED_PARTS

ROWS = 16
_PILOT = 48
_STEP = 0.012
"""Between neighbouring ranks of a skeleton, in log odds."""


class Skeletons:
    """Sorted exponentials are sums of independent spacings, so a run of spacings has a gamma total."""

    def __init__(self, n: int, seed: int) -> None:
        self.n, self.seed = n, seed
        odds = np.exp(np.arange(-np.log(2 * n), np.log(2 * n), _STEP))
        self.ranks = np.unique(np.r_[np.ceil(n * odds / (1 + odds)), 1, n]).astype(int)
        self.runs = np.diff(self.ranks, prepend=0)
        self.starts = self.ranks - self.runs
        self.per_spacing = 1 / np.arange(n, 0, -1)
        self.per_run = np.add.reduceat(self.per_spacing, self.starts) / self.runs

    def totals(self, batch: int) -> FloatArray:
        return stream(self.seed, "skeleton", self.n, batch).standard_gamma(self.runs, (ROWS, len(self.runs)))

    def filled(self, index: int) -> Batch:
        """A whole exponential sample, drawn given its skeleton."""
        totals = self.totals(index // ROWS)[index % ROWS]
        spacings = stream(self.seed, "filling", self.n, index).standard_exponential(self.n)
        spacings *= np.repeat(totals / np.add.reduceat(spacings, self.starts), self.runs)
        return Batch(np.cumsum(spacings * self.per_spacing)[None] * (self.n / totals.sum()))

    def guesses(self, batch: int) -> dict[str, FloatArray]:
        """Each statistic, up to a shift and a scale."""
        totals, n = self.totals(batch), self.n
        y = np.cumsum(totals * self.per_run, axis=1) * (n / totals.sum(axis=1, keepdims=True))
        weights, p = (self.runs + np.r_[self.runs[1:], 1]) / 2, (self.ranks - 0.5) / n
        u, y0 = -np.expm1(-y), -np.log1p(-p)
        log_u = np.log(u)
        ratio = p * (np.log(p) - log_u) + (1 - p) * (y - y0)

        t = np.exp(np.arange(-3, 4.6, 0.75))
        single = np.vstack([y, y0]).astype(np.float32)
        sums = np.array([((1 - (1 + s) * single) * np.exp(np.maximum(-s * single, -40))) @ weights for s in t.tolist()])
        laplace = np.square(sums[:, :-1] - sums[:, -1:])

        mean = 1 + (y**2 - y0**2) @ weights / (2 * n) + (y0**2 @ weights / (2 * n) - (y0 @ weights / n) ** 2)
        scaled, survival = y / mean[:, None], (n + 1 - self.ranks + (self.runs - 1) / 2) / n
        steps = np.diff(scaled, axis=1, prepend=0)
        excess = np.log(survival) + scaled - steps / 2
        fitted = np.exp(steps / 2 - scaled) * np.sinh(steps / 2) * 2
        return {
            "ks": np.abs(u - p).max(axis=1),
            "cvm": (u - p) ** 2 @ weights,
            "ad": (u - p) ** 2 @ (weights / (p * (1 - p))),
            "zk": ratio.max(axis=1),
            "za": ratio @ (weights / (p * (1 - p))),
            "zc": (y + log_u + np.log((n + 0.25 - self.ranks) / (self.ranks - 0.75))) ** 2 @ weights,
            "epps_pulley": (p - u) @ weights,
            "cox_oakes": (1 - y) * np.log(y) @ weights,
            "baringhaus_henze": t * np.exp(-t) @ laplace,
            "baringhaus_henze:0.1": t * np.exp(-t / 10) @ laplace,
            "baratpour": (survival * (excess - 1) * steps + fitted).sum(axis=1) + np.exp(-scaled[:, -1]),
        }


def skeleton_sizes(
    tests: Sequence[str], n: int, alphas: Sequence[float], count: int, filled: int, seed: int
) -> list[dict[str, object]]:
    """Each test's size and its standard error, from ``count`` skeletons of which about ``filled`` are filled in."""
    skeletons = Skeletons(n, seed)
    names = list(skeletons.guesses(0))
    parts = [parse_spec(name).parts(n)[0] for name in names]
    laws = [law for name in COMBINED_PARTS if (law := table_law(parts[names.index(name)], n))]

    def with_combined(values: FloatArray) -> FloatArray:
        return floats(np.c_[values, fisher(laws, [values[:, names.index(name)] for name in COMBINED_PARTS])])

    def whole(indices: Sequence[int]) -> FloatArray:
        return np.array([[part(sample)[0] for part in parts] for sample in map(skeletons.filled, indices)])

    raw = np.vstack([np.column_stack(list(skeletons.guesses(b).values())) for b in range((count + _PILOT) // ROWS)])
    pilot = whole(range(_PILOT))
    lines = [np.polynomial.Polynomial.fit(raw[:_PILOT, i], pilot[:, i], 1) for i in range(len(names))]
    guessed = with_combined(np.column_stack([line(raw[:, i]) for i, line in enumerate(lines)]))
    noise = (with_combined(pilot) - guessed[:_PILOT]).std(axis=0)
    guessed = guessed[_PILOT:]

    calibrated = calibrate(parse_specs(tests), Plain(n), Settings(min(alphas)))
    cells = [
        (spec.text, alpha, [*names, COMBINED].index(spec.text), test.tails.region(alpha))  # type: ignore[union-attr]
        for spec, test in calibrated.items()
        for alpha in alphas
    ]
    distance = np.min(
        [np.abs(guessed[:, i] - bound) / noise[i] for *_, i, region in cells for bound in (region.low, region.high)],
        axis=0,
    )
    interest = 1 / (1 + distance) ** 2
    chance = np.minimum(filled * (0.9 * interest / interest.sum() + 0.1 / len(interest)), 1)
    chosen = np.flatnonzero(stream(seed, "chosen", n).random(len(chance)) < chance)
    actual = with_combined(whole((chosen + _PILOT).tolist()))

    rows: list[dict[str, object]] = []
    for test, alpha, i, region in cells:
        terms = region.holds(guessed[:, i]).astype(float)
        terms[chosen] += (region.holds(actual[:, i]) - terms[chosen]) / chance[chosen]
        error = terms.std() / len(terms) ** 0.5
        rows.append({"test": test, "n": n, "alpha": alpha, "size": terms.mean(), "std_error": error})
    return rows
