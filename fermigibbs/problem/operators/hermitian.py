"""From complex multiples of operator products to a Hamiltonian, refusing what is not Hermitian."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from math import ulp
from typing import NamedTuple

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.problem.numbers import to_integer, to_rational

Describe = Callable[[int], str]
"""Names an input term in a message, given its position counted from 0."""


class ExactComplex(NamedTuple):
    """A complex number with rational parts."""

    real: Fraction
    imag: Fraction = Fraction(0)

    def plus(self, other: ExactComplex) -> ExactComplex:
        """The sum, refused if it outgrows the limit on digits."""
        total = ExactComplex(self.real + other.real, self.imag + other.imag)
        limits.check_digits(total.real)
        limits.check_digits(total.imag)
        return total

    def turned(self, power: int) -> ExactComplex:
        """This number times i^power."""
        half_turned = ExactComplex(-self.real, -self.imag) if power & 2 else self
        return ExactComplex(-half_turned.imag, half_turned.real) if power & 1 else half_turned

    def size(self) -> float:
        """The absolute value, rounded."""
        return abs(complex(self.real, self.imag))


def to_coefficient(value: object) -> ExactComplex:
    """A real or complex number, exactly, with both parts within the limits."""
    if isinstance(value, ExactComplex):
        exact = value
    elif isinstance(value, complex | np.complexfloating):
        exact = ExactComplex(to_rational(value.real), to_rational(value.imag))
    else:
        exact = ExactComplex(to_rational(value))
    limits.check_coefficient(exact.real)
    limits.check_coefficient(exact.imag)
    return exact


def to_index(value: object, count: int, what: str) -> int:
    """A mode or site number, which must lie below `count`."""
    index = to_integer(value, f"a {what}")
    if not 0 <= index < count:
        raise InputError(f"{what} {quote(index)} is out of range: it must be 0 to {count - 1:,}")
    return index


def describe_by_number(position: int) -> str:
    """The default name of a term."""
    return f"term {position + 1}"


def is_rounding(real: Fraction, imag: Fraction, scale: float) -> bool:
    """Whether a string's imaginary part may be dropped, given the largest input coefficient."""
    allowed = limits.ROUNDING_LEVEL * max(scale, abs(float(real)))
    return abs(float(imag)) <= allowed or abs(imag) < limits.NEGLIGIBLE


def notify_of_residues(sizes: list[float]) -> None:
    """Report the imaginary parts that were dropped, if any."""
    if sizes:
        largest = max(*sizes, ulp(0))  # A tiny residue may have been rounded to zero.
        notify(
            f"dropped a non-Hermitian residue at rounding level (at most {largest:.1e}) "
            f"from {len(sizes):,} of the Majorana strings"
        )


def hermitian_part(
    modes: int,
    strings: Iterable[tuple[ExactComplex, tuple[int, ...]]],
    scale: float,
    blame: Callable[[tuple[int, ...]], str],
) -> Hamiltonian:
    """The Hamiltonian of a sum that is Hermitian up to rounding.

    Args:
        modes: The number of modes; 0 if the input named none.
        strings: The total coefficient of each Hermitian string, and its increasing sites.
        scale: The size of the largest input coefficient, the constant aside.
        blame: Names an input term that contributes to the string on the given sites.
    """
    residues: list[float] = []

    def real_terms() -> Iterator[tuple[Fraction, tuple[int, ...]]]:
        for (real, imag), sites in strings:
            if imag:
                if not is_rounding(real, imag, scale):
                    where = f"string on sites {quote(list(sites))}" if sites else "identity"
                    raise InputError(
                        f"{blame(sites)}: the operator is not Hermitian; the {where} is left "
                        f"with the imaginary coefficient {float(imag):.3g}j"
                    )
                residues.append(abs(float(imag)))
            if real:
                yield real, sites

    hamiltonian = Hamiltonian.from_terms(max(modes, 1), real_terms())
    notify_of_residues(residues)
    if not modes:
        notify("the operator names no mode, so it is read as a constant on one mode")
    return hamiltonian
