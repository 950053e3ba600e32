"""The sentence of every note and error, by its code: one module a subject. See ``expgof.present.wording``."""

from expgof.present.messages import (
    analysis,
    arguments,
    cells,
    claims,
    custom,
    departure,
    events,
    files,
    groups,
    hosting,
    model_check,
    models,
    observations,
    papers,
    running,
    studies,
    tables,
    tests,
)
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook.of(
    analysis.PHRASES,
    arguments.PHRASES,
    cells.PHRASES,
    claims.PHRASES,
    custom.PHRASES,
    departure.PHRASES,
    events.PHRASES,
    files.PHRASES,
    groups.PHRASES,
    hosting.PHRASES,
    model_check.PHRASES,
    models.PHRASES,
    observations.PHRASES,
    papers.PHRASES,
    running.PHRASES,
    studies.PHRASES,
    tables.PHRASES,
    tests.PHRASES,
)
