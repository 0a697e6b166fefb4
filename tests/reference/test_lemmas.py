"""The functions for Lemmas 5.1, 6.1 and 6.4, against closed forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import expm

from fermigibbs import Hamiltonian, load
from fermigibbs.reference import conditions, syk, truncation
from fermigibbs.reference.series import Series
from fermigibbs.reference.tree import series_tree


def test_one_pair_reaches_half_of_the_bound_on_alpha():
    """Update (ii) gives 6R / (25R), and update (i) doubles it."""
    p = truncation.parameters(Hamiltonian.from_terms(1, [(3, (0, 1))]), Series.beta(1))
    assert (
        conditions.largest_alpha(series_tree(p)) == Fraction(12, 25) == conditions.ALPHA_BOUND / 2
    )


@pytest.mark.parametrize(("n", "q"), [(1, 2), (3, 4), (8, 12), (40, 6)])
def test_the_tail_of_the_norm(n, q):
    t, terms = syk.norm_bound(n, q), math.comb(2 * n, q)
    assert t == math.ceil(math.sqrt(2 * terms * n))
    tail = syk.norm_tail(n, q, t)
    expected = 2 ** (n + 1) * math.exp(-(t**2) / (2 * terms))
    assert [tail.low, tail.high] == pytest.approx([expected] * 2, rel=1e-12, abs=0)
    assert tail.high <= 2 * (2 / math.e) ** n


@pytest.mark.parametrize(("n", "q", "bound"), [(3, 4, 9), (4, 2, 8), (2, 6, 6), (8, 12, 4096)])
def test_the_bound_on_gaussian_energies(n, q, bound):
    assert syk.gaussian_energy_bound(n, q) == bound


@pytest.mark.parametrize("pairs", [[(0, 1), (3, 2), (4, 5)], [(4, 1)]], ids=["pure", "mixed"])
@pytest.mark.parametrize("q", [2, 4])
def test_the_energy_of_a_rotated_state(jordan_wigner, pairs, q):
    jw, h = jordan_wigner(3), load(f"syk:3,q={q}")
    rotations = [((1, 2), Fraction(1, 3)), ((5, 0), Fraction(2)), ((2, 4), Fraction(-3, 2))]
    tau = jw.identity / 8
    for pair in pairs:
        tau = tau @ (jw.identity + jw.string(pair))
    for pair, x in rotations:
        U = expm(math.atan(x) * jw.product(pair))
        tau = U @ tau @ U.conj().T
    expected = sum(float(J) * np.trace(tau @ jw.string(sites)).real for J, sites in h.terms)
    energy = syk.gaussian_energy(h, syk.gaussian_state(3, pairs, rotations))
    assert float(energy) == pytest.approx(expected, abs=1e-12)
