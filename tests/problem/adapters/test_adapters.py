"""Other packages' objects, against matrices that those packages build themselves."""

import importlib
import os
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.linalg import expm

from fermigibbs import InputError, MatchingState, beta_max, expect, load, log_partition, sample

# Tensors that are Hermitian only to rounding give a notice.
pytestmark = pytest.mark.filterwarnings("ignore:dropped a non-Hermitian residue")


def package(name):
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


@pytest.fixture
def of():
    return package("openfermion")


@pytest.fixture
def ffsim():
    return package("ffsim")


@pytest.fixture
def nature():
    for part in ("operators", "hamiltonians", "hamiltonians.lattices", "mappers"):
        package(f"qiskit_nature.second_q.{part}")
    return package("qiskit_nature.second_q")


@pytest.fixture
def agrees(jordan_wigner):
    def check(operator, matrix):
        h = load(operator)
        return len(matrix) == 2**h.modes and jordan_wigner(h.modes).equal(h, matrix)

    return check


def random_complex(seed, *shape):
    return np.random.default_rng(seed).normal(size=(*shape, 2)) @ [1, 1j]


def hermitian(seed, size):
    matrix = random_complex(seed, size, size)
    return matrix + matrix.conj().T


def antisymmetric(seed, size):
    matrix = random_complex(seed, size, size)
    return matrix - matrix.T


def reversed_bits(matrix):
    """Qiskit's mode 0 is the least significant bit, and ours the most."""
    modes = len(matrix).bit_length() - 1
    order = np.arange(len(matrix)).reshape([2] * modes).T.ravel()
    return matrix[np.ix_(order, order)]


def of_matrix(of, operator, modes):
    if isinstance(operator, of.MajoranaOperator):
        operator = of.jordan_wigner(operator)
    return of.get_sparse_operator(operator, modes).toarray()


def nature_matrix(nature, operator):
    return reversed_bits(nature.mappers.JordanWignerMapper().map(operator).to_matrix())


def ffsim_matrix(ffsim, operator, norb):
    if not isinstance(operator, ffsim.FermionOperator):
        operator = ffsim.fermion_operator(operator)
    qubits = package("ffsim.qiskit").jordan_wigner(operator, norb)
    return reversed_bits(qubits.to_matrix())


def of_example(of):
    term = of.FermionOperator
    half = term("0^ 2", 0.5 + 0.25j) + term("3^ 1^", 0.3 - 0.7j) + term("1 0^ 3 2^", 0.2j)
    return half + of.hermitian_conjugated(half) + term("0^ 0 1^ 1", 2) + term("0^ 0") + 0.75


def nature_example(nature):
    terms = {"+_0 -_2": 0.5 + 0.25j, "+_3 +_1": 0.3 - 0.7j, "-_1 +_0 -_3 +_2": 0.2j, "": 0.4}
    terms |= {"+_0 -_0 +_2 -_2": 1, "+_0 -_0": 0.5}
    half = nature.operators.FermionicOp(terms, num_spin_orbitals=4)
    return half + half.adjoint()


def ffsim_example(ffsim):
    up, down, up_, down_ = ffsim.cre_a, ffsim.cre_b, ffsim.des_a, ffsim.des_b
    terms = {(up(0), up_(1)): 0.5 + 0.25j, (down(1), up(0)): 0.3 - 0.7j, (down(0), up_(1)): 0.2j}
    terms |= {(up(0), up_(0), down(0), down_(0)): 1, (down(0), down_(0)): 0.5, (): 0.4}
    half = ffsim.FermionOperator(terms)
    return half + half.adjoint()


def test_openfermion_symbolic_operators(of, agrees):
    ladder = of_example(of)
    assert agrees(ladder, of_matrix(of, ladder, 4))
    assert not agrees(ladder, of_matrix(of, ladder, 4).conj())
    term = of.MajoranaOperator
    majorana = term((3, 0), 0.5j) + term((0, 2), -0.3j) + term((0, 1, 2, 4), 0.7) + term((), 2)
    assert agrees(majorana, of_matrix(of, majorana, 3))


