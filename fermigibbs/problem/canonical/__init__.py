"""The one form in which terms are stored: sorted, merged, and without zeros or tiny terms."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_UP, Context, Decimal
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from fermigibbs.problem import limits, rows
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.notices import notify_every_time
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


def without_terms_below(terms: TermArrays, size: Fraction, advice: str) -> TermArrays:
    """Canonical terms without those smaller than `size`, which a notice counts and weighs."""
    top, bottom = size.as_integer_ratio()
    is_small = np.array(
        [abs(value.numerator) * bottom < top * value.denominator for value in terms.values], bool
    )
    if not is_small.any():
        return terms
    uses = np.bincount(terms.value_index)[is_small].tolist()
    small = zip(compress(terms.values, is_small), uses, strict=True)
    weight = _weight(value * count for value, count in small)
    kept = np.flatnonzero(~is_small[terms.value_index])
    notify_every_time(
        f"dropped {sum(uses):,} of {len(terms.value_index):,} terms, each below {_weight([size])}, "
        f"of total weight {weight}; stated errors do not count them"
        + ("" if len(kept) else f". No term is left: {advice}")
    )
    renumbered = np.cumsum(~is_small, dtype=np.int32) - 1
    return TermArrays(
        *rows.take_rows(terms.starts, terms.sites, kept),
        tuple(compress(terms.values, ~is_small)),
        renumbered[terms.value_index[kept]],
    )


def without_negligible(constant: Fraction, terms: TermArrays) -> tuple[Fraction, TermArrays]:
    """A constant and canonical terms, without what is too small for floating-point code."""
    if 0 < abs(constant) < limits.NEGLIGIBLE:
        notify_every_time(
            f"dropped the constant, of size {_weight([constant])}, which is below "
            f"{_weight([limits.NEGLIGIBLE])}; stated errors do not count it"
        )
        constant = Fraction(0)
    return constant, without_terms_below(terms, limits.NEGLIGIBLE, "use a smaller unit")


def _weight(values: Iterable[Fraction]) -> str:
    """The sum of the sizes, rounded up. Floats would underflow, and fractions grow without end."""
    fine, total = Context(prec=20, rounding=ROUND_UP), Decimal(0)
    for value in values:
        total = fine.add(total, fine.divide(abs(value.numerator), value.denominator))
    return f"{Context(prec=3, rounding=ROUND_UP).normalize(total):g}"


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
