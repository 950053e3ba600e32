"""The parameters that several public functions share, described once."""

import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from expgof.reading.choosing.options import DECLARED, OFF

Function = TypeVar("Function", bound=Callable[..., Any])
_TYPES = {
    "column": "str",
    "column_or_value": "str, float or date",
    "text": "str",
    "texts": "str or list of str",
    "whole": "int",
    "switch": "bool",
    "yes_or_no": "bool",
}


def _reading_options() -> str:
    lines = []
    for name, option in DECLARED.items():
        kind = _TYPES.get(option.takes) or "{" + ", ".join(f'"{choice}"' for choice in option.choices) + "}"
        text = option.help + f' "{OFF}" says that there is none.' * option.can_be_off
        lines += [
            f"{name} : {kind}, optional",
            *textwrap.wrap(text, 112, initial_indent="    ", subsequent_indent="    "),
        ]
    return "\n".join(lines)


SHARED = {
    "reading": """\
path : path, bytes or open file
    CSV or text; Excel or OpenDocument; Parquet; JSON; Stata, SAS, SPSS, R or MATLAB; or one of these in an archive.
$options
threshold : float, optional
    The one that the analysis will use. Values below it may be negative.""".replace("$options", _reading_options()),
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
