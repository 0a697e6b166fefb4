"""Exact rationals from text and from Python's numbers."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity)", re.IGNORECASE)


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
    match = _DECIMAL.fullmatch(part)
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
