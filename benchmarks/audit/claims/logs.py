"""What ``analyze`` says of an event log: its findings, which way they go, and whether it is Poisson at close range."""

from collections.abc import Iterator

import numpy as np

from benchmarks.audit.laws import Rng, log_uniform
from benchmarks.audit.processes import DAY, PROCESSES, Process, written
from benchmarks.audit.scores import Score, Sort
from expgof import DataError, Trend, analyze

SHARE = 2

NO_FALSE_FINDING = Sort("A log gets no finding that is untrue of it", 0.935, 0.9)
NO_FALSE_CYCLE = Sort("A log with no cycle is given none", 0.96, 0.95)
LOCAL = Sort("A log that is Poisson, whatever its rate, passes `local_pvalue`", 0.935, 0.92)
FASTER = Sort("Events said to speed up, or to slow down, do so", 0.95)
GROWTH = Sort("The interval of a power law's β holds it", 0.92)
BUSY = Sort("The hour that is named as busy is busier than the average", 0.95)

_CYCLES = {"daily_cycle", "weekly_cycle"}


def _claims(process: Process, span: float, trend: Trend, said: list[str]) -> Iterator[tuple[Sort, bool, str]]:
    findings = set(trend.findings)
    yield NO_FALSE_FINDING, findings <= process.true, ", ".join(findings)
    if trend.rates.keys() & _CYCLES and not process.true & _CYCLES:
        yield NO_FALSE_CYCLE, not findings & _CYCLES, ", ".join(findings)
    if process.poisson and trend.local_pvalue is not None:
        yield LOCAL, trend.local_pvalue > trend.alpha, f"{trend.local_pvalue}"
    if process.growth and "trend" in findings:
        yield FASTER, ("speed up" in said[0]) == (process.growth > 1), said[0]
    if process.growth and trend.growth_interval:
        low, high = trend.growth_interval
        yield GROWTH, low <= process.growth <= high, f"{low} to {high}, truth {process.growth}"
    if process.rate and "daily_cycle" in findings:
        hour, times = int(said[0].partition("the hour from ")[2][:2]), np.linspace(0, span, 49_999)
        yield BUSY, process.rate(times[times % DAY // 1 == hour]).mean() > process.rate(times).mean(), said[0]


def scores(rng: Rng, largest: int) -> list[Score]:
    name, n, span = str(rng.choice(list(PROCESSES))), round(log_uniform(rng, 30, largest)), log_uniform(rng, 72, 10_000)
    process = PROCESSES[name](rng, n, span)
    values, options = written(process, span, rng)
    try:
        analysis = analyze(values, [], **options)
    except DataError:
        return []
    assert analysis.trend is not None
    case = f"n = {n}, {span / DAY:.0f} days"
    found = _claims(process, span, analysis.trend, list(analysis.sentences))
    return [Score(sort, bool(true), (name,), f"{case}: {about}") for sort, true, about in found]
