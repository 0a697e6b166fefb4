"""The energy of Gaussian states when every term has q sites: a proved bound, and a search.

A pure Gaussian state has a covariance C[k, l] = <i g[k] g[l]> and a parity Pf C = +-1. By Wick's
theorem a string's mean is the Pfaffian of C on its sites. A string on more than half the sites is
the parity times the string on the others, so 2m = min(q, 2n - q) sites are enough. Expanding each
Pfaffian along every pair gives <H> = c^T A v / m, times the parity if the sites were exchanged.
Here c lists C on the pairs and v the Pfaffians on 2m - 2 sites, with |c|^2 = n and
|v|^2 = binomial(n, m - 1).
"""

from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations
from math import ceil, comb, isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from fermigibbs.fast.syk.integer_eigenvalues import (
    Integers,
    eigenvalue_bounds,
    integer_couplings,
    product,
)
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.hamiltonian import Hamiltonian

Floats = NDArray[np.float64]

_STEPS = 400
_BOUND_UNIT = 10**6


@lru_cache(maxsize=32)
def _numbered(sites: int, size: int) -> dict[tuple[int, ...], int]:
    return {subset: place for place, subset in enumerate(combinations(range(sites), size))}


@lru_cache(maxsize=32)
def _first_row_expansion(sites: int, size: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each subset and each partner of its first site: that pair, and the other sites."""
    pairs, rests = _numbered(sites, 2), _numbered(sites, size - 2)
    subsets, partners = _numbered(sites, size), range(1, size)
    return (
        np.array([[pairs[s[0], s[j]] for j in partners] for s in subsets]),
        np.array([[rests[s[1:j] + s[j + 1 :]] for j in partners] for s in subsets]),
    )


def pfaffians(c: NDArray[Any], sites: int, size: int) -> NDArray[Any]:
    """The Pfaffian on every subset of that size, in the arithmetic of the entries `c`."""
    if not size:
        return np.ones(1, dtype=c.dtype)
    pairs, rests = _first_row_expansion(sites, size)
    parts = c[pairs] * pfaffians(c, sites, size - 2)[rests]
    return np.asarray(parts[:, ::2].sum(axis=1) - parts[:, 1::2].sum(axis=1))


class WickForm:
    """<H> on pure Gaussian states, for H without its constant.

    Attributes:
        exchanged: Whether each term's sites were exchanged for the others.
        order: m.
        matrix: `scale` times A, in integers.
    """

    def __init__(self, h: Hamiltonian) -> None:
        self.modes, q, sites = h.modes, h.locality, 2 * h.modes
        if any(len(support) != q for _, support in h.terms):
            raise ValueError("every term must have the same number of sites")
        self.exchanged = h.modes < q < sites
        size = sites - q if self.exchanged else q
        self.order = size // 2
        couplings, self.scale = integer_couplings(h)
        pairs, rests = _numbered(sites, 2), _numbered(sites, size - 2)
        self.matrix: Integers = np.zeros((len(pairs), len(rests)), dtype=object)
        for coupling, (_, s) in zip(couplings, h.terms, strict=True):
            if self.exchanged:
                others = tuple(site for site in range(sites) if site not in s)
                coupling, s = coupling * sorting_sign(s + others), others
            for j, k in combinations(range(size), 2):
                rest = s[:j] + s[j + 1 : k] + s[k + 1 :]
                self.matrix[pairs[s[j], s[k]], rests[rest]] = (-1) ** (j + k + 1) * coupling

    def partners(self, c: NDArray[Any]) -> NDArray[Any]:
        """The vector v."""
        return pfaffians(c, 2 * self.modes, 2 * self.order - 2)

    def exact_mean(self, c: Integers, denominator: int, parity: int) -> Fraction:
        """<H> in the pure state with the covariance c / denominator."""
        total = int(c @ self.matrix @ self.partners(c)) * (parity if self.exchanged else 1)
        return Fraction(total, self.order * self.scale * denominator**self.order)

    @property
    def squared_lengths(self) -> tuple[int, int]:
        """|c|^2 and |v|^2, the same in every pure Gaussian state."""
        return self.modes, comb(self.modes, self.order - 1)

    @cached_property
    def squared_bound(self) -> Fraction:
        """At least (norm(A) |c| |v| / m)^2, so at least <H>^2 in every Gaussian state."""
        _, squared_norm = eigenvalue_bounds(product(self.matrix, self.matrix.T))[-1]
        c, v = self.squared_lengths
        return squared_norm * c * v / (self.order * self.scale) ** 2

    @property
    def bound(self) -> Fraction:
        """The square root of that, rounded up to six decimals."""
        return Fraction(isqrt(ceil(self.squared_bound * _BOUND_UNIT**2)) + 1, _BOUND_UNIT)


def best_found(form: WickForm, generator: np.random.Generator, starts: int) -> tuple[float, Floats]:
    """The largest <-H> that gradient ascent over SO(2n) finds in either parity, and that state's
    covariance. The optimum may be larger."""
    sites = 2 * form.modes
    A = csr_array((form.matrix / form.scale).astype(float))
    found = []
    for start in range(starts):
        parity = (-1) ** start
        rotation, _ = np.linalg.qr(generator.normal(size=(sites, sites)))
        rotation[:, 0] *= parity * np.sign(np.linalg.det(rotation))
        C = rotation @ np.kron(np.eye(form.modes), [[0, 1], [-1, 0]]) @ rotation.T
        found.append(_climb(form, -A * (parity if form.exchanged else 1), C))
    return max(found, key=lambda result: result[0])


def _climb(form: WickForm, A: csr_array, C: Floats) -> tuple[float, Floats]:
    upper, one = np.triu_indices(len(C), 1), np.eye(len(C))

    def value_and_direction(C: Floats) -> tuple[float, Floats]:
        gradient = np.zeros_like(C)
        gradient[upper] = A @ form.partners(C[upper])
        # Antisymmetric to the last bit, or a direction that is only noise would stretch C.
        torque = C @ (gradient - gradient.T)
        return float(gradient[upper] @ C[upper]) / form.order, torque - torque.T

    (value, direction), angle = value_and_direction(C), 0.5
    for _ in range(_STEPS):
        length = np.linalg.norm(direction)
        if angle < 1e-7 or not length:
            break
        half = angle / 2 * direction / length
        rotation = np.linalg.solve(one - half, one + half)  # The Cayley transform.
        trial = rotation @ C @ rotation.T
        reached, onward = value_and_direction(trial)
        if reached > value:
            C, value, direction, angle = trial, reached, onward, min(1.0, 1.3 * angle)
        else:
            angle /= 2
    return value, C
