"""The one form in which terms are stored: sorted, merged, and without zeros."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fermigibbs.problem import limits, rows
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.quoting import quote
from fermigibbs.problem.rows import Indices, Offsets


class TermArrays(NamedTuple):
    """Term a has the coefficient `values[value_index[a]]` on `sites[starts[a]:starts[a + 1]]`."""

    starts: Offsets
    sites: Indices
    values: tuple[Fraction, ...]
    value_index: Indices


def sorting_sign(items: Sequence[int]) -> int:
    """The sign of the permutation that sorts `items`, equal items keeping their order."""
    order = sorted(range(len(items)), key=items.__getitem__)
    sign = 1
    for place in range(len(order)):
        while (target := order[place]) != place:
            order[place], order[target] = order[target], target
            sign = -sign
    return sign


def canonical_terms(terms: TermArrays) -> TermArrays:
    """Sort terms whose sites increase, merge equal strings and drop zeros.

    The values come out distinct and in order of first use, so equal operators get equal arrays.
    """
    table = _ValueTable()
    order, differs = rows.sort_rows(terms.starts, terms.sites)
    given_index = table.indices(terms.values)[terms.value_index[order]]
    value_index = given_index[differs]
    bounds = np.append(np.flatnonzero(differs), len(order))
    repeated = np.flatnonzero(np.diff(bounds) > 1)
    value_index[repeated] = [
        table.index_of_sum(tuple(given_index[first:end].tolist()))
        for first, end in zip(bounds[repeated], bounds[repeated + 1], strict=True)
    ]
    nonzero = value_index != _ValueTable.ZERO
    value_index, kept = value_index[nonzero], order[differs][nonzero]
    del order, bounds
    starts, sites = rows.take_rows(terms.starts, terms.sites, kept)

    used, first_use = np.unique(value_index, return_index=True)
    used, first_use = used[np.argsort(first_use)], np.sort(first_use)
    values = tuple(table.values[index] for index in used.tolist())
    for value, term in zip(values, first_use.tolist(), strict=True):
        try:
            limits.check_coefficient(value)
        except InputError as error:
            support = quote(sites[starts[term] : starts[term + 1]].tolist())
            raise InputError(f"the term on sites {support}: {error}") from None
    renumbered = np.zeros(len(table.values), dtype=np.int32)
    renumbered[used] = np.arange(len(used))
    return TermArrays(starts, sites, values, renumbered[value_index])


def has_repeats(ordered: Sequence[int]) -> bool:
    """Whether a sorted sequence holds some item twice."""
    return any(left == right for left, right in pairwise(ordered))


class _ValueTable:
    """Numbers the distinct rationals. A lattice's many equal sums are each added up once."""

    ZERO = 0

    def __init__(self) -> None:
        self.values = [Fraction(0)]
        self._indices = {(0, 1): self.ZERO}
        self._sums: dict[tuple[int, ...], int] = {}

    def index(self, value: Fraction) -> int:
        # A pair of integers hashes several times faster than a Fraction.
        index = self._indices.setdefault(value.as_integer_ratio(), len(self.values))
        if index == len(self.values):
            self.values.append(value)
        return index

    def indices(self, values: Iterable[Fraction]) -> Indices:
        return np.fromiter(map(self.index, values), dtype=np.int32)

    def index_of_sum(self, indices: tuple[int, ...]) -> int:
        if indices not in self._sums:
            total = Fraction(0)
            for index in indices:
                total += self.values[index]
                limits.check_digits(total)
            self._sums[indices] = self.index(total)
        return self._sums[indices]
