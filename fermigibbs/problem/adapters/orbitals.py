"""Hamiltonians whose modes are all the alpha orbitals, then all the beta orbitals."""

from dataclasses import dataclass

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian


@dataclass(frozen=True, eq=False, repr=False)
class _WithOrbitals(Hamiltonian):
    """Equal to the plain Hamiltonian. The count only places observables that are given by spin."""

    orbitals: int = 0

    def __reduce__(self) -> tuple[type[Hamiltonian], tuple[object, ...]]:
        return _WithOrbitals, (*super().__reduce__()[1], self.orbitals)


def with_orbitals(h: Hamiltonian, orbitals: int) -> Hamiltonian:
    """`h`, remembering that alpha orbital p is mode p and beta orbital p is mode orbitals + p."""
    return _WithOrbitals(h.modes, h.constant, h.starts, h.sites, h.values, h.value_index, orbitals)


def orbitals_of(h: Hamiltonian) -> int:
    """The number of spatial orbitals, or 0 if it is not known where each spin's modes lie."""
    return h.orbitals if isinstance(h, _WithOrbitals) else 0


def check_same_layout(observable: Hamiltonian, h: Hamiltonian) -> None:
    """Refuse an observable whose beta orbitals would land on other modes than those of `h`."""
    own, expected = orbitals_of(observable), orbitals_of(h)
    if own in (0, observable.modes):
        return
    if observable.modes != h.modes or expected not in (0, own):
        raise InputError(
            f"its beta orbitals start at mode {own:,}, which does not fit H; give it as many "
            "orbitals as H has, or pass an ffsim FermionOperator without loading it first"
        )
