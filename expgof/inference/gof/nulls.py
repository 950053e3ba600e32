"""Where each test's null distribution comes from: an exact law, a table, or one simulation shared by the rest.

Every statistic sees only the sorted sample over its mean. So its null distribution does not depend on the rate, and
simulating it with a rate of 1 is exact but for the Monte Carlo error.
"""

from collections.abc import Iterable

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.core.limits import Cost
from expgof.core.progress import Progress, stage
from expgof.inference.gof.calibration import Calibrated, Tuned, statistic_of
from expgof.inference.gof.tuning import BootstrapChoice, at_choice, by_preference, null_pvalues
from expgof.inference.settings import Settings
from expgof.null.exact import exact_law
from expgof.null.laws import Law, Simulated, fisher, null_fisher
from expgof.null.rounded import Rounded
from expgof.null.simulation import NullSampler, Plain, simulate
from expgof.null.tables import table_law
from expgof.null.tails import Tails, side_of
from expgof.statistics import Fixed, Spec

BOOTSTRAP_MAX_SECONDS = 180
"""A longer bootstrap is refused, since ":auto" is as powerful and some 250 times as quick."""

# Rough timings on one core. They only decide what waits behind a button, and what is refused as too long.
_DRAW_SECONDS = 15e-9
_ROUNDING_SLOWS_BY = 5
_NEXT_PARAMETER = {"Laplace transform": 0.03}
"""The share of a test's cost that a further parameter adds, where one pass serves them all. Elsewhere it is 0.8."""

