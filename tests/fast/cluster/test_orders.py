"""Means that the cluster expansion cannot read off its first orders."""

from fractions import Fraction

import pytest

from fermigibbs import Hamiltonian
from fermigibbs.fast.cluster import orders, quantities
from fermigibbs.fast.dense import DenseGibbs

CHAIN = Hamiltonian.from_terms(7, [(1, (site, site + 1)) for site in range(11)])


def mean_of(sites, beta):
    string = Hamiltonian.from_terms(CHAIN.modes, [(1, sites)])
    return quantities.Mean(CHAIN, beta, string, "a string")


@pytest.mark.parametrize("beta", [Fraction(1, 100), Fraction(50)])
def test_a_string_that_meets_no_term_has_mean_zero_at_any_beta(beta):
    assert orders.approximate(mean_of((12, 13), beta), 1e-12) == (0, 0, True, 0)


def test_a_bound_is_small_and_covers_the_truth_before_any_cluster_closes():
    ends, beta = (0, 11), Fraction(1, 8)
    found = orders.approximate(mean_of(ends, beta), 1e-3)
    assert (found.value, found.proved, found.order) == (0, True, 3)
    assert 0 < abs(DenseGibbs(CHAIN, beta).string_mean(ends)) < found.error <= 1e-3
