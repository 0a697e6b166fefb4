"""What the adapters share: recognising classes, and passing terms on with readable names."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Number, Rational
from typing import NoReturn

import numpy as np

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators.ladder import LadderTerm, ladder_to_hamiltonian
from fermigibbs.problem.operators.majorana import majorana_to_hamiltonian


def class_names(value: object, package: str) -> set[str]:
    """The names of those of the object's class and its bases that the package defines."""
    classes = type(value).__mro__
    return {cls.__name__ for cls in classes if str(cls.__module__).partition(".")[0] == package}


def refuse_qubits(operator: object) -> NoReturn:
    raise InputError(
        "it acts on qubits or spins; give the fermionic operator, before any mapping to qubits"
    )


def _number(value: object) -> object:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if class_names(value, "sympy") or class_names(value, "qiskit"):
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, Number):
            return str(value)
        raise InputError(
            f"the coefficient {quote(str(value))} is symbolic; replace it with a Python number"
        )
    return value


def from_ladder(terms: Iterable[LadderTerm], modes: int | None = None) -> Hamiltonian:
    """The sum of ladder products. A message names a term as OpenFermion would print it."""
    listed = [(_number(coefficient), product) for coefficient, product in terms]

    def describe(position: int) -> str:
        factors = " ".join(f"{mode}{'^' * bool(creates)}" for mode, creates in listed[position][1])
        return f"term {quote(f'[{factors}]')}"

    return ladder_to_hamiltonian(listed, modes, describe)


def from_majorana(
    terms: Iterable[tuple[object, Sequence[int]]], modes: int | None = None
) -> Hamiltonian:
    """The sum of plain Majorana products. A message names a term by its sites."""
    listed = [(_number(coefficient), sites) for coefficient, sites in terms]
    return majorana_to_hamiltonian(
        listed, modes, lambda position: f"term {quote(tuple(listed[position][1]))}"
    )
