"""The speed of tested fits, beside SciPy's."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

from benchmarks.testing import cold
from benchmarks.timing import Measure, seconds
from expgof import check_model, fit_models, load_dataset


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
