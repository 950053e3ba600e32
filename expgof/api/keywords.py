"""Shows the data options, which a public function takes as ``**data_options``, as named keywords."""

import inspect
import re
import textwrap
from collections.abc import Callable, Collection
from typing import get_type_hints

from expgof.api.docstrings import Function
from expgof.observations.options import OPTIONS, DataKeywords


def _paragraph(name: str) -> str:
    kind, _, meaning = inspect.cleandoc(OPTIONS[name].doc).partition("\n")
    return f"{name} : {kind}\n{textwrap.indent(meaning, '    ')}"


def with_data_options(*, without: Collection[str] = ()) -> Callable[[Function], Function]:
    """Name each option in the signature, and describe it where the docstring has a line "$data_options".

    ``without`` are those that the function refuses.
    """
    names, types = [name for name in OPTIONS if name not in without], get_type_hints(DataKeywords)
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=OPTIONS[name].default, annotation=types[name])
        for name in names
    ]
    described = "\n".join(map(_paragraph, names))

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [argument for argument in signature.parameters.values() if argument.kind is not argument.VAR_KEYWORD]
        function.__signature__ = signature.replace(parameters=[*own, *keywords])  # type: ignore[attr-defined]
        if function.__doc__:
            placeholder = re.compile(r"^( *)\$data_options$", re.MULTILINE)
            function.__doc__ = placeholder.sub(lambda line: textwrap.indent(described, line[1]), function.__doc__)
        return function

    return decorate
