"""What many tests share."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

from expgof import DataError

quick = settings(max_examples=25, derandomize=True, deadline=None, database=None)

HOSTILE = "=1+1 <img src=x onerror=\"document.title='hit'\"> **b** </script> \"q'"


def binomial(rate, count, null_count=math.inf):
    """A rate seen in ``count`` trials, within four standard errors. A simulated critical value adds its own."""
    tolerance = 4 * math.sqrt(rate * (1 - rate) * (1 / count + 1 / null_count))
    assert not 0 < rate <= tolerance, f"{count} trials cannot tell a rate of {rate} from none"
    return pytest.approx(rate, abs=tolerance)


def first_rows(table, rows=8):
    """As text, indexed by the row numbers that a spreadsheet shows."""
    cells = {column.name: column.take(slice(0, rows)).strings() for column in table.cells}
    return pd.DataFrame(cells, index=table.cells[0].rows[:rows])


def assert_uniform(pvalues, levels=(0.2, 0.5)):
    """P-values under a true null: at each level, neither too many nor too few lie at or below it."""
    for level in levels:
        assert np.mean(np.asarray(pvalues) <= level + 1e-12) == binomial(level, len(pvalues)), level


def codes(notes):
    return [note.code for note in notes]


def refusal(function, *arguments, **options):
    """The note of the error that the call must raise."""
    with pytest.raises(DataError) as caught:
        function(*arguments, **options)
    return caught.value.note
