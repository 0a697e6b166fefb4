"""Caches that let a dropped Hamiltonian go at once."""

import multiprocessing
from collections import deque
from collections.abc import Callable
from functools import lru_cache, wraps
from types import MethodType
from typing import Concatenate, ParamSpec, TypeVar, cast
from weakref import WeakKeyDictionary, ref

from fermigibbs.problem.hamiltonian import Hamiltonian

Rest = ParamSpec("Rest")
Key = TypeVar("Key")
Result = TypeVar("Result")

_KEPT = 2


def per_hamiltonian(
    function: Callable[Concatenate[Hamiltonian, Rest], Result],
) -> Callable[Concatenate[Hamiltonian, Rest], Result]:
    """Keeps a Hamiltonian's last two results while it lives. They must not refer to it."""
    known: WeakKeyDictionary[Hamiltonian, list[tuple[object, Result]]] = WeakKeyDictionary()
    # A worker gets a new copy with every block, and would start afresh unless it held on to one.
    held_by_worker: deque[Hamiltonian] = deque(maxlen=_KEPT)

    @wraps(function)
    def cached(h: Hamiltonian, /, *args: Rest.args, **kwargs: Rest.kwargs) -> Result:
        entries = known.get(h, [])
        for arguments, result in entries:
            if arguments == (args, kwargs):
                return result
        result = function(h, *args, **kwargs)
        known[h] = [((args, kwargs), result), *entries][:_KEPT]
        if not entries and multiprocessing.parent_process():
            held_by_worker.append(h)
        return result

    return cached


def method_cache(method: Callable[[Key], Result], size: int) -> Callable[[Key], Result]:
    """An `lru_cache` that an object can keep of its own method, without a reference cycle.

    It works only while the object lives, so it belongs in a private attribute.
    """
    bound = cast(MethodType, method)
    function, owner = bound.__func__, ref(bound.__self__)
    return lru_cache(size)(lambda key: function(owner(), key))
