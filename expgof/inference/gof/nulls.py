"""Where each test's null distribution comes from: an exact law, a table, or one simulation shared by the rest.

Every statistic sees only the sorted sample over its mean. So its null distribution does not depend on the rate, and
simulating it with a rate of 1 is exact but for the Monte Carlo error.
"""

from collections.abc import Iterable
from dataclasses import replace

from expgof.core.errors import DataError
from expgof.core.limits import Cost
from expgof.core.progress import Progress
from expgof.inference.gof.calibration import Calibrated, Combination, Tuned
from expgof.inference.gof.simulated_nulls import Wanted, calibrate_by_simulation
from expgof.inference.settings import Settings
from expgof.null import munir
from expgof.null.exact import exact_law
from expgof.null.simulation import NullSampler, Plain
from expgof.null.tables import table_law
from expgof.null.tails import Tails, side_of
from expgof.statistics import Fixed, Spec

BOOTSTRAP_MAX_SECONDS = 180
"""A longer bootstrap is refused, since ":auto" is as powerful and some 250 times as quick. It is timed at no
more than the usual number of resamples: whoever asks for more has chosen to wait."""

# Rough timings on one core. They only decide what waits behind a button, and what is refused as too long.
_DRAW_SECONDS = 15e-9
_ROUNDING_SLOWS_BY = 5
_NEXT_PARAMETER = {"Laplace transform": 0.03}
"""The share of a test's cost that a further parameter adds, where one pass serves them all. Elsewhere it is 0.8."""


def sample_seconds(spec: Spec, n: int, resamples: int) -> float:
    """A rough time for the test's statistics on one sample."""
    parts = spec.parts(n)
    if not spec.choice:
        return sum(part.seconds(n) for part in parts)
    grid = parts[0].seconds(n) * (1 + (len(parts) - 1) * _NEXT_PARAMETER.get(spec.entry.family, 0.8))
    return grid * (1 + resamples) if spec.choice == "bootstrap" else grid


class NullPlan:
    """For some tests on samples like the sampler's: which have a known law, which need a simulation, and which cannot
    run. It is decided once, and gives both the cost and the calibrated tests."""

    def __init__(self, specs: Iterable[Spec], sampler: NullSampler, settings: Settings) -> None:
        self._sampler, self._settings = sampler, settings
        self._tests: dict[Spec, Calibrated | Wanted] = {}
        self.refused: dict[Spec, DataError] = {}
        for spec in specs:
            try:
                self._tests[spec] = self._decide(spec)
            except DataError as error:
                self.refused[spec] = error

    @property
    def specs(self) -> list[Spec]:
        """Those that can run."""
        return list(self._tests)

    def checked(self) -> "NullPlan":
        """Raises if any test cannot run."""
        for error in self.refused.values():
            raise error
        return self

    def _decide(self, spec: Spec) -> Calibrated | Wanted:
        """The test ready for use, or else what must be simulated for it."""
        settings, n = self._settings, self._sampler.n
        wanted = Wanted(spec, spec.parts(n), spec.tail if spec.entry.parts else side_of(spec, settings.alternative))
        if settings.method == "munir" and spec.name in munir.TESTS:
            return self._by_munir(wanted)
        if known := self._without_simulation(wanted):
            return known
        if settings.method == "table":
            raise DataError.of("no_table", "method", test=spec.text, n=n, alpha=settings.alpha)
        usual = replace(settings, n_bootstrap=min(settings.n_bootstrap, Settings.n_bootstrap))
        if spec.choice == "bootstrap" and self._cost_of([wanted], usual).seconds > BOOTSTRAP_MAX_SECONDS:
            seconds = self._cost_of([wanted], settings).seconds
            raise DataError.of("bootstrap_too_slow", test=spec.text, other=f"{spec.name}:auto", seconds=seconds, n=n)
        return wanted

    def _by_munir(self, test: Wanted) -> Calibrated:
        spec, (statistic,), n, alpha = test.spec, test.parts, self._sampler.n, self._settings.alpha
        munir.munir_critical_value(spec.name, n, alpha)  # which refuses a size or a level that he lacks
        if not isinstance(self._sampler, Plain):
            raise DataError.of("munir_needs_exact", "method")
        if (law := table_law(statistic, n)) is None:
            raise DataError.of("no_table", "method", test=spec.text, n=n, alpha=alpha)
        return Calibrated(spec, statistic, Tails(munir.MunirLaw(spec.name, n, law), test.side))

    def _without_simulation(self, test: Wanted) -> Calibrated | None:
        """Exact laws and tables hold for exact, complete samples and a parameter that was fixed beforehand."""
        (spec, parts, side), n = test, self._sampler.n
        if spec.choice or self._settings.method == "simulate" or not isinstance(self._sampler, Plain):
            return None
        statistic: Fixed | Combination
        if spec.is_fixed:
            statistic, law = parts[0], exact_law(parts[0], n) or table_law(parts[0], n)
        else:
            laws = tuple(filter(None, (table_law(part, n) for part in parts)))
            statistic, law = Combination(parts, laws), table_law(spec.name, n) if len(laws) == len(parts) else None
        if law is None or self._settings.alpha < law.least_level:
            return None
        return Calibrated(spec, statistic, Tails(law, side))

    def _cost_of(self, simulated: list[Wanted], settings: Settings) -> Cost:
        if not simulated:
            return Cost()
        n = self._sampler.n
        drawing = n * _DRAW_SECONDS * (1 if isinstance(self._sampler, Plain) else _ROUNDING_SLOWS_BY)
        computing = sum(sample_seconds(test.spec, n, settings.n_bootstrap) for test in simulated)
        statistics = len({part for test in simulated for part in test.parts})
        return Cost(settings.n_resamples * (drawing + computing), settings.n_resamples * statistics)

    @property
    def cost(self) -> Cost:
        """Were none of the simulation cached."""
        return self._cost_of([test for test in self._tests.values() if isinstance(test, Wanted)], self._settings)

    def calibrate(self, progress: Progress = None, only: list[Spec] | None = None) -> dict[Spec, Calibrated | Tuned]:
        """Runs the simulation, for every test that can run or ``only`` for some."""
        tests = {spec: self._tests[spec] for spec in (self._tests if only is None else only)}
        wanted = [test for test in tests.values() if isinstance(test, Wanted)]
        simulated = calibrate_by_simulation(wanted, self._sampler, self._settings, progress)
        return {spec: simulated[spec] if isinstance(test, Wanted) else test for spec, test in tests.items()}


def calibrate(
    specs: Iterable[Spec], sampler: NullSampler, settings: Settings, progress: Progress = None
) -> dict[Spec, Calibrated | Tuned]:
    """Raises if any of the tests cannot run."""
    return NullPlan(specs, sampler, settings).checked().calibrate(progress)


def seconds_needed(specs: Iterable[Spec], sampler: NullSampler, settings: Settings) -> float:
    """A rough time for ``calibrate``."""
    return NullPlan(specs, sampler, settings).checked().cost.seconds
