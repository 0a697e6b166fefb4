from itertools import combinations

import numpy as np
import pytest

from fermigibbs.fast.dense import SectorGibbs
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.thresholds import convex_gaussian
from fermigibbs.fast.thresholds.hull import (
    SectorHull,
    even_supports,
    ordered_matchings,
    vertex_means,
)
from fermigibbs.fast.thresholds.scan import first_exit, matching_exit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load

DIMER = load("hubbard:2,t=1,U=4")


@pytest.mark.parametrize("modes", [1, 2, 3])
def test_vertices_are_the_perfect_matching_states(modes):
    perfect = [m for m in ordered_matchings(tuple(range(2 * modes))) if len(m) == modes]
    states = [MatchingState(modes, pairs) for pairs in perfect]
    expected = [[state.expectation(s) for s in even_supports(modes)] for state in states]
    assert sorted(vertex_means(modes).tolist()) == sorted(expected)


@pytest.mark.parametrize("parity", [0, 1])
def test_leaving_out_strings_keeps_the_gauge(parity):
    state = SectorGibbs(DIMER).state(parity, 0.5)
    few = SectorHull(4, parity, (sites for _, sites in DIMER.terms))
    every = SectorHull(4, parity, even_supports(4))
    assert len(few.strings) < len(every.strings) == 63
    assert few.gauge(few.means(state)).upper == pytest.approx(every.gauge(every.means(state)).upper)


def test_the_gauge_is_linear_down_to_tiny_means():
    hull = SectorHull(4, 0, even_supports(4))
    means = hull.means(SectorGibbs(DIMER).state(0, 0.5))
    assert 1e14 * hull.gauge(1e-14 * means).upper == pytest.approx(hull.gauge(means).upper)


def test_two_anticommuting_terms_leave_where_the_closed_form_says():
    # Both means are tanh(sqrt(2) beta) / sqrt(2), and the hull is |x| + |y| <= 1.
    h = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (1, 2))])
    low, high = matching_exit(SectorGibbs(h), 0.01).bracket
    assert low - 1e-8 < np.arctanh(2**-0.5) / 2**0.5 < high < low * (1 + 2e-7)


def test_singular_values_are_the_roots_of_the_stated_product(jordan_wigner):
    gibbs, U = SectorGibbs(DIMER), jordan_wigner(4).product((1, 3, 5, 7))
    for parity in (0, 1):
        sector = [s for s in range(16) if s.bit_count() % 2 == parity]
        rho, flip = gibbs.state(parity, 0.7), U[np.ix_(sector, sector)]
        values = np.sqrt(np.linalg.eigvals(rho @ flip @ rho.conj() @ flip.conj().T).real)
        found = convex_gaussian.roots(parity, gibbs.state(parity, 0.7, 1 / 2))
        assert found == pytest.approx((values.max(), values.sum() - values.max()))


@pytest.mark.parametrize("beta", [1, 30, 1e6])
def test_a_cold_gaussian_state_has_no_excess(beta):
    rng = np.random.default_rng(0)
    h = Hamiltonian.from_terms(4, [(rng.normal(), pair) for pair in combinations(range(8), 2)])
    for parity in (0, 1):
        assert convex_gaussian.roots(parity, SectorGibbs(h).state(parity, beta, 0.5)).excess < 1e-13


def scan_of(windows, slow_past=np.inf):
    def excludes(window, beta):
        return window[0] < beta < window[1]

    def separate(beta):
        if beta > slow_past:
            raise TimeoutError
        return next((window for window in windows if excludes(window, beta)), None)

    return first_exit(separate, excludes, 1.0, (100.0, True), 2.0)


def test_the_scan_reports_the_first_of_two_exits():
    low, high = scan_of([(20, 1000), (3, 5)]).bracket
    assert low <= 3 < high < 3.000001


def test_the_scan_follows_a_second_reason_to_an_earlier_exit():
    scan = scan_of([(3.5, 5), (2.5, 3.6)])
    assert scan.reason == (2.5, 3.6)
    assert scan.bracket[0] <= 2.5 < scan.bracket[1] < 2.500001


def test_a_scan_that_runs_out_of_time_says_how_far_it_came():
    scan = scan_of([(20, 1000)], slow_past=5)
    assert (scan.ended, scan.last, scan.bracket) == ("time", 4, None)
    assert matching_exit(SectorGibbs(DIMER), 0.03, seconds=0).ended == "time"
