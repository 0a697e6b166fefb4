"""The cluster expansion and the choice of its order."""

import math
import re
from fractions import Fraction

import pytest

from fermigibbs import Hamiltonian, InputError, load
from fermigibbs.fast.cluster import bounds, expansion, orders, quantities
from fermigibbs.fast.dense import DenseGibbs


def test_one_term_gives_log_cosh_and_tanh():
    h = Hamiltonian.from_terms(1, [(2, (0, 1))])
    assert expansion.log_z_coefficients(h, 6, Fraction) == [
        *(0, 0, 2, 0),
        *(Fraction(-4, 3), 0, Fraction(64, 45)),
    ]
    assert expansion.mean_coefficients(h, (0, 1), 3, Fraction) == [0, -2, 0, Fraction(8, 3)]
    assert expansion.mean_coefficients(h, (1, 0), 3, Fraction) == [0, 2, 0, Fraction(-8, 3)]
    assert expansion.mean_coefficients(h, (), 1, Fraction) == [1, 0]


def test_floats_follow_the_rationals():
    h = load("random:6,terms=9,locality=4,degree=6,seed=1")
    exact = expansion.log_z_coefficients(h, 6, Fraction)
    assert expansion.log_z_coefficients(h, 6) == pytest.approx(list(map(float, exact)), rel=1e-12)


def test_work_is_linear_for_log_z_and_constant_for_a_mean():
    def work(side):
        h = load(f"hubbard:{side}x{side}")
        whole, local = expansion.Expansion(h), expansion.Expansion(h)
        for root in range(len(h)):
            whole.add_log_z(expansion.Sums(4, 0.0), root)
        local.add_mean(expansion.Sums(4, 0.0), (0, 1, 2, 3))
        return whole.search_work, local.search_work

    (small, near), (large, far) = work(6), work(12)
    assert large / small == pytest.approx(4, rel=0.05)
    assert far == pytest.approx(near, rel=0.05)


def test_the_tail_is_infinite_outside_the_discs_and_zero_without_terms():
    h = load("hubbard:8x8")
    radius = bounds.local_radius(h)
    assert bounds.log_z_tail(h, radius, 5) == math.inf
    assert bounds.log_z_tail(h, radius / 2, 5) == pytest.approx(576 * math.log(33 / 32) / 32)
    assert bounds.log_z_tail(h.restricted([]), radius, 0) == 0


@pytest.mark.parametrize("model", ["hubbard:4,U=8,mu=1", "tv:3x2,V=3"])
def test_estimates_cover_the_truth_past_the_discs(model, monkeypatch):
    monkeypatch.setattr(orders, "_PROBE_WORK", 200_000)
    h = load(model)
    beta = 1 / (24 * h.largest_coefficient)
    state, string = DenseGibbs(h, beta), Hamiltonian.from_terms(h.modes, [(1, h.term(1).sites)])
    for quantity, truth in [
        (quantities.LogZ(h, beta), state.log_z()),
        (quantities.Energy(h, beta), state.energy()),
        (quantities.Mean(h, beta, string, "a string"), state.mean(string)),
    ]:
        found = orders.approximate(quantity, 1e-7, insist=False)
        assert not found.proved
        assert abs(found.value - truth.value) <= found.error < abs(truth.value) / 20


@pytest.mark.parametrize("beta", ["1/51200", "1/500", "1/20"])
def test_the_accuracy_that_a_refusal_names_can_be_had(beta, monkeypatch):
    monkeypatch.setattr(orders, "_WORK", 100_000)
    quantity = quantities.LogZ(load("hubbard:6x6"), Fraction(beta))
    with pytest.raises(InputError, match="out of reach") as refusal:
        orders.approximate(quantity, 1e-18)
    offer = float(re.findall(r"error of (\S+)", str(refusal.value))[-1])
    found = orders.approximate(quantity, offer)
    assert found.error <= offer
    assert found.proved == (beta != "1/20")
