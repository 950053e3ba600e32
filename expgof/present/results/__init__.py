"""How each type of result prints: one module a subject, which registers with ``expgof.core.display.describe``."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
