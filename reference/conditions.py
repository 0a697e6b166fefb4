"""Lemmas 5.1, 5.6, 5.8 and 5.9, from which the conditions of Theorem 5.5 follow."""

from fractions import Fraction
from functools import lru_cache

from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.enclosure import Ball, matrix_exp
from fermigibbs.reference.majorana import restricted
from fermigibbs.reference.matrix import Matrix, identity
from fermigibbs.reference.partition import z_estimate
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.structural import Node
from fermigibbs.reference.telescoping import Removal
from fermigibbs.reference.tree import Tree

# The bound of Lemma 5.1.
ALPHA_BOUND = Fraction(24, 25)
# The precision asked of Corollary 5.3. Any constant would do.
PRECISION = Fraction(1, 100)


def largest_alpha(tree: Tree) -> Fraction:
    """Lemma 5.1's largest alpha_j over the runs in a tree, taken before step (g) (erratum G1)."""
    return max(step.before_g.alpha for _, step in tree.edges())


def perturbed_trace_ratio(P: Matrix, A: Matrix) -> Fraction:
    """Lemma 5.6's tr P(I + A) / tr P: within a factor 1/epsilon of 1, if P is positive
    semidefinite and |A| <= 1 - epsilon."""
    return (P @ (identity(P.size) + A)).trace / P.trace


@lru_cache(maxsize=1 << 12)
def estimate(p: Parameters, v: Node) -> Fraction:
    """Lemma 5.8's estimate of q^_v / p^_v at the node v, with the repair F6. Exact at a leaf."""
    return v.sigma.trace * z_estimate(p.h, v.S, as_rational(p.beta), PRECISION)


def removal_perturbation(removal: Removal, beta: Fraction) -> Ball:
    """Lemma 5.9's A, with I + A = exp(-beta H^{S_i}) exp(beta H^{S_{i-1}})."""
    after, before = restricted(removal.h, removal.S_next), restricted(removal.h, removal.S)
    return matrix_exp(after, -beta) @ matrix_exp(before, beta) - identity(after.size)
