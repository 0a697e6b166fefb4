"""Seeded Hamiltonians that are uneven on purpose, since even ones hide faults.

Each comes with the string whose mean its unevenness bears on.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from fermigibbs.problem.hamiltonian import Hamiltonian

Terms = list[tuple[float, tuple[int, ...]]]


class Uneven(NamedTuple):
    h: Hamiltonian
    string: tuple[int, ...]


def _strength(rng: Generator, low: float = -0.3, high: float = 0) -> float:
    """Either sign, three digits, and a size between these powers of ten."""
    return float(f"{rng.choice([-1, 1]) * 10 ** rng.uniform(low, high):.2e}")


def _sites(rng: Generator, count: int, size: int) -> tuple[int, ...]:
    return tuple(sorted(rng.choice(count, size, replace=False).tolist()))


def _case(terms: Terms, string: tuple[int, ...]) -> Uneven:
    modes = max(*string, *(max(sites) for _, sites in terms)) // 2 + 1
    return Uneven(Hamiltonian.from_terms(modes, terms), string)


def _bypassed(rng: Generator, links: list[tuple[int, ...]], string: tuple[int, ...]) -> Uneven:
    """Strong links, whose long clusters a weak term on the string itself comes before."""
    terms = [(_strength(rng), sites) for sites in links]
    return _case([*terms, (_strength(rng, -9, -1), string)], string)


def bypassed_chain(rng: Generator) -> Uneven:
    last = int(rng.integers(3, 12))
    return _bypassed(rng, [(k, k + 1) for k in range(last)], (0, last))


def bypassed_commuting_chain(rng: Generator) -> Uneven:
    last = 2 * int(rng.integers(3, 7))
    links = [tuple(range(k, k + 4)) for k in range(0, last, 2)]
    return _bypassed(rng, links, (0, 1, last, last + 1))


def bypassed_grid(rng: Generator) -> Uneven:
    """Many shortest paths join the corners."""
    width, count = [(2, 8), (2, 12), (3, 9), (3, 12)][rng.integers(4)]
    links: list[tuple[int, ...]] = [(k, k + width) for k in range(count - width)]
    links += [(k, k + 1) for k in range(count) if (k + 1) % width]
    return _bypassed(rng, links, (0, count - 1))


def impurity(rng: Generator) -> Uneven:
    """A chain with one term up to a thousand times stronger, near the string or far from it."""
    terms: Terms = [(_strength(rng), (k, k + 1)) for k in range(12)]
    where = int(rng.integers(1, 13))
    return _case([*terms, (_strength(rng, 0, 3), (where, 13))], (0, 1))


def many_decades(rng: Generator) -> Uneven:
    """Terms on 2 to 6 sites. The string is the product of a few of them."""
    count = 2 * int(rng.integers(3, 7))
    supports = [_sites(rng, count, int(rng.choice([2, 2, 4, 6]))) for _ in range(count)]
    odd = np.bincount(np.concatenate(supports[: rng.integers(1, 6)])) % 2
    terms = [(_strength(rng, rng.choice([-0.5, -2, -6])), sites) for sites in supports]
    return _case(terms, tuple(np.flatnonzero(odd).tolist()) or supports[0])


def dense_spot(rng: Generator) -> Uneven:
    """A strong knot of terms on six sites, at the end of a weak chain."""
    terms = [(_strength(rng), _sites(rng, 6, int(rng.choice([2, 4])))) for _ in range(8)]
    terms += [(_strength(rng, -3, -0.5), (k, k + 1)) for k in range(5, 11)]
    return _case(terms, (int(rng.integers(5)), int(rng.integers(5, 9))))


def wide_term(rng: Generator) -> Uneven:
    """Strong pairs under one term on every site, which may be very weak."""
    count = 2 * int(rng.integers(3, 8))
    terms: Terms = [(_strength(rng), (k, k + 1)) for k in range(0, count, 2)]
    return _case([*terms, (_strength(rng, rng.choice([-3, -30])), tuple(range(count)))], (0, 1))


KINDS: tuple[Callable[[Generator], Uneven], ...] = (
    *(bypassed_chain, bypassed_commuting_chain, bypassed_grid),
    *(impurity, many_decades, dense_spot, wide_term),
)
