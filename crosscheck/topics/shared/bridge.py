"""Turns the fast side's data into the reference's matrices, so that the two compare by `==`."""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

from fermigibbs.choice.chooser import Weight
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.evidence import CheckFailedError
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast.strings import String
from fermigibbs.problem.beta_limits import structural_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, majorana, structural
from fermigibbs.reference.matrix import Matrix, zero
from fermigibbs.reference.series import Scalar
from fermigibbs.reference.structural import Node

Before = TypeVar("Before")
After = TypeVar("After", bound=Hashable)
Branches = dict[tuple[str, Node], Scalar]


@lru_cache(maxsize=1 << 12)
def string_to_matrix(modes: int, string: String | None) -> Matrix:
    if string is None:
        return zero(2**modes)
    return majorana.product(modes, string.sites, string.power)


def matrix_to_string(matrix: Matrix) -> String | None:
    """None stands for zero. The matrices given are those that the paper says are strings."""
    try:
        return String(*majorana.as_string(matrix)) if matrix else None
    except ArithmeticError as error:
        raise CheckFailedError(f"not true: Gamma is a string ({error})") from None


def removed_sites(h: Hamiltonian, S: majorana.Sites) -> majorana.Sites:
    return majorana.all_sites(h.modes) - S


def draw_to_matrix(p: convex.Parameters, draw: fast.Draw | None) -> convex.Draw:
    if draw is None:
        return convex.identity_draw(p)
    scale = Fraction(p.N * p.R) ** -draw.t
    return convex.Draw(draw.t, scale, string_to_matrix(p.h.modes, draw.string))


def advance(node: Node, taken: fast.Step) -> Node:
    """The reference's node after a step of the fast side."""
    modes, sigma = majorana.modes_of(node.sigma), node.sigma
    if taken.pair:
        sigma = structural.one_plus(1, majorana.hermitian_string(modes, taken.pair)) @ sigma
    if taken.absorbed:
        sigma = (1 + taken.absorbed) * sigma
    Gamma = string_to_matrix(modes, taken.gamma)
    return Node(node.S - {taken.site}, sigma, Gamma, Fraction(taken.alpha))


def pushed_forward(law: Mapping[Before, Any], view: Callable[[Before], After]) -> dict[After, Any]:
    """The law of `view(outcome)`."""
    merged: dict[After, Any] = {}
    for outcome, weight in law.items():
        key = view(outcome)
        merged[key] = merged[key] + weight if key in merged else weight
    return merged


def reference_branches(steps: dict[structural.Step, Scalar]) -> Branches:
    return pushed_forward(steps, lambda step: (step.update, step.child))


def fast_branches(
    enumerator: Enumerator,
    setting: fast.Setting,
    node: Node,
    reach: Weight = Fraction(1),
) -> Branches:
    """The fast side's one-step law at the reference's node."""
    removed, gamma = removed_sites(setting.h, node.S), matrix_to_string(node.Gamma)
    law = enumerator.law(fast.step, setting, removed, gamma, node.alpha, weight=reach)
    return pushed_forward(law, lambda s: (structural.UPDATES[s.update], advance(node, s)))


def coldest_beta(h: Hamiltonian) -> Fraction:
    """Algorithm 4.1's limit, or 1 where there is none."""
    return structural_limit(h) or Fraction(1)
