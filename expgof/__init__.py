"""Are these lifetimes or waiting times exponential?

Start with ``analyze``. The figures are in ``expgof.figures``, which alone loads Plotly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from expgof.api.public import *  # noqa: F403
else:
    # The library loads when one of its names is first used (PEP 562), so the app's server need not wait for it.

    def __getattr__(name: str) -> object:
        public = import_module("expgof.api.public")
        if name == "__all__" or name in public.__all__:
            return getattr(public, name)
        if name in globals():  # a subpackage that came with it
            return globals()[name]
        raise AttributeError(f"module 'expgof' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
