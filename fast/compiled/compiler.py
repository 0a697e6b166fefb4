"""The two decorators that compile a function with Numba."""

import hashlib
from collections.abc import Callable
from contextlib import ExitStack
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event, types
from numba.extending import overload_method
from numba.np.random.distributions import random_standard_exponential
from numba.np.random.generator_core import next_double
from numpy.random import Generator

from fermigibbs.waits import doing, interruptibly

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


# Without reference counting, Numba never lets go of a Generator that a kernel was given. It only
# borrows a bit generator, so kernels get that, with the two methods that `draws` calls.
def _give_bit_generators(method: str, draw: Callable[[Any], float]) -> None:
    register: Any = overload_method
    register(types.NumPyRandomBitGeneratorType, method)(lambda bits: lambda bits: draw(bits))


_give_bit_generators("random", next_double)
_give_bit_generators("standard_exponential", random_standard_exponential)


class _Announcer(event.Listener):
    """Says that a kernel is being compiled. Numba sends no event when it loads one from disk."""

    def __init__(self, kernel: object, what: str) -> None:
        self.kernel, self.what, self.wait = kernel, what, ExitStack()

    def on_start(self, compilation: event.Event) -> None:
        if compilation.data["dispatcher"] is self.kernel:
            self.wait.enter_context(doing(self.what))

    def on_end(self, compilation: event.Event) -> None:
        if compilation.data["dispatcher"] is self.kernel:
            self.wait.close()


def inner(function: Function) -> Function:
    """Compiles a function that only compiled code calls."""
    compiled: Any = numba.njit(**_INNER_OPTIONS)(function)
    compiled.py_func = function  # With NUMBA_DISABLE_JIT, nothing else marks it as a kernel's.
    return cast(Function, compiled)


def entry(function: Function) -> Function:
    """Compiles a function that Python calls, and keeps the result on disk.

    Numba watches only the function's own file, though it compiles in helpers and constants from
    others. Those live in this folder or beside the function, so a digest of both names the cache.
    """
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return inner(function)
    folders = Path(__file__).parent, Path(function.__code__.co_filename).parent
    sources = (path.read_bytes() for folder in folders for path in sorted(folder.glob("*.py")))
    function.__qualname__ += "_" + hashlib.sha256(b"".join(sources)).hexdigest()[:12]
    try:
        kernel = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
        later = "later runs load it from disk"
    except RuntimeError:  # No folder can take the cache.
        kernel = numba.njit(nogil=True, **_OPTIONS)(function)
        later = "set NUMBA_CACHE_DIR to a writable folder to keep it for later runs"
    name = f"{function.__module__.removeprefix('fermigibbs.')}.{function.__name__}"
    announcer = _Announcer(kernel, f"compiling {name}; {later}")
    event.register("numba:compile", announcer)  # type: ignore[no-untyped-call]

    @wraps(function)
    def call(*arguments: Any) -> Any:
        given = [a.bit_generator if isinstance(a, Generator) else a for a in arguments]
        # The first call compiles or loads the kernel, and LLVM hears no Ctrl-C.
        return kernel(*given) if kernel.overloads else interruptibly(kernel, *given)

    vars(call).update(py_func=function, dispatcher=kernel)
    return cast(Function, call)
