"""A majorant of what the series of a mean leaves out, at any real beta.

It adds the absolute values of all products of terms that can reach out from a string, whether or
not they have closed into a cluster. docs/proofs.md derives it under 'The majorant'.
"""

import math
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.hamiltonian import Hamiltonian

Floats = NDArray[np.float64]

# The result is moved this far to the safe side, which is far more than its rounding.
_MARGIN = 1e-6
_UNDERFLOW = 1e-200
# The wide terms' share is rounded up to a coarse grid, so that few counts of paths are needed.
_SHARES = np.concatenate([[0], 4.0 ** np.arange(-10, -2), np.arange(2, 49) / 48])
# Past terms on four sites, a count without branching is known to fall short of the truth.
_MOST_WIDENING_ESTIMATED = 1
# Nothing is summed to an order at which a string of more pairs than this could close.
_MOST_PAIRS = 63


class _Terms(NamedTuple):
    """The terms near a string, in units of the most strength that one site carries.

    Attributes:
        wide_share: The most strength that terms on more than two sites give to one site.
        widening: How many pairs of sites one such term can add to a string.
        branching: Whether a commutator may grow at each of its sites, or at only one.
    """

    wide_share: float
    widening: int
    branching: bool


@cache
def _tangent(k: int) -> float:
    """The coefficient of z^k in tan z, from tan' = 1 + tan^2."""
    return ((k == 1) + sum(_tangent(j) * _tangent(k - 1 - j) for j in range(1, k - 1))) / k


@lru_cache(1 << 12)
def _commutators(terms: _Terms, depth: int) -> tuple[float, ...]:
    """The weight of a Majorana's nested commutators with H, by how many wide terms they hold."""
    if not depth:
        return (1.0,)
    weights = [0.0] * (depth + 1)
    for wide, weight in enumerate(_commutators(terms, depth - 1)):
        sites = 1 + 2 * wide * terms.widening if terms.branching else 1
        weights[wide] += weight * sites * (1 - terms.wide_share)
        weights[wide + 1] += weight * sites * terms.wide_share
    return tuple(weights)


@lru_cache(1 << 16)
def _remainder(terms: _Terms, pairs: int, power: int) -> tuple[float, float]:
    """(a, b): a string's mean is within a z^power + b z^(power + 1) of its lower orders."""
    if not pairs:
        return 0.0, 0.0
    last = power | 1
    rest = _tangent(last) * sum(_commutators(terms, last))
    a, b = (rest, 0.0) if last == power else (0.0, rest)
    for depth in range(1, power, 2):
        left = power - depth
        for wide, weight in enumerate(_commutators(terms, depth)):
            if weight:
                next_a, next_b = _remainder(
                    terms, min(pairs - 1 + wide * terms.widening, left), left
                )
                a += _tangent(depth) * weight * next_a
                b += _tangent(depth) * weight * next_b
    return a, b


def _is_diagonal(h: Hamiltonian) -> bool:
    """Whether every term is a product of occupations. All terms then commute."""
    first, second = h.sites[::2], h.sites[1::2]
    return bool(np.all(first ^ 1 == second))


class _Reach(NamedTuple):
    """The roots, grouped by the terms within some distance of them.

    Attributes:
        kinds: For each group, the wide share, the widening and the roots' number of pairs.
        kind: Each root's group.
        strengths: The most strength on one site near each root, over `scale`.
    """

    kinds: list[tuple[float, int, int]]
    kind: NDArray[np.intp]
    strengths: Floats
    scale: float


class Majorant:
    """For the mean of a sum of strings, the roots. It serves every beta."""

    def __init__(self, h: Hamiltonian, roots: Hamiltonian) -> None:
        self._h, self._roots, self._commuting = h, roots, _is_diagonal(h)
        widths = np.diff(h.starts)
        sizes, widening = (np.repeat(x, widths) for x in (np.abs(h.coefficients), widths // 2 - 1))
        # For each site: its strength, the part of that from wide terms, and their widening.
        self._near = np.zeros((3, 2 * h.modes))
        self._near[0] = np.bincount(h.sites, sizes, 2 * h.modes)
        self._near[1] = np.bincount(h.sites, sizes * (widening > 0), 2 * h.modes)
        np.maximum.at(self._near[2], h.sites, widening.astype(float))
        # A string with a site that no term holds has the mean zero.
        held = np.minimum.reduceat(self._near[0][roots.sites], roots.starts[:-1]) > 0
        self._weights = np.abs(roots.coefficients) * held
        self.weight = float(self._weights.sum())
        self._reach, self._settled = self._grouped(), False
        # For each power from 1 on: the scale, and (a, b) when proved and when not.
        self._sums: list[tuple[float, dict[bool, list[float]]]] = []

    def _grouped(self) -> _Reach:
        roots = self._roots
        near = np.maximum.reduceat(self._near[:, roots.sites], roots.starts[:-1], axis=1)
        strength, wide, widening = near * (self._weights > 0)
        share = np.searchsorted(_SHARES[:-1], wide / np.where(strength, strength, 1))
        pairs = np.minimum(np.diff(roots.starts) // 2, _MOST_PAIRS)
        shape = (len(_SHARES), self._h.locality, _MOST_PAIRS + 1)
        keys = np.ravel_multi_index((share, widening.astype(np.int64), pairs), shape)
        distinct, kind = np.unique(keys, return_inverse=True)
        shares, *rest = np.unravel_index(distinct, shape)
        kinds = list(zip(_SHARES[shares].tolist(), *(x.tolist() for x in rest), strict=True))
        scale = float(strength.max(initial=0)) or 1.0
        return _Reach(kinds, kind, strength / scale, scale)

    def _look_further(self) -> None:
        """Gives each site the largest figures of the sites with which it shares a term."""
        h, before = self._h, self._near.copy()
        for figures in self._near:
            of_terms = np.maximum.reduceat(figures[h.sites], h.starts[:-1])
            np.maximum.at(figures, h.sites, np.repeat(of_terms, np.diff(h.starts)))
        self._settled = np.array_equal(before, self._near)
        if not self._settled:
            self._reach = self._grouped()

    def _terms(self, share: float, widening: int, proved: bool) -> _Terms:
        branching = proved or widening > _MOST_WIDENING_ESTIMATED
        return _Terms(share, widening, branching and not self._commuting)

    def _add_a_power(self) -> None:
        if not self._settled:
            self._look_further()
        power, reach, sums = len(self._sums) + 1, self._reach, {}
        with np.errstate(under="ignore"):
            weights = [
                np.bincount(reach.kind, self._weights * reach.strengths**k, len(reach.kinds))
                for k in (power, power + 1)
            ]
            for proved in (False, True):
                remainders = [
                    _remainder(self._terms(share, widening, proved), min(pairs, power), power)
                    for share, widening, pairs in reach.kinds
                ]
                sums[proved] = (np.transpose(remainders) * weights).sum(axis=1).tolist()
        self._sums.append((reach.scale, sums))

    def tail(self, beta: Fraction, power: int, proved: bool) -> float:
        """The most that the orders from beta^power on can add to the mean, for power >= 1.

        Unless `proved`, terms on four sites are counted as if they commuted, which is an estimate.
        """
        if not self.weight or not beta:
            return 0.0
        while len(self._sums) < power:
            self._add_a_power()
        scale, sums = self._sums[power - 1]
        a, b = sums[proved]
        z = float(beta) * scale
        if z > 1e3:  # Far too large to be of use, and its powers might overflow.
            return math.inf
        return (a + b * z) * z**power * (1 + _MARGIN) + _UNDERFLOW * (1 + self.weight)
