"""How many observations a test needs."""

import math
from collections.abc import Mapping
from typing import Any

from expgof.core.checks import check_alpha, is_number
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.progress import Progress, report
from expgof.inference.gof.nulls import seconds_needed
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.statistics import Spec, parse_spec
from expgof.studies.alternatives import parse_alternatives
from expgof.studies.power import Study
from expgof.studies.recording import Recording

_STEPS = 16


def _limit(spec: Spec, alpha: float) -> int:
    """The largest size searched: beyond it, one trial would no longer be prompt."""
    if spec.entry.max_n:
        return spec.entry.max_n if spec.choice is None else 100
    if spec.choice == "bootstrap":
        return 100
    return 5_000 if seconds_needed([spec], Plain(20_000), Settings(alpha)) else 20_000


def _replications(n: int, recording: Mapping[str, Any]) -> int:
    return 2_000 if Recording.of(**recording) else min(max(10_000_000 // n, 4_000), 20_000)


def _smallest(spec: Spec, limit: int) -> int:
    for n in range(MIN_VALUES, limit):
        try:
            spec.parts(n)
        except DataError:
            continue
        return n
    return limit


def smallest_size(
    test: str,
    alternative: Any,
    power: float,
    alpha: float,
    seed: int,
    threshold: float | None,
    progress: Progress,
    **recording: Any,
) -> int:
    spec, alpha, (against,) = parse_spec(test), check_alpha(alpha), parse_alternatives([alternative])
    if not is_number(power) or not alpha < power < 1:
        raise DataError.of("bad_target_power", "power", alpha=alpha, given=power)
    if against.is_exponential:
        raise DataError.of("alternative_is_null", title=against.title)
    tried = 0

    def reached(n: int, count: int) -> float:
        nonlocal tried
        tried += 1
        report(progress, min(tried / _STEPS, 0.95))
        study = Study.of(test, against, n, alpha=alpha, n_resamples=count, threshold=threshold, seed=seed, **recording)
        return float(study.run().power.iloc[0])

    def enough(n: int) -> bool:
        """A short run settles the clear cases."""
        rough = reached(n, 400)
        if abs(rough - power) > 3.5 * math.sqrt(power * (1 - power) / 400) + 1 / 400:
            return rough > power
        return reached(n, _replications(n, recording)) >= power

    limit = _limit(spec, alpha)
    high = _smallest(spec, limit)
    low = high - 1
    while not enough(high):
        if high == limit:
            raise DataError.of(
                "power_out_of_reach",
                test=test,
                power=power,
                title=against.title,
                limit=limit,
                reached=reached(limit, 400),
            )
        low, high = high, min(3 * high, limit)
    while high - low > max(1, high // (30 if Recording.of(**recording) else 100)):
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    report(progress, 1)
    return high


def search_seconds(test: str, alternative: Any, **recording: Any) -> float:
    """A rough time for ``sample_size``, from a short look at how hard the alternative is to tell."""
    limit = _limit(parse_spec(test), 0.05)
    n = min(50, limit)
    found = float(Study.of(test, alternative, n, n_resamples=200).run().power.iloc[0])
    likely = min(round(n * 0.8 / max(found - 0.05, 0.01)), limit)
    return 4 * Study.of(test, alternative, likely, n_resamples=_replications(likely, recording), **recording).seconds()
