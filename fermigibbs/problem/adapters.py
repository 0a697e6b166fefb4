"""Operators that are objects of other packages. docs/python.md lists them.

An object is recognised by the names of its classes and read through its public attributes, so no
other package is ever imported here.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from numbers import Number, Rational
from typing import Any, NoReturn, TypeAlias

import numpy as np

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian, SpinOrder
from fermigibbs.problem.operators import LadderTerm, ladder_to_hamiltonian, majorana_to_hamiltonian
from fermigibbs.problem.spins import DECLARE, UNSAID

Foreign: TypeAlias = Any

# These are PolynomialTensors whose entries are not coefficients on their `n_qubits` modes.
_OTHER_TENSORS = {"InteractionRDM", "DOCIHamiltonian"}


def _class_names(value: object, package: str) -> set[str]:
    """The names of those of the object's class and its bases that the package defines."""
    classes = type(value).__mro__
    return {cls.__name__ for cls in classes if str(cls.__module__).partition(".")[0] == package}


def _refuse_qubits(operator: object) -> NoReturn:
    raise InputError(
        "it acts on qubits or spins; give the fermionic operator, before any mapping to qubits"
    )


def _number(value: object) -> object:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if _class_names(value, "sympy") or _class_names(value, "qiskit"):
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, Number):
            return str(value)
        raise InputError(
            f"the coefficient {quote(str(value))} is symbolic; replace it with a Python number"
        )
    return value


def _from_ladder(terms: Iterable[LadderTerm], modes: int | None = None) -> Hamiltonian:
    """The sum of ladder products. A message names a term as OpenFermion would print it."""
    listed = [(_number(coefficient), product) for coefficient, product in terms]

    def describe(position: int) -> str:
        factors = " ".join(f"{mode}{'^' * bool(creates)}" for mode, creates in listed[position][1])
        return f"term {quote(f'[{factors}]')}"

    return ladder_to_hamiltonian(listed, modes, describe)


def _from_majorana(
    terms: Iterable[tuple[object, Sequence[int]]], modes: int | None = None
) -> Hamiltonian:
    """The sum of plain Majorana products. A message names a term by its sites."""
    listed = [(_number(coefficient), sites) for coefficient, sites in terms]
    return majorana_to_hamiltonian(
        listed, modes, lambda position: f"term {quote(tuple(listed[position][1]))}"
    )


def _from_openfermion(operator: Foreign) -> Hamiltonian:
    """OpenFermion's modes and Majorana sites are numbered as ours are."""
    # The terms are read in place, since `get_fermion_operator` drops those below 1e-8.
    names = _class_names(operator, "openfermion")
    if "FermionOperator" in names:
        return _from_ladder((value, product) for product, value in operator.terms.items())
    if "MajoranaOperator" in names:
        return _from_majorana((value, sites) for sites, value in operator.terms.items())
    if "PolynomialTensor" in names and not names & _OTHER_TENSORS:
        return _from_ladder(_tensor_terms(operator), operator.n_qubits or None)
    if "DiagonalCoulombHamiltonian" in names:
        return _from_ladder(_coulomb_terms(operator), len(operator.one_body))
    if names & {"QubitOperator", "IsingOperator"}:
        _refuse_qubits(operator)
    raise InputError(
        "of OpenFermion's objects, give a FermionOperator, MajoranaOperator, InteractionOperator, "
        "QuadraticHamiltonian, PolynomialTensor or DiagonalCoulombHamiltonian"
    )


def _entries(tensor: Any) -> Iterator[tuple[object, list[int]]]:
    array = np.asarray(tensor)
    return ((array[tuple(index)], index) for index in np.argwhere(array != 0).tolist())


def _tensor_terms(operator: Any) -> Iterator[LadderTerm]:
    for actions, tensor in operator.n_body_tensors.items():
        if not actions:
            yield tensor, ()
            continue
        if np.ndim(tensor) != len(actions):
            raise InputError(f"the tensor for {actions} does not have {len(actions)} indices")
        for value, index in _entries(tensor):
            yield value, list(zip(index, actions, strict=True))


def _coulomb_terms(operator: Any) -> Iterator[LadderTerm]:
    yield operator.constant, ()
    for value, (p, q) in _entries(operator.one_body):
        yield value, ((p, True), (q, False))
    for value, (p, q) in _entries(operator.two_body):
        yield value, ((p, True), (p, False), (q, True), (q, False))


