"""Sends functions to the simulator's processes, as a script that unpickles them."""

from __future__ import annotations

import dis
import functools
import hashlib
import io
import linecache
import os
import pickle
import random
import site
import sys
import types
from collections.abc import Callable, Mapping
from typing import Any

import cloudpickle
import numpy as np

from ._errors import InputError

SCRIPT = "epabc_simulator.py"
PICKLE = "epabc_simulator.pickle"

# A resume or a trained likelihood is refused if the script has changed, so it names the functions by their digest.
_SOURCE = f"""# Loads the functions that were given to epabc.fit(), whose digest is {{}}.
import linecache, os, pickle, sys

with open(os.path.join(os.path.dirname(__file__), "{PICKLE}"), "rb") as _file:
    _folder, sys.path[:], _cells = pickle.load(_file)
    os.chdir(_folder)
    linecache.cache.update(_cells)
    globals().update(pickle.load(_file))
"""
_GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)
_CACHE = type(functools.lru_cache(abs))


def files(functions: Mapping[str, Callable[..., Any]]) -> dict[str, bytes]:
    """The script and its pickle. The script is the same in any session that has the same functions."""
    pickled = io.BytesIO()
    shipper = _Shipper(pickled)
    try:
        shipper.dump(functions)
    except Exception as error:
        raise InputError(
            f"simulate cannot be sent to other processes ({error}). It may use nothing like an open file, a lock or"
            " a connection from outside. Make that inside the function, or in a module that it imports."
        ) from None
    described = _describe(functions) or pickled.getvalue()
    return {
        SCRIPT: _SOURCE.format(hashlib.sha256(described).hexdigest()).encode(),
        PICKLE: pickle.dumps((os.getcwd(), sys.path, shipper.cells)) + pickled.getvalue(),
    }


def _describe(functions: object) -> bytes | None:
    described = io.BytesIO()
    try:
        _Description(described).dump(functions)
    except Exception:  # Something in a module, which is not sent and must not stop the fit.
        return None
    return described.getvalue()


class _Shipper(cloudpickle.CloudPickler):  # type: ignore[misc]
    """A copied generator would give every process the same noise. Each of scipy's laws holds numpy's global one."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.cells: dict[str, Any] = {}

    def reducer_override(self, value: Any) -> Any:
        # A traceback finds the lines of a notebook's cell only in this cache.
        if isinstance(value, types.CodeType) and len(linecache.cache.get(value.co_filename, ())) == 4:
            self.cells[value.co_filename] = linecache.cache[value.co_filename]
        if _is_own_cache(value):
            return functools.lru_cache(**value.cache_parameters()), (value.__wrapped__,)
        if not isinstance(value, _GENERATORS):
            return super().reducer_override(value)
        for module, name in ((np.random.mtrand, "_rand"), (random, "_inst")):
            if value is getattr(module, name):
                return getattr, (module, name)
        return np.random.default_rng if isinstance(value, np.random.Generator) else type(value), ()


class _Description(cloudpickle.CloudPickler):  # type: ignore[misc]
    """A pickle to hash. It has the user's own code wherever that lives, and nothing that differs between sessions."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, 4)
        self._seen: set[object] = set()
        folders = (os.path.dirname(os.__file__), *site.getsitepackages(), site.getusersitepackages())
        self._libraries = tuple(os.path.join(folder, "") for folder in folders)

    def persistent_id(self, value: Any) -> Any:
        if isinstance(value, str):
            return value.encode("utf-8", "surrogatepass").hex()  # Else it matters which equal texts are one object.
        if isinstance(value, _GENERATORS):
            return "generator"
        if type(value) in (set, frozenset):
            return sorted(value, key=repr)
        if isinstance(value, types.CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, types.ModuleType) and self._is_new_and_own(value, value):
            return [value.__name__, _members(value)]
        if isinstance(value, (type, types.FunctionType)):
            if not self._is_new_and_own(value, sys.modules.get(value.__module__)):
                return value.__qualname__ if value in self._seen else None
            return [value.__bases__, _members(value)] if isinstance(value, type) else _parts(value)
        if hasattr(value, "py_func"):  # numba, which gives each compiled function a random name
            return [value.py_func]
        if _is_own_cache(value):
            return [value.__wrapped__]
        return None

    def reducer_override(self, value: Any) -> Any:
        """A module is sent by its name, so what it holds need not be fit to pickle."""
        reduced = super().reducer_override(value)
        if reduced is NotImplemented and not isinstance(value, (type, types.FunctionType, types.BuiltinFunctionType)):
            try:
                reduce = self.dispatch_table.get(type(value))
                return reduce(value) if reduce else value.__reduce_ex__(4)
            except (pickle.PicklingError, TypeError, ValueError, RuntimeError):
                return str, (type(value).__name__,)
        return reduced

    def _is_new_and_own(self, value: object, module: types.ModuleType | None) -> bool:
        file = getattr(module, "__file__", None)
        own = module is None or module.__name__ == "__main__" or (file and not file.startswith(self._libraries))
        if not own or value in self._seen:
            return False
        self._seen.add(value)
        return True


def _is_own_cache(value: object) -> bool:
    """A function under `lru_cache` is pickled by its name, which other processes know only if a module defines it."""
    return isinstance(value, _CACHE) and (value.__module__ == "__main__" or "<" in getattr(value, "__qualname__", ""))


def _members(owner: type | types.ModuleType) -> dict[str, Any]:
    special = (types.GetSetDescriptorType, types.MemberDescriptorType)
    return {
        name: member
        for name, member in vars(owner).items()
        if not isinstance(member, special) and (callable(member) or not name.startswith(("__", "_abc_")))
    }


def _parts(function: types.FunctionType) -> list[Any]:
    used = {name: function.__globals__[name] for name in _names(function.__code__) if name in function.__globals__}
    return [function.__code__, function.__defaults__, function.__kwdefaults__, function.__closure__, used]


def _names(code: types.CodeType) -> list[str]:
    """The global names that the code reads."""
    inner = [name for constant in code.co_consts if isinstance(constant, types.CodeType) for name in _names(constant)]
    return [step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")] + inner
