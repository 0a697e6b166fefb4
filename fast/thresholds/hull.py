"""The hull of matching states in one parity sector, as a linear programme over string means.

The gauge of a state rho is the least g for which I/D + (rho - I/D) / g is in the hull, where I/D
is the sector's maximally mixed state. So rho is inside when g <= 1. The gauge is linear along the
ray from I/D, so a nearly maximally mixed state is measured as finely as any other.
"""

import math
import time
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csc_array

from fermigibbs.fast.dense import Block, string_block
from fermigibbs.fast.state import Pair
from fermigibbs.fast.strings import hermitian_string, multiply
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.waits import interruptibly

Floats = NDArray[np.float64]
Sites = tuple[int, ...]

_SOLVER_TOLERANCE = 1e-10
_SMALL_DENOMINATOR = 10**4
_FINE_DENOMINATOR = 10**12


def even_supports(modes: int) -> list[Sites]:
    return [c for k in range(0, 2 * modes + 1, 2) for c in combinations(range(2 * modes), k)]


def ordered_matchings(sites: Sites) -> Iterator[tuple[Pair, ...]]:
    """Every partial matching of the sites, with both orientations of each pair."""
    if not sites:
        yield ()
        return
    first, rest = sites[0], sites[1:]
    yield from ordered_matchings(rest)
    for partner in rest:
        for others in ordered_matchings(tuple(site for site in rest if site != partner)):
            yield ((first, partner), *others)
            yield ((partner, first), *others)


@lru_cache
def vertex_means(modes: int) -> NDArray[np.int8]:
    """One row for each perfect ordered matching, one column for each of `even_supports`.

    A partial matching is the even mixture over the orientations of any completion, so these rows
    have the same hull as all matching states.
    """
    column = {sites: index for index, sites in enumerate(even_supports(modes))}
    subsets = np.arange(2**modes)
    # Reversing a set of pairs negates the strings that hold an odd number of them.
    reversals = np.where(np.bitwise_count(subsets[:, None] & subsets) % 2, -1, 1)
    blocks = []
    for pairs in ordered_matchings(tuple(range(2 * modes))):
        if len(pairs) < modes or any(first > second for first, second in pairs):
            continue
        block = np.zeros((2**modes, len(column)), dtype=np.int8)
        for subset in range(2**modes):
            chosen = (pair for bit, pair in enumerate(pairs) if subset >> bit & 1)
            string = hermitian_string(tuple(chain.from_iterable(chosen)))
            sign = 1 if string.power == hermitian_string(string.sites).power else -1
            block[:, column[string.sites]] = sign * reversals[subset]
        blocks.append(block)
    means = np.concatenate(blocks)
    means.setflags(write=False)
    return means


class Witness(NamedTuple):
    """An operator with integer coefficients whose mean is at most `bound` on the hull."""

    operator: Hamiltonian
    bound: int


class Facet(NamedTuple):
    """normal . means <= bound holds on the sector's hull, exactly."""

    normal: NDArray[np.int64]
    bound: int

    def gauge(self, means: Floats) -> float:
        """A lower bound on the gauge, however inaccurate the solver was."""
        return float(self.normal @ means) / self.bound


class Gauge(NamedTuple):
    """`upper` comes from an explicit mixture, and `facet` bounds the gauge from below."""

    upper: float
    facet: Facet


def _generated(supports: Iterable[Sites]) -> set[frozenset[int]]:
    """The supports of all products of the given strings."""
    group: set[frozenset[int]] = {frozenset()}
    for support in map(frozenset, supports):
        if support not in group:
            group |= {support ^ member for member in group}
    return group


