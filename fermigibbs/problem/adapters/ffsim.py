"""ffsim's objects. Alpha orbital p is mode p and beta orbital p is mode norb + p."""

from dataclasses import replace
from typing import Any

from fermigibbs.problem.adapters.terms import class_names, from_ladder
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian, SpinOrder


def convert(operator: Any) -> Hamiltonian:
    names = class_names(operator, "ffsim")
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


def convert_onto(operator: Any, h: Hamiltonian) -> Hamiltonian:
    """A FermionOperator on the orbitals of `h`."""
    if h.spin_order in ("unknown", "spinors"):
        raise InputError(
            "it names orbitals and spins, and H does not say which modes those are; give H as an "
            "ffsim object or an ElectronicEnergy, or name the modes, as in [0^ 0]"
        )
    return _placed(operator, h.modes, h.spin_order)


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
    return replace(from_ladder(terms, modes), spin_order=order)
