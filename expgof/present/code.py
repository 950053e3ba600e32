"""A Python script, or a command line, that repeats what the app did. All text goes in as a quoted literal."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

from expgof.reading.choosing.options import FILE_OPTIONS
from expgof.version import __version__


class _Code(str):
    """An argument that is an expression."""

    def __repr__(self) -> str:
        return self.replace("\n", "\n    ")


def _call(function: str, *positional: str, **keywords: Any) -> str:
    arguments = [*positional, *(f"{name}={value!r}" for name, value in keywords.items())]
    short = f"{function}({', '.join(arguments)})"
    return short if len(short) <= 90 else "".join([f"{function}(\n", *(f"    {a},\n" for a in arguments), ")"])


def python_script(kind: str, source: str, reading: Mapping[str, Any], function: str, options: Mapping[str, Any]) -> str:
    """``source`` is a name if ``kind`` is "example" or "file", and the text itself if it is "paste"."""
    origin, remark = {
        "example": (f"expgof.load_dataset({source!r}).to_csv(index=False).encode()", ""),
        "file": (repr(source), "# Run this in the folder that holds the data file.\n"),
        "paste": (f"{source!r}.encode()", ""),
    }[kind]
    given = dict(options)
    if covariates := given.pop("covariates", None):
        given["covariates"] = _Code(
            _call(
                "expgof.read_covariates",
                "source",
                repr(covariates),
                "data",
                **{k: v for k, v in reading.items() if k in FILE_OPTIONS},
            )
        )
    return (
        f'"""Repeats an analysis made with expgof {__version__}."""\n\nimport expgof\n\n{remark}source = {origin}\n'
        f"data = {_call('expgof.read_data', 'source', **reading)}\n"
        f"analysis = {_call(f'expgof.{function}', 'data', **given)}\nprint(analysis)\n"
    )


def _shell_word(word: str) -> str:
    """Windows' cmd knows only double quotes. Single ones are kept for what a POSIX shell would expand within those."""
    quoted = shlex.quote(word)
    return quoted if quoted == word or re.search(r'["$`\\!]', word) else f'"{word}"'


def command_line(*words: str, **options: Any) -> str:
    """`expgof` with these words and options, quoted for a shell. Options that are None are left out."""
    flags = {"dayfirst": "--monthfirst", "header": "--no-header"}
    line = ["expgof", *words]
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, bool):
            line += [flag] if value else [flags[name]] if name in flags else []
        elif name == "event_value" and isinstance(value, list):
            line += [f"{flag}={label}" for label in value]
        elif isinstance(value, list | tuple):
            line += [flag, *("none" if item is None else str(item) for item in value)] if value else []
        elif value is not None:
            line += [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
    return " ".join(map(_shell_word, line))
