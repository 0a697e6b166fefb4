"""Matching states against their density matrices."""

import json
import warnings
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest

from fermigibbs import Hamiltonian, InputError, MatchingState, Notice, load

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
        ([0, 1.0], "must be an integer"),
        ([0, True], "must be an integer"),
        ("01", "odd"),
    ],
)
def test_bad_sites_are_refused(sites, cause):
    with pytest.raises(InputError, match=cause):
        MatchingState(3, [(0, 1)]).expectation(sites)


def test_json_lists_pairs_by_their_smaller_site(stored):
    pairs = stored([(2, 3), (5, 0)])
    assert (
        json.dumps(MatchingState(3, pairs).to_json()) == '{"pairs": [[5, 0], [2, 3]], "modes": 3}'
    )
    assert MatchingState(3, pairs, 0.0).to_json()["log_weight"] == 0


def test_equality_ignores_only_the_order_of_the_list(stored):
    state = MatchingState(3, stored([(2, 3), (5, 0)]))
    assert {state} == {MatchingState(3, [(5, 0), (2, 3)])}
    assert state != MatchingState(3, [(0, 5), (2, 3)])
    assert state != MatchingState(4, state.pairs)
    assert state != MatchingState(3, state.pairs, 0.5)


@pytest.mark.parametrize("log_weight", [None, 0.0, -0.3])
@pytest.mark.parametrize("pairs", MATCHINGS)
def test_a_line_reads_back(pairs, log_weight):
    state = MatchingState(3, pairs, log_weight)
    text = json.dumps(state.to_json()) + "\n"
    for line in (text, text.encode(), state.to_json() | {"later": 1}):
        assert MatchingState.from_json(line) == MatchingState.from_json(line, 3) == state


@pytest.mark.parametrize("method", ["exact", "structural", "walk"])
def test_released_lines_read_back_given_the_modes(method):
    path = Path(__file__).parents[1] / "release/data/8c46e92" / f"{method}.jsonl"
    for line in path.read_text().splitlines():
        assert MatchingState.from_json(line, modes=2) == MatchingState(2, **json.loads(line))


@pytest.mark.parametrize(
    ("line", "modes", "cause"),
    [
        ('{"pairs": []}', None, 'no "modes"'),
        ('{"pairs": [], "modes": 3}', 2, "has 3 modes, but modes is 2"),
        ('{"pairs": [], "modes": true}', None, "integer"),
        ('{"pairs": []}', 0, "at least 1"),
        ('{"pairs": []}', 10**8, "too many modes"),
        ('{"pairs": [[0, 1], [2, 1]]}', 2, "overlap: site 1"),
        ('{"pairs": [[3, 3]]}', 2, "overlap: site 3"),
        ('{"pairs": [[0, 4]]}', 2, "site 4 is out of range"),
        ('{"pairs": [[-1, 0]]}', 2, "site -1 is out of range"),
        ({"pairs": [[0, 10**30]]}, 2, "out of range"),
        ('{"pairs": [[0, 1.5]]}', 2, "integer"),
        ('{"pairs": [[0, 1, 2, 3]]}', 2, "two sites"),
        ('{"pairs": "01"}', 2, "must be a list"),
        ('{"pairs": [], "log_weight": NaN}', 2, "finite"),
        ('{"pairs": [], "log_weight": -1e999}', 2, "finite"),
        ('{"pairs": [], "log_weight": "1"}', 2, "finite"),
        ({"pairs": [], "log_weight": 10**400}, 2, "finite"),
        ('{"pairs": []}\n{"pairs": []}', 2, "one line of JSON"),
        pytest.param("[" * 10**5, 2, "one line of JSON", id="nested"),
        ("[[0, 1]]", 2, 'object with "pairs"'),
    ],
)
def test_bad_lines_are_refused(line, modes, cause):
    with pytest.raises(InputError, match=cause):
        MatchingState.from_json(line, modes)


def test_sites_in_any_collection_give_an_int():
    state = MatchingState(2, [(3, 0)])
    given = [(0, 3), {0, 3}, iter([0, 3]), np.array([0, 3]), range(0, 4, 3), ()]
    means = [state.expectation(sites=sites) for sites in given]
    assert means == [-1] * 5 + [1] and {type(value) for value in means} == {int}


