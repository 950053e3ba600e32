"""The parameters that several public functions share, described once."""

import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

SHARED = {
    "reading": """\
path : path, bytes or open file
    CSV or text; Excel or OpenDocument; Parquet; JSON; Stata, SAS, SPSS, R or MATLAB; or one of these in an archive.
column : str or int, optional
    The lifetimes or event times: a name, or a place counted from 1. Not needed if only one column is plausible.
sheet : str or int, optional
    By default, the first that holds data.
decimal : {".", ","}, optional
dayfirst : bool, optional
    Whether 01/02/2024 is in February.
event : str, optional
    The column that tells events from right-censored times. "none" uses no column, however plain.
event_value : label or list of labels, optional
    Those that mean that the event was seen.
count : str, optional
    The column that says how many units each row stands for, or "none".
by : str, optional
    The column of group labels.
gaps : bool
    The numbers are event times, and may be negative. They are returned as they are, for the analysis to take gaps.
header : bool, optional
    Whether the table has a row of names.
delimiter : str, optional
    A character, or "comma", "semicolon", "tab", "bar", "space" or "none".
encoding : str, optional
upper : str, optional
    The column of upper ends: each life ended after ``column`` and no later than this. Empty: still running.
entry : str, optional
    The column of the ages at which units came under observation.
id : str, optional
    The column that names the machine of each event.
start, end : str, optional
    In place of ``column``: two columns of dates or numbers, whose difference is the lifetime.
until : date, str or float, optional
    When the rows that have no end were last known to be running.
where : str or list of str, optional
    Conditions that a row must meet, such as "mag>=4.4". They are parsed, and never evaluated.
skip_rows : int, optional
    How many rows stand above the table.
threshold : float, optional
    The one that the analysis will use. Values below it may be negative.""",
    "data": """\
data : array_like, Data, scipy.stats.CensoredData or pandas intervals
    Lifetimes or waiting times. Timestamps are taken as the times of events.""",
    "settings": """\
alpha : float
    The level. Intervals have confidence 1 − alpha.
method : {"auto", "simulate", "table"}
    Where p-values come from. "auto" uses an exact law or a table where there is one, and simulates the rest.
n_resamples : int
    How many samples a simulation draws.
seed : int
    Seeds every random draw, so the same call gives the same answer.
n_bootstrap : int
    The resamples behind a ":bootstrap" choice of parameter.
progress : callable, optional
    Called with the share of the work that is done.""",
    "data_options": """\
event : array_like, optional
    True or 1 where the event was seen; False or 0 where the unit was still running.
threshold : float or "min", optional
    Use the life that remains beyond this age. "min" says that the origin is unknown.
resolution : float, "auto" or None
    The step that the values were rounded to. "auto" finds it, and None says that they are exact.
rounding : {"nearest", "down", "up"}, optional
    Its direction. If it is not stated, a test rejects only if it does under each that the values allow.
censoring : {"rounded", "exact"}, optional
    For rounded data. "rounded", the default, takes censoring times as rounded like the rest. "exact" says that
    a censored unit survived to the very age given.
gaps : bool
    The values are the times of events, so use the gaps between them.
counts : array_like, optional
    How many units each value stands for.
upper : array_like, optional
    The life ended after ``data`` and no later than this. Equal: exact. Infinite or missing: still running.
    Where ``data`` is 0 or missing, the unit failed before the first look. No rounding is inferred.
entry : float or array_like, optional
    The age at which each unit came under observation.
cutoff : float or array_like, optional
    Longer lives could not have been recorded at all.
ids : array_like, optional
    For event times: the machine that each belongs to.
window : (start, end), optional
    For event times: when the log was watched, in numbers or dates. Either may be None.""",
}


def documented(function: Function) -> Function:
    """Fill in each line of the docstring that reads "$" and a key of ``SHARED``."""
    if function.__doc__:
        shared = re.compile(r"^( *)\$(\w+)$", re.MULTILINE)
        function.__doc__ = shared.sub(lambda line: textwrap.indent(SHARED[line[2]], line[1]), function.__doc__)
    return function