NullColumns = dict[Fixed, FloatArray]
"""Each statistic on the same null samples."""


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
        self._known: dict[Spec, Calibrated | None] = {}
        self.refused: dict[Spec, DataError] = {}
        for spec in specs:
            try:
                self._known[spec] = self._decide(spec)
            except DataError as error:
                self.refused[spec] = error

    @property
    def specs(self) -> list[Spec]:
        """Those that can run."""
        return list(self._known)

    def checked(self) -> "NullPlan":
        """Raises if any test cannot run."""
        for error in self.refused.values():
            raise error
        return self

    def _decide(self, spec: Spec) -> Calibrated | None:
        settings, n = self._settings, self._sampler.n
        known = self._without_simulation(spec)
        if settings.method == "table" and known is None:
            raise DataError.of("no_table", "method", test=spec.text, n=n, alpha=settings.alpha)
        if spec.choice == "bootstrap" and (seconds := self._cost_of([spec]).seconds) > BOOTSTRAP_MAX_SECONDS:
            raise DataError.of("bootstrap_too_slow", test=spec.text, other=f"{spec.name}:auto", seconds=seconds, n=n)
        return known

    def _without_simulation(self, spec: Spec) -> Calibrated | None:
        """Exact laws and tables hold for exact, complete samples and a parameter that was fixed beforehand."""
        settings, n = self._settings, self._sampler.n
        parts, side = spec.parts(n), side_of(spec, settings.alternative)
        if spec.choice or settings.method == "simulate" or not isinstance(self._sampler, Plain):
            return None
        if spec.is_fixed:
            law = exact_law(parts[0], n) or table_law(parts[0], n)
            laws: tuple[Law | None, ...] = (law,)
        else:
            law, laws = table_law(spec.name, n), tuple(table_law(part, n) for part in parts)
        if law is None or None in laws or settings.alpha < law.least_level:
            return None
        return Calibrated(spec, statistic_of(parts, tuple(filter(None, laws))), Tails(law, side))

    def _cost_of(self, simulated: list[Spec]) -> Cost:
        if not simulated:
            return Cost()
        n, settings = self._sampler.n, self._settings
        drawing = n * _DRAW_SECONDS * (1 if isinstance(self._sampler, Plain) else _ROUNDING_SLOWS_BY)
        computing = sum(sample_seconds(spec, n, settings.n_bootstrap) for spec in simulated)
        statistics = len({part for spec in simulated for part in spec.parts(n)})
        return Cost(settings.n_resamples * (drawing + computing), settings.n_resamples * statistics)

    @property
    def cost(self) -> Cost:
        """Were none of the simulation cached."""
        return self._cost_of([spec for spec, known in self._known.items() if known is None])

    def _fixed(self, spec: Spec, null: NullColumns) -> Calibrated:
        """A statistic is ranked among its simulated values. For ``combined``, so is Fisher's −2 Σ log p, which each
        null sample gets from the ranks of its own parts. That allows for their dependence."""
        sampler, settings = self._sampler, self._settings
        parts, side = spec.parts(sampler.n), side_of(spec, settings.alternative)
        columns = [null[part] for part in parts]
        laws: tuple[Law, ...] = tuple(Simulated(values) for values in columns)
        if spec.is_fixed:
            return Calibrated(spec, parts[0], Tails(laws[0], side))
        if isinstance(sampler, Rounded) and settings.seed:
            # The parts' laws enter the verdict's statistic, which the seed must not move. So they come from seed 0.
            laws = tuple(Simulated(values) for values in simulate(parts, sampler, settings.n_resamples, 0))
            return Calibrated(spec, statistic_of(parts, laws), Tails(Simulated(fisher(laws, columns)), side))
        return Calibrated(spec, statistic_of(parts, laws), Tails(Simulated(null_fisher(columns)), side))

    def _tuned(self, spec: Spec, null: NullColumns, progress: Progress) -> Tuned:
        """Every null sample chooses its own parameter, by the same rule as the data, and keeps its p-value there."""
        sampler, settings = self._sampler, self._settings
        parts, side = by_preference(spec, sampler.n), side_of(spec, settings.alternative)
        tails = tuple(Tails(Simulated(null[part]), side) for part in parts)
        pvalues = null_pvalues([null[part] for part in parts], side)
        if spec.choice == "auto":
            return Tuned(spec, parts, tails, None, Simulated(-pvalues.min(axis=1)))
        regions = tuple(each.region(settings.alpha) for each in tails)
        rule = BootstrapChoice(parts, regions, settings.n_bootstrap, settings.seed)
        (choices,) = simulate([rule], sampler, settings.n_resamples, settings.seed, progress)
        return Tuned(spec, parts, tails, rule, Simulated(-at_choice(pvalues, choices)))

    def calibrate(self, progress: Progress = None, only: list[Spec] | None = None) -> dict[Spec, Calibrated | Tuned]:
        """Runs the simulation, for every test that can run or ``only`` for some."""
        specs, sampler, settings = self.specs if only is None else only, self._sampler, self._settings
        simulated = [spec for spec in specs if self._known[spec] is None]
        bootstraps = [spec for spec in simulated if spec.choice == "bootstrap"]
        shared = 0.02 if bootstraps else 1.0  # of the progress: a bootstrap dwarfs the simulation that all share
        parts = list(dict.fromkeys(part for spec in simulated for part in spec.parts(sampler.n)))
        columns = simulate(parts, sampler, settings.n_resamples, settings.seed, stage(progress, 0, shared))
        null, each = dict(zip(parts, columns, strict=True)), (1 - shared) / max(len(bootstraps), 1)
        tests: dict[Spec, Calibrated | Tuned] = {}
        for spec in specs:
            if known := self._known[spec]:
                tests[spec] = known
            elif spec.choice:
                start = shared + each * (bootstraps.index(spec) if spec in bootstraps else 0)
                tests[spec] = self._tuned(spec, null, stage(progress, start, start + each))
            else:
                tests[spec] = self._fixed(spec, null)
        return tests


def calibrate(
    specs: Iterable[Spec], sampler: NullSampler, settings: Settings, progress: Progress = None
) -> dict[Spec, Calibrated | Tuned]:
    """Raises if any of the tests cannot run."""
    return NullPlan(specs, sampler, settings).checked().calibrate(progress)


def seconds_needed(specs: Iterable[Spec], sampler: NullSampler, settings: Settings) -> float:
    """A rough time for ``calibrate``."""
    return NullPlan(specs, sampler, settings).checked().cost.seconds
