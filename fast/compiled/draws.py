"""A kernel's random choices. The audit swaps them for a chooser, to follow every branch."""

from typing import Any

from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import inner
from fermigibbs.fast.local_terms import Number


@inner
def coin(rng: Generator, chance: Number) -> bool:
    return bool(rng.random() < chance)


@inner
def below(rng: Generator, count: int) -> int:
    return int(rng.random() * count)


@inner
def pick(rng: Generator, chances: NDArray[Any], start: int, end: int) -> int:
    """An index from start to end - 1 with its chance, and `end` with what is left."""
    remaining = rng.random()
    index = start
    while index < end:
        remaining -= chances[index]
        if remaining < 0:
            break
        index += 1
    return index
