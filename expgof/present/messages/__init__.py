"""The sentence of every note and error, by its code: one module a subject. See ``expgof.present.wording``."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
