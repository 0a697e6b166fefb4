"""Diagonalisation, and the closed forms that it confirms."""

import math
from itertools import combinations, permutations

import pytest
from scipy.linalg import expm

from fermigibbs import Hamiltonian, InputError, load
from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.topics.shared import closed_forms
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.problem.observables import parse_observables


def test_log_z_and_means_match_plain_matrices(jordan_wigner):
    terms = [(1, (0, 2)), (-0.5, (1, 2, 3, 5)), (0.75, (0, 5)), (0.3, (0, 1, 2, 3, 4, 5))]
    h, jw = Hamiltonian.from_terms(3, terms, constant=2), jordan_wigner(3)
    matrix = sum((c * jw.string(sites) for c, sites in terms), 2 * jw.identity)
    weights = expm(-0.7 * matrix)
    rho, state = weights / weights.trace(), DenseGibbs(h, 0.7)
    assert state.log_z().value == pytest.approx(math.log(weights.trace().real), abs=1e-13)
    assert state.energy().value == pytest.approx((rho @ matrix).trace().real, abs=1e-13)
    for sites in [
        *permutations(range(6), 2),
        *combinations(range(6), 4),
        (5, 1, 2, 3),
        (*range(6),),
    ]:
        truth = (rho @ jw.string(sites)).trace().real
        assert state.string_mean(sites) == pytest.approx(truth, abs=1e-13)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("beta", [1e3, 1e200])
def test_a_huge_beta_gives_the_ground_state(beta):
    state = DenseGibbs(load("hubbard:2,t=1,U=4"), beta)
    assert abs(state.energy().value + math.sqrt(8)) <= state.energy().error < 1e-9
    assert state.log_z().value == pytest.approx(beta * math.sqrt(8))


def test_too_many_modes_are_refused():
    with pytest.raises(InputError, match="at most 12 modes"):
        DenseGibbs(load("kitaev:13"), 1)


@pytest.mark.parametrize("model", ["kitaev:4", "random:4,terms=12,locality=2,degree=8,seed=2"])
def test_free_fermions_match_diagonalisation(model):
    h = load(model)
    free, state = closed_forms.FreeFermions(h, 0.8), DenseGibbs(h, 0.8)
    assert free.log_z == pytest.approx(state.log_z().value, abs=1e-12)
    assert free.energy == pytest.approx(state.energy().value, abs=1e-12)
    for sites in [(), *permutations(range(8), 2), (1, 2, 4, 3), (6, 1, 2, 3, 4, 5), (*range(8),)]:
        assert free.string_mean(sites) == pytest.approx(state.string_mean(sites), abs=1e-12)


def test_free_fermions_refuse_an_interaction():
    with pytest.raises(OutOfReachError, match="not quadratic"):
        closed_forms.FreeFermions(load("hubbard:2"), 1)


def test_the_atomic_limit_matches_diagonalisation():
    state, atom = (
        DenseGibbs(load("hubbard:1,U=3,mu=1/2"), 0.9),
        closed_forms.hubbard_atom(3, 0.5, 0.9),
    )
    counts = parse_observables(state.h, ["number", "double"])
    expected = (state.log_z().value, state.energy().value, *(state.mean(op)[0] for _, op in counts))
    assert atom == pytest.approx(expected, abs=1e-13)
