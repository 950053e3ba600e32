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
