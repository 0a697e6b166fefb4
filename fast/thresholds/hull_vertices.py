"""Every matching state, and the string means of the pure ones, which span the hull."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, combinations

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.state import Pair
from fermigibbs.fast.strings import hermitian_string


def even_supports(modes: int) -> list[tuple[int, ...]]:
    return [c for k in range(0, 2 * modes + 1, 2) for c in combinations(range(2 * modes), k)]


def ordered_matchings(sites: tuple[int, ...]) -> Iterator[tuple[Pair, ...]]:
    """Every partial matching of the sites, with both orientations of each pair."""
    if not sites:
        yield ()
        return
    first, rest = sites[0], sites[1:]
    yield from ordered_matchings(rest)
    for partner in rest:
        for others in ordered_matchings(tuple(site for site in rest if site != partner)):
            yield ((first, partner), *others)
            yield ((partner, first), *others)


@lru_cache
def vertex_means(modes: int) -> NDArray[np.int8]:
    """One row for each perfect ordered matching, one column for each of `even_supports`.

    A partial matching is the even mixture over the orientations of any completion, so these rows
    have the same hull as all matching states.
    """
    column = {sites: index for index, sites in enumerate(even_supports(modes))}
    subsets = np.arange(2**modes)
    # Reversing a set of pairs negates the strings that hold an odd number of them.
    reversals = np.where(np.bitwise_count(subsets[:, None] & subsets) % 2, -1, 1)
    blocks = []
    for pairs in ordered_matchings(tuple(range(2 * modes))):
        if len(pairs) < modes or any(first > second for first, second in pairs):
            continue
        block = np.zeros((2**modes, len(column)), dtype=np.int8)
        for subset in range(2**modes):
            chosen = (pair for bit, pair in enumerate(pairs) if subset >> bit & 1)
            string = hermitian_string(tuple(chain.from_iterable(chosen)))
            sign = 1 if string.power == hermitian_string(string.sites).power else -1
            block[:, column[string.sites]] = sign * reversals[subset]
        blocks.append(block)
    means = np.concatenate(blocks)
    means.setflags(write=False)
    return means
