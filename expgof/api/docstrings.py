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
data : array_like, Data, Sample, scipy.stats.CensoredData or pandas intervals
    Lifetimes or waiting times. Timestamps are taken as the times of events.""",
    "grouped_data": """\
data : array_like, Data, Groups, Sample, scipy.stats.CensoredData or pandas intervals
    Lifetimes or waiting times. Timestamps are taken as the times of events.
groups : array_like, optional
    A label for each value. ``Groups``, and a ``Data`` that was read with ``by``, bring their own.""",
    "claims": """\
tolerance : float, optional
    The largest gap between the true and the exponential chance of failing that would not matter, for
    ``closeness.conclusion``. The default is 0.05, or five percentage points. The verdict does not depend on it.
stated_mean : float, optional
    A mean life that someone has promised. ``stated`` is its test.
alternative : {"two-sided", "greater", "less"}
    For the one-tailed p-values of signed statistics. It does not change the verdict. With "less", a test that
    measures a distance is skipped.""",
    "settings": """\
alpha : float
    The level. Intervals have confidence 1 − alpha.
method : {"auto", "simulate", "table", "munir"}
    Where p-values come from. "auto" uses an exact law or a table where there is one, and simulates the rest.
    "munir" does so too, but decides "zk", "za" and "zc" by the critical values of Munir (2025).
n_resamples : int
    How many samples a simulation draws.
seed : int
    Seeds every random draw, so the same call gives the same answer.
n_bootstrap : int
    The resamples behind a ":bootstrap" choice of parameter.
progress : callable, optional
    Called with the share of the work that is done.""",
}


def documented(function: Function) -> Function:
    """Fill in each line of the docstring that reads "$" and a key of ``SHARED``."""
    if function.__doc__:
        shared = re.compile(r"^( *)\$(\w+)$", re.MULTILINE)
        function.__doc__ = shared.sub(lambda line: textwrap.indent(SHARED[line[2]], line[1]), function.__doc__)
    return function
