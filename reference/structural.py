"""Algorithm 4.1, the structural algorithm, with the repairs F1, F2, F3 and F5."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, locality
from fermigibbs.reference.convex import Draw, Parameters
from fermigibbs.reference.majorana import Sites, all_sites, hermitian_string, support
from fermigibbs.reference.matrix import Matrix, identity, zero
from fermigibbs.reference.printed import Printed
from fermigibbs.reference.telescoping import Removal

UPDATES = ("i", "ii", "iii", "iv", "v", "vi", "vii")

Sampler = Callable[[Parameters, Removal, Chooser], Draw]


class Node(NamedTuple):
    """The algorithm's variables between two iterations."""

    S: Sites
    sigma: Matrix
    Gamma: Matrix
    alpha: Fraction

    @property
    def operator(self) -> Matrix:
        """(I + alpha Gamma) sigma."""
        return one_plus(self.alpha, self.Gamma) @ self.sigma


class Step(NamedTuple):
    """One iteration: the update taken in (d), and the variables after (f) and after (g)."""

    update: str
    before_g: Node
    child: Node


@lru_cache(maxsize=1 << 12)
def one_plus(alpha: Fraction | int, Gamma: Matrix) -> Matrix:
    """I + alpha Gamma."""
    return identity(Gamma.size) + alpha * Gamma


def root(h: Hamiltonian) -> Node:
    """Line 1: the variables before the first iteration."""
    return Node(all_sites(h.modes), identity(2**h.modes), zero(2**h.modes), Fraction(0))


def next_removal(h: Hamiltonian, node: Node) -> Removal:
    """Step (a): the least site of the node's Gamma still in its S, or else the least site of S."""
    return Removal(h, node.S, min(support(node.Gamma) & node.S or node.S))


@lru_cache
def update_probabilities(R: int) -> tuple[Fraction, ...]:
    """The probabilities of step (d)'s updates (i) to (vii), for the locality R."""
    return (1 - Fraction(1, R),) + (Fraction(1, 6 * R),) * 6


def updated(update: str, R: int, node: Node, first: Draw, second: Draw) -> tuple[Matrix, Fraction]:
    """Step (d): the node's Gamma and alpha after an update from "i" to "vii", at the locality R.

    `first` and `second` are the draws of steps (b) and (c).
    """
    Gamma, alpha = node.Gamma, node.alpha
    _, beta_1, Lambda_1 = first
    _, beta_2, Lambda_2 = second
    match update:
        case "i":
            return Gamma, alpha / (1 - Fraction(1, R))
        case "ii":
            return Lambda_1, 6 * R * beta_1
        case "iii":
            return Lambda_2, 6 * R * beta_2
        case "iv":
            return Lambda_1 @ Gamma, 6 * R * beta_1 * alpha
        case "v":
            return Gamma @ Lambda_2, 6 * R * alpha * beta_2
        case "vi":
            return Lambda_1 @ Lambda_2, 6 * R * beta_1 * beta_2
        case "vii":
            return Lambda_1 @ Gamma @ Lambda_2, 6 * R * beta_1 * alpha * beta_2
    raise ValueError(f"step (d) has no update {update!r}")


def pin(
    modes: int, S: Sites, sigma: Matrix, Gamma: Matrix, chooser: Chooser
) -> tuple[Matrix, Matrix]:
    """Step (f): if two sites of Gamma are outside S, moves them into sigma with a fair sign."""
    outside = sorted(support(Gamma) - S)
    if len(outside) < 2:
        return sigma, Gamma
    pair = hermitian_string(modes, (outside[0], outside[1]))
    Gamma_minus = Gamma @ pair  # Gamma = Gamma_minus (i g_k g_l), and the pair squares to I.
    if chooser.uniform("sign", 2) == 0:
        return one_plus(1, pair) @ sigma, Gamma_minus
    return one_plus(-1, pair) @ sigma, -Gamma_minus


def step(p: Parameters, node: Node, chooser: Chooser, sampler: Sampler = convex.draw) -> Step:
    """Line 2's iteration j, from the node (S_j, sigma_j, Gamma_j, alpha_j).

    `sampler` draws from the distribution whose mean is M.
    """
    one, nothing = identity(node.sigma.size), zero(node.sigma.size)

    # (a)
    removal = next_removal(p.h, node)
    S = removal.S_next

    # (b)
    first = chooser.call("first", sampler, p, removal)

    # (c)
    second = chooser.call("second", sampler, p, removal)
    if Printed.F2 not in p.printed:
        second = Draw(second.t, second.scale, second.Lambda.adjoint)

    # (d)
    R = p.R
    update = UPDATES[chooser.pick("update", update_probabilities(R))]
    Gamma, alpha = updated(update, R, node, first, second)

    # (e)
    if Gamma != Gamma.adjoint or (Gamma == nothing and Printed.F3 not in p.printed):
        Gamma, alpha = nothing, Fraction(0)

    # (f)
    unpinnable = node.S if Printed.F1 in p.printed else S
    sigma, Gamma = pin(p.h.modes, unpinnable, node.sigma, Gamma, chooser)
    before_g = Node(S, sigma, Gamma, alpha)

    # (g)
    if Gamma in (one, -one):
        sigma, Gamma, alpha = one_plus(alpha, Gamma) @ sigma, nothing, Fraction(0)

    return Step(update, before_g, Node(S, sigma, Gamma, alpha))


def require_input_condition(p: Parameters) -> None:
    """The input condition beta L <= 1 / (2 N R d). A formal beta is arbitrarily small."""
    limit = locality.structural_limit(p.h, p.N)
    if limit is not None and Printed.F5 in p.printed:
        limit *= locality.d(p.h)
    if isinstance(p.beta, Fraction):
        locality.require_within(p.beta, limit, "Algorithm 4.1")


def structural_algorithm(p: Parameters, chooser: Chooser) -> Matrix:
    """Algorithm 4.1: returns sigma, whose mean is exp(-beta H)."""
    require_input_condition(p)
    node = root(p.h)
    for _ in range(2 * p.h.modes):
        node = step(p, node, chooser).child
    return node.sigma
