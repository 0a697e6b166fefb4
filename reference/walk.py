"""Theorem 5.11, with a Jerrum-Sinclair walk on T' as this project's instance of Theorem 5.5.

The paper imports 5.5 and prints no walk. A vertex here is the path from the root to a node.
"""

from fractions import Fraction
from math import ceil

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import locality
from fermigibbs.reference.conditions import PRECISION
from fermigibbs.reference.conditions import estimate as estimate
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.matrix import Matrix
from fermigibbs.reference.structural import Node, root
from fermigibbs.reference.truncation import (
    delta_for,
    parameters,
    pin_one_site_efficiently,
    t_max_for,
)

Vertex = tuple[Node, ...]
HALF = Fraction(1, 2)


def holding(p: Parameters, v: Node) -> int:
    """How many times longer than usual the walk rests at the node v. Leaves get half the time."""
    return 1 if v.S else 2 * p.h.modes


def _child(t_max: int, p: Parameters, v: Node, chooser: Chooser) -> Node:
    return pin_one_site_efficiently(t_max, p, v, chooser).child


def move(t_max: int, p: Parameters, vertex: Vertex, chooser: Chooser) -> Vertex:
    """One step from a vertex of the tree T' cut at t_max: stay, or propose the parent or a child
    and accept by the ratio of estimates."""
    v = vertex[-1]
    if chooser.coin("stay", 1 - HALF / holding(p, v)):
        return vertex
    if chooser.coin("up", HALF):
        proposal = vertex[:-1] or vertex
    else:
        proposal = (*vertex, chooser.call("child", _child, t_max, p, v)) if v.S else vertex
    accept = min(Fraction(1), estimate(p, proposal[-1]) / estimate(p, v))
    return proposal if chooser.coin("accept", accept) else vertex


def look(t_max: int, p: Parameters, steps: int, chooser: Chooser) -> Node | None:
    """The leaf reached after exactly `steps` steps from the root, if any, on T' cut at t_max."""
    vertex: Vertex = (root(p.h),)
    for _ in range(steps):
        vertex = move(t_max, p, vertex, chooser)
    return None if vertex[-1].S else vertex[-1]


def mixing_time(h: Hamiltonian, beta: Fraction, epsilon: Fraction) -> int:
    """The steps after which the leaf seen is within epsilon / 2 of q' (the claim tree-walk)."""
    D, g = 2 * h.modes, 2
    w = 1 / (1 - beta * locality.L(h) * locality.d(h)) ** 2 - 1
    c = (1 + epsilon / 2) / (1 - PRECISION) / (1 - w)
    tau = 6 * g * D**2 * c**2
    bits = 0
    while 2**bits < 2 * D * c**2 * (1 + c) ** 2 / epsilon**2:
        bits += 1
    return ceil(tau * bits * Fraction(347, 1000))  # 0.347 is above log(2) / 2.


def sample_gibbs_state(
    h: Hamiltonian, beta: Fraction, epsilon: Fraction, chooser: Chooser
) -> Matrix:
    """Theorem 5.11: a matching state whose mean is within epsilon of the Gibbs state."""
    locality.require_within(beta, locality.walk_limit(h), "Theorem 5.11")
    p, t_max = parameters(h, beta), t_max_for(delta_for(epsilon, h.modes))
    while (leaf := look(t_max, p, mixing_time(h, beta, epsilon), chooser)) is None:
        pass
    return 1 / leaf.sigma.trace * leaf.sigma


def transition_matrix(t_max: int, p: Parameters) -> dict[Vertex, dict[Vertex, Fraction]]:
    """The law of one move from each vertex that the walk can reach on T' cut at t_max."""
    enumerator = Enumerator()
    matrix: dict[Vertex, dict[Vertex, Fraction]] = {}
    pending: list[Vertex] = [(root(p.h),)]
    while pending:
        vertex = pending.pop()
        matrix[vertex] = enumerator.law(move, t_max, p, vertex)
        pending.extend(other for other in matrix[vertex] if len(other) > len(vertex))
    return matrix
