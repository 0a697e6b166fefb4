"""Real and complex coefficients as Python prints them, read exactly."""

import re
from fractions import Fraction
from functools import lru_cache

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.numbers import parse_rational
from fermigibbs.problem.operators.hermitian import ExactComplex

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
    return ExactComplex(real, imag).turned(2 if bracketed and sign == "-" else 0)
