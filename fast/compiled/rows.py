"""Majorana strings as rows of integers, multiplied in place.

A row holds the string's size, its power of i, and then its sites in increasing order.
"""

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import inner

Row = NDArray[np.int32]

SIZE, POWER, FIRST = range(3)
# The size that stands for the zero operator, or for no string at all.
NOTHING = -1
NO_SITE = -1
# Not reached in practice: the chance falls geometrically with each further term.
_WIDEST_IN_TERMS = 256


def row_width(sites: int, locality: int, at_least: int = 0) -> int:
    """Room for any string that a sampler will meet, or that has `at_least` sites."""
    return FIRST + min(sites, max(_WIDEST_IN_TERMS * locality, at_least)) + 1


@inner
def contains(row: Row, site: int) -> bool:
    found = False
    for k in range(FIRST, FIRST + row[SIZE]):
        found |= row[k] == site
    return found


@inner
def copy(source: Row, row: Row) -> None:
    for k in range(FIRST + max(source[SIZE], 0)):
        row[k] = source[k]


@inner
def times_site(row: Row, site: int) -> None:
    """Multiplies on the right by one Majorana, which passes every larger site."""
    end = FIRST + row[SIZE]
    if end >= len(row):
        raise OverflowError("a string outgrew the sampler's workspace")
    place = end
    while place > FIRST and row[place - 1] > site:
        row[place] = row[place - 1]
        place -= 1
    row[POWER] = (row[POWER] + 2 * (end - place)) & 3
    if place > FIRST and row[place - 1] == site:
        for k in range(place + 1, end + 1):
            row[k - 2] = row[k]
        row[SIZE] -= 1
    else:
        row[place] = site
        row[SIZE] += 1


@inner
def times(row: Row, other: Row) -> None:
    """Multiplies on the right by another string."""
    row[POWER] = (row[POWER] + other[POWER]) & 3
    for k in range(FIRST, FIRST + other[SIZE]):
        times_site(row, other[k])


@inner
def times_adjoint(row: Row, other: Row) -> None:
    """Multiplies on the right by the other string reversed, with its phase conjugated."""
    row[POWER] = (row[POWER] - other[POWER]) & 3
    for k in range(FIRST + other[SIZE] - 1, FIRST - 1, -1):
        times_site(row, other[k])


@inner
def times_pair(row: Row, first: int, second: int) -> None:
    """Multiplies on the right by i g[first] g[second]."""
    row[POWER] += 1
    times_site(row, first)
    times_site(row, second)


@inner
def is_hermitian(row: Row) -> bool:
    """For an even string: reversing its 2k sites gives (-1)^k, which conjugating must undo."""
    return bool((row[POWER] + row[SIZE] // 2) % 2 == 0)


@inner
def sign(row: Row) -> int:
    """For a string that is I or -I."""
    return int(1 - row[POWER])
