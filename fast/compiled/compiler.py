"""The two decorators that compile a function with Numba."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _if_known(**options: bool) -> dict[str, Any]:
    """Those of these private options that this Numba still has. They only make calls cheaper."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


# No kernel allocates, so reference counting (_nrt) can be off.
_OPTIONS: dict[str, Any] = {"error_model": "numpy"} | _if_known(_nrt=False, no_cfunc_wrapper=True)
_INNER_OPTIONS = _OPTIONS | _if_known(no_cpython_wrapper=True, forceinline=True)


def inner(function: Function) -> Function:
    """Compiles a function that only compiled code calls."""
    return cast(Function, numba.njit(**_INNER_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Compiles a function that Python calls, and keeps the result on disk.

    Numba watches only the function's own file, though it compiles in helpers and constants from
    others. Those live in this folder or beside the function, so a digest of both names the cache.
    """
    folders = Path(__file__).parent, Path(function.__code__.co_filename).parent
    sources = (path.read_bytes() for folder in folders for path in sorted(folder.glob("*.py")))
    function.__qualname__ += "_" + hashlib.sha256(b"".join(sources)).hexdigest()[:12]
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder can take the cache.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
