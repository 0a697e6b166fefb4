"""One line of an FCIDUMP's body: a value and four orbital numbers."""

import re
from enum import Enum, auto
from fractions import Fraction

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.numbers import parse_rational
from fermigibbs.problem.readers.decoding import line_at
from fermigibbs.problem.readers.fcidump.header import NONBLANK_LINE

_INDICES = re.compile(r"(?:[+-]?+[0-9]{1,18}+(?: |$)){4}")
_BRACKETS = re.compile(r"\(\s*+([^\s,()]++)\s*+,\s*+([^\s,()]++)\s*+\)(.*)")
# Fortran drops the E from an exponent of three digits.
_BARE_EXPONENT = re.compile(r"[+-]?[0-9]*+\.[0-9]++[+-][0-9]{3}")
_CEILING: int = 10**limits.COEFFICIENT_EXPONENT


class Notation(Enum):
    REAL = auto()
    BRACKETS = auto()  # (re,im), as Fortran writes a complex number
    COLUMNS = auto()  # re im, as block2 does


def read_entry(entry: re.Match[str]) -> tuple[Notation, list[Fraction], list[int]]:
    """The notation, the real part with any imaginary part, and the four numbers."""
    line = entry[0]
    if line[0] == "(" and (match := _BRACKETS.fullmatch(line)):
        notation, parts = Notation.BRACKETS, [match[1], match[2]]
        indices = match[3].replace(",", " ").split(None, 5)
    else:
        number, *indices = (line.replace(",", " ") if line.count(",") == 4 else line).split(None, 6)
        notation, parts = Notation.REAL, [number]
        if number[0] == "(" or number[-1] in "jJ":
            raise InputError("a complex integral must be written as (re,im)")
        if len(indices) == 5 and "." in indices[0]:
            notation, parts = Notation.COLUMNS, [number, indices.pop(0)]
    if len(indices) != 4 or not _INDICES.fullmatch(" ".join(indices)):
        is_cut = len(indices) < 4 and not NONBLANK_LINE.search(entry.string, entry.end())
        cause = "the file is cut short: " if is_cut else ""
        raise InputError(f"{cause}expected a value and four orbital numbers")
    return notation, list(map(_read_number, parts)), list(map(int, indices))


def is_negligible(value: Fraction) -> bool:
    """Whether a number is nonzero, but below the least size of a coefficient."""
    return 0 < abs(value.numerator) * _CEILING < value.denominator


def describe(text: str, offset: int) -> str:
    """The entry at this offset, for a message."""
    shown = " ".join(text[offset : offset + 200].partition("\n")[0].split())
    return f"line {line_at(text, offset)}, entry {quote(shown)}"


def _read_number(number: str) -> Fraction:
    if _BARE_EXPONENT.fullmatch(number):
        number = f"{number[:-4]}E{number[-4:]}"
    value = parse_rational(number)
    if not is_negligible(value):
        limits.check_coefficient(value)
    return value
