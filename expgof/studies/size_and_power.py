"""How often each test rejects at every level, under the null and under alternatives.

These are the distribution functions of its p-values, from which Davidson and MacKinnon (1998) draw two plots. The
p-value discrepancy plot has the true size less the level. The size–power curve has the power against the true size, and
so compares tests fairly even where their sizes differ.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, report
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import Calibrated, Tuned
from expgof.inference.gof.tuning import at_choice
from expgof.statistics import Batch, Spec
from expgof.studies.alternatives import Alternative, built_in
from expgof.studies.own_alternatives import HazardTable
from expgof.studies.power import Study, calibrated_tests, draw_batches, recorded_settings

LEVELS = floats(np.r_[1:10, 10:990:5, 990:1000] / 1000)
"""The 215 at which R's PoweR draws its curves."""
_KOLMOGOROV_95 = 1.358
_NULL = built_in("exponential")


def _pvalues(test: Calibrated | Tuned, batch: Batch) -> FloatArray:
    if isinstance(test, Calibrated):
        return test.tails.pvalue(test.statistic(batch))
    each = test.pvalues(batch)
    return test.chosen.tail(-(each.min(axis=1) if test.bootstrap is None else at_choice(each, test.bootstrap(batch))))


def _simulated(
    study: Study, tests: dict[Spec, Calibrated | Tuned], law: Alternative, n: int, rng: np.random.Generator
) -> Iterator[FloatArray]:
    """P-values with one row a test, some samples at a time. A sample that cannot be tested is never rejected."""
    count, specs = study.settings.n_resamples, study.specs
    if study.recording is None:
        for batch in draw_batches(law, n, count, study.threshold, rng):
            yield floats([_pvalues(tests[spec], batch) for spec in specs])
        return
    for _ in range(count):
        lives = law.sample(rng, (1, n), study.threshold)[0]
        results = study.recording.results(specs, recorded_settings(study.settings), lives, rng)
        yield floats([[results[spec].pvalue if spec in results else 1] for spec in specs])


def _null_for(study: Study, law: Alternative) -> Alternative:
    """Censoring and rounding are in the alternative's unit of time, so there the exponential has the same median."""
    if study.recording is None:
        return _NULL
    median = float(np.median(law.sample(stream(0, "median"), (1, 20_000), study.threshold)))
    return HazardTable(_NULL.label, (0.0,), (math.log(2) / median,))


def seconds(study: Study) -> float:
    nulls = [_null_for(study, law) for law in study.alternatives]
    return replace(study, alternatives=[*study.alternatives, *dict.fromkeys(nulls)]).seconds()


def size_and_power(study: Study, progress: Progress = None) -> pd.DataFrame:
    """test, alternative, n, level, size, power and margin."""
    check_cost(seconds(study))
    count, nulls = study.settings.n_resamples, [_null_for(study, law) for law in study.alternatives]
    laws = list(dict.fromkeys([*nulls, *study.alternatives]))
    frames, done = [], 0
    for n in study.sizes:
        tests = {} if study.recording else calibrated_tests(study.specs, n, study.settings)
        shares = {}
        for law in laws:
            rejected = np.zeros((len(study.specs), len(LEVELS)))
            for pvalues in _simulated(study, tests, law, n, stream(study.settings.seed, "levels", law.key, n)):
                rejected += [np.searchsorted(row, LEVELS * (1 + 1e-9), side="right") for row in np.sort(pvalues)]
                done += n * pvalues.shape[1]
                report(progress, done / (sum(study.sizes) * len(laws) * count))
            shares[law] = rejected / count
        for i, spec in enumerate(study.specs):
            if (test := tests.get(spec)) is None:
                replications: float = recorded_settings(study.settings).n_resamples
            else:
                replications = (test.tails.law if isinstance(test, Calibrated) else test.chosen).replications
            # The size compares two sets of null samples, these and the test's own: a two-sample Kolmogorov distance.
            margin = _KOLMOGOROV_95 * math.sqrt(1 / count + 1 / replications)
            for law, null in zip(study.alternatives, nulls, strict=True):
                case = {"test": str(spec.text), "alternative": law.label, "n": n, "level": LEVELS}
                frames.append(
                    pd.DataFrame({**case, "size": shares[null][i], "power": shares[law][i], "margin": margin})
                )
    return pd.concat(frames, ignore_index=True)
