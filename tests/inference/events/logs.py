"""Event logs for the tests in this folder."""

import numpy as np

from expgof.inference.events.trend import check_trend
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings


def log_of(times, **options):
    """Taken as exact, unless a resolution is given."""
    return prepare(times, gaps=True, **{"resolution": None, **options}).log


def trend_of(times, **options):
    return check_trend(log_of(times, **options), Settings())


def fleet(ages, ends):
    """The log of machines with events at these ages, each observed from 0 to its end."""
    ids = np.r_[np.arange(len(ends)).repeat([len(own) for own in ages]), np.arange(len(ends))]
    times = np.concatenate([*ages, ends])
    return log_of(times, ids=ids, event=np.arange(len(times)) < len(times) - len(ends))
