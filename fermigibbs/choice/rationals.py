"""GMP's rationals, for inner loops. They are as exact as `Fraction` and about ten times faster."""

from fractions import Fraction

from gmpy2 import mpq

from fermigibbs.choice.chooser import Weight


def is_quick(number: Weight) -> bool:
    return type(number) is mpq


def quick(number: Weight) -> Weight:
    """A rational as one of GMP's. A float or a series is left as it is."""
    return mpq(number) if type(number) in (Fraction, int, bool) else number


def plain(number: Weight) -> Weight:
    """Undoes `quick`, before a number is handed on."""
    if type(number) is mpq:
        return Fraction(int(number.numerator), int(number.denominator))
    return number