def _integers(normal: Floats) -> NDArray[np.int64]:
    """A near multiple of the vector in integers, which are small when it has such a form."""
    rationals = [Fraction(y).limit_denominator(_SMALL_DENOMINATOR) for y in normal.tolist()]
    scale = math.lcm(*(y.denominator for y in rationals))
    if scale > _SMALL_DENOMINATOR or np.abs(np.array(rationals, float) - normal).max() > 1e-10:
        scale = _FINE_DENOMINATOR
    integers: NDArray[np.int64] = np.rint(scale * normal).astype(np.int64)
    return integers


class SectorHull:
    """The hull in one sector, for states that are sums of products of the strings on `supports`.

    Other strings are left out at no loss. Conjugating by Majoranas permutes the matching states,
    and averaging over the conjugations that fix the given strings erases exactly those means.
    """

    def __init__(self, modes: int, parity: int, supports: Iterable[Sites]) -> None:
        self.modes, self.parity = modes, parity
        every = even_supports(modes)
        # In a sector the string on all sites is this sign, so a string equals its complement up
        # to a sign. The one without the last site stands for both.
        self._all_sites, self._sign = every[-1], (-1) ** (modes + parity)
        group = _generated([self._all_sites, *supports])
        kept = [
            index
            for index, sites in enumerate(every)
            if sites and frozenset(sites) in group and 2 * modes - 1 not in sites
        ]
        self.strings = [every[index] for index in kept]
        blocks = [string_block(modes, parity, sites).T.ravel() for sites in self.strings]
        self._blocks = np.array(blocks).reshape(len(kept), 4 ** (modes - 1))
        vertices = vertex_means(modes)
        rows = vertices[vertices[:, -1] == self._sign][:, kept]
        distinct = list({row.tobytes(): row for row in rows}.values())
        self._vertices = csc_array(np.array(distinct).T).astype(np.int64)

    def means(self, state: Block) -> Floats:
        """The means of `strings` in a normalised state of the sector."""
        means: Floats = (self._blocks @ state.ravel()).real
        return means

    def gauge(self, means: Floats, deadline: float = math.inf) -> Gauge:
        """Minimises the total weight of matching states that sum to these means.

        Raises:
            TimeoutError: `time.monotonic()` passed the deadline.
        """
        scale = float(np.abs(means).max(initial=0))
        if not scale:
            return Gauge(0.0, Facet(np.zeros(len(means), dtype=np.int64), 1))
        for method in ("highs-ipm", "highs-ds"):
            solved = interruptibly(
                linprog,
                np.ones(self._vertices.shape[1]),
                A_eq=self._vertices,
                b_eq=means / scale,
                method=method,
                options={
                    "presolve": False,
                    "time_limit": max(deadline - time.monotonic(), 0.0),
                    "primal_feasibility_tolerance": _SOLVER_TOLERANCE,
                    "dual_feasibility_tolerance": _SOLVER_TOLERANCE,
                },
            )
            if time.monotonic() >= deadline:
                raise TimeoutError
            if solved.success:
                break
        else:
            raise ArithmeticError(f"the linear programme was not solved: {solved.message}")
        weights = scale * np.maximum(solved.x, 0)
        # (I + G) / D is in the hull for each string G, so a residual costs at most its 1-norm.
        upper = float(weights.sum() + np.abs(self._vertices @ weights - means).sum())
        normal = _integers(solved.eqlin.marginals)
        return Gauge(upper, Facet(normal, int((self._vertices.T @ normal).max())))

    def witness(self, facet: Facet) -> Witness:
        """The facet Y <= b as W <= b on both sectors: W - b = 2 P (Y - b), P the projector."""
        whole = hermitian_string(self._all_sites)
        terms = [(-self._sign * facet.bound, self._all_sites)]
        for coefficient, sites in zip(facet.normal.tolist(), self.strings, strict=True):
            other = multiply(whole, hermitian_string(sites))
            sign = self._sign if other == hermitian_string(other.sites) else -self._sign
            terms += [(coefficient, sites), (sign * coefficient, other.sites)]
        return Witness(Hamiltonian.from_terms(self.modes, terms), facet.bound)
