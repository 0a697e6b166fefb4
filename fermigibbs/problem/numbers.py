"""Exact real and complex numbers, from text and from Python's numbers."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.notices import notify

_PARTS = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity)", re.IGNORECASE)

# Real and complex coefficients as Python prints them.
# Possessive quantifiers (*+, ++, ?+) never backtrack, which keeps reading linear.
_DECIMAL = r"(?:(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+|(?i:nan|inf(?:inity)?+))"
_DIVISOR = rf"(?:[ \t]*+/[ \t]*+{_DECIMAL})"
_REAL = rf"{_DECIMAL}{_DIVISOR}?+"
IMAGINARY = rf"(?:{_DECIMAL}(?:[jJi]{_DIVISOR}?+|{_DIVISOR}[jJi]))"
_NUMBER = rf"(?:{IMAGINARY}|{_REAL})"

COEFFICIENT = (
    rf"\(\s*+(?:[+-]\s*+)?+{_NUMBER}\s*+(?:[+-]\s*+{_NUMBER}\s*+)?+\)"
    rf"|{_REAL}[+-]{IMAGINARY}|{_NUMBER}"
)
_SUMMAND = re.compile(rf"([+-]?+)({_NUMBER})")


class ExactComplex(NamedTuple):
    """A complex number with rational parts."""

    real: Fraction
    imag: Fraction = Fraction(0)

    def plus(self, other: "ExactComplex") -> "ExactComplex":
        """The sum, refused if it outgrows the limit on digits."""
        total = ExactComplex(self.real + other.real, self.imag + other.imag)
        limits.check_digits(total.real)
        limits.check_digits(total.imag)
        return total

    def times_i(self, power: int) -> "ExactComplex":
        """This number times i^power."""
        signed = ExactComplex(-self.real, -self.imag) if power & 2 else self
        return ExactComplex(-signed.imag, signed.real) if power & 1 else signed

    def size(self) -> float:
        """The absolute value, rounded."""
        return abs(complex(self.real, self.imag))


def parse_rational(text: str) -> Fraction:
    """The exact value of text such as `1/192`, `0.01`, `1e-3` or Fortran's `1.0D-3`."""
    numerator, slash, denominator = text.replace("\N{MINUS SIGN}", "-").partition("/")
    value = _parse_decimal(numerator.strip(), text)
    if slash:
        divisor = _parse_decimal(denominator.strip(), text)
        if not divisor:
            raise InputError(f"{quote(text)} divides by zero")
        value /= divisor
    return value


def _parse_decimal(part: str, text: str) -> Fraction:
    match = _PARTS.fullmatch(part)
    if match is None:
        if _NOT_FINITE.fullmatch(part):
            raise InputError(f"{quote(text)} is not finite")
        raise InputError(f"{quote(text)} is not a number such as 1/192, 0.01 or 1e-3")
    sign, whole, decimals, exponent = match.groups("")
    limits.check_count(len(whole) + len(decimals), limits.MAX_DIGITS, "digits in a number")
    if len(exponent) > limits.MAX_DIGITS or abs(int(exponent or 0)) > limits.MAX_EXPONENT:
        raise InputError(f"the exponent of {quote(text)} is past the limit {limits.MAX_EXPONENT:,}")
    digits, power = int(sign + whole + decimals), int(exponent or 0) - len(decimals)
    return Fraction(digits * 10**power) if power >= 0 else Fraction(digits, 10**-power)


@lru_cache(maxsize=4096)
def parse_coefficient(sign: str, text: str) -> ExactComplex:
    """The value of `+` or `-` followed by text that matches `COEFFICIENT`."""
    bracketed = text.startswith("(")
    real = imag = Fraction(0)
    for inner_sign, number in _SUMMAND.findall("".join(((not bracketed) * sign + text).split())):
        if "/" in number and number[-1] in "jJi":
            raise InputError(f"{quote(number)} is ambiguous; put the j first, as in 1j/3")
        magnitude, imaginary = re.subn(r"[jJi](?=/|$)", "", number)
        value = parse_rational(inner_sign.strip("+") + magnitude)
        real, imag = (real, imag + value) if imaginary else (real + value, imag)
    return ExactComplex(real, imag).times_i(2 if bracketed and sign == "-" else 0)


def to_rational(value: object) -> Fraction:
    """The exact value of a real number or of its text.

    A float counts as the shortest decimal that prints it, so 0.1 is 1/10.
    """
    if isinstance(value, Fraction):
        return value
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return Fraction(int(value))
    if isinstance(value, str | float | np.floating | Decimal):
        return parse_rational(str(value))
    raise InputError(f"{quote(value)} is not a real number")


def to_integer(value: object, what: str) -> int:
    """A Python or NumPy integer as an `int`. `what` names it when anything else is refused."""
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"{what} must be an integer, not {quote(value)}")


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


def to_real_coefficient(value: object) -> Fraction:
    """A real number, exactly, and within the limits. It may be a 0-d array, or typed as complex."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, complex | np.complexfloating):
        if not abs(float(value.imag)) <= limits.ROUNDING_LEVEL * abs(float(value.real)):
            raise InputError(f"{quote(value)} is not a real number")
        if value.imag:
            notify(f"dropped the imaginary part of {quote(value)}, which is at rounding level")
        value = value.real
    exact = to_rational(value)
    limits.check_coefficient(exact)
    return exact


def to_modes(value: object) -> int:
    """A number of modes within the limits."""
    count = to_integer(value, "the number of modes")
    if count < 1:
        raise InputError(f"the number of modes must be at least 1, not {quote(count)}")
    limits.check_count(count, limits.MAX_MODES, "modes")
    return count
