"""Lives as someone might have written them down: up to three ways at once, each with settings drawn at random.

A way comes from each of these stages at most once: who is in the file, how follow-up ends, and how finely ages are
known. The options are those that the user could not help giving. A rounding is seldom stated.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from benchmarks.audit.laws import Floats, Law, Rng, log_uniform

CLEAN = "Clean and complete"
CLEAN_SHARE = 0.15
_BELOW = {"nearest": 0.5, "down": 0.0, "up": 1 - 1e-12}


@dataclass
class Record:
    """It is filled in stage by stage."""

    law: Law
    values: Floats
    options: dict[str, Any] = field(default_factory=dict)
    ways: tuple[str, ...] = ()

    @property
    def entry(self) -> Any:
        return self.options.get("entry", 0.0)

    @property
    def median(self) -> float:
        """Of the lives in the file."""
        return float(np.median(self.values))


Way = Callable[[Record, Rng], None]


def _late_entry(record: Record, rng: Rng) -> None:
    """From entries that begin at birth, to a cohort of which most had failed before anyone looked."""
    first = 0 if rng.random() < 0.5 else rng.uniform(0, 0.8)
    entry = record.law.quantile(rng.uniform(first, rng.uniform(first + 0.05, 0.9), len(record.values)))
    entry[rng.random(len(entry)) < rng.choice([0, 0, 0, 0.4])] = 0
    record.values, record.options["entry"] = record.law.draw(rng, len(entry), entry), entry


def _cutoff(record: Record, rng: Rng) -> None:
    cutoff = float(record.law.quantile(1 - log_uniform(rng, 0.001, 0.5)))
    record.values, record.options["cutoff"] = record.law.draw(rng, len(record.values), cutoff=cutoff), cutoff


def _threshold(record: Record, rng: Rng) -> None:
    record.options["threshold"] = float(f"{record.law.quantile(rng.uniform(0.05, 0.5)):.2g}")


def _censor(record: Record, ends: Floats) -> None:
    record.options["event"], record.values = record.values <= ends, np.minimum(record.values, ends)


def _study_ends(record: Record, rng: Rng) -> None:
    _censor(record, record.entry + np.quantile(record.values - record.entry, rng.uniform(0.15, 0.95)))


def _drop_out(record: Record, rng: Rng) -> None:
    usual, size = np.median(record.values - record.entry) * log_uniform(rng, 0.5, 6), len(record.values)
    _censor(record, record.entry + usual * (rng.exponential(size=size) if rng.random() < 0.5 else 2 * rng.random(size)))


def _to_step(x: Any, step: float, direction: str) -> Floats:
    return np.asarray(np.round(step * np.floor(x / step + _BELOW[direction]), 12))


def _round_all(record: Record, rounded: Callable[[Any], Floats]) -> None:
    """Ages at entry come from the same records as ages at exit."""
    record.values = rounded(record.values)
    if "entry" in record.options:
        record.options["entry"] = np.minimum(rounded(record.entry), record.values)
    if "cutoff" in record.options:
        record.values = np.minimum(record.values, record.options["cutoff"])


def _step_for(record: Record, rng: Rng, finest: float, coarsest: float) -> float:
    step = record.median * log_uniform(rng, finest, coarsest)
    power = 10 ** np.floor(np.log10(step))
    return float(power * max(each for each in (1, 2, 5) if each * power <= step * (1 + 1e-9)))


def _whole_steps(record: Record, rng: Rng, step: float) -> None:
    """An instrument's limit is a whole number of its steps, and nothing is rounded past it."""
    if "cutoff" in record.options:
        record.options["cutoff"] = cutoff = float(_to_step(record.options["cutoff"], step, "up"))
        if "event" not in record.options:
            record.values = record.law.draw(rng, len(record.values), cutoff=cutoff)


def _rounded(stated: bool) -> Way:
    def way(record: Record, rng: Rng) -> None:
        step, direction = _step_for(record, rng, 0.005, 0.8), str(rng.choice(list(_BELOW)))
        _whole_steps(record, rng, step)
        _round_all(record, lambda x: _to_step(x, step, direction))
        record.options |= {"rounding": direction} if stated else {}

    return way


def _converted(record: Record, rng: Rng) -> None:
    """Counted in one unit and written in another, to a few decimals: months as days, or minutes as hours."""
    power = 10 ** np.floor(np.log10(record.median * log_uniform(rng, 0.02, 1)))
    step = power * rng.choice([30.4375 / 100, 1 / 6, 100 / 365.25, 7 / 10, 10 / 24, 0.254])
    direction, written = str(rng.choice(list(_BELOW))), power / 10 ** rng.integers(1, 4)
    _whole_steps(record, rng, step)
    _round_all(record, lambda x: _to_step(_to_step(x, step, direction), written, "nearest"))


def _rounded_twice(record: Record, rng: Rng) -> None:
    """Counted in one unit and written in a coarser step of another: whole minutes as hours to one decimal."""
    written, direction = _step_for(record, rng, 0.01, 0.8), str(rng.choice(list(_BELOW)))
    step = written / rng.choice([6, 3.6525, 2.4, 7, 1.2, 30.4375, log_uniform(rng, 1, 20)])
    _whole_steps(record, rng, written)
    _round_all(record, lambda x: np.round(written * np.rint(_to_step(x, step, direction) / written), 12))


