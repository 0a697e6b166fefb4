"""What the audit leaves out by following the algorithms one step at a time."""

from fractions import Fraction

from fermigibbs import Hamiltonian
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Recording, Sampled
from fermigibbs.reference import majorana, structural, walk
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.series import Series


def test_the_whole_algorithm_has_the_boltzmann_mean_to_first_order():
    h, beta = Hamiltonian.from_terms(1, [(3, (0, 1))]), Series.beta(1)
    law = Enumerator(1, keep_tail=True).law(structural.structural_algorithm, Parameters(h, beta))
    string = majorana.hermitian_string(1, (0, 1))
    assert sum(chance * (sigma @ string).trace for sigma, chance in law.items()) == beta * -6


def test_the_whole_algorithm_takes_one_step_for_each_site():
    h, chooser = Hamiltonian.from_terms(3, [(1, (4, 5))]), Recording(Sampled(0))
    structural.structural_algorithm(Parameters(h, Fraction(1, 1000)), chooser)
    assert len(chooser.script["update"]) == 6


def test_the_walks_estimate_on_two_separate_terms():
    h = Hamiltonian.from_terms(2, [(2, (0, 1)), (-3, (2, 3))])
    p, root = Parameters(h, Fraction(1, 300)), structural.root(h)
    first, second = (1 + x + x**2 / 2 for x in (Fraction(1, 45_000), Fraction(1, 20_000)))
    assert walk.estimate(p, root) == 4 * first * second
    assert walk.estimate(p, root._replace(S=root.S - {0})) == 4 * second
