"""Operators that are objects of other packages. docs/python.md lists them.

An object is recognised by the names of its classes and read through its public attributes, so no
other package is ever imported here.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from fermigibbs.problem.adapters import ffsim, openfermion, qiskit_nature
from fermigibbs.problem.adapters.orbitals import Points, check_same_layout
from fermigibbs.problem.adapters.terms import class_names, refuse_qubits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

__all__ = ["Foreign", "Points", "check_same_layout", "convert", "convert_observable", "is_foreign"]

Foreign: TypeAlias = Any

_ADAPTERS: dict[str, Callable[[Foreign], Hamiltonian]] = {
    "openfermion": openfermion.convert,
    "qiskit_nature": qiskit_nature.convert,
    "ffsim": ffsim.convert,
    "qiskit": refuse_qubits,
}


def _package_of(value: object) -> str | None:
    return next((package for package in _ADAPTERS if class_names(value, package)), None)


def is_foreign(value: object) -> bool:
    """Whether the object's class, or a base of it, comes from a package that has an adapter."""
    return _package_of(value) is not None


def convert(operator: Foreign) -> Hamiltonian:
    """The Hamiltonian equal to another package's operator, in that package's mode order."""
    package = _package_of(operator)
    if package is None:
        raise InputError("it comes from none of OpenFermion, Qiskit Nature and ffsim")
    return _ADAPTERS[package](operator)


def convert_observable(operator: Foreign, h: Hamiltonian) -> Hamiltonian:
    """Like `convert`, but an operator on orbitals of unknown number takes that number from `h`."""
    if "FermionOperator" in class_names(operator, "ffsim"):
        return ffsim.convert_onto(operator, h)
    return convert(operator)
