"""A Jerrum-Sinclair walk on T': this project's instance of Theorem 5.5.

The paper imports the theorem and prints no walk. A vertex here is the path from the root to a node.
"""

from fractions import Fraction
from functools import lru_cache
from math import prod

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.majorana import support, terms
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.structural import Node, root
from fermigibbs.reference.truncation import pin_one_site_efficiently

Vertex = tuple[Node, ...]
HALF = Fraction(1, 2)


@lru_cache(maxsize=1 << 12)
def estimate(p: Parameters, v: Node) -> Fraction:
    """r(v): tr(sigma_v) times tr exp(-beta H^{S_v}) / 2^n to second order. Exact at a leaf."""
    inside = (lambda_a for lambda_a, G_a in terms(p.h) if support(G_a) <= v.S)
    return v.sigma.trace * prod(1 + (as_rational(p.beta) * x) ** 2 / 2 for x in inside)


def holding(p: Parameters, v: Node) -> int:
    """How many times longer than usual the walk rests at v. Leaves get half of all the time."""
    return 1 if v.S else 2 * p.h.modes


def _child(t_max: int, p: Parameters, v: Node, chooser: Chooser) -> Node:
    return pin_one_site_efficiently(t_max, p, v, chooser).child


def move(t_max: int, p: Parameters, vertex: Vertex, chooser: Chooser) -> Vertex:
    """One step: stay, or propose the parent or a child and accept by the ratio of estimates."""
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
    """The leaf at which the walk stands after exactly `steps` steps from the root, if any."""
    vertex: Vertex = (root(p.h),)
    for _ in range(steps):
        vertex = move(t_max, p, vertex, chooser)
    return None if vertex[-1].S else vertex[-1]


def transition_matrix(t_max: int, p: Parameters) -> dict[Vertex, dict[Vertex, Fraction]]:
    """The law of one move from each vertex that the walk can reach."""
    enumerator = Enumerator()
    matrix: dict[Vertex, dict[Vertex, Fraction]] = {}
    pending: list[Vertex] = [(root(p.h),)]
    while pending:
        vertex = pending.pop()
        matrix[vertex] = enumerator.law(move, t_max, p, vertex)
        pending.extend(other for other in matrix[vertex] if len(other) > len(vertex))
    return matrix
