"""Hamiltonians from arrays, against PySCF and against Jordan-Wigner matrices."""

import importlib
import os
import warnings
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse

from fermigibbs import Hamiltonian, InputError, Notice, load
from fermigibbs.problem import limits

from_integrals = Hamiltonian.from_integrals
# The chemists' integral that stands at [p, q, r, s].
ORDERS = {"chemist": "pqrs", "physicist": "prqs", "openfermion": "psqr"}


def package(name):
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


def random_integrals(size):
    """Hermitian, with no further symmetry: not even that between the two particles."""
    generator = np.random.default_rng(size)
    one, two = (generator.normal(size=(size,) * rank + (2,)) @ [1, 1j] for rank in (2, 4))
    return one + one.conj().T, two + two.conj().transpose(1, 0, 3, 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("size", "spins"), [(1, 1), (1, 2), (2, 2), (3, 2), (5, 1)])
def test_complex_entries_against_matrices(jordan_wigner, size, spins):
    one, two = random_integrals(size)
    algebra = jordan_wigner(size * spins)
    a = np.reshape(algebra.a, (size, spins, *algebra.identity.shape))
    expected = 0.7 * algebra.identity
    for (p, q), s in product(np.ndindex(one.shape), range(spins)):
        expected += one[p, q] * (a[p, s].T @ a[q, s])
    for (p, q, u, v), s, t in product(np.ndindex(two.shape), range(spins), range(spins)):
        expected += two[p, q, u, v] / 2 * (a[p, s].T @ a[u, t].T @ a[v, t] @ a[q, s])
    for order, indices in ORDERS.items():
        given = np.einsum(f"{indices}->pqrs", two)
        h = from_integrals(one, given, 0.7, spinless=spins == 1, order=order)
        assert algebra.equal(h, expected)


def molecule():
    """Bent H3+, whose three orbitals leave no integral zero."""
    gto, scf, ao2mo = (package(f"pyscf.{part}") for part in ("gto", "scf", "ao2mo"))
    mol = gto.M(atom="H 0 0 0; H 0 0 0.8; H 0 0.9 0.3", charge=1, basis="sto-3g", verbose=0)
    mf = scf.RHF(mol).run()
    C = mf.mo_coeff
    return mol, C, C.T @ mf.get_hcore() @ C, ao2mo.kernel(mol, C)


def spectrum(h, algebra):
    terms = (float(value) * algebra.string(sites) for value, sites in h.terms)
    return np.linalg.eigvalsh(sum(terms)) + float(h.constant)


def test_the_order_of_openfermion(jordan_wigner):
    of, (one, two) = package("openfermion"), random_integrals(2)
    two = two.transpose(0, 2, 3, 1)
    spin_one, spin_two = (
        real + 1j * imag
        for real, imag in zip(
            of.chem.molecular_data.spinorb_from_spatial(one.real, two.real),
            of.chem.molecular_data.spinorb_from_spatial(one.imag, two.imag),
            strict=True,
        )
    )
    theirs = of.get_sparse_operator(of.InteractionOperator(0.7, spin_one, spin_two / 2)).toarray()
    for h in (
        from_integrals(one, two, 0.7, order="openfermion"),
        from_integrals(spin_one, spin_two, 0.7, spinless=True, order="openfermion"),
    ):
        assert jordan_wigner(4).equal(h, theirs)


@pytest.mark.filterwarnings("ignore:dropped a non-Hermitian residue")
def test_the_orders_of_pyscf_and_qiskit_nature(jordan_wigner):
    _, _, one, packed = molecule()
    two, algebra = package("pyscf.ao2mo").restore(1, packed, 3), jordan_wigner(6)
    nature = package("qiskit_nature.second_q.hamiltonians").ElectronicEnergy
    theirs = spectrum(load(nature.from_raw_integrals(one, two)), algebra)
    # PySCF's coupled cluster keeps <pq|rs>. Qiskit Nature's "physicist" is OpenFermion's order.
    dirac = package("pyscf.cc.rintermediates").cc_Woooo
    eris = SimpleNamespace(oooo=two, ovoo=np.zeros((3, 1, 3, 3)), ovov=np.zeros((3, 1, 3, 1)))
    natures = package("qiskit_nature.second_q.operators.tensor_ordering").to_physicist_ordering
    for order, array in (
        ("chemist", two),
        ("physicist", dirac(np.zeros((3, 1)), np.zeros((3, 3, 1, 1)), eris)),
        ("openfermion", natures(two)),
    ):
        h = from_integrals(one, array, order=order)
        assert spectrum(h, algebra) == pytest.approx(theirs, abs=1e-7)


