"""The inner loops are plain Python, which numba compiles when there is enough work to repay the wait."""

import hashlib
import inspect
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

# The loops allocate nothing, so that they need no reference counting, and they never make a NaN.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"nnan", "nsz", "contract"}}
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

SECONDS_TO_LOAD = 1.0  # numba, and the machine code from its cache

_unregistered: list[Callable[..., Any]] = []
_machine_code: dict[Callable[..., Any], Callable[..., Any]] = {}


class Patience:
    """How long a process goes on without compiling: no longer than loading the machine code would take."""

    def __init__(self) -> None:
        self._spent = 0.0

    def lasts_for(self, seconds: float) -> bool:
        if self._spent + seconds > SECONDS_TO_LOAD:
            self._spent = max(self._spent, SECONDS_TO_LOAD)
        return self._spent < SECONDS_TO_LOAD

    @contextmanager
    def spending(self) -> Iterator[None]:
        start = time.process_time()
        yield
        self._spent += time.process_time() - start


def compilable(function: F) -> F:
    """Lets compiled functions call this one."""
    _unregistered.append(function)
    return function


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
