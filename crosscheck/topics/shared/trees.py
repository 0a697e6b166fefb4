"""Enumerated trees of Algorithm 4.1, computed once for all the checks that read them."""

from fractions import Fraction
from functools import lru_cache

from fermigibbs.choice.enumeration import TooManyBranchesError
from fermigibbs.crosscheck.evidence import OutOfReachError, Tally
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.majorana import support
from fermigibbs.reference.series import MatrixSeries, Scalar, Series, as_series
from fermigibbs.reference.structural import Node
from fermigibbs.reference.tree import Tree, series_tree

ORDER = 4
# A missing adjoint first shows at order 3, so no lower order counts as a check.
LEAST_ORDER = 3
_ALLOWANCE = 70_000


@lru_cache(maxsize=32)
def _deepest_tree(h: Hamiltonian, N: int, thorough: bool) -> Tree | None:
    allowance = 10 * _ALLOWANCE if thorough else _ALLOWANCE
    for order in range(ORDER + thorough, LEAST_ORDER - 1, -1):
        try:
            return series_tree(Parameters(h, Series.beta(order), N), allowance)
        except TooManyBranchesError:
            continue
    return None


def tree_of(tally: Tally, h: Hamiltonian, N: int = 24) -> Tree:
    """The tree for a formal beta, to the highest order within the allowance."""
    tree = _deepest_tree(h, N, tally.thorough)
    if tree is None:
        raise OutOfReachError(f"its tree has too many branches to enumerate to order {LEAST_ORDER}")
    tally.met(f"tree to order {order_of(tree)}")
    return tree


def order_of(tree: Tree) -> int:
    assert isinstance(tree.p.beta, Series)
    return tree.p.beta.order


def mean_output(tree: Tree) -> MatrixSeries:
    """E[sigma]."""
    parts = ((chance, leaf.sigma) for leaf, chance in tree.leaves.items())
    return MatrixSeries.mixture(parts, 2**tree.p.h.modes, order_of(tree))


def alpha_bound(p: Parameters, live_sites: int) -> Fraction:
    """Lemma 4.8's right side."""
    return Fraction(24, p.N) * (1 - Fraction(1, p.R)) ** live_sites


def live_sites(node: Node) -> int:
    """The number of Gamma's sites that are still in S."""
    return len(support(node.Gamma) & node.S)


def valuation(chance: Scalar) -> int:
    """The lowest power of beta in a nonzero probability."""
    if not isinstance(chance, Series):
        return 0
    return next(k for k, c in enumerate(chance.coefficients) if c)


def lowered(chance: Scalar, by: int, order: int) -> Series:
    """chance / beta^by. Its last `by` coefficients are unknown, and are filled with zeros."""
    return Series.of(as_series(chance, order).coefficients[by:] + (Fraction(0),) * by)


def value_at(series: Series, beta: Fraction) -> Fraction:
    return sum((c * beta**k for k, c in enumerate(series.coefficients)), Fraction(0))
