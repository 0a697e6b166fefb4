"""One Hubbard chain through every source, against matrices built here."""

import importlib
import os
import pickle
import warnings
from functools import cache

import numpy as np
import pytest
from scipy.linalg import expm

from fermigibbs import Hamiltonian, InputError, Notice, beta_max, expect, load
from fermigibbs.problem.observables import parse_observables

NAMES = ["number", "density", "double", "szsz:0,1", "szsz:2,0", "szsz:1,1"]
# Three points, since on two the orders differ by one swap. H is U n_up n_down - hopping - MU N.
U, MU = 4, 1
HOPPING = -np.eye(3, k=1) - np.eye(3, k=-1)
REPULSION = np.einsum("pq,qr,rs->pqrs", *[np.eye(3)] * 3) * U

pytestmark = pytest.mark.filterwarnings("error::fermigibbs.Notice")


def package(name):
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


def nature(part):
    return package(f"qiskit_nature.second_q.{part}")


def fcidump(folder, header, repulsion, hopping):
    lines = [f"&FCI {header} &END", *(f"{U} {form}" for form in repulsion)]
    lines += [*(f"{value} {p} {q} 0 0" for value, p, q in hopping), "0 0 0 0 0\n"]
    (folder / "FCIDUMP").write_text("\n".join(lines))
    with warnings.catch_warnings(action="ignore"):  # The layout is named in a notice.
        return load(folder / "FCIDUMP")


def electronic_energy():
    return nature("hamiltonians").ElectronicEnergy.from_raw_integrals(HOPPING, REPULSION)


def nature_chain():
    lattice = nature("hamiltonians.lattices").LineLattice(3, edge_parameter=-1)
    return nature("hamiltonians").FermiHubbardModel(lattice, U)


def openfermion_chain():
    return package("openfermion").fermi_hubbard(3, 1, 1, U, periodic=False)


def bare(h):
    """The native JSON, without the order of spins."""
    return {key: value for key, value in h.to_json().items() if key != "spin_order"}


SAID = {
    "model": lambda _: "hubbard:3,U=4,mu=-2,open",
    "arrays": lambda _: Hamiltonian.from_integrals(HOPPING, REPULSION),
    "FCIDUMP": lambda folder: fcidump(
        folder, "NORB=3", ["1 1 1 1", "2 2 2 2", "3 3 3 3"], [(-1, 1, 2), (-1, 2, 3)]
    ),
    "FCIDUMP of spin orbitals": lambda folder: fcidump(
        folder,
        "NORB=6,UHF=T",
        ["1 1 2 2", "3 3 4 4", "5 5 6 6"],
        [(-1, p, p + 2) for p in range(1, 5)],
    ),
    "FCIDUMP of Qiskit Nature": lambda folder: fcidump(
        folder,
        "NORB=3",
        ["1 1 4 4", "2 2 5 5", "3 3 6 6"],
        [*((-1, p, p + 1) for p in (1, 2, 4, 5)), (0, 6, 6)],
    ),
    "native": lambda _: load(electronic_energy()).to_json(),
    "declared": lambda _: load(electronic_energy().second_q_op(), spin_order="blocked"),
    "FermiHubbardModel": lambda _: nature_chain(),
    "ElectronicEnergy": lambda _: electronic_energy(),
    "ffsim operator": lambda _: package("ffsim").fermi_hubbard_1d(3, 1, U),
    "ffsim molecule": lambda _: package("ffsim").MolecularHamiltonian(HOPPING, REPULSION),
}
UNSAID = {
    "OpenFermion": lambda _: openfermion_chain(),
    "OpenFermion's text": lambda _: str(openfermion_chain()),
    "FermionicOp": lambda _: nature_chain().second_q_op(),
    "bare native": lambda _: bare(load("hubbard:3,U=4,mu=-2,open")),
}


@pytest.fixture(scope="module")
def truth(jordan_wigner):
    algebra = jordan_wigner(6)
    up, down = algebra.n[::2], algebra.n[1::2]
    hop = sum(algebra.a[j].T @ algebra.a[j + 2] for j in range(4))
    number, pairs = sum(algebra.n), sum(map(np.matmul, up, down))
    sz = [(u - d) / 2 for u, d in zip(up, down, strict=True)]
    operators = [number, number / 3, pairs / 3, sz[0] @ sz[1], sz[2] @ sz[0], sz[1] @ sz[1]]

    @cache
    def means(beta):
        gibbs = expm(-float(beta) * (U * pairs - hop - hop.T - MU * number))
        return np.array([np.trace(gibbs @ operator) / np.trace(gibbs) for operator in operators])

    return means


@pytest.mark.parametrize("method", ["sample", "series", "dense"])
@pytest.mark.parametrize("source", SAID | UNSAID)
def test_one_system_through_every_source(tmp_path, truth, source, method):
    h = load((SAID | UNSAID)[source](tmp_path), mu=MU, drop_below=1e-9)
    h = pickle.loads(pickle.dumps(h))
    beta = {"sample": beta_max(h), "series": beta_max(h) / 20, "dense": 1}[method]
    options = {"sample": {"samples": 50_000, "seed": 1}, "series": {"epsilon": 1e-7}, "dense": {}}
    with warnings.catch_warnings(record=True, action="always") as notices:
        results = expect(h, beta, NAMES, method, **options[method])
    assumed = [str(notice.message) for notice in notices if "does not say" in str(notice.message)]
    if source in UNSAID:
        assert len(assumed) == 2 and "number / 3" in assumed[0] and "interleaved" in assumed[1]
    else:
        assert not assumed
    values, errors = np.array([(result.value, result.error) for result in results]).T
    tolerance = (4 if method == "sample" else 1) * errors + 1e-13
    assert (np.abs(values - truth(beta)) <= tolerance).all()
    # Spins paired in the wrong order would leave `double` at its value for independent modes.
    assert abs(truth(beta)[2] - (truth(beta)[1] / 2) ** 2) > 2 * tolerance[2]


