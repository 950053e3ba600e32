"""A user's function as it stands at this moment: a digest of all that it can read, and a copy for another process.

Its name says nothing of what it computes, and nor does the object: a global or a closure's variable may have changed
since it was last called. So its code is followed to every value that it refers to. An installed library is known by
its name and version. File names and line numbers are left out, so the digest outlasts a restart of a notebook.
"""

import dis
import hashlib
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes)
_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__doc__", "__builtins__", "__spec__", "__loader__", "__file__", "__cached__"),
    *("__path__", "__annotations__", "__firstlineno__", "__slotnames__", "__warningregistry__", "_abc_impl"),
    *("__dataclass_fields__", "__dataclass_params__"),
}
_registry_lock = threading.Lock()


def _is_library(module: str | None) -> bool:
    top = (module or "").partition(".")[0]
    file = getattr(sys.modules.get(top), "__file__", None)
    if top in sys.stdlib_module_names:  # unless a file of the user's has taken its name
        return file is None or Path(file).is_relative_to(sys.base_prefix)
    return top == "expgof" or bool({*Path(file or "").parts} & {"site-packages", "dist-packages"})


def _library_name(module: str, name: str = "") -> tuple[str, ...]:
    return module, name, str(getattr(sys.modules.get(module.partition(".")[0]), "__version__", ""))


def _names_read(code: CodeType) -> Iterator[tuple[str, str]]:
    """The globals that it loads and the modules that it imports, with those of the functions inside it."""
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME", "IMPORT_NAME"):
            yield step.opname, step.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_read(constant)


def _members(owner: Any) -> list[tuple[str, Any]]:
    return [(name, value) for name, value in vars(owner).items() if name not in _BOOKKEEPING]


class _Walk:
    def __init__(self) -> None:
        self.modules: set[str] = set()
        """The user's own, among those passed through."""
        self._seen: dict[int, tuple[Any, bytes]] = {}  # holding each value keeps its id from being used again

    def digest(self, value: Any) -> bytes:
        if type(value) in _PLAIN:
            return hashlib.sha256(repr(value).encode(errors="backslashreplace")).digest()
        if id(value) not in self._seen:
            self._seen[id(value)] = value, b"itself"
            kind = type(value).__name__.encode()
            self._seen[id(value)] = value, hashlib.sha256(kind + b"".join(self._digests(value))).digest()
        return self._seen[id(value)][1]

    def _digests(self, value: Any) -> list[bytes]:
        if type(value) in (set, frozenset):  # their order differs from one process to the next
            return sorted(map(self.digest, value))
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return [self.digest((str(value.dtype), value.shape)), hashlib.sha256(value.tobytes()).digest()]
        return [self.digest(part) for part in self._parts(value)]

    def _parts(self, value: Any) -> Any:
        if type(value) in (tuple, list):
            return value
        if type(value) in (dict, MappingProxyType):
            return list(value.items())
        if isinstance(value, CodeType):
            arguments = value.co_argcount, value.co_kwonlyargcount, value.co_varnames
            return value.co_code, value.co_exceptiontable, value.co_consts, value.co_names, arguments
        if isinstance(value, FunctionType):
            return self._of_function(value)
        if isinstance(value, ModuleType):
            return _members(value) if self._is_own(value.__name__) else _library_name(value.__name__)
        if isinstance(value, type):
            own = self._is_own(value.__module__)
            return (value.__bases__, _members(value)) if own else _library_name(value.__module__, value.__qualname__)
        if isinstance(value, staticmethod | classmethod | property):
            return [value.fget if isinstance(value, property) else value.__func__]
        if isinstance(value, np.random.RandomState):  # each of SciPy's distributions holds NumPy's global one
            return ()
        if isinstance(value, np.ufunc):
            return [value.__name__]
        recipe = value.__reduce_ex__(4)  # whatever can be pickled says here what it is made of
        if isinstance(recipe, str):
            return getattr(value, "__module__", None), recipe, getattr(value, "__wrapped__", None)
        return [list(part) if isinstance(part, Iterator) else part for part in recipe]

    def _is_own(self, module: str) -> bool:
        if _is_library(module):
            return False
        self.modules.add(module)
        return True

    def _of_function(self, function: FunctionType) -> Any:
        home, code = function.__globals__.get("__name__", ""), function.__code__
        own = self._is_own(home)
        if not own and getattr(sys.modules.get(home), function.__qualname__, None) is function:
            return _library_name(home, function.__qualname__)
        held = function.__defaults__, function.__kwdefaults__, [c.cell_contents for c in function.__closure__ or ()]
        if not own:  # a library's wrapper, perhaps around a function of the user's
            return _library_name(home), code, held
        read = [
            function.__globals__.get(name) if step != "IMPORT_NAME" else self._imported(name)
            for step, name in _names_read(code)
        ]
        return code, held, vars(function), read

    def _imported(self, name: str) -> Any:
        return None if _is_library(name) else sys.modules.get(name)


def state_digest(function: Any) -> str | None:
    """None if the function refers to something whose state cannot be read, such as an open file."""
    try:
        return _Walk().digest(function).hex()
    except Exception:  # each object refuses in its own way
        return None


def packed(function: Any) -> bytes:
    """For ``pickle.loads`` in another process. The user's own modules go by value where they can, since a worker that
    imported them afresh would miss any change made since, and one on another machine may not have them."""
    import cloudpickle

    walk = _Walk()
    with _registry_lock:
        added = []
        try:
            walk.digest(function)
            names = walk.modules & sys.modules.keys() - cloudpickle.list_registry_pickle_by_value()
            added = [sys.modules[name] for name in names]
            for module in added:
                cloudpickle.register_pickle_by_value(module)
            return bytes(cloudpickle.dumps(function))
        except Exception:  # by name, then: the worker imports whatever could not be copied
            pass
        finally:
            for module in added:
                cloudpickle.unregister_pickle_by_value(module)
        return bytes(cloudpickle.dumps(function))