def two_bodies():
    """Arrays in chemists' order, and whether they show that they are."""
    generator = np.random.default_rng(1)
    factors = generator.normal(size=(4, 3, 3)) / 4 + np.eye(3)
    factors += factors.transpose(0, 2, 1)
    real = np.einsum("kpq,krs->pqrs", factors, factors)
    p, q, r, s = np.indices((3,) * 4)
    yield "real orbitals", real, True
    yield "single precision", real.astype(np.float32), True
    yield "densities", 1e-30 * ((p == q) & (r == s) & (p != r)), True
    yield "plane waves", 1.0 * ((p - q + r - s) % 3 == 0), False


@pytest.mark.parametrize(("two", "shows"), [pytest.param(*row, id=i) for i, *row in two_bodies()])
@pytest.mark.parametrize("kind", [np.array, sparse.coo_array])
def test_an_order_that_is_not_given_and_does_not_show_gets_a_notice(two, shows, kind):
    for order, indices in ORDERS.items():
        given = kind(np.einsum(f"{indices}->pqrs", two))
        with warnings.catch_warnings(record=True, action="always") as notices:
            assumed = from_integrals(np.eye(3), given)
            told = from_integrals(np.eye(3), given, order="chemist")
        doubts = [notice for notice in notices if "does not show itself" in str(notice.message)]
        assert assumed == told
        assert len(doubts) == (0 if shows and order == "chemist" else 1)


@pytest.mark.filterwarnings("error")
def test_the_constant_as_numpy_hands_it_over():
    for constant in (np.array(0.1), 0.1 + 0j, np.complex64(0.1), np.array(0.1 - 0j)):
        assert from_integrals([[0]], None, constant) == Hamiltonian.from_terms(2, [], "1/10")
    with pytest.warns(Notice, match="imaginary part"):
        assert from_integrals([[0]], None, 3 + 1e-16j).constant == 3
    for constant in (3 + 1e-9j, np.array(1j), complex(1, np.nan), np.ones(2), np.array(True)):
        with pytest.raises(InputError, match=r"the constant: .* not a real number"):
            from_integrals([[0]], None, constant)


def test_giving_the_order_mends_the_refusal_that_asks_for_it():
    one, two = random_integrals(2)
    dirac = two.transpose(0, 2, 1, 3)
    with pytest.raises(InputError, match="is its order of indices right"):
        from_integrals(one, dirac)
    mended = from_integrals(one, dirac, order="physicist")
    assert mended == from_integrals(one, two, order="chemist")


def test_a_refusal_names_entries_in_the_order_given():
    with pytest.raises(
        InputError, match=r"y\[0, 1, 2, 2\] .* two_body\[2, 2, 0, 1\].*order of ind"
    ):
        from_integrals(*two_body_with((0, 1, 2, 2), 1.0), order="physicist")
    with pytest.raises(InputError, match="unknown order of indices 'dirac'; give order="):
        from_integrals(np.eye(2), order="dirac")


@pytest.mark.filterwarnings("ignore:dropped a non-Hermitian residue")
def test_the_whole_fci_spectrum_of_pyscf(jordan_wigner):
    ao2mo, fci = package("pyscf.ao2mo"), package("pyscf.fci")
    mol, C, one, packed = molecule()
    h = from_integrals(one, ao2mo.restore(1, packed, len(C.T)), mol.energy_nuc())
    algebra = jordan_wigner(6)
    matrix = sum(float(value) * algebra.string(sites) for value, sites in h.terms)
    up, down = (sum(algebra.n[spin::2]).diagonal() for spin in (0, 1))
    for electrons in product(range(4), repeat=2):
        sector = np.flatnonzero((up == electrons[0]) & (down == electrons[1]))
        ours = np.linalg.eigvalsh(matrix[np.ix_(sector, sector)]) + float(h.constant)
        theirs = np.linalg.eigvalsh(fci.direct_spin1.pspace(one, packed, 3, electrons)[1])
        assert np.abs(ours - theirs - mol.energy_nuc()).max() < 1e-11
    for form in (packed, ao2mo.restore(8, packed, 3), ao2mo.kernel(mol, C, compact=False)):
        with pytest.raises(InputError, match=r"PySCF's packed.*restore\(1, two_body, 3\)"):
            from_integrals(one, form)


