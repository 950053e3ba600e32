"""Points read off a survival curve, or off a distribution function, are no sample."""

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.reading import words
from expgof.reading.accounting.evidence import previous_of_each
from expgof.reading.accounting.survey import Profile, Survey
from expgof.reading.accounting.tallies import Ages


def refuse_a_curve(survey: Survey) -> None:
    """A flag or a count, or the word that there is none, says that the rows are units."""
    data, options = survey.data, survey.options
    told = options.count is not None or options.event is not None or data.roles.keys() - {"column", "by"}
    for column in survey.free[:50] if data.layout == "units" and survey.used.any() and not told else ():
        if column.distinct >= 4 and not column.is_familiar and (shares := _shares(survey, column)) is not None:
            verdict = _judged(shares, Ages.of(survey), column)
            if verdict == "curve":
                raise DataError.of("survival_curve", "at_risk", column=column.name, ages=survey.lead.name)
            if verdict == "derived":
                survey.reasons[column.name] = "derived"


def _shares(survey: Survey, column: Profile) -> FloatArray | None:
    """Whole numbers up to 100 are more likely counts, unless they are called percentages."""
    if column.kind != "number" or column.numbers is None:
        return None
    values = column.numbers[survey.used]
    percent = "%" in column.name or column.named(words.PERCENT) or column.cells.matches("%").any()
    starts_high = not column.is_whole and values[survey.times[survey.used].argmin()] == values.max() > 80
    shares = values / 100 if values.max() > 1 and (percent or starts_high) else values
    return shares if ((shares >= 0) & (shares <= 1)).all() else None


def _judged(shares: FloatArray, ages: Ages, column: Profile) -> str | None:
    """A share that moves one way from near its end is a curve, or else was worked out from a real sample."""
    groups = ages.groups if ages.once else np.zeros(len(shares), np.int64)
    for falls, remaining in ((True, shares), (False, 1 - shares)):
        order = np.lexsort((-remaining, ages.values))
        steps = previous_of_each(remaining[order], groups[order]) - remaining[order]
        steps = steps[~np.isnan(steps)]
        if len(ages.points) < 4 or len(steps) < 3 or (steps < 0).any() or remaining.max() < 0.7:
            continue
        # The plotting positions of a whole sample end near 0. They take equal steps, but for their last digit.
        whole = remaining.min() <= max(1.5 * steps.mean(), 0.05)
        equal = np.ptp(steps) <= 0.25 * steps.mean() + 0.0101 * (len(steps) > 15)
        if whole and ages.evidence < 3 and (equal or not falls):
            return "derived"
        if column.named(words.AT_RISK | words.PERCENT) or (
            np.ptp(shares) >= 0.2 and (len(steps) >= 5 or ages.evidence >= 3)
        ):
            return "curve"
    return None
