import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.problem import limits, overlaps
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian, Term

seeded = settings(derandomize=True, deadline=None, max_examples=60)


def term_lists(modes, lengths, most=12):
    sites = st.builds(
        lambda order, k: tuple(order[:k]),
        st.permutations(range(2 * modes)),
        st.sampled_from(lengths),
    )
    return st.lists(
        st.tuples(st.integers(-2, 2).map(lambda k: Fraction(k, 3)), sites), max_size=most
    )


def degree_by_pairs(h):
    supports = [set(term.sites) for term in h.terms]
    return max([1] + [sum(bool(a & b) for b in supports) - 1 for a in supports])


@seeded
@given(term_lists(3, [0, 2, 4, 6]))
def test_terms_in_any_order_give_the_same_matrix(jordan_wigner, terms):
    jw = jordan_wigner(3)
    expected = sum(float(c) * jw.string(sites) for c, sites in terms)
    assert jw.equal(Hamiltonian.from_terms(3, terms), expected)


@seeded
@given(term_lists(3, [2, 4, 6], most=30))
def test_terms_are_merged_sorted_and_nonzero(terms):
    terms = [(c, tuple(sorted(sites))) for c, sites in terms]
    totals = Counter()
    for c, sites in terms:
        totals[sites] += c
    h = Hamiltonian.from_terms(3, terms)
    assert h.terms == tuple(Term(c, sites) for sites, c in sorted(totals.items()) if c)
    assert [h.term(a) for a in range(len(h))] == list(h.terms)
    assert h.coefficients.tolist() == [float(c) for c, _ in h.terms]
    assert h.largest_coefficient == max(map(abs, totals.values()), default=0)
    assert h.locality == max([2] + [len(sites) for _, sites in h.terms])
    for twin in (Hamiltonian.from_terms(3, terms[::-1]), pickle.loads(pickle.dumps(h))):
        assert twin == h
        assert hash(twin) == hash(h)


@seeded
@given(term_lists(4, [2, 4]), st.sets(st.integers(0, 7)))
def test_incidence_and_restriction(terms, region):
    h = Hamiltonian.from_terms(4, terms, constant=2)
    starts, indices = h.incidence
    for site in range(8):
        expected = [a for a, term in enumerate(h.terms) if site in term.sites]
        assert indices[starts[site] : starts[site + 1]].tolist() == expected
    inside = [term for term in h.terms if region.issuperset(term.sites)]
    assert h.restricted(region) == Hamiltonian.from_terms(4, inside, constant=2)


@pytest.mark.parametrize(
    ("few", "short", "bits"),
    [(10**6, 6, 256), (0, 8, 256), (0, 2, 1e-6), (0, 0, 10**6), (0, 0, 8)],
    ids=["listing", "subsets", "subsets and listing", "bit sets", "bit sets for some sites"],
)
def test_every_way_of_counting_gives_the_degree(monkeypatch, few, short, bits):
    monkeypatch.setattr(overlaps, "_FEW_TERMS_PER_SITE", few)
    monkeypatch.setattr(overlaps, "_SHORT_TERM", short)
    monkeypatch.setattr(overlaps, "_BITS_PER_LISTED_NEIGHBOUR", bits)
    monkeypatch.setattr(overlaps, "_BATCH_ENTRIES", 200)
    rng = np.random.default_rng(0)
    for _ in range(40):
        modes = rng.integers(4, 30)
        lengths = rng.choice([2, 4, 6, 8], rng.integers(90))
        terms = [(1, rng.choice(2 * modes, k, replace=False)) for k in lengths]
        h = Hamiltonian.from_terms(modes, terms)
        assert h.degree == degree_by_pairs(h)


def test_bit_sets_count_neighbours_met_on_a_quiet_site():
    star = [(1, (0, *range(7 * j + 1, 7 * j + 8))) for j in range(600)]
    # One of these meets the star's first arm, and two meet its second.
    twigs = [(1, (1, 5000)), (1, (8, 5001)), (1, (9, 5002))]
    h = Hamiltonian.from_terms(3000, star + twigs)
    bounds = np.full(len(h), len(h))
    assert overlaps._most_by_bit_sets(h.starts, h.sites, bounds) == h.degree == 599 + 2


def test_degree_of_all_quartic_terms():
    h = Hamiltonian.from_blocks(10, [(Fraction(1), np.array(list(combinations(range(20), 4))))])
    assert h.degree == 4845 - 1820 - 1  # C(20, 4) terms, of which C(16, 4) avoid a given one.


def test_no_terms():
    h = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (1, 0))])
    assert h
    assert (len(h), h.locality, h.degree, h.largest_coefficient) == (0, 2, 1, 0)


def test_every_field_counts_in_equality():
    variants = [(2, 1, (0, 1), 0), (3, 1, (0, 1), 0), (2, 2, (0, 1), 0), (2, 1, (0, 2), 0)]
    built = [
        Hamiltonian.from_terms(n, [(c, s)], k) for n, c, s, k in [*variants, (2, 1, (0, 1), 1)]
    ]
    assert all(a != b for a, b in combinations(built, 2))


def test_immutable():
    h = Hamiltonian.from_terms(1, [(1, (0, 1))])
    with pytest.raises(AttributeError):
        h.modes = 2
    for stored in (h.sites, h.coefficients, *h.incidence, pickle.loads(pickle.dumps(h)).starts):
        with pytest.raises(ValueError, match="read-only"):
            stored[0] = 1


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ((1, (0, 1, 2)), "odd number"),
        ((1, (0, 4)), "site 4 is out of range"),
        ((1, (-1, 0)), "site -1 is out of range"),
        ((1, (0, 10**5000)), "out of range"),
        ((1, (1, 1)), "repeated"),
        ((1, (0, 1.0)), "must be an integer"),
        ((1j, (0, 1)), "not a real number"),
        (("1e101", (0, 1)), "above the limit"),
        ((1, range(limits.MAX_OPERATORS + 2)), "too many operators"),
        (7, "is not"),
    ],
)
def test_a_bad_term_is_named(term, cause):
    with pytest.raises(InputError, match=f"term 2.*{cause}"):
        Hamiltonian.from_terms(2, [(1, (0, 1)), term])


@pytest.mark.parametrize("modes", [0, -1, 2.0, True, limits.MAX_MODES + 1])
def test_bad_modes(modes):
    with pytest.raises(InputError, match="modes"):
        Hamiltonian.from_terms(modes, [])


@pytest.mark.parametrize("row", [[1, 0], [0, 4], [-1, 0], [0, 1, 2]])
def test_arrays_are_validated(row):
    blocks = [(Fraction(1), np.array([[0, 1]])), (Fraction(1), np.array([row]))]
    with pytest.raises(InputError, match="term 2"):
        Hamiltonian.from_blocks(2, blocks)


def test_limits_apply_after_merging():
    with pytest.raises(InputError, match=r"sites \[0, 1\].*above the limit"):
        Hamiltonian.from_terms(1, [("1e100", (0, 1))] * 2)
    with pytest.raises(InputError, match="digits"):
        Hamiltonian.from_terms(1, [(Fraction(1, k), (0, 1)) for k in range(1, 5000)])
