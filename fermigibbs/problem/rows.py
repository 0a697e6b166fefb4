"""Rows of different lengths in two flat arrays: row a is `entries[starts[a]:starts[a + 1]]`."""

from collections.abc import Hashable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Offsets = NDArray[np.int64]
Indices = NDArray[np.int32]

_Item = TypeVar("_Item", bound=Hashable)


def number_distinct(items: Sequence[_Item]) -> tuple[list[_Item], Indices]:
    """The distinct items, and each item's place among them."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.int32, len(items))


def lengths_to_starts(lengths: NDArray[np.integer]) -> Offsets:
    """The offsets of rows with these lengths."""
    starts = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def stack(blocks: Sequence[NDArray[np.integer]]) -> tuple[Offsets, Indices]:
    """The rows of several matrices, end to end."""
    counts, widths = np.array([block.shape for block in blocks], np.int64).reshape(-1, 2).T
    entries = np.concatenate([np.empty(0, np.int32), *(block.ravel() for block in blocks)])
    return lengths_to_starts(np.repeat(widths, counts)), entries


def concatenate_ranges(firsts: Offsets, lengths: Offsets) -> Offsets:
    """`range(first, first + length)` for each pair, end to end."""
    starts = lengths_to_starts(lengths)
    positions = np.repeat(firsts - starts[:-1], lengths)
    positions += np.arange(starts[-1])
    return positions


def take_rows(starts: Offsets, entries: Indices, chosen: Offsets) -> tuple[Offsets, Indices]:
    """The chosen rows, in the order chosen."""
    lengths = np.diff(starts)[chosen]
    return lengths_to_starts(lengths), entries[concatenate_ranges(starts[chosen], lengths)]


def row_of_each_entry(starts: Offsets) -> Indices:
    """For each entry, the index of its row."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def sort_rows(starts: Offsets, entries: Indices) -> tuple[Offsets, NDArray[np.bool_]]:
    """Order rows of nonnegative entries as Python orders tuples.

    Each pass reads one column, and only of rows still tied, so one long row costs no padding.

    Returns:
        The row indices in order, and for each place whether its row differs from the one before.
    """
    count = len(starts) - 1
    order = np.arange(count, dtype=np.int64)
    differs = order == 0
    tied = np.arange(count, dtype=np.int32)
    column = 0
    while len(tied):
        rows = order[tied]
        positions = starts[rows] + column
        unfinished = positions < starts[1:][rows]
        keys = np.cumsum(differs[tied], dtype=np.int64) << 32
        keys += (entries.take(positions, mode="clip") + 1) * unfinished
        del positions
        shuffle = np.argsort(keys, kind="stable")
        order[tied] = rows[shuffle]
        keys = keys[shuffle]
        opens_group = np.concatenate(([True], keys[1:] != keys[:-1], [True]))
        differs[tied] = opens_group[:-1]
        tied = tied[unfinished[shuffle] & ~(opens_group[:-1] & opens_group[1:])]
        column += 1
    return order, differs
