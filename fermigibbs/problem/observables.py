"""The ways of naming an observable."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fermigibbs.problem import adapters, occupations
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify_every_time
from fermigibbs.problem.numbers import to_index
from fermigibbs.problem.readers import is_written_out, read_text
from fermigibbs.problem.spins import SPINFUL, Points

ENERGY = "energy"

# A name such as "energy" or "szsz:0,1", sites as (0, 3) or "0,3", or an operator: a Hamiltonian,
# text like "[0^ 0]", or an object of another package.
ObservableLike: TypeAlias = str | Sequence[int] | Hamiltonian | adapters.Foreign

_SITE = re.compile(r"-?[0-9]{1,18}")
_SZSZ = re.compile(rf"szsz\s*:\s*({_SITE.pattern})\s*,\s*({_SITE.pattern})")
_FORMS = (
    "give energy, number, density, double, szsz:p,q, "
    "sites such as 0,3, or an operator such as [0^ 0]"
)


class Observable(NamedTuple):
    """An observable's name in results, and its operator. The energy's is H itself."""

    name: str
    operator: Hamiltonian


def checked_sites(modes: int, sites: Iterable[int]) -> tuple[int, ...]:
    """The sites of an even string, refused unless they are distinct and in range."""
    listed = tuple(to_index(site, 2 * modes, "site") for site in sites)
    if len(set(listed)) != len(listed):
        raise InputError(f"the string on sites {list(listed)} repeats a site")
    if len(listed) % 2:
        raise InputError(f"the string on sites {list(listed)} is odd; observables are even")
    return listed


def _string(h: Hamiltonian, sites: Iterable[int]) -> Hamiltonian:
    return Hamiltonian.from_terms(h.modes, [(1, checked_sites(h.modes, sites))])


def _fitted(h: Hamiltonian, operator: Hamiltonian) -> Hamiltonian:
    if operator.modes > h.modes:
        raise InputError(f"it has {operator.modes:,} modes, and H has only {h.modes:,}")
    own = operator.spin_order
    if own == "blocked" and operator.modes != h.modes:
        raise InputError(
            f"its beta orbitals start at mode {operator.modes // 2:,}, which does not fit H; "
            "give it as many orbitals as H has, or pass an ffsim FermionOperator without loading "
            "it first"
        )
    if own in SPINFUL and h.spin_order not in (own, "unknown") and h.modes > 2:
        notify_every_time(
            f"an observable's modes are {own} spins, and those of H are {h.spin_order}; "
            "it acts on the modes as it numbers them"
        )
    return operator


def _spin_correlation(points: Points, name: str) -> Hamiltonian:
    match = _SZSZ.fullmatch(name)
    if match is None:
        raise InputError("give two lattice points or orbitals, as in szsz:0,1")
    p, q = (to_index(int(word), len(points.modes), "point") for word in match.groups())
    return occupations.spin_correlation(points.modes, p, q)


def _from_text(h: Hamiltonian, points: Points, text: str) -> Hamiltonian:
    name = text.strip().lower()
    if name == ENERGY:
        return h
    if name == "number":
        return occupations.number(h.modes)
    if name == "density":
        return occupations.number(h.modes, Fraction(1, points.count))
    if name == "double":
        return occupations.double_occupancy(points.modes)
    if name.startswith("szsz"):
        return _spin_correlation(points, name)
    if re.fullmatch(r"\s*\([\d\s,]+\)\s*", text):
        raise InputError(
            "write the sites without brackets for the Hermitian string, "
            "or with a coefficient in front for OpenFermion's plain product"
        )
    if is_written_out(text):
        return _fitted(h, read_text(text))
    words = re.split(r"\s*,\s*|\s+", text.strip())
    if not all(map(_SITE.fullmatch, words)):
        raise InputError(_FORMS)
    return _string(h, map(int, words))


def _is_collection(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    if adapters.is_foreign(value):  # Iterating one would give its terms.
        return False
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _parse(h: Hamiltonian, points: Points, given: Any) -> Observable:
    try:
        if isinstance(given, str):
            return Observable(given, _from_text(h, points, given))
        if isinstance(given, Hamiltonian):
            return Observable(repr(given), _fitted(h, given))
        if adapters.is_foreign(given):
            operator = _fitted(h, adapters.convert_observable(given, h))
            return Observable(repr(operator), operator)
        if not _is_collection(given) or isinstance(given, set | frozenset | dict):
            raise InputError(_FORMS)
        sites = tuple(given)
        return Observable(",".join(map(str, sites)), _string(h, sites))
    except InputError as error:
        shown = type(given).__name__ if adapters.is_foreign(given) else quote(given)
        raise InputError(f"observable {shown}: {error}") from None


def parse_observables(
    h: Hamiltonian, observables: ObservableLike | Iterable[ObservableLike]
) -> list[Observable]:
    """Reads a collection of observables, or one on its own, as operators on the modes of `h`."""
    given: Any = observables
    points = Points(h)
    if not _is_collection(given):
        return [_parse(h, points, given)]
    listed = list(given)
    if not listed:
        raise InputError(f"there is no observable; {_FORMS}")
    if all(isinstance(item, int | np.integer) for item in listed):
        return [_parse(h, points, given if isinstance(given, set | frozenset | dict) else listed)]
    return [_parse(h, points, item) for item in listed]
