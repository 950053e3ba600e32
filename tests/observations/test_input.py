"""What a caller may pass, and the refusal of what makes no sense."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from expgof import Data, DataError, analyze, gof_test
from expgof.observations.values import as_event, as_numbers, check_testable
from tests.support import refusal

GOOD = [1.31, 0.42, 3.13, 0.94, 2.25, 7.06]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([1, 2, 3], {}, "Too few values: 3"),
        ([], {}, "Too few values: 0"),
        ([2] * 9, {}, "values are equal"),
        ([0] * 9, {}, "values are equal"),
        ([*GOOD, -1, -2, 0], {}, r"2 negative values \(positions 7 and 8\)"),
        ([*GOOD, np.nan], {}, "missing"),
        ([*GOOD, None], {}, "missing"),
        (pd.Series([*GOOD, pd.NA], dtype="Float64"), {}, "missing"),
        (np.ma.masked_greater(GOOD, 7), {}, "missing"),
        ([*GOOD, np.inf], {}, "infinite"),
        ([*GOOD, "ten"], {}, r"'ten' is not a number \(position 7\)"),
        ([True, False] * 4, {}, "not a number"),
        ("1 2 3 4 5", {}, "read_data"),
        (5, {}, "one list or column"),
        ([GOOD, GOOD], {}, "one list or column"),
        ([GOOD, [1]], {}, "different lengths"),
        (GOOD, {"event": [1, 0]}, "one for each"),
        (GOOD, {"event": [1, 2, 1, 2, 1, 2]}, "True or 1"),
        (GOOD, {"event": [0] * 6}, "Too few events: 0"),
        (GOOD, {"counts": [1, 1, 1, 1, 1, 0.5]}, "whole numbers"),
        (GOOD, {"counts": [10**12] * 6}, "limit of 1,000,000,000,000"),
        (GOOD, {"threshold": 3}, "Too few values beyond the threshold: 2"),
        (GOOD, {"threshold": "max"}, '"min"'),
        (GOOD, {"threshold": -1}, "0 or more"),
        (GOOD[:5], {"gaps": True}, "Too few event times"),
        (np.sqrt(2) * np.arange(9), {"gaps": True}, "gaps are equal"),
        (Data(np.array(GOOD), event=[1, 0]), {}, "one for each"),
        ([*GOOD, 1e306], {}, "too large"),
        (GOOD, {"resolution": 1e-300}, "finer than"),
        (GOOD, {"progress": True, "method": "simulate", "seed": 99}, "progress must be a function"),
        (GOOD, {"alpha": 5}, "above 0 and below 1"),
        (GOOD, {"seed": -1}, "seed must be a whole number"),
        (GOOD, {"method": "guess"}, "method must be"),
    ],
)
def test_bad_input_names_its_cause(data, options, message):
    for function in (gof_test, analyze):
        with pytest.raises(DataError, match=message):
            function(data, **options)


def test_the_fields_of_data_are_read_as_the_options_are(rng):
    x, flags, counts = rng.exponential(size=40), [1, 0] * 20, [1, 2] * 20
    assert (
        analyze(Data(x, event=np.array(flags), counts=counts)).results == analyze(x, event=flags, counts=counts).results
    )


@pytest.mark.parametrize(
    "given",
    [(value for value in (1, 2.5)), [[1], [2.5]], [Decimal(1), Decimal("2.5")], pd.Series([1, 2.5], dtype=object)],
)
def test_numbers_in_any_container(given):
    assert as_numbers(given).tolist() == [1, 2.5]


def test_flags_may_be_booleans_among_numbers():
    assert as_event(pd.Series([True, 0, np.False_, 1.0], dtype=object), 4).tolist() == [True, False, False, True]


def test_a_plain_sample_needs_five_values_that_differ():
    check_testable(np.array([1, 1, 1, 1, 1 + 1e-9]))
    assert refusal(check_testable, np.arange(4.0)).code == "too_few_to_test"
    assert refusal(check_testable, np.array([np.arange(5), [1, 1, 1, 1, 1 + 1e-14]])).code == "no_spread"
