"""Makes up choices for Algorithm 4.1 that reach its rare branches."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.crosscheck.oracle.answers import Json, replayed_step, string_json
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, structural, taylor
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.structural import UPDATES, Node, Step


class Move(NamedTuple):
    """A node whose sigma is I, the choices made there, and the step that they give."""

    node: Node
    choice: Json
    step: Step


def node_json(h: Hamiltonian, node: Node) -> Json:
    removed = sorted(majorana.all_sites(h.modes) - node.S)
    return {"removed": removed, "gamma": string_json(node.Gamma), "alpha": str(node.alpha)}


def made_up_run(h: Hamiltonian, N: int, below: Callable[[int], int]) -> Iterator[Move]:
    """A whole run, in which `below(k)` picks one of k options."""
    p, node = Parameters(h, Fraction(0), N), structural.root(h)
    while node.S:
        choice: Json = {}
        for label in ("first", "second"):
            t = (1, 1, 2, 3, 0)[below(5)]
            terms = taylor.taylor_terms(structural.next_removal(h, node), t) if t else {}
            strings = sorted(map(string_json, terms), key=repr)
            choice[label] = {"t": t, "string": strings[below(len(strings))]} if strings else None
        # Without a Gamma, four of the updates do nothing.
        updates = ("i", *UPDATES) if node.Gamma else ("ii", "iii", "vi", "ii", "iii", "iv")
        choice |= {"update": updates[below(len(updates))], "sign": below(2)}
        step = replayed_step(p, node, choice)
        yield Move(node, choice, step)
        node = step.child._replace(sigma=node.sigma)
