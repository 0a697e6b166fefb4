"""Matching states against their density matrices."""

import json
from itertools import combinations, permutations

import numpy as np
import pytest

from fermigibbs import InputError, MatchingState

MATCHINGS = [[], [(4, 1)], [(1, 3), (0, 2)], [(5, 0), (2, 1)], [(2, 4), (5, 1), (0, 3)]]


@pytest.fixture(params=[list, lambda p: np.array(p, int).reshape(-1, 2)], ids=["list", "array"])
def stored(request):
    return request.param


def mean(jw, pairs, sites):
    rho = jw.identity / len(jw.identity)
    for pair in pairs:
        rho = rho @ (jw.identity + jw.string(pair))
    return np.trace(rho @ jw.string(sites))


@pytest.mark.parametrize("pairs", MATCHINGS)
def test_covariance(jordan_wigner, stored, pairs):
    jw, expected = jordan_wigner(3), np.zeros((6, 6), dtype=complex)
    for sites in permutations(range(6), 2):
        expected[sites] = mean(jw, pairs, sites)
    covariance = MatchingState(3, stored(pairs)).covariance()
    assert np.array_equal(covariance.toarray(), expected)
    assert covariance.nnz == 2 * len(pairs)


@pytest.mark.parametrize("pairs", MATCHINGS)
def test_expectation_of_every_even_string(jordan_wigner, stored, pairs):
    jw, state = jordan_wigner(3), MatchingState(3, stored(pairs))
    shuffled = np.random.default_rng(0).permutation
    for sites in (sites for k in (0, 2, 4, 6) for sites in combinations(range(6), k)):
        for order in (sites, shuffled(sites)):
            assert state.expectation(order) == mean(jw, pairs, order), order


@pytest.mark.parametrize(
    ("sites", "cause"),
    [
        ([0, 6], "out of range"),
        ([-1, 0], "out of range"),
        ([2, 2], "repeats"),
        ([0, 1, 2], "odd"),
        ([0, 1.0], "whole number"),
        ([0, True], "whole number"),
        ("01", "whole number"),
    ],
)
def test_bad_sites_are_refused(sites, cause):
    with pytest.raises(InputError, match=cause):
        MatchingState(3, [(0, 1)]).expectation(sites)


def test_json_lists_pairs_by_their_smaller_site(stored):
    pairs = stored([(2, 3), (5, 0)])
    assert json.dumps(MatchingState(3, pairs).to_json()) == '{"pairs": [[5, 0], [2, 3]]}'
    assert MatchingState(3, pairs, 0.0).to_json()["log_weight"] == 0


def test_equality_ignores_only_the_order_of_the_list(stored):
    state = MatchingState(3, stored([(2, 3), (5, 0)]))
    assert {state} == {MatchingState(3, [(5, 0), (2, 3)])}
    assert state != MatchingState(3, [(0, 5), (2, 3)])
    assert state != MatchingState(4, state.pairs)
    assert state != MatchingState(3, state.pairs, 0.5)
