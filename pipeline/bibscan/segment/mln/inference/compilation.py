"""The inner loops are plain Python, which numba compiles when there is enough work to repay the wait."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

# The loops allocate nothing, so that they need no reference counting, and they never make a NaN.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"nnan", "nsz", "contract"}}
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_unregistered: list[Callable[..., Any]] = []
_machine_code: dict[Callable[..., Any], Callable[..., Any]] = {}


def compilable(function: F) -> F:
    """Lets compiled functions call this one."""
    _unregistered.append(function)
    return function


def is_compiled(function: Callable[..., Any]) -> bool:
    return function in _machine_code


def compiled(function: F) -> F:
    """Compiling takes some seconds the first time, and the result is kept on disk."""
    if function not in _machine_code:
        import numba

        while _unregistered:
            numba.extending.register_jitable(**_OPTIONS, **_INNER)(_unregistered.pop())
        assert isinstance(function, FunctionType)
        # numba's cache overlooks changes in the functions that this one calls, but not a change of name.
        function.__qualname__ += _digest(Path(inspect.getfile(function)).parent)
        try:
            _machine_code[function] = numba.njit(function, cache=True, **_OPTIONS)
        except RuntimeError:  # no folder for the cache may be written to
            _machine_code[function] = numba.njit(function, **_OPTIONS)
    return cast(F, _machine_code[function])


@cache
def _digest(folder: Path) -> str:
    sources = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    return "_" + hashlib.sha256(sources).hexdigest()[:12]
