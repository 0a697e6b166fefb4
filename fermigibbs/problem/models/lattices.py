"""Lattice models, built with array operations only.

With S the Hermitian string and p < q, they rest on three identities:

    n_p - 1/2               = S(2p, 2p+1) / 2
    a_p^dag a_q + conjugate = (S(2p, 2q+1) - S(2p+1, 2q)) / 2
    a_p a_q + conjugate     = (S(2p, 2q+1) + S(2p+1, 2q)) / 2
"""

from collections.abc import Iterator
from fractions import Fraction
from math import prod

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.hamiltonian import Block, Hamiltonian
from fermigibbs.problem.rows import Indices

Shape = tuple[int, ...]


def hubbard(shape: Shape, t: Fraction, U: Fraction, mu: Fraction, periodic: bool) -> Hamiltonian:
    """-t (hopping) + U (n_up - 1/2)(n_down - 1/2) - mu n. Point j has modes 2j (up) and 2j + 1."""
    points = prod(shape)
    bonds = _count_bonds(shape, periodic)
    _check_size(2 * points, 4 * bonds * bool(t) + points * (bool(U) + 2 * bool(mu)))

    def blocks() -> Iterator[Block]:
        p, q = _bonds(shape, periodic)
        for spin in (0, 1):
            yield from _quadratic(2 * p + spin, 2 * q + spin, hopping=-t)
        up = 2 * np.arange(points, dtype=np.int32)
        yield _interaction(up, up + 1, U)
        yield _occupation(2 * points, -mu)

    return Hamiltonian.from_blocks(2 * points, blocks(), constant=-mu * points)


def t_v(shape: Shape, t: Fraction, V: Fraction, mu: Fraction, periodic: bool) -> Hamiltonian:
    """Spinless fermions: -t (hopping) + V (n_p - 1/2)(n_q - 1/2) on each bond, and -mu n."""
    modes = prod(shape)
    _check_size(modes, _count_bonds(shape, periodic) * (2 * bool(t) + bool(V)) + modes * bool(mu))

    def blocks() -> Iterator[Block]:
        p, q = _bonds(shape, periodic)
        yield from _quadratic(p, q, hopping=-t)
        yield _interaction(p, q, V)
        yield _occupation(modes, -mu)

    return Hamiltonian.from_blocks(modes, blocks(), constant=-mu * modes / 2)


def kitaev(shape: Shape, t: Fraction, delta: Fraction, mu: Fraction, periodic: bool) -> Hamiltonian:
    """-t (hopping) + delta (a_j a_{j+1} + conjugate) - mu (n - 1/2) along a chain."""
    (modes,) = shape
    per_bond = bool(delta - t) + bool(delta + t)
    _check_size(modes, _count_bonds(shape, periodic) * per_bond + modes * bool(mu))

    def blocks() -> Iterator[Block]:
        p, q = _bonds(shape, periodic)
        inner = q == p + 1
        yield from _quadratic(p[inner], q[inner], hopping=-t, pairing=delta)
        # The closing bond runs from the higher mode to the lower, and pairing is antisymmetric.
        yield from _quadratic(p[~inner], q[~inner], hopping=-t, pairing=-delta)
        yield _occupation(modes, -mu)

    return Hamiltonian.from_blocks(modes, blocks())


def _check_size(modes: int, terms: int) -> None:
    limits.check_count(modes, limits.MAX_MODES, "modes")
    limits.check_count(terms, limits.MAX_TERMS, "terms")


def _bonds_along(length: int, periodic: bool) -> int:
    # As in OpenFermion, a ring of two points has one bond and not two.
    return length if periodic and length > 2 else length - 1


def _count_bonds(shape: Shape, periodic: bool) -> int:
    return sum(prod(shape) // length * _bonds_along(length, periodic) for length in shape)


def _bonds(shape: Shape, periodic: bool) -> tuple[Indices, Indices]:
    """The lower and the higher end of every bond. The first coordinate varies fastest."""
    grid = np.arange(prod(shape), dtype=np.int32).reshape(shape[::-1])
    tails, heads = [], []
    for axis, length in enumerate(grid.shape):
        steps = np.arange(_bonds_along(length, periodic))
        tails.append(grid.take(steps, axis).ravel())
        heads.append(grid.take((steps + 1) % length, axis).ravel())
    tail, head = np.concatenate(tails), np.concatenate(heads)
    return np.minimum(tail, head), np.maximum(tail, head)


def _quadratic(
    p: Indices, q: Indices, hopping: Fraction, pairing: Fraction = Fraction(0)
) -> Iterator[Block]:
    yield (pairing + hopping) / 2, np.column_stack((2 * p, 2 * q + 1))
    yield (pairing - hopping) / 2, np.column_stack((2 * p + 1, 2 * q))


def _interaction(p: Indices, q: Indices, strength: Fraction) -> Block:
    return strength / 4, np.column_stack((2 * p, 2 * p + 1, 2 * q, 2 * q + 1))


def _occupation(modes: int, energy: Fraction) -> Block:
    return energy / 2, np.arange(2 * modes, dtype=np.int32).reshape(modes, 2)
