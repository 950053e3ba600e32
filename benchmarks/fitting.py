"""The speed of tested fits, beside SciPy's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, special, stats

from benchmarks.testing import cold
from benchmarks.timing import Measure, seconds
from expgof import check_model, fit_models, load_dataset, prepare
from expgof.core.arrays import FloatArray
from expgof.models.from_exponentials import TWO_EXPONENTIAL


def _in_whole_days(lives: FloatArray, rng: np.random.Generator) -> dict[str, Any]:
    """With drop-outs. Neither the direction of rounding nor its use for them is stated, which leaves six readings."""
    ends = rng.exponential(2 * lives.mean(), len(lives))
    return {"data": np.ceil(np.minimum(lives, ends)), "event": lives <= ends}


def _many_units(rng: np.random.Generator) -> Iterator[Measure]:
    whole = cold(partial(fit_models, **_in_whole_days(30 * rng.weibull(1.5, 1500), rng)))
    yield Measure("All five models on 1,500 censored whole numbers: seconds", whole, 5)

    lives, share = rng.weibull(1.5, 2000), rng.uniform(0.2, 1, 2000)
    ends = share * np.sort(lives / share)[9:11].mean()
    few = cold(partial(fit_models, np.minimum(lives, ends), event=lives <= ends))
    yield Measure("All five models on 2,000 units with 10 failures: seconds", few, 5)

    covariates = np.c_[rng.standard_normal(2000), rng.integers(2, size=2000)]
    days = _in_whole_days(30 * rng.weibull(1.5, 2000) * np.exp(covariates @ [-0.3, 0.3]), rng)
    check = cold(partial(check_model, days["data"], covariates, event=days["event"]))
    yield Measure("`check_model` on 2,000 censored rows in whole days: seconds", check, 5)


def _scipy_mixture(lives: FloatArray) -> None:
    """One start of L-BFGS on the same likelihood."""

    def loss(x: FloatArray) -> float:
        parts = (special.log_expit(sign * x[0]) - mean - lives / np.exp(mean) for sign, mean in ((1, x[1]), (-1, x[2])))
        return -float(np.logaddexp(*parts).sum())

    optimize.minimize(loss, [0, np.log(lives.mean() / 3), np.log(2 * lives.mean())], method="L-BFGS-B")


def _two_populations(rng: np.random.Generator) -> Iterator[Measure]:
    lives = rng.exponential(np.where(rng.random(1_000_000) < 0.3, 1, 10))
    # One more replication than the default, so that neither simulation stops early.
    tested = cold(partial(fit_models, lives[:500], "two_exponential", n_resamples=1000))
    yield Measure("A tested two-exponential fit, n = 500, 1,000 replications: seconds", tested, 5)
    ours = cold(lambda: fit_models(lives, "two_exponential")["two_exponential"].intervals)
    yield Measure("The same for a million values, with default replications and intervals: seconds", ours, 5)
    alone = seconds(lambda: prepare(lives).estimates.fit(TWO_EXPONENTIAL))
    yield Measure("Its fit alone: seconds", alone, 5)
    theirs = seconds(partial(_scipy_mixture, lives))
    yield Measure("Its fit alone: times as fast as one start of SciPy's L-BFGS", theirs / alone, 1, True)


def measure() -> Iterator[Measure]:
    rng = np.random.default_rng(0)
    x, ends = rng.weibull(1.5, 100), rng.exponential(2, 100)
    for model, title, law in (("weibull", "Weibull", stats.weibull_min), ("gamma", "gamma", stats.gamma)):
        theirs = seconds(partial(stats.goodness_of_fit, law, x, known_params={"loc": 0}, n_mc_samples=999, rng=0), 2)
        ours = cold(partial(fit_models, x, model), 7)
        yield Measure(
            f"A tested {title} fit, n = 100, 999 replications: times as fast as SciPy", theirs / ours, 20, True
        )
    every = cold(partial(fit_models, np.minimum(x, ends), event=x <= ends))
    yield Measure("All five models on 100 censored values: seconds", every, 3)
    frame = load_dataset("ph_weibull")
    yield Measure("9,999 model refits, n = 100: seconds", cold(partial(check_model, frame.time, frame[["x"]])), 3)
    yield from _many_units(rng)
    yield from _two_populations(rng)
