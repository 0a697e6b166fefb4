"""OpenFermion's objects. Its modes and Majorana sites are numbered as ours are."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fermigibbs.problem.adapters.terms import class_names, from_ladder, from_majorana, refuse_qubits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators.ladder import LadderTerm

# These are PolynomialTensors whose entries are not coefficients on their `n_qubits` modes.
_OTHER_TENSORS = {"InteractionRDM", "DOCIHamiltonian"}


def convert(operator: Any) -> Hamiltonian:
    # The terms are read in place, since `get_fermion_operator` drops those below 1e-8.
    names = class_names(operator, "openfermion")
    if "FermionOperator" in names:
        return from_ladder((value, product) for product, value in operator.terms.items())
    if "MajoranaOperator" in names:
        return from_majorana((value, sites) for sites, value in operator.terms.items())
    if "PolynomialTensor" in names and not names & _OTHER_TENSORS:
        return from_ladder(_tensor_terms(operator), operator.n_qubits or None)
    if "DiagonalCoulombHamiltonian" in names:
        return from_ladder(_coulomb_terms(operator), len(operator.one_body))
    if names & {"QubitOperator", "IsingOperator"}:
        refuse_qubits(operator)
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
