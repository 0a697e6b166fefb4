"""Majorana matrices against those that NumPy builds from ladder operators."""

from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest

from fermigibbs import Hamiltonian
from fermigibbs.reference import majorana

EVEN = [sites for k in (0, 2, 4, 6) for sites in combinations(range(6), k)]
TERMS = [(Fraction(1, 2), (0, 1)), (Fraction(-3, 4), (1, 2, 3, 5)), (2, (2, 4))]
H = Hamiltonian.from_terms(3, TERMS, constant=7)


def dense(matrix):
    array = np.zeros((matrix.size, matrix.size), dtype=complex)
    for place, entry in matrix.entries():
        array[place] = complex(*entry)
    return array


@pytest.mark.parametrize("modes", [1, 2, 3])
def test_gamma(jordan_wigner, modes):
    for site, expected in enumerate(jordan_wigner(modes).g):
        assert np.array_equal(dense(majorana.gamma(modes, site)), expected)
        assert majorana.modes_of(majorana.gamma(modes, site)) == modes


def test_products_keep_the_order_given(jordan_wigner):
    jw = jordan_wigner(2)
    for power, sites in enumerate([*permutations(range(4), 3), (1, 2, 1), ()]):
        expected = 1j**power * jw.product(sites)
        assert np.array_equal(dense(majorana.product(2, sites, power)), expected)


def test_even_strings_are_hermitian_and_have_their_sites_as_support(jordan_wigner):
    jw = jordan_wigner(3)
    for sites in EVEN:
        string = majorana.hermitian_string(3, sites)
        assert np.array_equal(dense(string), jw.string(sites))
        assert string == string.adjoint
        assert majorana.support(string) == set(sites)


def test_the_string_carries_the_sign_of_a_term():
    assert sorted(strength for strength, _ in majorana.terms(H)) == [0.5, 0.75, 2]


def test_hamiltonian_leaves_out_the_constant(jordan_wigner):
    jw = jordan_wigner(3)
    expected = sum(float(c) * jw.string(sites) for c, sites in TERMS)
    assert np.array_equal(dense(majorana.hamiltonian(H)), expected)


def test_restriction_keeps_only_whole_terms(jordan_wigner):
    restricted = majorana.restricted(H, frozenset({1, 2, 3, 4}))
    assert np.array_equal(dense(restricted), 2 * jordan_wigner(3).string((2, 4)))


def test_coefficients_are_read_back():
    found = {sites: majorana.coefficient(majorana.hamiltonian(H), sites) for sites in EVEN}
    assert {(c, sites) for sites, c in found.items() if c} == set(TERMS)


@pytest.mark.parametrize("pairs", [(), ((4, 1),), ((0, 3), (5, 1), (2, 4))])
def test_matching_states(jordan_wigner, pairs):
    jw = jordan_wigner(3)
    expected = jw.identity
    for pair in pairs:
        expected = expected @ (jw.identity + jw.string(pair))
    sigma = majorana.matching_product(3, pairs)
    assert np.array_equal(dense(sigma), expected)
    assert majorana.pairs_of(Fraction(2, 7) * sigma) == pairs
