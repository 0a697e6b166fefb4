"""Purified states and their circuits, against matrices, Qiskit, Cirq and Stim."""

import re
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from fermigibbs import InputError, MatchingState


def density(jw, state):
    rho = jw.identity / len(jw.identity)
    for pair in state.pairs:
        rho = rho @ (jw.identity + jw.string(pair))
    return rho


def shuffled(modes, seed):
    return MatchingState(modes, np.random.default_rng(seed).permutation(2 * modes).reshape(-1, 2))


def gates(state):
    """Each gate's name and qubits. Any gate but the four promised fails."""
    lines = state.to_qasm().splitlines()
    assert lines[:3] == ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{state.modes}];"]
    assert lines[3] == "id q;"
    found = [(line.split()[0], list(map(int, re.findall(r"\d+", line)))) for line in lines[4:]]
    assert all(name in "xhs" or (name, q[1] - q[0]) == ("cz", 1) for name, q in found)
    return found


@pytest.mark.parametrize(
    "pairs", [[], [(1, 2)], [(4, 1)], [(0, 3), (5, 2)], [(1, 0), (2, 5), (4, 3)]]
)
def test_the_mean_of_the_purified_states_is_the_state(jordan_wigner, pairs):
    jw, state, generator = jordan_wigner(3), MatchingState(3, pairs, -0.5), np.random.default_rng(0)
    seen = Counter(state.purified(generator) for _ in range(2000))
    assert len(seen) == 2 ** (3 - len(pairs))
    assert all(len(pure.pairs) == 3 and pure.log_weight == -0.5 for pure in seen)
    assert np.array_equal(sum(density(jw, pure) for pure in seen) / len(seen), density(jw, state))
    share = 2000 / len(seen)
    assert all(abs(times - share) < 4 * share**0.5 for times in seen.values())


def test_a_seed_fixes_the_signs():
    state = MatchingState(40, [(3, 8)])
    assert state.purified(1) == state.purified(1) != state.purified(2)
    with pytest.raises(InputError, match="seed"):
        state.purified(-1)


def by_qiskit(text):
    qiskit = pytest.importorskip("qiskit")
    circuit = qiskit.qasm2.loads(text, strict=True)
    return qiskit.quantum_info.Statevector(circuit).reverse_qargs().data


def by_cirq(text):
    pytest.importorskip("ply")
    circuit = pytest.importorskip("cirq.contrib.qasm_import").circuit_from_qasm(text)
    return circuit.final_state_vector(dtype=np.complex128)


@pytest.mark.parametrize("read", [by_qiskit, by_cirq])
def test_idle_qubits_are_kept_in_their_order(read):
    occupied = (0, 2, 10)
    pairs = [(2 * j, 2 * j + 1) if j in occupied else (2 * j + 1, 2 * j) for j in range(12)]
    vector = read(MatchingState(12, pairs).to_qasm())
    assert len(vector) == 2**12 and abs(vector[0b101000000010]) == pytest.approx(1)


@pytest.mark.parametrize("read", [by_qiskit, by_cirq])
@pytest.mark.parametrize(("modes", "count"), [(1, 2), (2, 12), (3, 120), (4, 20), (6, 20)])
def test_the_circuit_prepares_the_state(jordan_wigner, read, modes, count):
    if modes <= 3:
        orders = permutations(range(2 * modes))
        states = {MatchingState(modes, np.reshape(order, (-1, 2))) for order in orders}
    else:
        states = {shuffled(modes, seed) for seed in range(count)}
    jw = jordan_wigner(modes)
    assert len(states) == count
    assert {state.expectation(range(2 * modes)) for state in states} == {1, -1}
    for state in states:
        vector = read(state.to_qasm())
        assert np.abs(np.outer(vector, vector.conj()) - density(jw, state)).max() < 1e-12, state


def test_stim_finds_every_pair_at_a_thousand_modes():
    stim = pytest.importorskip("stim")
    generator = np.random.default_rng(0)
    near = np.argsort(np.arange(2000) + 30 * generator.random(2000)).reshape(-1, 2)
    pairs = np.concatenate(
        [near[10:900], generator.permutation(np.r_[near[:10], near[-10:]].ravel()).reshape(-1, 2)]
    )
    state = MatchingState(1000, pairs).purified(0)
    simulator = stim.TableauSimulator()
    for name, qubits in gates(state):
        getattr(simulator, name)(*qubits)

    def g(site):
        return stim.PauliString("Z" * (site // 2) + "XY"[site % 2])

    means = [simulator.peek_observable_expectation(1j * g(k) * g(m)) for k, m in state.pairs]
    assert means == [1] * 1000


@pytest.mark.parametrize("modes", [60, 600])
@pytest.mark.parametrize(
    ("pairs_on", "cz_for_each_mode"),
    [
        (lambda n: [(0, 1), (7, 6)], 0),
        (lambda n: [(0, 2 * n - 2)], 1),
        (lambda n: [(2 * j + 1, 2 * j + 2) for j in range(n - 1)], 1),
        (lambda n: [(2 * j, 2 * j + 3) for j in range(n - 1)], 2),
        (lambda n: [(2 * j + 1, 2 * j + 4) for j in range(0, n - 2, 3)], 1),
    ],
)
def test_a_chain_has_a_linear_circuit(modes, pairs_on, cz_for_each_mode):
    names = Counter(name for name, _ in gates(MatchingState(modes, pairs_on(modes)).purified(0)))
    assert names["cz"] <= cz_for_each_mode * modes
    assert names.total() <= (1 + 9 * cz_for_each_mode) * modes


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: MatchingState(2, [(0, 1)]), r"2 of its sites are unpaired; purified\(seed\)"),
        (lambda: MatchingState(2, [(0, 1), (1, 2)]), "overlap"),
        (lambda: MatchingState(2, [(0, -1)]).purified(0), "out of range"),
        (lambda: shuffled(5000, 0), "between paired sites.*limit is 2,000,000"),
        (lambda: MatchingState(10**6 + 1, []).purified(0), "modes for a circuit"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make().to_qasm()
