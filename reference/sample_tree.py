"""Sections 5.3 and 5.4: the trees T and T' at a rational beta, with p, q, p' and q'."""

from fractions import Fraction
from functools import lru_cache, partial

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.enclosure import Ball, Interval, matrix_exp
from fermigibbs.reference.majorana import Sites, all_sites, restricted
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.structural import Node
from fermigibbs.reference.tree import Tree, grow, merged_children
from fermigibbs.reference.truncation import pin_one_site, pin_one_site_efficiently


def part_of_T(p: Parameters, t_max: int) -> Tree:
    """The part of the infinite tree T in which no order is above t_max, with p."""
    return grow(p, Enumerator(t_max), pin_one_site)


def T_prime(p: Parameters, t_max: int) -> Tree:
    """The whole tree T' of Algorithm 5.13, which cuts the orders at t_max, with p'."""
    return grow(p, Enumerator(), partial(pin_one_site_efficiently, t_max))


def children(tree: Tree, v: Node) -> dict[Node, Fraction]:
    """The children w of the node v in the tree, each with p_w / p_v."""
    reach = as_rational(tree.levels[len(all_sites(tree.p.h.modes) - v.S)][v])
    return {w: as_rational(c) / reach for w, c in merged_children(tree.steps[v].items()).items()}


def q_hat(tree: Tree) -> dict[Node, Fraction]:
    """tr(sigma_v) p_v on the leaves of the tree: q^ on T, and q^' on T'."""
    return {leaf: leaf.sigma.trace * as_rational(chance) for leaf, chance in tree.leaves.items()}


def q_on_T(tree: Tree) -> dict[Node, Interval]:
    """q = q^ / tr exp(-beta H), on the leaves of a tree from `part_of_T`."""
    Z = boltzmann_enclosure(tree.p.h, all_sites(tree.p.h.modes), as_rational(tree.p.beta)).trace
    return {leaf: Interval.around(mass) / Z for leaf, mass in q_hat(tree).items()}


def q_prime(tree: Tree) -> dict[Node, Fraction]:
    """q' = q^' / q^'_root, on the leaves of a tree from `T_prime`."""
    masses = q_hat(tree)
    total = sum(masses.values())
    return {leaf: mass / total for leaf, mass in masses.items()}


def ratios_by_summation(tree: Tree) -> dict[Node, Fraction]:
    """q^'_v / p^'_v at every node of the tree T', summed up from the leaves."""
    ratio = {leaf: leaf.sigma.trace for leaf in tree.leaves}
    for level in reversed(tree.levels[:-1]):
        for v in level:
            ratio[v] = sum((c * ratio[w] for w, c in children(tree, v).items()), Fraction(0))
    return ratio


@lru_cache(maxsize=1 << 10)
def boltzmann_enclosure(h: Hamiltonian, S: Sites, beta: Fraction) -> Ball:
    """Encloses exp(-beta H^S), for the set S of sites."""
    return matrix_exp(restricted(h, S), -beta)


def conditional_mean(h: Hamiltonian, beta: Fraction, v: Node) -> Ball:
    """Lemma 5.7's closed form for E[sigma | v], at a node v of T."""
    half = boltzmann_enclosure(h, v.S, beta / 2)
    return half @ v.operator @ half


@lru_cache(maxsize=1 << 14)
def ratio_on_T(h: Hamiltonian, beta: Fraction, v: Node) -> Interval:
    """q^_v / p^_v = tr(exp(-beta H^{S_v}) (I + alpha_v Gamma_v) sigma_v), at a node v of T."""
    return (boltzmann_enclosure(h, v.S, beta) @ v.operator).trace
