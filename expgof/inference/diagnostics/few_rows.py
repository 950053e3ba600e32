"""Do a few stray rows carry a rejection? Duplicates, an outage or a slip of the decimal point look like a shape.

The rule is ours. Up to three of the shortest or longest lives are suspected if either of these holds.

- "An exponential, and k strays" is likelier than a Weibull or a gamma for all n lives. A stray is any of the n, and its
  log is uniform over a range of width L. So that account has the log-likelihood

      ℓ(exponential, on the rest) − Σ log(L × stray) − log C(n, k).

  Where there are many failures and the strays are all short, the Weibull and the gamma pay for their fitted shape.

- They are all long, and so many so long are next to impossible under a Weibull fitted to the rest. This finds several
  outages of one size, which the first rule makes pay for a range that they do not use.

Failing both, zeros are suspected where no rounding explains them: no continuous law gives a life of 0.

They are named only if the rest then pass the verdict. A heavy tail looks just the same, so nobody is told to drop them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.binomial import at_least
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, GAMMA, WEIBULL
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from expgof.observations.readings import Reading, Readings, read_lifetimes, untied
from expgof.observations.records import take_rows
from expgof.statistics import VERDICT

MOST_STRAYS = 3
_LOG_RANGE = math.exp(2)
"""L, about three powers of ten. It was set by simulation, with the next. A narrower range names more strays, and blames
more Weibull and gamma samples on rows: the study ``few_rows`` measures both."""
_SMALL_SAMPLE, _SMALL_SAMPLE_MARGIN = 30, 3.0
"""With fewer failures than the first, the shortest lives of a falling hazard often pass for strays. Short ones must
then win by a margin, in log-likelihood, which is the second at half as many failures. It was set by that study too."""
_PRICE_OF_SHAPE = 4.0
"""In log-likelihood. A Weibull or a gamma bends its shape to two or three short strays, and so nearly explains them.
With d failures it pays this times 1 − 30/d, which is near Schwarz's ½ log d from 50 to 1,000. It was set by that study:
a higher price names milder strays, and blames more samples whose hazard falls gently."""
_EACH_ROW_NAMED = 1.0
"""In log-likelihood: what a further row must add, once some are suspected. Without it, an ordinary extreme is often
named beside a real stray. Set by judgement."""
_NEXT_TO_IMPOSSIBLE = 1e-5
"""Far below the chance that is meant, since a Weibull fitted without the longest lives has too light a tail."""
_MOST_REFITTED = 2000
"""Failures. Among more, three lives that are long enough to reject are found by the first rule, which fits nothing."""


class Strays(NamedTuple):
    """As rows of the observations."""

    short: IntArray
    long: IntArray

    @property
    def all(self) -> IntArray:
        return np.concatenate([self.short, self.long])


def _least(values: FloatArray, counts: FloatArray) -> list[IntArray]:
    """No row, the least one, the least two and so on, while they hold few enough units and tie with no other."""
    rows = np.argpartition(values, min(MOST_STRAYS, len(values) - 1))[: MOST_STRAYS + 1]
    rows = rows[np.argsort(values[rows])]
    apart = [k for k in range(1, len(rows)) if values[rows[k - 1]] < values[rows[k]]]
    return [rows[:k] for k in (0, *apart) if counts[rows[:k]].sum() <= MOST_STRAYS]


def _candidates(lives: Observations) -> Iterator[Strays]:
    """Lives count from entry. A unit that is still running may be long, but not short."""
    longest = _least(lives.entry - lives.lower, lives.counts)
    for short in _least(lives.upper - lives.entry, lives.counts):
        for long in longest:
            units = lives.counts[np.r_[short, long]].sum()
            if 0 < units <= min(MOST_STRAYS, lives.events - MIN_VALUES) and not np.isin(short, long).any():
                yield Strays(short, long)


def _others(size: int, rows: IntArray) -> IntArray:
    return np.delete(np.arange(size), rows)


def _log_likelihood_of_rest(estimates: Estimates, strays: Strays) -> float:
    lives = estimates.lives
    if not estimates.has_closed_form:
        found = Estimates(lives.take(_others(len(lives), strays.all))).fit_or_none(EXPONENTIAL)
        return found.log_likelihood if found else -math.inf
    gone = lives.take(strays.all)
    events, time = lives.events - gone.events, lives.time_on_test() - gone.time_on_test()
    return events * (math.log(events / time) - 1) if time > 0 else -math.inf


@np.errstate(divide="ignore", invalid="ignore")
def _log_likelihood_of_strays(lives: Observations, strays: Strays) -> float:
    """An interval has the share of the range that it covers, and one with an open end has half."""
    gone = lives.take(strays.all)
    low, high = gone.lower - gone.entry, gone.upper - gone.entry
    each = np.where(gone.exact, 1 / high, np.minimum(np.log(high / low), _LOG_RANGE / 2)) / _LOG_RANGE
    return float(gone.counts @ np.log(each)) - math.log(math.comb(lives.n, gone.n))


def _too_long_for_the_rest(lives: Observations, strays: Strays) -> bool:
    """The chance ignores that a unit might have been censored first, and so errs towards silence."""
    weibull = Estimates(lives.take(_others(len(lives), strays.long))).fit_or_none(WEIBULL)
    if weibull is None:
        return False
    gone = lives.take(strays.long)
    hazard = (weibull.cumulative_hazard(gone.lower) - weibull.cumulative_hazard(gone.entry)).min()
    return at_least(gone.n, lives.n, math.exp(-hazard)) < _NEXT_TO_IMPOSSIBLE


def _to_beat(strays: Strays, exponential: float, shaped: float, events: int) -> float:
    """The log-likelihood that these strays must pass, given those of the exponential and of the best other model."""
    shortfall = _SMALL_SAMPLE / events - 1
    if len(strays.short) and shortfall > 0:
        return max(exponential, shaped) + _SMALL_SAMPLE_MARGIN * shortfall
    return max(exponential, shaped + (0 if len(strays.long) else _PRICE_OF_SHAPE * shortfall))


def suspects(estimates: Estimates) -> Strays | None:
    lives = estimates.lives
    candidates = list(_candidates(lives))
    fits = [estimates.fit_or_none(model) for model in (EXPONENTIAL, WEIBULL, GAMMA)]
    if not (candidates and any(fits)):
        return None
    exponential, *shaped = (fit.log_likelihood if fit else -math.inf for fit in fits)
    scores = floats(
        [_log_likelihood_of_rest(estimates, one) + _log_likelihood_of_strays(lives, one) for one in candidates]
    )
    if (
        likelier := scores > floats([_to_beat(one, exponential, max(shaped), lives.events) for one in candidates])
    ).any():
        scores -= _EACH_ROW_NAMED * floats([len(one.all) for one in candidates])
        return candidates[int(np.where(likelier, scores, -np.inf).argmax())]
    long = [one for one in reversed(candidates) if not len(one.short) and lives.events <= _MOST_REFITTED]
    return next((one for one in long if _too_long_for_the_rest(lives, one)), None)


def _unexplained_zeros(sample: Sample) -> Strays | None:
    """They were spread below the least positive value, where they look ordinary."""
    lives = sample.observations
    zeros = sum(note.values["zeros"] for note in sample.reading.notes if note.code == "zeros_spread")
    shortest = (one for one in (_candidates(lives) if zeros else ()) if not len(one.long))
    return next((one for one in shortest if lives.counts[one.short].sum() == zeros), None)


def _without(sample: Sample, strays: IntArray) -> Sample:
    """Lives are read afresh, since a stray can hide their rounding. A log loses those gaps, and keeps its others."""
    if sample.log is None or sample.options.in_order:
        data = take_rows(sample.data, _others(len(sample.data), sample.rows[strays]))
        return Sample(read_lifetimes(data, sample.options), data, sample.options, sample.seed)
    kept = _others(len(sample.rows), strays)
    rest: Reading = replace(sample.reading, observations=sample.observations.take(kept), rows=sample.rows[kept])
    return Sample(Readings(rest, (rest,)), sample.data, sample.options, sample.seed)


def few_rows(sample: Sample, verdict: Result, settings: Settings, *, ranking: bool = False) -> Note | None:
    """The warning, if due. ``verdict`` is the exponential's. ``ranking`` is True beside other fitted models."""
    if not verdict.reject:
        return None
    lives = untied(sample.reading) if sample.observations.upper.min() == 0 else sample.observations
    if (strays := suspects(sample.estimates_of(lives)) or _unexplained_zeros(sample)) is None:
        return None
    try:
        rest = run_tests([VERDICT], _without(sample, strays.all), settings).results.get(VERDICT)
    except DataError:
        return None
    if rest is None or rest.decision != "compatible":
        return None
    places, numbered = np.unique(sample.rows[strays.all]), sample.data.rows
    rows = tuple((places + 1 if numbered is None else numbered[places]).tolist())
    return Note.warning(
        "few_rows",
        rows=rows,
        where=Note("at_positions" if numbered is None else "at_rows", places=rows),
        short=lives.take(strays.short).n,
        long=lives.take(strays.long).n,
        gaps=sample.log is not None,
        p=rest.p_phrase,
        pvalue=rest.pvalue,
        ranking=ranking,
    )
