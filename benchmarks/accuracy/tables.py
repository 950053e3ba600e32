"""How drawn tables are read if only the time column is named: rightly, with a question, or wrongly in silence."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.accuracy.drawn_tables import LAYOUTS, Drawn, draw
from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note, warnings_among
from expgof.reading import extract, load_table
from expgof.reading.accounting.estimate import outcome_of
from expgof.reading.answers import answers_of
from expgof.reading.table import Table

MOST_SILENT, MOST_ASKED = 0.02, 0.15
_CLICKS = 3


def totals(data: Data) -> list[Any]:
    """Sums that two readings share only if they say the same of the units."""
    counts = np.ones(len(data)) if data.counts is None else data.counts
    upper = data.values if data.upper is None else data.upper
    upper = upper if data.event is None else np.where(data.event, upper, np.inf)
    ended, entry = np.isfinite(upper), 0 if data.entry is None else counts @ data.entry
    return [
        counts.sum(),
        counts[ended].sum(),
        counts @ data.values,
        counts[ended] @ upper[ended],
        entry,
        data.ids is None,
    ]


def _read(table: Table, options: dict[str, Any]) -> tuple[Data | None, tuple[Note, ...]]:
    try:
        data = extract(table, **options)
    except DataError as refusal:
        return None, (refusal.note,)
    return data, warnings_among(data.notes)


def _is_right(data: Data | None, drawn: Drawn) -> bool:
    """Or so nearly that the mean and the numbers of units and failures are within 1%."""
    with suppress(DataError):
        truth = outcome_of(drawn.truth, None)
        return data is not None and not outcome_of(replace(data, unit=None), None).differs_from(truth)
    return False


def _points_the_way(notes: tuple[Note, ...], data: Data | None, drawn: Drawn) -> bool:
    """Whether the message names a column that the true reading needs and this one lacks."""
    needed = {name for name in drawn.told.values() if isinstance(name, str) and name in drawn.columns}
    lacking = needed - set(data.roles.values() if data else ()) or needed
    return any(f'"{name}"' in note for note in notes for name in lacking)


def _is_one_click_after_another(table: Table, options: dict[str, Any], drawn: Drawn) -> bool:
    """Whether taking the first answer to each question ends in the true reading. What only the user knows is typed."""
    for _ in range(_CLICKS + 1):
        data, notes = _read(table, options)
        if _is_right(data, drawn):
            return True
        # Being asked to check a flag's tally is no reason to flip it.
        asking = sorted(notes, key=lambda note: note.code == "flag_polarity")
        answers = [one.values["options"] for note in asking for one in answers_of(note)][:1]
        if any(note.code == "survivors_unknown" for note in notes) and "units" in drawn.told:
            answers = [{"units": drawn.told["units"]}]
        if not answers:
            return False
        options = (
            options
            | answers[0]
            | {name: drawn.told[name] for name in answers[0].keys() & drawn.told.keys() & {"until"}}
        )
    return False


def score(layout: str, seed: int, follow: bool = True) -> list[str]:
    """``follow``: also see where the first answers lead."""
    drawn, content = draw(layout, seed)
    table, options = load_table(content), {"column": drawn.told["column"]}
    data, notes = _read(table, options)
    if _is_right(data, drawn):
        found = ["right", *["warned"] * any("decline" in note.values for note in notes)]
    elif _points_the_way(notes, data, drawn):
        found = ["asked", *["first"] * (follow and _is_one_click_after_another(table, options, drawn))]
    else:
        found = ["silent"]
    told = data if drawn.told == options else _read(table, drawn.told)[0]
    return found + ["told"] * (told is not None and np.allclose(totals(told), totals(drawn.truth)))


def tally(layout: str, count: int) -> Counter[str]:
    return Counter(outcome for seed in range(count) for outcome in score(layout, seed))


def study(count: int = 500) -> tuple[str, list[str]]:
    found = {layout: Counter(piece(f"tables {layout}", tally, layout, count)) for layout in LAYOUTS}
    total = sum(found.values(), Counter())
    rows = [
        [
            name,
            *(points(counts[outcome] / size) for outcome in ("right", "warned", "asked", "silent")),
            points(counts["first"] / counts["asked"]) if counts["asked"] else "",
        ]
        for name, counts, size in [
            *((name.replace("_", " "), counts, count) for name, counts in found.items()),
            ("all", total, count * len(found)),
        ]
    ]
    checks = {
        "wrong in silence": total["silent"] > MOST_SILENT * count * len(found),
        "plain tables warned about": found["plain"]["warned"] > MOST_ASKED * count,
        "wrong with the true options": total["told"] < count * len(found),
    }
    heads = ["Layout", "Right", "Right, but warned", "Asked", "Wrong in silence", "Of those asked: first answers right"]
    return markdown(heads, rows), [name for name, missed in checks.items() if missed]
