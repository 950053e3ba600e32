"""Whether the way of recording is taken for a departure, and whether a warning about it is raised for nothing.

Both show best in large samples, so these are up to several times as large as the other families'.
"""

from collections.abc import Iterator

from benchmarks.audit.claims.one_sample import EXPLAINING
from benchmarks.audit.laws import Rng, draw_law, log_uniform
from benchmarks.audit.recordings import LIMITS, Record, draw_ways, record_lives
from benchmarks.audit.scores import Score, Sort
from expgof import DataError, Result, gof_test

SHARE = 3
_TIMES_AS_LARGE, _SIZES_SPAN, _LIMIT_SHARE = 7, 40, 0.1

LARGE_PASSED = Sort("A large exponential sample passes, or a warning names the cause", 0.935, 0.85)
"""Some ways of recording have only a few dozen draws, so their limit leaves room for chance."""

_UNEVEN = {"Rounded twice", "Converted units", "Calendar months"}
_DESERVED_BY = {
    "heaping": {"Heaped", *_UNEVEN},
    "repeated_values": {"Heaped", *_UNEVEN},
    "uneven_steps": {"Heaped", *_UNEVEN},
    "piled_at_smallest": {"Detection limit"},
    "piled_at_largest": {"Upper limit"},
}
"""Steps of unequal width do put too many values on some numbers."""
NO_ALARM = {
    code: Sort(f"No `{code}` warning where the recording gives no cause", 0.97 if code == "uneven_steps" else 0.99, 0.9)
    for code in _DESERVED_BY
}


def _claims(record: Record, verdict: Result) -> Iterator[tuple[Sort, bool]]:
    codes = {note.code for note in verdict.warnings}
    if record.law.is_exponential:
        yield LARGE_PASSED, not verdict.reject or bool(codes & EXPLAINING)
    for code, ways in _DESERVED_BY.items():
        if not ways & set(record.ways):
            yield NO_ALARM[code], code not in codes


def scores(rng: Rng, largest: int) -> list[Score]:
    law, most = draw_law(rng, exponential_share=0.7), _TIMES_AS_LARGE * largest
    ways = [str(rng.choice(list(LIMITS)))] if rng.random() < _LIMIT_SHARE else draw_ways(rng)
    record = record_lives(law, round(log_uniform(rng, most / _SIZES_SPAN, most)), ways, rng)
    try:
        verdict = gof_test(record.values, "combined", **record.options)
    except DataError:  # too few failures, mostly: a refusal claims nothing
        return []
    about = f"{law.name}, n = {len(record.values)}: {verdict.p_phrase}, {[note.code for note in verdict.warnings]}"
    return [Score(sort, true, record.ways, about) for sort, true in _claims(record, verdict)]
