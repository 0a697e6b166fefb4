"""Section 2's locality and degree, and the limits on beta that they give.

These read only the list of terms and build no matrix, so they also serve on large lattices.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian


@lru_cache
def R(h: Hamiltonian) -> int:
    """The locality of the Hamiltonian h: the largest |supp(G_a)|, or 2 if there is no term."""
    return max((len(sites) for _, sites in h.terms), default=2)


@lru_cache
def d(h: Hamiltonian) -> int:
    """The degree of h: the most other terms that one G_a overlaps, and at least 1 (erratum F10)."""
    terms_on = defaultdict(set)
    for a, (_, sites) in enumerate(h.terms):
        for site in sites:
            terms_on[site].add(a)
    overlaps = (
        len({b for site in sites for b in terms_on[site]} - {a})
        for a, (_, sites) in enumerate(h.terms)
    )
    return max([1, *overlaps])


def L(h: Hamiltonian) -> Fraction:
    """The largest lambda_a of h. The paper takes it to be at most 1, so its beta is our beta L."""
    return max((abs(coefficient) for coefficient, _ in h.terms), default=Fraction(0))


def structural_limit(h: Hamiltonian, N: int = 24) -> Fraction | None:
    """The largest beta of Theorem 4.2 for h, with that theorem's N. None if h has no terms."""
    return Fraction(1, 2 * N * R(h) * d(h)) / L(h) if h.terms else None


def walk_limit(h: Hamiltonian) -> Fraction | None:
    """The largest beta of Theorem 5.11 for h. None if h has no terms."""
    return Fraction(1, 50 * R(h) * d(h) ** 2) / L(h) if h.terms else None


def require_within(beta: Fraction, limit: Fraction | None, statement: str) -> None:
    """Refuses a beta outside 0 <= beta <= limit, the hypothesis of the statement named."""
    if beta < 0:
        raise InputError(f"beta = {beta} is negative")
    if limit is not None and beta > limit:
        raise InputError(f"beta = {beta} is past the limit {limit} of {statement}")