@pytest.mark.parametrize("paired", range(5))
def test_the_mean_of_an_operator_with_every_string(jordan_wigner, paired):
    jw, generator = jordan_wigner(4), np.random.default_rng(paired)
    strings = [sites for k in range(0, 9, 2) for sites in combinations(range(8), k)]
    terms = list(zip(generator.integers(1, 10**6, len(strings)), strings, strict=True))
    h = Hamiltonian.from_terms(4, terms)
    for _ in range(4):
        pairs = generator.permutation(8).reshape(4, 2)[:paired]
        expected = sum(value * mean(jw, pairs, sites) for value, sites in terms)
        state = MatchingState(4, pairs)
        assert state.expectation(h) == state.expectation("energy", h) == expected


def test_every_form_of_observable():
    of = pytest.importorskip("openfermion")
    state = MatchingState(3, [(0, 1), (3, 2)])  # Mode 0 is full, and mode 1 empty.
    forms = ["[0^ 0]", "[1^ 1]", of.FermionOperator("2^ 2"), "2,3", "3 [] + 0 [0^ 0]", "energy"]
    expected = [1, 0, 0.5, -1, 3, load("kitaev:3,t=1,delta=1").constant]
    assert [state.expectation(form, "kitaev:3,t=1,delta=1") for form in forms] == expected
    assert state.expectation([*forms[:-1], (1, 0)]) == [*expected[:-1], -1]


def test_named_observables_follow_the_points_of_h():
    ffsim = pytest.importorskip("ffsim")
    filled = MatchingState(4, [(0, 1), (2, 3), (5, 4), (7, 6)])  # Modes 0 and 1 are occupied.
    names = ["number", "density", "double", "szsz:0,1"]
    assert filled.expectation("number") == 2
    assert filled.expectation(names, "hubbard:2") == [2, 1, 0.5, 0]
    assert filled.expectation(names, ffsim.fermi_hubbard_1d(2, 1, 4)) == [2, 1, 0, 0.25]
    assert filled.expectation("density", "tv:4") == 0.5


def test_an_operator_by_spin_takes_its_modes_from_h():
    ffsim = pytest.importorskip("ffsim")
    beta_0 = ffsim.FermionOperator({(ffsim.cre_b(0), ffsim.des_b(0)): 1})
    state = MatchingState(4, [(4, 5)])
    assert state.expectation(beta_0, ffsim.fermi_hubbard_1d(2, 1, 4)) == 1
    with pytest.raises(InputError, match="no h was passed"):
        state.expectation(beta_0)


@pytest.mark.parametrize(
    ("observable", "h", "cause"),
    [
        (" Energy", None, "needs the Hamiltonian"),
        (["0,1", "double"], None, "needs the Hamiltonian"),
        ("szsz:0,1", None, "needs the Hamiltonian"),
        ("density", None, "needs the Hamiltonian"),
        ("energy", "kitaev:3", "h has 3 modes, and the state has 4"),
        ("[4^ 4]", None, "5 modes"),
        (3, None, "odd"),
    ],
)
def test_bad_observables_are_refused(observable, h, cause):
    with pytest.raises(InputError, match=cause):
        MatchingState(4, []).expectation(observable, h)


@pytest.mark.parametrize("modes", [26, 27])
def test_a_notice_comes_just_when_openfermion_prints_zero(modes):
    pytest.importorskip("openfermion")
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        operator = MatchingState(modes, [(0, 3)]).to_openfermion()
    noticed = any(warning.category is Notice for warning in heard)
    assert noticed == (str(operator) == "0") == (modes == 27)


@pytest.mark.parametrize("log_weight", [None, 0.0, -0.25])
def test_a_state_prints_as_the_call_that_builds_it(log_weight):
    state = MatchingState(3, [(5, 2), (0, 3)], log_weight)
    assert eval(repr(state)) == state and ("log_weight" in repr(state)) == (log_weight is not None)
