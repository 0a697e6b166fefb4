"""Qiskit Nature's objects. Index j is mode j, or site j of a MajoranaOp."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from fermigibbs.problem.adapters.terms import class_names, from_ladder, from_majorana, refuse_qubits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators.ladder import LadderTerm


def convert(operator: Any) -> Hamiltonian:
    names = class_names(operator, "qiskit_nature")
    if "FermionicOp" in names:
        return from_ladder(_ladder_terms(operator), operator.num_spin_orbitals or None)
    if "MajoranaOp" in names:
        terms = ((value, [site for _, site in product]) for product, value in operator.terms())
        return from_majorana(terms, (operator.num_modes + 1) // 2 if operator.num_modes else None)
    if "ElectronicEnergy" in names:
        return _electronic_energy(operator)
    if "FermiHubbardModel" in names:  # Unlike its molecules, Qiskit Nature's lattices interleave.
        return replace(convert(operator.second_q_op()), spin_order="interleaved")
    if "QuadraticHamiltonian" in names:
        return convert(operator.second_q_op())
    if names & {"SpinOp", "IsingModel", "HeisenbergModel"}:
        refuse_qubits(operator)
    raise InputError(
        "of Qiskit Nature's objects, give a FermionicOp, MajoranaOp, ElectronicEnergy (a "
        "problem's `hamiltonian`), FermiHubbardModel or QuadraticHamiltonian"
    )


def _ladder_terms(operator: Any) -> Iterator[LadderTerm]:
    for product, value in operator.terms():
        yield value, [(mode, action == "+") for action, mode in product]


def _electronic_energy(energy: Any) -> Hamiltonian:
    # Qiskit Nature keeps the nuclear repulsion and other offsets out of the operator.
    offsets: list[LadderTerm] = [(value, ()) for value in energy.constants.values()]
    operator = energy.second_q_op()
    h = from_ladder(chain(_ladder_terms(operator), offsets), operator.num_spin_orbitals or None)
    return replace(h, spin_order="blocked")
