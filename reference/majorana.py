"""Section 2: Majorana operators, strings, Hamiltonians and matching states, as matrices.

Every sign comes out of a matrix product.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.matrix import Matrix, combination, identity

Sites = frozenset[int]
Pair = tuple[int, int]

X = Matrix.of(2, {(0, 1): (1, 0), (1, 0): (1, 0)})
Y = Matrix.of(2, {(0, 1): (0, -1), (1, 0): (0, 1)})
Z = Matrix.of(2, {(0, 0): (1, 0), (1, 1): (-1, 0)})


def all_sites(modes: int) -> Sites:
    """The paper's [2n], counted from 0."""
    return frozenset(range(2 * modes))


def modes_of(operator: Matrix) -> int:
    """The n of an operator on 2^n dimensions."""
    return operator.size.bit_length() - 1


@lru_cache(maxsize=1 << 10)
def gamma(modes: int, site: int) -> Matrix:
    """The Majorana operator on a site, as the matrix Z..Z X (even site) or Z..Z Y (odd site)."""
    mode, odd = divmod(site, 2)
    factors = [Z] * mode + [Y if odd else X] + [identity(2)] * (modes - mode - 1)
    return reduce(Matrix.kron, factors)


def product(modes: int, sites: Iterable[int], power_of_i: int = 0) -> Matrix:
    """The matrix i^power_of_i g[s1] ... g[sk], with the sites in the order given."""
    matrix = identity(2**modes)
    for site in sites:
        matrix = matrix @ gamma(modes, site)
    for _ in range(power_of_i):
        matrix = matrix.times_i()
    return matrix


@lru_cache(maxsize=1 << 12)
def hermitian_string(modes: int, sites: tuple[int, ...]) -> Matrix:
    """The Hermitian string i^(k/2) g[s1] ... g[sk] on these k sites."""
    return product(modes, sites, len(sites) // 2)


def commute(a: Matrix, b: Matrix) -> bool:
    """Whether the operators a and b commute."""
    return a @ b == b @ a


@lru_cache(maxsize=1 << 14)
def support(operator: Matrix) -> Sites:
    """The sites on which an even operator acts: those whose Majorana does not commute with it."""
    modes = modes_of(operator)
    return frozenset(k for k in all_sites(modes) if not commute(gamma(modes, k), operator))


@lru_cache(maxsize=1 << 6)
def terms(h: Hamiltonian) -> tuple[tuple[Fraction, Matrix], ...]:
    """The pairs (lambda_a, G_a), with lambda_a >= 0 and the sign carried by G_a (erratum F10)."""
    strings = [(c, hermitian_string(h.modes, sites)) for c, sites in h.terms]
    return tuple((c, G) if c > 0 else (-c, -G) for c, G in strings)


@lru_cache(maxsize=1 << 10)
def restricted(h: Hamiltonian, S: Sites) -> Matrix:
    """H^S: the terms whose supports lie in S. The constant of `h` is no term."""
    return combination(2**h.modes, (term for term in terms(h) if support(term[1]) <= S))


def hamiltonian(h: Hamiltonian) -> Matrix:
    """H without its constant."""
    return restricted(h, all_sites(h.modes))


def matching_product(modes: int, pairs: Iterable[Pair]) -> Matrix:
    """The product of I + i g[k] g[l] over the pairs: 2^n times the matching state."""
    matrix = one = identity(2**modes)
    for pair in pairs:
        matrix = matrix @ (one + hermitian_string(modes, pair))
    return matrix


def coefficient(operator: Matrix, sites: tuple[int, ...]) -> Fraction:
    """The coefficient of the Hermitian string on `sites` in a Hermitian operator."""
    return (hermitian_string(modes_of(operator), sites) @ operator).trace / operator.size


@lru_cache(maxsize=1 << 12)
def pairs_of(sigma: Matrix) -> tuple[Pair, ...]:
    """Reads the ordered pairs off sigma, a nonzero multiple of a matching state."""
    found = []
    for first, second in combinations(sorted(support(sigma)), 2):
        if mean := coefficient(sigma, (first, second)) / sigma.trace:
            found.append((first, second) if mean > 0 else (second, first))
    return tuple(found)


def as_string(matrix: Matrix) -> tuple[int, tuple[int, ...]]:
    """The power of i and the increasing sites of a matrix that is an even string."""
    sites = tuple(sorted(support(matrix)))
    for power in range(4):
        if product(modes_of(matrix), sites, power) == matrix:
            return power, sites
    raise ArithmeticError(f"{matrix} is not an even Majorana string")
