"""Where each test's null distribution comes from: an exact law, a table, or one simulation shared by the rest."""

from collections.abc import Iterable
from contextlib import suppress

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.core.progress import Progress, stage
from expgof.inference.calibration import Calibrated, Tuned, statistic_of
from expgof.inference.settings import Settings
from expgof.inference.tails import Tails, side_of
from expgof.inference.tuning import BootstrapChoice, at_choice, by_preference, null_pvalues
from expgof.null.exact import exact_law
from expgof.null.laws import Law, Simulated, fisher, null_fisher
from expgof.null.rounded import Rounded
from expgof.null.simulation import Plain, Source, simulate
from expgof.null.tables import table_law
from expgof.statistics import Fixed, Spec

BOOTSTRAP_MAX_SECONDS = 180
_DRAW_SECONDS = 15e-9
_NEXT_PARAMETER = {"Laplace transform": 0.03}  # the share of a test's cost that a further parameter adds


def _ready(spec: Spec, source: Source, settings: Settings) -> Calibrated | None:
    """The test as calibrated without simulation, if it can be."""
    if spec.choice or settings.method == "simulate" or not isinstance(source, Plain):
        return None
    n, parts, side = source.n, spec.parts(source.n), side_of(spec, settings.alternative)
    if spec.is_fixed:
        law = exact_law(parts[0], n) or table_law(parts[0], n)
        laws: tuple[Law | None, ...] = (law,)
    else:
        law, laws = table_law(spec.name, n), tuple(table_law(part, n) for part in parts)
    if law is None or None in laws or settings.alpha < law.least_level:
        return None
    return Calibrated(spec, statistic_of(parts, tuple(filter(None, laws))), Tails(law, side))


def sample_seconds(spec: Spec, n: int, resamples: int) -> float:
    """A rough time for the test's statistics on one sample."""
    parts = spec.parts(n)
    if not spec.choice:
        return sum(part.seconds(n) for part in parts)
    grid = parts[0].seconds(n) * (1 + (len(parts) - 1) * _NEXT_PARAMETER.get(spec.entry.family, 0.8))
    return grid * (1 + resamples) if spec.choice == "bootstrap" else grid


def seconds_needed(specs: Iterable[Spec], source: Source, settings: Settings) -> float:
    """A rough time for the simulation that these tests need, were none of it cached."""
    due = [spec for spec in specs if _ready(spec, source, settings) is None]
    drawing = source.n * _DRAW_SECONDS * (1 if isinstance(source, Plain) else 5) if due else 0
    return settings.n_resamples * (drawing + sum(sample_seconds(spec, source.n, settings.n_bootstrap) for spec in due))


def check_feasible(spec: Spec, source: Source, settings: Settings) -> None:
    """Raise at once if the test cannot be calibrated as asked."""
    spec.parts(source.n)
    side_of(spec, settings.alternative)
    if settings.method == "table" and _ready(spec, source, settings) is None:
        raise DataError.of("no_table", "method", test=spec.text, n=source.n, alpha=settings.alpha)
    if spec.choice == "bootstrap" and (seconds := seconds_needed([spec], source, settings)) > BOOTSTRAP_MAX_SECONDS:
        raise DataError.of("bootstrap_too_slow", test=spec.text, other=f"{spec.name}:auto", seconds=seconds, n=source.n)


def feasible(specs: Iterable[Spec], source: Source, settings: Settings) -> list[Spec]:
    found = []
    for spec in specs:
        with suppress(DataError):
            check_feasible(spec, source, settings)
            found.append(spec)
    return found


def feasible_seconds(specs: Iterable[Spec], source: Source, settings: Settings) -> float:
    """As ``seconds_needed``, for a call that skips the tests which cannot run."""
    return seconds_needed(feasible(specs, source, settings), source, settings)


def kept_values(specs: Iterable[Spec], source: Source, settings: Settings) -> int:
    """How many simulated values the calibration of these tests holds at once."""
    due = [spec for spec in specs if _ready(spec, source, settings) is None]
    return settings.n_resamples * len({part for spec in due for part in spec.parts(source.n)})


def _tuned(spec: Spec, null: dict[Fixed, FloatArray], source: Source, settings: Settings, progress: Progress) -> Tuned:
    parts, side = by_preference(spec, source.n), side_of(spec, settings.alternative)
    tails = tuple(Tails(Simulated(null[part]), side) for part in parts)
    pvalues = null_pvalues([null[part] for part in parts], side)
    if spec.choice == "auto":
        return Tuned(spec, parts, tails, None, Simulated(-pvalues.min(axis=1)))
    rule = BootstrapChoice(parts, tuple(t.region(settings.alpha) for t in tails), settings.n_bootstrap, settings.seed)
    (choices,) = simulate([rule], source, settings.n_resamples, settings.seed, progress)
    return Tuned(spec, parts, tails, rule, Simulated(-at_choice(pvalues, choices)))


def _simulated(spec: Spec, null: dict[Fixed, FloatArray], source: Source, settings: Settings) -> Calibrated:
    parts, side = spec.parts(source.n), side_of(spec, settings.alternative)
    columns = [null[part] for part in parts]
    laws: tuple[Law, ...] = tuple(Simulated(values) for values in columns)
    if not spec.is_fixed and isinstance(source, Rounded) and settings.seed:
        # The parts' laws enter the verdict's statistic, which the seed must not move.
        laws = tuple(Simulated(values) for values in simulate(parts, source, settings.n_resamples, 0))
        return Calibrated(spec, statistic_of(parts, laws), Tails(Simulated(fisher(laws, columns)), side))
    return Calibrated(
        spec, statistic_of(parts, laws), Tails(laws[0] if spec.is_fixed else Simulated(null_fisher(columns)), side)
    )


def calibrate(
    specs: Iterable[Spec], source: Source, settings: Settings, progress: Progress = None
) -> dict[Spec, Calibrated | Tuned]:
    ready = {spec: _ready(spec, source, settings) for spec in specs}
    done: dict[Spec, Calibrated | Tuned] = {spec: test for spec, test in ready.items() if test}
    due = [spec for spec in ready if spec not in done]
    slow = [spec for spec in due if spec.choice == "bootstrap"]
    first = 0.02 if slow else 1.0
    parts = list(dict.fromkeys(part for spec in due for part in spec.parts(source.n)))
    columns = simulate(parts, source, settings.n_resamples, settings.seed, stage(progress, 0, first))
    null = dict(zip(parts, columns, strict=True))
    for spec in due:
        if spec.choice:
            start, share = slow.index(spec) if spec in slow else 0, (1 - first) / max(len(slow), 1)
            step = stage(progress, first + start * share, first + (start + 1) * share)
            done[spec] = _tuned(spec, null, source, settings, step)
        else:
            done[spec] = _simulated(spec, null, source, settings)
    return {spec: done[spec] for spec in ready}
