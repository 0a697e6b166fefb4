from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.models.catalogue import MODELS, build_model


def bonds(size, periodic):
    """Pairs of points one step apart, with x varying fastest."""
    shape = [int(length) for length in size.split("x")][::-1]
    points = list(product(*map(range, shape)))
    for p, q in combinations(range(len(points)), 2):
        gaps = [abs(a - b) for a, b in zip(points[p], points[q], strict=True)]
        if periodic:
            gaps = [min(gap, length - gap) for gap, length in zip(gaps, shape, strict=True)]
        if sum(gaps) == 1:
            yield p, q


def with_conjugate(matrix):
    return matrix + matrix.conj().T


@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize("size", ["1", "2", "3", "1x3"])
def test_hubbard_matrix(jordan_wigner, size, periodic):
    h = build_model(f"hubbard:{size},t=3/4,U=5,mu=0.3,periodic={periodic}")
    jw = jordan_wigner(h.modes)
    centred = [n - jw.identity / 2 for n in jw.n]
    expected = 5 * sum(centred[j] @ centred[j + 1] for j in range(0, h.modes, 2)) - 0.3 * sum(jw.n)
    for (p, q), spin in product(bonds(size, periodic), (0, 1)):
        expected -= 0.75 * with_conjugate(jw.a[2 * p + spin].T @ jw.a[2 * q + spin])
    assert jw.equal(h, expected)


@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize("size", ["2", "4", "3x2", "2x1x3"])
def test_t_v_matrix(jordan_wigner, size, periodic):
    h = build_model(f"tv:{size},t=3/4,V=5,mu=0.3,periodic={periodic}")
    jw = jordan_wigner(h.modes)
    expected = -0.3 * sum(jw.n) * (1 + 0j)
    for p, q in bonds(size, periodic):
        expected += 5 * (jw.n[p] - jw.identity / 2) @ (jw.n[q] - jw.identity / 2)
        expected -= 0.75 * with_conjugate(jw.a[p].T @ jw.a[q])
    assert jw.equal(h, expected)


@pytest.mark.parametrize(("flag", "links"), [("", 3), (",periodic", 4)])
def test_kitaev_matrix(jordan_wigner, flag, links):
    jw = jordan_wigner(4)
    expected = -0.3 * sum(n - jw.identity / 2 for n in jw.n)
    for j in range(links):
        here, there = jw.a[j], jw.a[(j + 1) % 4]
        expected += with_conjugate(-0.75 * here.T @ there + 2 * here @ there)
    assert jw.equal(build_model(f"kitaev:4,t=3/4,delta=2,mu=0.3{flag}"), expected)


@pytest.mark.parametrize("periodic", [True, False])
def test_three_dimensional_hubbard_bonds(periodic):
    h = build_model(f"hubbard:4x3x2,U=0,periodic={periodic}")
    assert {(p // 4, q // 4) for _, (p, q) in h.terms} == set(bonds("4x3x2", periodic))


def test_square_hubbard_figures():
    h = build_model("hubbard:8x8,t=1,U=4")
    assert (h.modes, len(h), h.locality, h.degree, h.largest_coefficient) == (128, 576, 4, 16, 1)


def test_spellings():
    assert build_model("Hubbard: 3X3, u=4, open") == build_model("hubbard:3x3,periodic=false")
    assert build_model("hubbard:3x3") != build_model("hubbard:3x3,open")


@pytest.mark.parametrize("name", MODELS)
def test_each_example_builds(name):
    assert len(build_model(MODELS[name].example)) > 0


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.integers(3, 40), st.sampled_from([2, 4, 6]), st.integers(1, 6), st.integers(0, 99))
def test_random_respects_its_bounds(modes, locality, degree, seed):
    name = f"random:{modes},locality={locality},degree={degree},seed={seed}"
    h = build_model(name)
    assert h.degree <= degree
    assert h.locality == locality
    assert h == build_model(name)


def test_random_is_varied():
    h = build_model("random:200,terms=150,locality=6,degree=5,seed=1")
    assert (len(h), h.degree) == (150, 5)
    assert {len(term.sites) for term in h.terms} == {2, 4, 6}
    assert min(h.values) < 0 < max(h.values)
    assert h != build_model("random:200,terms=150,locality=6,degree=5,seed=2")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("ising:4", "unknown model"),
        *[(f"hubbard{size}", "size") for size in ("", ":0", ":-2", ":2x", ":2x2x2x2", ":2.5")],
        ("kitaev:2x2", "size"),
        ("hubbard:2,V=1", "unknown parameter 'V'"),
        ("hubbard:2,t=1,t=2", "twice"),
        ("hubbard:2,open,periodic=true", "twice"),
        ("hubbard:2,t", "needs a value"),
        ("hubbard:2,U=nan", "U: 'nan' is not finite"),
        ("hubbard:2,U=1e200", "above the limit"),
        ("hubbard:2,periodic=maybe", "true nor false"),
        ("hubbard:100000x100000", "too many modes"),
        ("hubbard:2000x2000", "too many terms"),
        ("random:4,locality=3", "even"),
        ("random:4,degree=0", "degree"),
        ("random:4,seed=-1", "whole number"),
        ("random:2,terms=1000", "room for only"),
        ("random:4,terms=1e12", "too many terms"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        build_model(name)
