"""The true size of a critical value, on fresh exponential samples."""

import contextlib
import math
from collections.abc import Sequence

import pandas as pd

from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, stage
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import Calibrated
from expgof.inference.gof.nulls import calibrate, seconds_needed
from expgof.inference.settings import Settings
from expgof.null.munir import munir_critical_value
from expgof.null.simulation import Plain, run
from expgof.null.tails import Region
from expgof.statistics import parse_specs


def true_sizes(
    tests: Sequence[str],
    sizes: Sequence[int],
    alphas: Sequence[float] = (0.05,),
    *,
    n_resamples: int = 20_000,
    seed: int = 0,
    progress: Progress = None,
) -> pd.DataFrame:
    """test, n, alpha, source, size, std_error. The sources are "expgof" and, where he gives a value, "Munir"."""
    specs, rows, done = parse_specs(tests), [], 0
    check_cost(sum(size_seconds(test, sizes, n_resamples) for test in tests), n_resamples * len(specs))
    for n in sizes:
        calibrated = calibrate(specs, Plain(n), Settings(min(alphas), seed=seed))
        fixed = [test for test in calibrated.values() if isinstance(test, Calibrated)]
        step = stage(progress, done / sum(sizes), (done + n) / sum(sizes))
        columns = run([test.statistic for test in fixed], Plain(n), n_resamples, stream(seed, "true size", n), step)
        done += n
        for test, values in zip(fixed, columns, strict=True):
            for alpha in alphas:
                regions = {"expgof": test.tails.region(alpha)}
                with contextlib.suppress(DataError):
                    regions["Munir"] = Region(-math.inf, munir_critical_value(test.spec.name, n, alpha))
                rows += [(test.spec.text, n, alpha, source, r.holds(values).mean()) for source, r in regions.items()]
    table = pd.DataFrame(rows, columns=["test", "n", "alpha", "source", "size"])
    return table.assign(std_error=(table["size"] * (1 - table["size"]) / n_resamples) ** 0.5)


def size_seconds(test: str, sizes: Sequence[int], n_resamples: int) -> float:
    settings = Settings(method="simulate", n_resamples=n_resamples)
    return sum(seconds_needed(parse_specs(test), Plain(n), settings) for n in sizes)
