"""Calibrating tests by one simulation that they all share.

A Monte Carlo test ranks the data's statistic among those of B null samples, and has an exact level whatever B is.
Anything that is done to the data is done to each null sample too: combining p-values, or choosing a parameter.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from expgof.core.arrays import FloatArray
from expgof.core.progress import Progress, stage
from expgof.inference.gof.calibration import Calibrated, Combination, Tuned
from expgof.inference.gof.tuning import BootstrapChoice, at_choice, by_preference, null_pvalues
from expgof.inference.settings import Settings
from expgof.null.laws import Simulated, fisher, null_fisher
from expgof.null.rounded import Rounded
from expgof.null.simulation import NullSampler, simulate
from expgof.null.tails import Side, Tails
from expgof.statistics import Fixed, Spec

_SHARED_PROGRESS = 0.02
"""The shared simulation's part of the progress bar where a bootstrap follows, which dwarfs it."""


class Wanted(NamedTuple):
    """A test at one sample size: the statistics that it is made of, and which of their tails rejects."""

    spec: Spec
    parts: tuple[Fixed, ...]
    side: Side


@dataclass(frozen=True)
class _SharedNull:
    sampler: NullSampler
    settings: Settings
    columns: dict[Fixed, FloatArray]
    """Each statistic on the same null samples."""

    def single(self, test: Wanted) -> Calibrated:
        (statistic,) = test.parts
        return Calibrated(test.spec, statistic, Tails(Simulated(self.columns[statistic]), test.side))

    def combined(self, test: Wanted) -> Calibrated:
        """Fisher's −2 Σ log p is ranked among its null values, and is not referred to his chi-square law, since the
        parts are dependent. Each null sample gets its p-values from the ranks of its own parts."""
        own = [self.columns[part] for part in test.parts]
        if isinstance(self.sampler, Rounded) and self.settings.seed:
            # The parts' laws enter the verdict's statistic, which the seed must not move. So they come from seed 0.
            laws = tuple(map(Simulated, simulate(test.parts, self.sampler, self.settings.n_resamples, 0)))
            null = fisher(laws, own)
        else:
            laws, null = tuple(map(Simulated, own)), null_fisher(own)
        return Calibrated(test.spec, Combination(test.parts, laws), Tails(Simulated(null), test.side))

    def tuned(self, test: Wanted, progress: Progress) -> Tuned:
        """Every null sample chooses its own parameter, by the same rule as the data, and keeps its p-value there."""
        settings, parts = self.settings, by_preference(test.spec, self.sampler.n)
        tails = tuple(Tails(Simulated(self.columns[part]), test.side) for part in parts)
        pvalues = null_pvalues([self.columns[part] for part in parts], test.side)
        if test.spec.choice == "auto":
            rule, kept = None, pvalues.min(axis=1)
        else:
            regions = tuple(each.region(settings.alpha) for each in tails)
            rule = BootstrapChoice(parts, regions, settings.n_bootstrap, settings.seed)
            (choices,) = simulate([rule], self.sampler, settings.n_resamples, settings.seed, progress)
            kept = at_choice(pvalues, choices)
        return Tuned(test.spec, parts, tails, rule, Simulated(-kept))


def calibrate_by_simulation(
    tests: Sequence[Wanted], sampler: NullSampler, settings: Settings, progress: Progress = None
) -> dict[Spec, Calibrated | Tuned]:
    bootstraps = [test for test in tests if test.spec.choice == "bootstrap"]
    shared = _SHARED_PROGRESS if bootstraps else 1.0
    parts = list(dict.fromkeys(part for test in tests for part in test.parts))
    columns = simulate(parts, sampler, settings.n_resamples, settings.seed, stage(progress, 0, shared))
    null = _SharedNull(sampler, settings, dict(zip(parts, columns, strict=True)))
    calibrated: dict[Spec, Calibrated | Tuned] = {}
    for test in tests:
        if test in bootstraps:
            done, each = bootstraps.index(test), (1 - shared) / len(bootstraps)
            calibrated[test.spec] = null.tuned(test, stage(progress, shared + each * done, shared + each * (done + 1)))
        elif test.spec.choice:
            calibrated[test.spec] = null.tuned(test, None)
        else:
            calibrated[test.spec] = null.single(test) if test.spec.is_fixed else null.combined(test)
    return calibrated
