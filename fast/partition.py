"""Corollary 5.3's estimate of tr exp(-beta H^S) / 2^n, for every S at once.

It is a product with one factor for each connected set of terms inside S. docs/proofs.md bounds its
error under 'The tree walk'.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.cluster.expansion import Expansion
from fermigibbs.fast.compiled.draws import miss_scale
from fermigibbs.fast.number import Number
from fermigibbs.problem.hamiltonian import Hamiltonian


class Factors(NamedTuple):
    """The factors of the estimate.

    Attributes:
        starts: Factor f needs all of `sites[starts[f]:starts[f + 1]]` to be in S.
        site_starts: The factors at site x are `site_factors[site_starts[x]:site_starts[x + 1]]`.
        floor: No site's removal or return multiplies the estimate by less.
        floor_scale: `miss_scale(1 - floor)`.
    """

    values: NDArray[Any]
    starts: NDArray[np.int64]
    sites: NDArray[np.int32]
    site_starts: NDArray[np.int64]
    site_factors: NDArray[np.int32]
    floor: Number
    floor_scale: float


def order_for(h: Hamiltonian, beta: Fraction) -> int:
    """The least order from 2 on whose proved tail is at most 1/200, within Theorem 5.11's limit."""
    q, order = beta * h.largest_coefficient * (6 * h.degree + 4), 2
    while 100 * len(h) * q ** (order + 1) > h.degree * (1 - q):
        order += 1
    return order


def _flattened(lists: list[list[int]]) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    starts = np.array([*accumulate(map(len, lists), initial=0)], dtype=np.int64)
    return starts, np.array([item for items in lists for item in items], dtype=np.int32)


def build_factors(
    h: Hamiltonian, beta: Number, order: int, number: Callable[[Number], Number] = float
) -> Factors:
    """Each set of terms gives exp of its clusters' sum, with both series cut at `order`."""
    expansion, one = Expansion(h, number), number(Fraction(1))
    x = number(beta * expansion.unit)
    sums: dict[frozenset[int], Number] = defaultdict(int)
    for root in range(len(h)):
        for terms, share in expansion.clusters(root, order):
            if share:
                sums[frozenset(terms)] += x ** len(terms) * share
    values = [sum(total**k / factorial(k) for k in range(order + 1)) for total in sums.values()]

    supports = [sorted({site for a in terms for site in h.term(a).sites}) for terms in sums]
    at_site: list[list[int]] = [[] for _ in range(2 * h.modes)]
    floors = [one] * (2 * h.modes)
    for index, (value, sites) in enumerate(zip(values, supports, strict=True)):
        for site in sites:
            at_site[site].append(index)
            floors[site] *= min(value, 1 / value)
    array = np.array(values, dtype=np.float64 if number is float else object)
    floor = min(floors)
    return Factors(array, *_flattened(supports), *_flattened(at_site), floor, miss_scale(1 - floor))
