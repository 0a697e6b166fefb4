"""The instances and steps that errata of several topics use."""

from collections.abc import Callable, Sequence

from fermigibbs.crosscheck.erratum import Counterexample, Outcome
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import telescoping
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.printed import REPAIRED, Printed, Reading
from fermigibbs.reference.series import Series
from fermigibbs.reference.tree import Tree, series_tree

PAIR = Hamiltonian.from_terms(1, [(1, (0, 1))])
PATH = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (1, 2))])
STAR = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (0, 2)), (1, (0, 3))])


def string_tex(sites: Sequence[int]) -> str:
    """The Hermitian string on these sites, which the paper counts from 1."""
    phase = ("", "i", "-", "-i")[len(sites) // 2 % 4]
    return phase + "".join(rf"\gamma_{{{site + 1}}}" for site in sites)


def written(h: Hamiltonian) -> str:
    """H as a formula. Its coefficients must all be 1."""
    assert all(coefficient == 1 for coefficient, _ in h.terms)
    return f"$H = {' + '.join(string_tex(sites) for _, sites in h.terms)}$".replace("+ -", "- ")


def first_removal(h: Hamiltonian) -> telescoping.Removal:
    return telescoping.removals(h, [0])[0]


def both_ways(switch: Printed, instance: str, run: Callable[[Reading], Outcome]) -> Counterexample:
    """Runs one test on the printed text and on the repair, with every other repair in place."""
    return Counterexample(instance, run(frozenset([switch])), run(REPAIRED))


def small_tree(h: Hamiltonian, order: int, N: int = 24, printed: Reading = REPAIRED) -> Tree:
    return series_tree(Parameters(h, Series.beta(order), N, printed))
