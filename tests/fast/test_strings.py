"""The sign rules against NumPy matrices, on every string of two modes."""

from itertools import combinations, permutations, product

import numpy as np
import pytest

from fermigibbs.fast import strings
from fermigibbs.fast.strings import String

SUBSETS = [sites for k in range(5) for sites in combinations(range(4), k)]
STRINGS = [String(power, sites) for power in range(4) for sites in SUBSETS]


@pytest.fixture(scope="module")
def matrix(jordan_wigner):
    """Keyed by normal forms only, so an unsorted or unreduced result fails the look-up."""
    jw = jordan_wigner(2)
    return {string: 1j**string.power * jw.product(string.sites) for string in STRINGS}


def test_multiply(matrix):
    for a, b in product(STRINGS, repeat=2):
        assert np.array_equal(matrix[strings.multiply(a, b)], matrix[a] @ matrix[b]), (a, b)


def test_adjoint_and_is_hermitian(matrix):
    for string, m in matrix.items():
        assert np.array_equal(matrix[strings.adjoint(string)], m.conj().T)
        assert strings.is_hermitian(string) == np.array_equal(m, m.conj().T)


def test_anticommute(matrix):
    even = [String(0, sites) for sites in SUBSETS if len(sites) % 2 == 0]
    for a, b in product(even, repeat=2):
        anticommutator = matrix[a] @ matrix[b] + matrix[b] @ matrix[a]
        assert strings.anticommute(a, b) == (not anticommutator.any())


def test_ordered_product_takes_repeats_and_any_power(matrix, jordan_wigner):
    jw = jordan_wigner(2)
    for sites, power in product(product(range(4), repeat=4), (-1, 6)):
        expected = 1j**power * jw.product(sites)
        assert np.array_equal(matrix[strings.ordered_product(sites, power)], expected)


def test_hermitian_string_keeps_the_order_given(matrix, jordan_wigner):
    jw = jordan_wigner(2)
    for sites in [(), *permutations(range(4), 2), *permutations(range(4))]:
        assert np.array_equal(matrix[strings.hermitian_string(sites)], jw.string(sites))
