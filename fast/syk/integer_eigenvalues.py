"""Eigenvalues of integer matrices: floats propose a basis, and integers prove the bounds."""

from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.waits import interruptibly

# An array of Python's integers, which cannot overflow.
Integers = NDArray[Any]
Bounds = tuple[Fraction, Fraction]

_BASIS_BITS = 26


def integer_couplings(h: Hamiltonian) -> tuple[list[int], int]:
    """The coefficients' numerators, and their common denominator."""
    scale = lcm(*(value.denominator for value in h.values))
    numerators = [int(value * scale) for value in h.values]
    return [numerators[index] for index in h.value_index.tolist()], scale


def _largest(matrix: Integers) -> int:
    return int(np.abs(matrix).max(initial=0))


def product(left: Integers, right: Integers) -> Integers:
    """The exact matrix product. Long entries are split until 64 bits hold every sum."""
    a, b = _largest(left), _largest(right)
    if max(a, 1) * max(b, 1) * len(right) < 2**63:
        small: Integers = np.einsum(
            "ik,jk->ij", left.astype(np.int64, order="C"), right.T.astype(np.int64, order="C")
        )
        return small.astype(object)
    if a > b:
        return product(right.T, left.T).T
    unit = 1 << b.bit_length() // 2
    return np.asarray(product(left, right // unit) * unit + product(left, right % unit))


def _norm_bound(symmetric: Integers) -> int:
    return int(np.abs(symmetric).sum(axis=1).max())


def propose_basis(matrix: Integers) -> Integers:
    """Approximate eigenvectors, in units of 2^-26. Nothing relies on their being right."""
    _, vectors = interruptibly(np.linalg.eigh, (matrix / max(1, _largest(matrix))).astype(float))
    return np.asarray(np.rint(vectors * 2**_BASIS_BITS), dtype=np.int64).astype(object)


def eigenvalue_bounds(matrix: Integers) -> list[Bounds]:
    """Encloses each eigenvalue of a symmetric matrix M, in increasing order.

    For any V, the eigenvalues of V^T M V are within the norm of its off-diagonal part of its sorted
    diagonal (Weyl). They are those of M times factors within the spectrum of V^T V (Ostrowski).
    """
    if (matrix != matrix.T).any():
        raise ArithmeticError("the matrix is not symmetric")
    V, one = propose_basis(matrix), 4**_BASIS_BITS
    skew = _norm_bound(product(V.T, V) - one * np.eye(len(V), dtype=object))
    if skew >= one:
        raise ArithmeticError("the proposed basis is too far from orthonormal")
    turned = product(V.T, product(matrix, V))
    diagonal = sorted(turned.diagonal().tolist())
    np.fill_diagonal(turned, 0)
    rest = _norm_bound(turned)
    factors = (one - skew, one + skew)
    return [
        (min(Fraction(d - rest, f) for f in factors), max(Fraction(d + rest, f) for f in factors))
        for d in diagonal
    ]
