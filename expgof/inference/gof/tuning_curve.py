"""A test's p-value along its whole grid of parameters, from one simulation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from expgof.core.display import Displayed
from expgof.core.progress import Progress, stage
from expgof.inference.gof.calibration import Tuned
from expgof.inference.gof.nulls import calibrate, sample_seconds
from expgof.inference.gof.tuning import BootstrapChoice
from expgof.inference.gof.tuning_sweep import Sweep, sweep
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.null.rounded import sampler_for
from expgof.null.simulation import NullSampler
from expgof.observations.readings import untied
from expgof.statistics import Batch, Spec

_BOOTSTRAP_SECONDS = 3
"""The bootstrap's choice is shown beside the curve only if it adds no more than this to the wait."""


def tuned_on(spec: Spec, sampler: NullSampler, settings: Settings, progress: Progress = None) -> Tuned:
    tuned = calibrate([spec], sampler, settings, progress)[spec]
    assert isinstance(tuned, Tuned)
    return tuned


@dataclass(frozen=True, eq=False, repr=False)
class TuningCurve(Displayed):
    """A test on one sample, at each value of its parameter.

    Attributes
    ----------
    table : DataFrame
        ``parameter``, ``statistic``, ``pvalue``, ``pvalue_is_bound`` and, where it is quick, ``bootstrap_power``.
    honest : Result
        Of ":auto", whose p-value allows for the choice.
    naive_pvalue : float
        The smallest on the grid. It is no valid p-value.
    naive_size : float
        How often the smallest p-value of an exponential sample is at most alpha.
    bootstrap_choice : float or None
        The value that Allison and Santana's rule picks.
    """

    table: pd.DataFrame
    honest: Result
    naive_pvalue: float
    naive_size: float
    bootstrap_choice: float | None
    sweep: Sweep


def tuning_curve(sample: Sample, spec: Spec, settings: Settings, progress: Progress = None) -> TuningCurve:
    """Of a spec with ":auto"."""
    results, failures = run_tests([spec], sample, settings, stage(progress, 0, 0.3))
    if failures:
        raise failures[spec]
    plain = sample.plain()
    batch = Batch.of(plain.values)
    if not all(np.isfinite(part(batch)[0]) for part in spec.parts(batch.n)):
        plain = sample.plain(untied(sample.reading))
        batch = Batch.of(plain.values)
    tuned = tuned_on(spec, sampler_for(plain), settings)
    pvalues = tuned.pvalues(batch)[0]
    table = pd.DataFrame(
        {
            "parameter": [part.value for part in tuned.parts],
            "statistic": [part(batch)[0] for part in tuned.parts],
            "pvalue": pvalues,
            "pvalue_is_bound": pvalues <= tuned.tails[0].floor * (1 + 1e-9),
        }
    )
    choice, parameter = None, spec.entry.parameter
    if (
        parameter
        and parameter.bootstrap
        and sample_seconds(spec, batch.n, 0) * settings.n_bootstrap < _BOOTSTRAP_SECONDS
    ):
        regions = tuple(tails.region(settings.alpha) for tails in tuned.tails)
        shares = BootstrapChoice(tuned.parts, regions, settings.n_bootstrap, settings.seed).power(batch)[0]
        table["bootstrap_power"], choice = shares, tuned.parts[int(shares.argmax())].value
    naive_size = float(np.mean(-tuned.chosen.values <= settings.alpha))
    table = table.sort_values("parameter", ignore_index=True)
    smooth = sweep(spec, batch, sampler_for(plain), settings, stage(progress, 0.3, 1))
    return TuningCurve(table, results[spec], float(pvalues.min()), naive_size, choice, smooth)