def test_openfermion_tensors(of, agrees):
    two_body = random_complex(1, 3, 3, 3, 3)
    pairing = antisymmetric(2, 3)
    for operator in (
        of.InteractionOperator(0.5, hermitian(3, 3), two_body + two_body.T.conj()),
        of.QuadraticHamiltonian(hermitian(4, 3), pairing, 0.5, chemical_potential=0.3),
        of.PolynomialTensor({(0, 1): hermitian(5, 3), (1, 1): pairing, (0, 0): pairing.T.conj()}),
        of.DiagonalCoulombHamiltonian(hermitian(6, 3), hermitian(7, 3).real.copy(), 0.5),
    ):
        assert agrees(operator, of_matrix(of, operator, 3)), type(operator)


def test_nature_operators(nature, agrees):
    ladder = nature_example(nature)
    matrix = nature_matrix(nature, ladder)
    assert agrees(ladder, matrix)
    assert not agrees(ladder, matrix.conj())
    assert agrees(nature.operators.MajoranaOp.from_fermionic_op(ladder), matrix)


def test_nature_hamiltonians(nature, agrees):
    kinds = nature.hamiltonians
    line = kinds.lattices.LineLattice(2, edge_parameter=0.5 + 0.25j, onsite_parameter=0.3)
    for operator in (
        kinds.QuadraticHamiltonian(hermitian(1, 3), antisymmetric(2, 3), 0.5),
        kinds.FermiHubbardModel(line, 4.0),
    ):
        assert agrees(operator, nature_matrix(nature, operator.second_q_op())), type(operator)


def test_electronic_energy_has_its_constants_and_the_order_of_ffsim(nature, ffsim, agrees):
    one_body = hermitian(1, 2)
    two_body = ffsim.random.random_two_body_tensor(2, seed=2, dtype=float)
    energy = nature.hamiltonians.ElectronicEnergy.from_raw_integrals(one_body, two_body)
    energy.nuclear_repulsion_energy = 0.7
    matrix = nature_matrix(nature, energy.second_q_op()) + 0.7 * np.eye(16)
    assert agrees(energy, matrix)
    assert agrees(ffsim.MolecularHamiltonian(one_body, two_body, 0.7), matrix)
    beta_density = ffsim.FermionOperator({(ffsim.cre_b(0), ffsim.des_b(0)): 1})
    by_spin, by_mode = expect(energy, 1, [beta_density, "[2^ 2]"], "dense")
    assert by_spin.value == by_mode.value


def test_ffsim_operator(ffsim, agrees):
    operator = ffsim_example(ffsim)
    assert agrees(operator, ffsim_matrix(ffsim, operator, 2))
    assert not agrees(operator, ffsim_matrix(ffsim, operator, 2).conj())


def test_ffsim_hamiltonians_against_their_linear_operators(ffsim, jordan_wigner):
    random, algebra = ffsim.random, jordan_wigner(4)
    molecule = random.random_molecular_hamiltonian(2, seed=1)
    real_molecule = random.random_molecular_hamiltonian(2, seed=2, dtype=float)
    for operator in (
        molecule,
        random.random_diagonal_coulomb_hamiltonian(2, seed=3),
        random.random_double_factorized_hamiltonian(2, seed=4),
        random.random_molecular_hamiltonian_unrestricted(2, seed=5),
        ffsim.SingleFactorizedHamiltonian.from_molecular_hamiltonian(real_molecule),
    ):
        h = load(operator)
        ours = sum(float(value) * algebra.string(sites) for value, sites in h.terms)
        ours = reversed_bits(ours + float(h.constant) * algebra.identity)
        for nelec in product(range(3), repeat=2):
            basis = np.eye(ffsim.dim(2, nelec), dtype=complex)
            states = ffsim.addresses_to_strings(range(len(basis)), 2, nelec)
            linear = ffsim.linear_operator(operator, 2, nelec)
            theirs = np.column_stack([linear @ vector for vector in basis])
            assert np.abs(ours[np.ix_(states, states)] - theirs).max() < 1e-11, type(operator)


def test_ffsim_spinless_hamiltonian_has_no_beta_modes(ffsim, agrees):
    operator = ffsim.random.random_molecular_hamiltonian_spinless(3, seed=1)
    assert agrees(operator, ffsim_matrix(ffsim, operator, 3)[::8, ::8])
    with pytest.raises(InputError, match="spinless"):
        expect(operator, 1, ffsim.number_operator(0), "dense")


