"""The truncated tree T' for the checks: whole at small t_max, and by linearity at any t_max."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.instances import CHAIN, MIXED, NO_TERMS, ONE_TERM, TWO_TERMS, at_most
from fermigibbs.crosscheck.model import Family, small
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, locality, sample_tree, structural, truncation
from fermigibbs.reference.convex import Draw, Parameters
from fermigibbs.reference.majorana import Sites
from fermigibbs.reference.matrix import Matrix, combination, identity, zero
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.structural import Node
from fermigibbs.reference.telescoping import Removal
from fermigibbs.reference.tree import Tree, merged_children

QUARTIC_AND_PAIR = small(2, (1, (0, 1, 2, 3)), ("-1/2", (0, 2)))
UNEVEN_TWO_TERMS = small(2, (3, (0, 1)), ("-3/2", (1, 2)))
WHOLE_TREES = Family(
    (NO_TERMS, ONE_TERM, UNEVEN_TWO_TERMS, QUARTIC_AND_PAIR),
    (
        TWO_TERMS,
        CHAIN,
        MIXED,
        small(2, (2, (0, 3)), (-1, (1, 2))),
        small(3, (1, (0, 1, 2, 3)), (-1, (1, 4))),
    ),
    at_most(2, 4, "whole truncated trees"),
)


def at_the_limit(h: Hamiltonian) -> Parameters:
    """Section 5's input, at the largest beta of Theorem 5.11."""
    return truncation.parameters(h, locality.walk_limit(h) or Fraction(1))


def real_t_max(h: Hamiltonian, epsilon: Fraction = Fraction(1)) -> int:
    """18 on one mode and 19 on two, for epsilon = 1."""
    return truncation.t_max_for(truncation.delta_for(epsilon, h.modes))


@lru_cache(maxsize=32)
def whole_tree(h: Hamiltonian, t_max: int) -> Tree:
    return sample_tree.T_prime(at_the_limit(h), t_max)


@lru_cache(maxsize=1 << 8)
def _averaged_law(p: Parameters, removal: Removal, t_max: int) -> dict[Draw, Fraction]:
    """mu' with all outcomes on one string, of either sign, replaced by their mean."""
    mass: dict[Matrix, Fraction] = {}
    moment: dict[Matrix, Fraction] = {}
    for (_, scale, Lambda), chance in truncation.mu_prime(p, removal, t_max).items():
        if -Lambda in mass:
            scale, Lambda = -scale, -Lambda
        mass[Lambda] = mass.get(Lambda, 0) + as_rational(chance)
        moment[Lambda] = moment.get(Lambda, 0) + as_rational(chance) * scale
    return {Draw(0, moment[Lambda] / total, Lambda): total for Lambda, total in mass.items()}


@dataclass(frozen=True)
class _AveragedDraw:
    t_max: int

    def __call__(self, p: Parameters, removal: Removal, chooser: Chooser) -> convex.Draw:
        law = _averaged_law(p, removal, self.t_max)
        return list(law)[chooser.pick("string", list(law.values()))]


class TruncatedMeans:
    """E[sigma | v] on T', without visiting its nodes.

    The mean is sigma_v (A + alpha_v B), where A and B depend on S and Gamma alone. Being linear in
    each draw, it is unchanged when draws on one string are replaced by their mean.
    """

    def __init__(self, p: Parameters, t_max: int) -> None:
        self._p = p
        self._sampler = _AveragedDraw(t_max)
        self._enumerator = Enumerator()
        self._known: dict[tuple[Sites, Matrix], tuple[Matrix, Matrix]] = {}

    def mean(self, v: Node) -> Matrix:
        if not v.S:
            return v.sigma
        A, B = self._parts(v.S, v.Gamma)
        return v.sigma @ (A + v.alpha * B)

    def ratio(self, v: Node) -> Fraction:
        """q^'_v / p^'_v."""
        return self.mean(v).trace

    def _parts(self, S: Sites, Gamma: Matrix) -> tuple[Matrix, Matrix]:
        if (S, Gamma) not in self._known:
            if opposite := self._known.get((S, -Gamma)):
                return opposite[0], -opposite[1]
            A = self._one_step(S, Gamma, Fraction(0))
            B = self._one_step(S, Gamma, Fraction(1)) - A if Gamma else zero(A.size)
            self._known[S, Gamma] = A, B
        return self._known[S, Gamma]

    def _one_step(self, S: Sites, Gamma: Matrix, alpha: Fraction) -> Matrix:
        def iteration(chooser: Chooser) -> structural.Step:
            node = Node(S, identity(Gamma.size), Gamma, alpha)
            return structural.step(self._p, node, chooser, self._sampler)

        children = merged_children(self._enumerator.law(iteration).items())
        parts = ((as_rational(chance), self.mean(w)) for w, chance in children.items())
        return combination(Gamma.size, parts)


@lru_cache(maxsize=32)
def truncated_means(h: Hamiltonian, t_max: int) -> TruncatedMeans:
    return TruncatedMeans(at_the_limit(h), t_max)
