"""Every run of an algorithm at once: its tree, with equal nodes merged."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.reference import structural
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.majorana import Pair, pairs_of
from fermigibbs.reference.series import Scalar, Series, as_series
from fermigibbs.reference.structural import Node, Step

Iteration = Callable[[Parameters, Node, Chooser], Step]


@dataclass(frozen=True, eq=False)
class Tree:
    """The nodes that an algorithm reaches.

    Attributes:
        p: The algorithm's input.
        levels: For j = 0, ..., 2n, the nodes after j iterations with the chance of reaching them.
        steps: For each internal node, the chance of reaching it and then taking each step.
    """

    p: Parameters
    levels: tuple[dict[Node, Scalar], ...]
    steps: dict[Node, dict[Step, Scalar]]

    @property
    def leaves(self) -> dict[Node, Scalar]:
        return self.levels[-1]

    def nodes(self) -> Iterator[tuple[Node, Scalar]]:
        for level in self.levels:
            yield from level.items()

    def edges(self) -> Iterator[tuple[Node, Step]]:
        for node, steps in self.steps.items():
            for step in steps:
                yield node, step


def merged_children(steps: Iterable[tuple[Step, Scalar]]) -> dict[Node, Scalar]:
    """Adds up the chances of those steps, each given with its chance, that reach the same node."""
    children: dict[Node, Scalar] = {}
    for step, chance in steps:
        children[step.child] = children.get(step.child, Fraction(0)) + chance
    return children


def grow(p: Parameters, enumerator: Enumerator, iteration: Iteration = structural.step) -> Tree:
    """Has the enumerator follow every branch of the iteration, 2n times over from the root."""
    levels: list[dict[Node, Scalar]] = [{structural.root(p.h): Fraction(1)}]
    steps: dict[Node, dict[Step, Scalar]] = {}
    for _ in range(2 * p.h.modes):
        for node, reach in levels[-1].items():
            steps[node] = enumerator.law(iteration, p, node, weight=reach)
        levels.append(merged_children(item for v in levels[-1] for item in steps[v].items()))
    return Tree(p, tuple(levels), steps)


def series_tree(p: Parameters, allowance: int | None = None) -> Tree:
    """The tree of Algorithm 4.1 for a formal beta, exact to the order of that series.

    Past an allowance of so many branches it raises `TooManyBranchesError`.
    """
    if not isinstance(p.beta, Series):
        raise TypeError("the whole tree is finite only for a formal beta")
    return grow(p, Enumerator(p.beta.order, keep_tail=True, allowance=allowance))


class Leaf(NamedTuple):
    """An output sigma = weight * product of (I + i g[k] g[l]), and its probability."""

    pairs: tuple[Pair, ...]
    weight: Fraction
    probability: tuple[Fraction, ...]


def leaf_law(tree: Tree, order: int) -> list[Leaf]:
    """The outputs of a series tree, each probability as its coefficients of beta^0..beta^order."""
    leaves = [
        Leaf(pairs_of(v.sigma), v.sigma.trace / v.sigma.size, as_series(chance, order).coefficients)
        for v, chance in tree.leaves.items()
    ]
    return sorted(leaves, key=lambda leaf: (len(leaf.pairs), leaf))
