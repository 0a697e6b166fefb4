from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import expm

from fermigibbs.crosscheck.evidence import CheckFailedError
from fermigibbs.crosscheck.runner import Scope, run_check
from fermigibbs.crosscheck.topics.mixtures import checks
from fermigibbs.crosscheck.topics.mixtures.hull_witness import verify
from fermigibbs.fast.dense import SectorGibbs
from fermigibbs.fast.thresholds import convex_gaussian, hull
from fermigibbs.fast.thresholds.scan import matching_exit
from fermigibbs.problem.load import load
from fermigibbs.reference import majorana
from fermigibbs.reference.hull_witness import sector_mean, sector_projector

DIMER = load("hubbard:2,t=1,U=4")


def test_a_witness_is_refused_with_a_lower_bound_or_a_hotter_state():
    found, facet = matching_exit(SectorGibbs(DIMER), 0.03).reason
    witness, outside = found.witness(facet), Fraction("0.31162")
    assert verify(DIMER, outside, witness, found.parity).matching_states == 5937
    with pytest.raises(CheckFailedError, match="a matching state has"):
        verify(DIMER, outside, witness._replace(bound=witness.bound - 1), found.parity)
    with pytest.raises(CheckFailedError, match="not shown to pass"):
        verify(DIMER, Fraction("0.31161"), witness, found.parity)
    with pytest.raises(CheckFailedError, match="other sector"):
        verify(DIMER, outside, witness, 1 - found.parity)


@pytest.mark.parametrize("beta", [0, Fraction(1, 3), 20])
@pytest.mark.parametrize("parity", [0, 1])
def test_the_enclosure_agrees_with_expm(jordan_wigner, beta, parity):
    h, matrices = load("random:3,terms=5,locality=4,degree=4,seed=1"), jordan_wigner(3)
    sector = np.ix_(*[[s for s in range(8) if s.bit_count() % 2 == parity]] * 2)
    H = sum(float(c) * matrices.string(sites) for c, sites in h.terms)[sector]
    weights = expm(-float(beta) * H)
    found = sector_mean(h, Fraction(beta), sector_projector(3, parity), majorana.hamiltonian(h))
    assert found.width < Fraction(1, 10**16)
    assert float(found.low) == pytest.approx((H @ weights).trace().real / weights.trace().real)


@pytest.mark.parametrize(
    ("check", "limit"),
    [
        (checks.mixture_at_the_papers_limit, "structural_limit"),
        (checks.mixture_at_the_exact_limit, "exact_limit"),
    ],
)
def test_a_limit_that_is_too_cold_fails(monkeypatch, check, limit):
    monkeypatch.setattr(checks, limit, lambda h: Fraction(1, 3))
    assert "the gauge of the Gibbs state" in str(run_check(check, Scope()).failure)
    assert check.family.refusal(load("hubbard:3"))


def test_a_wrong_flip_fails_on_the_known_states(monkeypatch):
    monkeypatch.setattr(convex_gaussian, "_flip", lambda parity: np.eye(8))
    assert run_check(checks.mixture_tests_on_known_states, Scope()).failure


def test_vertices_without_their_signs_fail_the_witness(monkeypatch):
    # Every matching then has the signs of the first, as if crossing pairs cost nothing.
    vertices = hull.vertex_means(4).reshape(105, 16, -1)
    unsigned = (vertices * vertices[:, :1]).reshape(105 * 16, -1)
    monkeypatch.setattr(hull, "vertex_means", lambda modes: unsigned)
    failure = run_check(checks.mixture_tests_reject_the_cold_dimer, Scope()).failure
    assert "a matching state has" in str(failure)


def test_the_ladder_is_handed_to_the_report():
    plot = run_check(checks.mixture_tests_reject_the_cold_dimer, Scope()).tally.plots
    ladder = plot["thresholds"]["beta"]
    assert sorted(ladder, key=ladder.get) == ["walk", "structural", "exact", "matching", "gaussian"]