def _calendar_months(record: Record, rng: Rng) -> None:
    """Dates known to the month, and lives as the days between them. A power of ten stands for the day."""
    day = 10 ** np.floor(np.log10(record.median * log_uniform(rng, 0.1, 1) / 30))
    born = rng.uniform(0, 3652.5, len(record.values))

    def month_of(days: Floats) -> Floats:
        dates = np.datetime64("2000-01-01") + np.floor(days).astype("m8[D]")
        return np.asarray(dates.astype("M8[M]").astype("M8[D]").astype(float))

    _round_all(record, lambda x: np.round(day * (month_of(born + x / day) - month_of(born)), 12))


def _figures(record: Record, rng: Rng) -> None:
    figures = rng.integers(2, 4)
    _round_all(record, lambda x: np.array([float(f"{value:.{figures}g}") for value in x]))


def _heaped(record: Record, rng: Rng) -> None:
    step = float(10 ** np.floor(np.log10(record.median * log_uniform(rng, 0.02, 0.1))))
    heap, heaps = step * rng.choice([5, 10]), rng.random(len(record.values)) < rng.uniform(0.2, 0.7)
    _whole_steps(record, rng, heap)
    _round_all(record, lambda x: np.where(heaps, _to_step(x, heap, "nearest"), _to_step(x, step, "nearest")))


def _detection_limit(record: Record, rng: Rng) -> None:
    """Shorter lives are written as the limit, or as half of it. Half the files are in whole steps as well."""
    step = _step_for(record, rng, 0.005, 0.05)
    limit = float(_to_step(np.quantile(record.values, rng.uniform(0.1, 0.4)), 5 * step, "up"))
    values = _to_step(record.values, step, "nearest") if rng.random() < 0.5 else record.values
    record.values = np.where(values < limit, limit / rng.choice([1, 2]), values)


def _upper_limit(record: Record, rng: Rng) -> None:
    """Longer lives are written as the limit, and nothing marks them."""
    step = _step_for(record, rng, 0.005, 0.05)
    limit = float(_to_step(np.quantile(record.values, rng.uniform(0.7, 0.95)), 10 * step, "up"))
    record.values = np.minimum(_to_step(record.values, step, "nearest") if rng.random() < 0.5 else record.values, limit)


def _inspect(record: Record, inspections: Floats) -> None:
    """Each unit is inspected until it is found failed. One that has left the study is not inspected again."""
    lives, failed = record.values, record.options.pop("event", True)
    inspections = np.broadcast_to(inspections, (len(lives), inspections.shape[-1]))
    if (cutoff := record.options.get("cutoff")) is not None:
        inspections = np.c_[np.minimum(inspections, cutoff), np.full(len(lives), cutoff)]
    passed = inspections < lives[:, None]
    record.values = np.maximum(np.where(passed, inspections, 0).max(axis=1), record.entry)
    record.options["upper"] = np.where(failed, np.where(passed, np.inf, inspections).min(axis=1), np.inf)


def _common_inspections(record: Record, rng: Rng) -> None:
    last, count = np.quantile(record.values, rng.uniform(0.5, 0.99)), rng.integers(4, 16)
    _inspect(record, last * np.linspace(0, 1, count + 1)[1:] ** rng.choice([1, 1.5]))


def _own_inspections(record: Record, rng: Rng) -> None:
    count, size = rng.integers(1, 9), len(record.values)
    span = np.quantile(record.values - record.entry, rng.uniform(0.6, 0.98))
    _inspect(record, np.reshape(record.entry, (-1, 1)) + span / count * rng.uniform(0.2, 1.8, (size, count)).cumsum(1))


WHO: dict[str, Way] = {"Late entry": _late_entry, "Cutoff": _cutoff, "Threshold": _threshold}
FOLLOW_UP: dict[str, Way] = {"Study ends": _study_ends, "Drop-outs": _drop_out}
PRECISION: dict[str, Way] = {
    "Rounded": _rounded(stated=False),
    "Rounded, direction stated": _rounded(stated=True),
    "Converted units": _converted,
    "Rounded twice": _rounded_twice,
    "Calendar months": _calendar_months,
    "Significant figures": _figures,
    "Heaped": _heaped,
    "Common inspections": _common_inspections,
    "Own inspections": _own_inspections,
}
LIMITS: dict[str, Way] = {"Detection limit": _detection_limit, "Upper limit": _upper_limit}
"""These only earn a warning, and no number is right without an option. So ``draw_ways`` leaves them out."""
WAYS = WHO | FOLLOW_UP | PRECISION | LIMITS


def _possible(ways: list[str]) -> bool:
    """A cutoff ends follow-up by itself. So does a last inspection, and a drop-out between inspections would hide a
    failure, which is informative. A threshold inside a unit's own interval leaves its side unknown."""
    inspected = any("inspections" in way for way in ways)
    if any(way in FOLLOW_UP for way in ways) and (inspected or "Cutoff" in ways):
        return False
    return not {"Threshold", "Own inspections"} <= set(ways)


def draw_ways(rng: Rng) -> list[str]:
    if rng.random() < CLEAN_SHARE:
        return []
    while True:
        stages = sorted(rng.choice(3, rng.choice([1, 2, 2, 2, 3, 3]), replace=False))
        ways = [str(rng.choice(list((WHO, FOLLOW_UP, PRECISION)[stage]))) for stage in stages]
        if _possible(ways):
            return ways


def record_lives(law: Law, n: int, ways: list[str], rng: Rng) -> Record:
    record = Record(law, law.draw(rng, n), ways=tuple(ways) or (CLEAN,))
    for way in ways:
        WAYS[way](record, rng)
    return record
