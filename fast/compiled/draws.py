"""A kernel's random choices. The audit swaps them for a chooser, to follow every branch."""

import math
from typing import Any

from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import inner
from fermigibbs.fast.number import Number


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


@inner
def geometric(rng: Generator) -> int:
    """A whole number t >= 1, with probability 2^-t."""
    t = 1
    while rng.random() < 0.5:
        t += 1
    return t


@inner
def misses(rng: Generator, chance: Number, scale: float, most: int) -> int:
    """How often in a row a coin of that chance fails, up to `most`. See `miss_scale`."""
    gap = rng.standard_exponential() * scale
    return int(gap) if gap < most else most


def miss_scale(chance: float) -> float:
    """-1 / log(1 - chance), with which one exponential stands for a whole run of coins."""
    return 1 / max(-math.log1p(-chance), 1e-300)