def test_ffsim_counts_a_periodic_two_site_bond_twice(ffsim, of):
    def interleaved(h):
        site = [2 * mode + half for mode in (0, 2, 1, 3) for half in (0, 1)]
        terms = [(value, [site[s] for s in sites]) for value, sites in h.terms]
        return h.from_terms(4, terms).terms

    # The chemical potential U/2 gives the particle-hole symmetric form, up to a constant.
    ring = load(ffsim.fermi_hubbard_1d(2, 1, 4, chemical_potential=2, periodic=True))
    chain = load(ffsim.fermi_hubbard_1d(2, 1, 4, chemical_potential=2))
    assert interleaved(ring) == load("hubbard:2,t=2").terms != load("hubbard:2").terms
    assert interleaved(chain) == load("hubbard:2").terms
    assert load(of.fermi_hubbard(2, 1, 1, 4, particle_hole_symmetry=True)) == load("hubbard:2")


@pytest.fixture(params=["of", "nature", "ffsim"])
def live(request):
    """H, a density and a double occupancy in one package, and its way to a matrix."""
    module = request.getfixturevalue(request.param)
    if request.param == "of":
        observables = [module.FermionOperator(text) for text in ("0^ 0", "0^ 0 1^ 1")]
        return of_example(module), observables, lambda op: of_matrix(module, op, 4)
    if request.param == "nature":
        labels = ("+_0 -_0", "+_0 -_0 +_2 -_2")
        observables = [module.operators.FermionicOp({label: 1}, 4) for label in labels]
        return nature_example(module), observables, lambda op: nature_matrix(module, op)
    # Neither names orbital 1, so on their own they would put beta orbital 0 on mode 1.
    up, down = (module.number_operator(0, spin) for spin in (module.Spin.ALPHA, module.Spin.BETA))
    return ffsim_example(module), [down, up * down], lambda op: ffsim_matrix(module, op, 2)


@pytest.mark.parametrize("method", ["sample", "series", "dense"])
def test_live_observables(live, method):
    h, observables, matrix = live
    # The series is quick, and its error proved, only at a smaller beta.
    beta = beta_max(h) / (20 if method == "series" else 1)
    gibbs = expm(-float(beta) * matrix(h))
    options = {"sample": {"samples": 200_000, "seed": 1}, "series": {"epsilon": 1e-7}, "dense": {}}
    results = expect(h, beta, observables, method, **options[method])
    for result, observable, when_hot in zip(results, observables, (0.5, 0.25), strict=True):
        truth = (np.trace(gibbs @ matrix(observable)) / np.trace(gibbs)).real
        tolerance = (4 if method == "sample" else 1) * result.error + 1e-13
        assert abs(result.value - truth) <= tolerance < abs(truth - when_hot) / 3
    assert expect(load(h), beta, observables[0], method, **options[method]) == results[:1]


def test_other_functions_take_objects(live):
    h, _, matrix = live
    found = log_partition(h, 0.01, 1e-9)
    assert abs(found.log_z - np.log(np.trace(expm(-0.01 * matrix(h))).real)) < 1e-9
    assert sample(h, "max", 20, seed=1) == sample(load(h), "max", 20, seed=1)


def test_an_ffsim_observable_follows_a_declared_order(ffsim):
    down = ffsim.number_operator(0, ffsim.Spin.BETA)
    for order, energy in (("interleaved", 1), ("blocked", 2)):
        (mean,) = expect("[1^ 1] + 2 [2^ 2] + 3 [3^ 3]", 1, down, "dense", spin_order=order)
        assert mean.value == pytest.approx(1 / (1 + np.exp(energy)))


def test_an_ffsim_observable_that_cannot_be_placed_is_refused(ffsim):
    h, density = ffsim_example(ffsim), ffsim.number_operator(0)
    for source, observable, cause in (
        ("[3^ 3]", density, "does not say which modes"),
        (h, ffsim.number_operator(2), "orbital 2 is out of range"),
        (h, load(density), "beta orbitals start at mode 1"),
        (h, ffsim.random.random_diagonal_coulomb_hamiltonian(1, seed=1), "start at mode 1"),
    ):
        with pytest.raises(InputError, match=cause):
            expect(source, 1, observable, "dense")


def test_an_object_keeps_its_number_of_modes(of, nature, ffsim):
    first = np.diag([1.0, 0, 0])
    assert load(of.QuadraticHamiltonian(first)).modes == 3
    assert load(nature.operators.FermionicOp({"+_0 -_0": 1}, num_spin_orbitals=5)).modes == 5
    assert load(nature.operators.FermionicOp({"+_1 -_1": 1})).modes == 2
    assert load(nature.operators.MajoranaOp({"_0 _1": 1j}, num_modes=5)).modes == 3
    assert load(ffsim.MolecularHamiltonian(first, np.zeros((3,) * 4))).modes == 6


