"""The input condition of Algorithm 4.1."""

from fractions import Fraction

import pytest

from fermigibbs import Hamiltonian, InputError
from fermigibbs.choice.single_paths import Replayed, Sampled
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.structural import structural_algorithm

# R = 4, d = 2 and L = 3.
H = Hamiltonian.from_terms(2, [(1, (0, 1)), (-3, (0, 1, 2, 3)), (2, (2, 3))])
LIMIT = Fraction(1, 2 * 24 * 4 * 2 * 3)


def test_the_limit_itself_is_accepted():
    sigma = structural_algorithm(Parameters(H, LIMIT), Sampled(0))
    assert sigma == sigma.adjoint and sigma.trace > 0


@pytest.mark.parametrize(
    ("beta", "cause"),
    [(LIMIT + Fraction(1, 10**40), f"past the limit {LIMIT} "), (-LIMIT, "negative")],
)
def test_a_bad_beta_is_refused_before_any_choice(beta, cause):
    with pytest.raises(InputError, match=cause):
        structural_algorithm(Parameters(H, beta), Replayed({}))


def test_without_terms_any_beta_gives_the_identity():
    empty = Hamiltonian.from_terms(2, [])
    assert structural_algorithm(Parameters(empty, Fraction(1000)), Sampled(0)) == identity(4)
