"""Local look-ups in a Hamiltonian, made on first use so that untouched terms cost nothing."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from fermigibbs.fast.strings import String
from fermigibbs.problem.hamiltonian import Hamiltonian

# A float in real runs; a Fraction where a check wants exact results from the same source.
Number: TypeAlias = Any

_REMEMBERED = 1 << 10


class LocalTerm(NamedTuple):
    """lambda_a G_a, with lambda_a >= 0 and the sign carried by the string."""

    number: int
    strength: Number
    string: String


def _term(h: Hamiltonian, number: Callable[[Fraction], Number], a: int) -> LocalTerm:
    coefficient, sites = h.term(a)
    power = len(sites) // 2 + (2 if coefficient < 0 else 0)
    return LocalTerm(a, number(abs(coefficient)), String(power % 4, sites))


def _terms_at(
    h: Hamiltonian, number: Callable[[Fraction], Number], site: int
) -> tuple[LocalTerm, ...]:
    starts, terms = h.incidence
    return tuple(_term(h, number, a) for a in terms[starts[site] : starts[site + 1]].tolist())


class Lattice:
    """The terms around each site, with strengths of the type `number`."""

    def __init__(self, h: Hamiltonian, number: Callable[[Fraction], Number]) -> None:
        self.h = h
        # A cached method would make a reference cycle, and keep a dropped Hamiltonian alive.
        self.terms_at = lru_cache(_REMEMBERED)(partial(_terms_at, h, number))
