"""The tails against Cauchy's estimates, summed term by term.

True errors are far below these bounds, so comparing with them cannot show a wrong formula.
"""

import math
from fractions import Fraction

import pytest

from fermigibbs import Hamiltonian, load
from fermigibbs.fast.cluster import bounds

# The disc of the degree is the better one on the lattice, and that of the norm on two terms.
LATTICE = load("hubbard:8x8,t=3,U=5")
SMALL = Hamiltonian.from_terms(2, [(2, (0, 1)), (-3, (1, 2))])
ORDERS = [1, 2, 5]


def just_above(bound, exact):
    return exact <= bound <= exact * (1 + 1e-7)


def left_out(radius, height, beta, order, weight=lambda k: 1):
    return math.fsum(weight(k) * height * (beta / radius) ** k for k in range(order + 1, 200))


def local_radius(h):
    d = h.degree
    return math.log(1 + (d / (d + 1)) ** d / (2 * d + 1)) / float(h.largest_coefficient)


def log_z_disc(h):
    if h is SMALL:
        return 1 / 5, math.log(1 / (3 - math.e))
    return local_radius(h), len(h) * math.log(1 + 1 / (2 * h.degree))


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("h", [LATTICE, SMALL], ids=["lattice", "small"])
def test_the_tails_of_log_z_and_of_its_derivative(h, order):
    radius, height = log_z_disc(h)
    beta = Fraction(0.3 * radius)
    assert just_above(bounds.log_z_tail(h, beta, order), left_out(radius, height, beta, order))
    derivative = left_out(radius, height, beta, order, lambda k: k / beta)
    assert just_above(bounds.energy_tail(h, beta, order), derivative)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize(("h", "meeting"), [(LATTICE, 7), (SMALL, 2)], ids=["lattice", "small"])
def test_the_tail_of_a_mean(h, meeting, order):
    if h is SMALL:
        radius, height = 1 / 5, (math.e - 1) / (3 - math.e)
    else:
        radius, height = local_radius(h), (1 + 1 / h.degree) ** meeting - 1
    beta = Fraction(0.3 * radius)
    exact = left_out(radius, height, beta, order)
    assert just_above(bounds.mean_tail(h, beta, order, meeting), exact)


def test_a_tail_is_rounded_up_even_on_an_exact_disc():
    discs = (bounds.Disc(Fraction(1), 1.0),)
    assert 0.25 < bounds._geometric_tail(discs, Fraction(1, 2), 2) < 0.2500001