def test_numbers_are_exact_and_none_is_dropped(of):
    sympy = package("sympy")
    for given, exact in ((0.1, "1/10"), (1e-20, "1e-20"), (sympy.Rational(1, 3), "1/3")):
        assert load(of.FermionOperator("0^ 0", given)).constant == Fraction(exact) / 2
    tensor = of.PolynomialTensor({(1, 0): np.array([[1e-20]], dtype=np.float32)})
    assert load(tensor).constant == Fraction("1e-20") / 2


def test_bad_objects_are_refused_with_the_cause(of, nature, ffsim):
    fermionic, qiskit = nature.operators.FermionicOp, package("qiskit")
    for operator, cause in (
        (of.QubitOperator("X0 X1"), "qubits"),
        (package("qiskit.quantum_info").SparsePauliOp("XX"), "qubits"),
        (nature.operators.SpinOp({"X_0": 1}), "spins"),
        (of.BosonOperator("0^ 0"), "give a FermionOperator"),
        (of.InteractionRDM(np.eye(2), np.zeros((2,) * 4)), "give a FermionOperator"),
        (nature.operators.BosonicOp({"+_0 -_0": 1}), "give a FermionicOp"),
        (ffsim.random.random_ucj_op_spin_balanced(2, seed=1), "give a FermionOperator"),
        (of.FermionOperator("0^ 0", package("sympy").Symbol("t")), "'t' is symbolic"),
        (fermionic({"+_0 -_0": qiskit.circuit.Parameter("t")}), "'t' is symbolic"),
        (of.FermionOperator("0^ 0", float("nan")), "not finite"),
        (of.FermionOperator("0^") + of.FermionOperator("0"), "parity"),
        (of.MajoranaOperator((0,)), "parity"),
        (fermionic({"+_0": 1, "-_0": 1}), "parity"),
        (of.FermionOperator("0^ 1"), r"term '\[0\^ 1\]'.*not Hermitian"),
        (of.MajoranaOperator((0, 1)), "not Hermitian"),
        (fermionic({"+_0 -_1": 1j, "+_1 -_0": 1j}), "not Hermitian"),
        (ffsim.FermionOperator({(ffsim.cre_a(0), ffsim.des_b(0)): 1}), "not Hermitian"),
    ):
        with pytest.raises(InputError, match=f"^{type(operator).__name__}: .*{cause}"):
            load(operator)
        with pytest.raises(InputError, match=f"^observable {type(operator).__name__}: .*{cause}"):
            expect(ffsim_example(ffsim), 1, operator, "dense")


@pytest.mark.parametrize("pairs", [[], [(1, 0)], [(0, 3), (5, 1)], [(4, 0), (1, 3), (2, 5)]])
def test_a_state_as_an_openfermion_operator(of, pairs):
    state = MatchingState(3, pairs)
    density = of_matrix(of, state.to_openfermion(), 3)
    g = [of_matrix(of, of.majorana_operator(divmod(site, 2)), 3) for site in range(6)]
    expected = np.eye(8) / 8
    for first, second in pairs:
        expected = expected @ (np.eye(8) + 1j * g[first] @ g[second])
    assert np.abs(density - expected).max() < 1e-15
    means = [[np.trace(1j * left @ right @ density).real for right in g] for left in g]
    assert np.abs(means - state.covariance().toarray()).max() < 1e-15


def test_a_state_too_large_for_an_operator_is_refused():
    with pytest.raises(InputError, match=r"too many pairs.*16.*covariance"):
        MatchingState(17, [(2 * j, 2 * j + 1) for j in range(17)]).to_openfermion()
    with pytest.raises(InputError, match="too many modes"):
        MatchingState(1001, []).to_openfermion()


def test_a_missing_openfermion_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "openfermion", None)
    with pytest.raises(ImportError, match="pip install openfermion"):
        MatchingState(1, []).to_openfermion()


def test_no_package_is_imported_unasked():
    script = (
        "import sys, fermigibbs; fermigibbs.expect('hubbard:2', 1, ['[0^ 0]', (0, 1)], 'dense'); "
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "fermigibbs.problem.adapters" in loaded
    assert not loaded & {"openfermion", "qiskit", "qiskit_nature", "ffsim"}