def _from_qiskit_nature(operator: Foreign) -> Hamiltonian:
    """Index j is mode j, or site j of a MajoranaOp."""
    names = _class_names(operator, "qiskit_nature")
    if "FermionicOp" in names:
        return _from_ladder(_ladder_terms(operator), operator.num_spin_orbitals or None)
    if "MajoranaOp" in names:
        terms = ((value, [site for _, site in product]) for product, value in operator.terms())
        return _from_majorana(terms, (operator.num_modes + 1) // 2 if operator.num_modes else None)
    if "ElectronicEnergy" in names:
        return _electronic_energy(operator)
    if "FermiHubbardModel" in names:  # Unlike its molecules, Qiskit Nature's lattices interleave.
        return replace(_from_qiskit_nature(operator.second_q_op()), spin_order="interleaved")
    if "QuadraticHamiltonian" in names:
        return _from_qiskit_nature(operator.second_q_op())
    if names & {"SpinOp", "IsingModel", "HeisenbergModel"}:
        _refuse_qubits(operator)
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
    h = _from_ladder(chain(_ladder_terms(operator), offsets), operator.num_spin_orbitals or None)
    return replace(h, spin_order="blocked")


def _from_ffsim(operator: Foreign) -> Hamiltonian:
    """Alpha orbital p is mode p and beta orbital p is mode norb + p."""
    names = _class_names(operator, "ffsim")
    if "FermionOperator" in names:
        named = (orbital for product in operator for _, _, orbital in product)
        orbitals = 1 + max(named, default=0)
        return _placed(operator, 2 * orbitals, "blocked")
    if hasattr(operator, "_fermion_operator_") and hasattr(operator, "norb"):
        # This is the protocol behind `ffsim.fermion_operator`.
        terms = operator._fermion_operator_()
        if "MolecularHamiltonianSpinless" in names:
            return _placed(terms, operator.norb, "spinless")
        return _placed(terms, 2 * operator.norb, "blocked")
    raise InputError("of ffsim's objects, give a FermionOperator or one of its Hamiltonian classes")


def _placed(operator: Any, modes: int, order: SpinOrder) -> Hamiltonian:
    orbitals = modes if order == "spinless" else modes // 2

    def mode(is_beta: bool, orbital: int) -> int:
        if not 0 <= orbital < orbitals:
            raise InputError(f"orbital {orbital} is out of range: it must be 0 to {orbitals - 1:,}")
        if is_beta and order == "spinless":
            raise InputError("it acts on a beta orbital, and H is spinless")
        return 2 * orbital + is_beta if order == "interleaved" else orbital + is_beta * orbitals

    # ffsim's order of terms varies between runs, and a message should not.
    terms = (
        (value, [(mode(is_beta, orbital), creates) for creates, is_beta, orbital in product])
        for product, value in sorted(operator.items(), key=lambda item: item[0])
    )
    return replace(_from_ladder(terms, modes), spin_order=order)


_ADAPTERS: dict[str, Callable[[Foreign], Hamiltonian]] = {
    "openfermion": _from_openfermion,
    "qiskit_nature": _from_qiskit_nature,
    "ffsim": _from_ffsim,
    "qiskit": _refuse_qubits,
}


def is_foreign(value: object) -> bool:
    """Whether the object's class, or a base of it, comes from a package that has an adapter."""
    return any(_class_names(value, package) for package in _ADAPTERS)


def convert(operator: Foreign) -> Hamiltonian:
    """The Hamiltonian equal to an operator that `is_foreign`, in its package's mode order."""
    package = next(package for package in _ADAPTERS if _class_names(operator, package))
    return _ADAPTERS[package](operator)


def convert_observable(operator: Foreign, h: Hamiltonian) -> Hamiltonian:
    """Like `convert`, but an operator on orbitals of unknown number takes that number from `h`."""
    if "FermionOperator" not in _class_names(operator, "ffsim"):
        return convert(operator)
    if h.spin_order in ("unknown", "spinors"):
        raise InputError(f"it names orbitals and spins, and {UNSAID}; {DECLARE}")
    return _placed(operator, h.modes, h.spin_order)