@pytest.mark.parametrize(
    "kind",
    [
        np.array,
        np.ndarray.tolist,
        np.float32,
        np.complex64,
        sparse.csr_array,
        sparse.coo_matrix,
        sparse.dia_array,
        sparse.lil_array,
        sparse.dok_array,
    ],
)
def test_every_kind_of_array_is_read_exactly(kind):
    hopping = -0.1 * (np.eye(3, k=1) + np.eye(3, k=-1)) - 0.3 * np.eye(3)
    assert from_integrals(kind(hopping)) == load("hubbard:3,t=0.1,U=0,mu=0.3,open")


def test_integers_zeros_and_repeated_sparse_entries():
    bond = load("tv:2,t=-1,V=0")
    for kind in (bool, np.uint8, int):
        assert from_integrals(np.array([[0, 1], [1, 0]], kind), spinless=True) == bond
    repeated = sparse.coo_array(([0.3, 0.7, 1, 0], ([0, 0, 1, 1], [1, 1, 0, 1])))
    assert from_integrals(repeated, spinless=True) == bond
    nothing = from_integrals(np.zeros((2, 2)), np.zeros((2,) * 4), "1/3")
    assert nothing == Hamiltonian.from_terms(4, [], "1/3")


@pytest.mark.filterwarnings("error")
def test_a_lattice_too_large_for_dense_arrays():
    size, points = 2000, np.arange(2000)
    hopping = sparse.diags_array([-1.0, -1.0], offsets=[1, -1], shape=(size, size))
    repulsion = sparse.coo_array((np.full(size, 4), (points,) * 4))
    assert from_integrals(hopping, repulsion, size) == load("hubbard:2000,U=4,mu=-2,open")


def test_rounding_asymmetry_is_dropped_with_a_notice():
    with pytest.warns(Notice, match="non-Hermitian residue"):
        h = from_integrals([[1e-14j, 1], [1 + 2e-14, 0]], spinless=True)
    assert h == load("tv:2,t=-1.00000000000001,V=0")


def two_body_with(index, value):
    tensor = np.zeros((3,) * 4, type(value))
    tensor[index] = value
    return np.eye(3), tensor


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([[[0, 1], [0, 0]]], r"not Hermitian: one_body\[0, 1\] .* of one_body\[1, 0\]"),
        ([[[0, 1j], [1j, 0]]], "not Hermitian"),
        ([[[0, 1], [1 + 1e-9, 0]]], "not Hermitian"),
        ([[[1j]]], "not Hermitian"),
        (two_body_with((0, 0, 1, 2), 1.0), r"two_body\[0, 0, 1, 2\] .* of two_body\[0, 0, 2, 1\]"),
        (two_body_with((0, 0, 1, 1), 1j), "not Hermitian"),
        (two_body_with((0, 1, 2, 2), np.inf), r"two_body\[0, 1, 2, 2\] is not finite"),
        ([[[0, np.nan], [np.nan, 0]]], r"one_body\[0, 1\] is not finite"),
        ([[[1, 0], [0, 1e101]]], r"one_body\[1, 1\].*above the limit"),
        ([np.ones((2, 3))], "square"),
        ([np.ones((2, 2, 2))], "square"),
        ([np.ones((0, 0))], "not empty"),
        ([[[1, 2], [3]]], "differ in length"),
        ([[["1"]]], "must be an array of"),
        ([None], "must be an array of"),
        ([np.eye(2), np.ones((4,) * 4)], r"must have the shape \(2, 2, 2, 2\)"),
        ([np.eye(2), None, np.nan], "the constant"),
        ([sparse.coo_array((10**7, 10**7))], "too many modes"),
        ([np.eye(41), np.broadcast_to(1.0, (41,) * 4)], "too many nonzero entries in two_body"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        from_integrals(*arguments)


def test_too_many_entries_or_terms(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TERMS", 20)
    with pytest.raises(InputError, match="too many nonzero entries in one_body"):
        from_integrals(np.ones((4, 4)))
    with pytest.raises(InputError, match="too many terms"):
        from_integrals(*random_integrals(2))
