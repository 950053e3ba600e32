"""The sentence of every note and error, by its code: one module a subject. See ``expgof.present.wording``."""

from expgof.present.messages import (
    analysis,
    arguments,
    cells,
    claims,
    departure,
    events,
    files,
    groups,
    hosting,
    layouts,
    model_check,
    models,
    observations,
    running,
    studies,
    tables,
    tests,
    unused,
)
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook.of(
    analysis.PHRASES,
    arguments.PHRASES,
    cells.PHRASES,
    claims.PHRASES,
    departure.PHRASES,
    events.PHRASES,
    files.PHRASES,
    groups.PHRASES,
    hosting.PHRASES,
    layouts.PHRASES,
    model_check.PHRASES,
    models.PHRASES,
    observations.PHRASES,
    running.PHRASES,
    studies.PHRASES,
    tables.PHRASES,
    tests.PHRASES,
    unused.PHRASES,
)
