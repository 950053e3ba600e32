"""The true size of a critical value, on fresh exponential samples."""

import contextlib
import math
from typing import Any

import pandas as pd

from expgof.core.checks import check_alpha, check_each, check_sizes
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, stage
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import Calibrated
from expgof.inference.gof.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.munir import munir_critical_value
from expgof.null.simulation import Plain, run
from expgof.null.tails import Region
from expgof.studies.critical_curves import fixed_specs, simulation_seconds


def true_sizes(
    tests: Any,
    sizes: Any,
    alphas: Any = 0.05,
    *,
    n_resamples: int = 20_000,
    seed: int = 0,
    progress: Progress = None,
) -> pd.DataFrame:
    """test, n, alpha, source, size, std_error. The sources are "expgof" and, where he gives a value, "Munir"."""
    specs, sizes, alphas = fixed_specs(tests), check_sizes(sizes), check_each(alphas, check_alpha)
    if not (specs and alphas):
        raise DataError.of("nothing_to_check")
    check_cost(simulation_seconds([spec.text for spec in specs], sizes, n_resamples), n_resamples * len(specs))
    rows, done, n_resamples = [], 0, int(n_resamples)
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
                rows += [
                    (str(test.spec.text), n, alpha, source, r.holds(values).mean()) for source, r in regions.items()
                ]
    table = pd.DataFrame(rows, columns=["test", "n", "alpha", "source", "size"])
    return table.assign(std_error=(table["size"] * (1 - table["size"]) / n_resamples) ** 0.5)