def test_a_blocked_source_that_has_lost_its_order_is_refused():
    energy = electronic_energy()
    # Like H2 in its own orbitals, this flips no spin in either order.
    exchange = np.zeros((2,) * 4)
    exchange[0, 1, 0, 1] = exchange[0, 1, 1, 0] = exchange[1, 0, 0, 1] = exchange[1, 0, 1, 0] = 0.2
    molecule = package("ffsim").MolecularHamiltonian(np.diag([-1.2, -0.5]), exchange)
    for source in (bare(load(energy)), energy.second_q_op(), bare(load(molecule))):
        for name in ("double", "szsz:0,1"):
            with pytest.raises(InputError, match="fit the blocked order"):
                expect(source, 1, name, "dense")
    interleaved = Hamiltonian.from_integrals(np.diag([-1.2, -0.5]), exchange, order="chemist")
    with pytest.warns(Notice, match="assumed interleaved"):
        (ours,) = expect(bare(interleaved), 1, "double", "dense")
    assert ours.value == pytest.approx(expect(molecule, 1, "double", "dense")[0].value, abs=1e-12)


@pytest.mark.parametrize(
    "source",
    [
        "tv:4",
        "kitaev:4",
        "random:4",
        "syk:4",
        "sparse-syk:4",
        Hamiltonian.from_integrals(np.ones((4, 4)), spinless=True),
    ],
)
def test_a_spinless_source_has_one_mode_a_point(source):
    h = pickle.loads(pickle.dumps(load(source, mu=1)))
    number, density = expect(h, 1, ["number", "density"], "dense")
    assert density.value == pytest.approx(number.value / 4)
    for name in ("double", "szsz:0,1"):
        with pytest.raises(InputError, match="H is spinless"):
            expect(h, 1, name, "dense")


def test_spinors_and_the_spinless_molecule_of_ffsim(tmp_path):
    spinors = fcidump(tmp_path, "NORB=2,TREL=T", [], [(-1, 1, 2)])
    assert expect(spinors, 1, "number", "dense")[0].value == pytest.approx(1)
    for name in ("density", "double", "szsz:0,0"):
        with pytest.raises(InputError, match="over spinors"):
            expect(spinors, 1, name, "dense")
    molecule = package("ffsim").random.random_molecular_hamiltonian_spinless(2, seed=1)
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match="is spinless"):
        expect(molecule, 1, "double", "dense")


def test_a_spinless_chain_that_does_not_say_so():
    chain = bare(load("tv:4"))
    assert expect(chain, 1, " Number", "dense")[0].value == pytest.approx(2)
    with pytest.raises(InputError, match="one mode or two; ask for number"):
        expect(chain, 1, "density", "dense")
    with pytest.warns(Notice, match="check that it is not spinless"):
        expect(chain, 1, "double", "dense")


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        ("hubbard:2", "szsz:0,2", "point 2 is out of range: it must be 0 to 1"),
        ("hubbard:2", "szsz:-1,0", "point -1 is out of range"),
        ("hubbard:2", "szsz", "as in szsz:0,1"),
        ("hubbard:2", "szsz:0,1,1", "as in szsz:0,1"),
        ("hubbard:2", "densty", "give energy, number, density, double, szsz:p,q"),
        ("[2^ 2]", "double", "odd number"),
        ("[2^ 2]", "density", "ask for number"),
    ],
)
def test_refusals(source, name, cause):
    with pytest.raises(InputError, match=cause):
        expect(source, 1, name, "dense")


def test_a_hamiltonian_with_no_terms():
    with pytest.warns(Notice, match="does not say"):
        results = expect("0 [3^ 3]", 1, ["density", "double"], "dense")
    assert [result.value for result in results] == pytest.approx([1, 0.25])


def test_the_order_is_no_part_of_the_operator():
    h = load("hubbard:2")
    plain = Hamiltonian.from_terms(4, h.terms)
    assert type(h) is Hamiltonian and h == plain and hash(h) == hash(plain)
    assert (bare(h), repr(h)) == (plain.to_json(), repr(plain))


def test_operators_by_spin_follow_the_order_of_h():
    ffsim, h = package("ffsim"), load("hubbard:3")
    (down,) = parse_observables(h, ffsim.number_operator(1, ffsim.Spin.BETA))
    assert down.operator == load("[3^ 3] + 0 [5^ 5]")
    with pytest.warns(Notice, match="blocked spins, and those of H are interleaved"):
        parse_observables(h, ffsim.MolecularHamiltonian(HOPPING, REPULSION))


def test_the_d_wave_model_of_openfermion():
    of = package("openfermion")
    model = of.mean_field_dwave(2, 2, 1.0, 0.7, chemical_potential=0.3)
    gibbs = expm(-of.get_sparse_operator(model).toarray())
    number = of.get_sparse_operator(of.number_operator(8)).toarray()
    density = pytest.approx([np.trace(gibbs @ number).real / np.trace(gibbs).real / 4])

    def means(source, order):
        found = expect(source, 1, ["density", "double", "szsz:0,3"], "dense", spin_order=order)
        return [result.value for result in found]

    with pytest.warns(Notice, match="does not say") as notices:
        assumed = means(model, None)
    assert assumed[:1] == density and not any("flips" in str(x.message) for x in notices)
    assert means(of.reorder(model, of.up_then_down), "blocked") == pytest.approx(assumed)
