"""Exact Gaussian state vectors, from the reference's Majorana matrices and no sign rule.

A vector lists its real parts and then its imaginary parts, so that every string is a signed
permutation. That makes 16 Majoranas affordable.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.syk.integer_eigenvalues import Integers
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana
from fermigibbs.reference.matrix import Matrix, identity


class SignedPermutation(NamedTuple):
    """The matrix whose row r has the one entry `signs[r]`, in column `columns[r]`."""

    columns: NDArray[np.int64]
    signs: NDArray[np.int64]

    @staticmethod
    def of(matrix: Matrix) -> "SignedPermutation":
        columns, signs = np.zeros((2, 2 * matrix.size), dtype=np.int64)
        for (row, column), (real, imaginary) in matrix.entries():
            both = [row, row + matrix.size]
            if real:
                columns[both], signs[both] = (column, column + matrix.size), int(real)
            else:
                columns[both] = column + matrix.size, column
                signs[both] = -int(imaginary), int(imaginary)
        return SignedPermutation(columns, signs)

    def times(self, other: "SignedPermutation") -> "SignedPermutation":
        return SignedPermutation(
            other.columns[self.columns], self.signs * other.signs[self.columns]
        )

    def apply(self, vector: Integers) -> Integers:
        return np.asarray(self.signs.astype(object) * vector[self.columns])


@lru_cache(maxsize=16)
def _factors(modes: int) -> tuple[SignedPermutation, list[SignedPermutation]]:
    i = SignedPermutation.of(identity(2**modes).times_i())
    return i, [SignedPermutation.of(majorana.gamma(modes, site)) for site in range(2 * modes)]


def _product(modes: int, sites: Iterable[int], power_of_i: int = 0) -> SignedPermutation:
    i, gammas = _factors(modes)
    result, *others = [i] * power_of_i + [gammas[site] for site in sites]
    for factor in others:
        result = result.times(factor)
    return result


def scaled_hamiltonian(h: Hamiltonian, scale: int) -> Integers:
    """`scale` times H, which must have integer coefficients."""
    rows = np.arange(2 ** (h.modes + 1))
    matrix = np.zeros((len(rows), len(rows)), dtype=object)
    for coefficient, sites in h.terms:
        columns, signs = _product(h.modes, sites, len(sites) // 2)
        matrix[rows, columns] += signs.astype(object) * int(coefficient * scale)
    return matrix


class PureState(NamedTuple):
    """An unnormalised vector. `covariance` lists <i g[k] g[l]> times `weight`, for k < l."""

    vector: Integers
    weight: int
    covariance: Integers
    parity: Fraction


def random_state(
    modes: int, generator: np.random.Generator, *, matching: bool, flipped: bool
) -> PureState:
    """A basis state after rotations a + b g[k] g[l]. With a = b they only exchange two sites."""
    vector = np.zeros(2 ** (modes + 1), dtype=object)
    vector[int(flipped)] = 1
    pairs = list(combinations(range(2 * modes), 2))
    for place in generator.permutation(len(pairs)):
        a, b = (1, 1) if matching else generator.choice(range(1, 5), 2, replace=False).tolist()
        vector = a * vector + b * _product(modes, pairs[place]).apply(vector)
    weight = int(vector @ vector)
    covariance = [vector @ _product(modes, pair, 1).apply(vector) for pair in pairs]
    parity = Fraction(vector @ _product(modes, range(2 * modes), modes).apply(vector), weight)
    return PureState(vector, weight, np.array(covariance, dtype=object), parity)
