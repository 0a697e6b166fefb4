"""Products of ladder operators as Majorana strings: one product, or many short ones at once.

Products whose modes stand in the same order, with the same daggers, have one shape and expand
alike. Each shape is expanded once, and the strings are summed as integers over one denominator.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.canonical import TermArrays, sorting_sign
from fermigibbs.problem.rows import Indices, Offsets

# The most operators in a product that is expanded by its shape.
LONGEST = 6

# Two rows of Python's integers: the real parts and the imaginary parts.
Numerators = NDArray[np.object_]
# A nonzero product on one mode is a, a^dag, a a^dag or a^dag a. It is named by the mode and by
# whether its first and its last operator create. A `Product` lists these by increasing mode.
Product = tuple[tuple[int, bool, bool], ...]
Sites = tuple[int, ...]

# Twice each such product, as two summands (offsets from site 2j, power of i).
_SUMMANDS = {
    (False, False): (((0,), 0), ((1,), 1)),
    (True, True): (((0,), 0), ((1,), 3)),
    (True, False): (((), 0), ((0, 1), 1)),
    (False, True): (((), 0), ((0, 1), 3)),
}


def reduce_product(factors: list[tuple[int, bool]]) -> Product | None:
    """The product with its modes sorted, sign aside; None if it vanishes."""
    by_mode: dict[int, tuple[int, bool, bool]] = {}
    for mode, creates in factors:
        if mode not in by_mode:
            by_mode[mode] = (mode, creates, creates)
        elif by_mode[mode][2] == creates:
            return None
        else:
            by_mode[mode] = (mode, by_mode[mode][1], creates)
    return tuple(sorted(by_mode.values()))


def expand_product(product: Product) -> list[tuple[Sites, int]]:
    """2^len(product) times the product, as Hermitian strings each with a power of i."""
    strings: list[tuple[Sites, int]] = [((), 0)]
    for mode, first, last in product:
        summands = [
            (tuple(2 * mode + offset for offset in offsets), power)
            for offsets, power in _SUMMANDS[first, last]
        ]
        strings = [(left + right, p + q) for left, p in strings for right, q in summands]
    return [(sites, (power - len(sites) // 2) % 4) for sites, power in strings]


class Shape(NamedTuple):
    """Terms that are i^power times `product`, with its mode k read as column k of `modes`."""

    terms: Offsets
    product: Product
    power: int
    modes: Indices


def shapes_of(lengths: Offsets, modes: Indices, creates: NDArray[np.bool_]) -> Iterator[Shape]:
    """Groups the terms that do not vanish. Term a has the next `lengths[a]` operators."""
    starts = rows.lengths_to_starts(lengths)
    for length in np.unique(lengths).tolist():
        terms = np.flatnonzero(lengths == length)
        places = starts[terms, None] + np.arange(length)
        named, daggers = modes[places], creates[places]
        lower = (named[:, :, None] > named[:, None, :]).sum(axis=2)
        keys = (2 * lower + daggers) @ (2 * length) ** np.arange(length)
        order = np.argsort(keys, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            _, columns, ranks = np.unique(named[group[0]], return_index=True, return_inverse=True)
            factors = list(zip(ranks.tolist(), daggers[group[0]].tolist(), strict=True))
            if (product := reduce_product(factors)) is not None:
                power = 1 - sorting_sign(ranks.tolist())
                yield Shape(terms[group], product, power, named[group][:, columns])


def hermitian_terms(
    shapes: Iterable[Shape], numerators: Numerators, denominator: int
) -> tuple[Fraction, TermArrays]:
    """The constant and the merged terms of (A + A^dag) / 2, for the sum A of the shapes' terms.

    Term a has the coefficient `(numerators[0, a] + i numerators[1, a]) / denominator`.
    """
    blocks, shares, constant, count = [], [np.empty(0, object)], 0, 0
    for terms, product, power, modes in shapes:
        for turn, part in enumerate(numerators[:, terms]):
            if not len(nonzero := np.flatnonzero(part)):
                continue
            named, share = modes[nonzero], part[nonzero] << LONGEST - len(product)
            real_shares = {0: share, 2: -share}  # An odd power of i leaves nothing Hermitian.
            for sites, phase in expand_product(product):
                if (signed := real_shares.get((power + turn + phase) % 4)) is None:
                    continue
                if not sites:
                    constant += signed.sum()
                    continue
                limits.check_count(count := count + len(named), limits.MAX_TERMS, "terms")
                ranks, offsets = np.divmod(np.array(sites, dtype=np.int32), 2)
                blocks.append(2 * named[:, ranks] + offsets)
                shares.append(signed)
    starts, flat = rows.stack(blocks)
    del blocks
    order, differs = rows.sort_rows(starts, flat)
    totals = np.add.reduceat(np.concatenate(shares)[order], np.flatnonzero(differs))
    kept = np.flatnonzero(totals)
    distinct, value_index = rows.number_distinct(totals[kept].tolist())
    values = tuple(Fraction(total, denominator << LONGEST) for total in distinct)
    merged = TermArrays(*rows.take_rows(starts, flat, order[differs][kept]), values, value_index)
    return Fraction(constant, denominator << LONGEST), merged
