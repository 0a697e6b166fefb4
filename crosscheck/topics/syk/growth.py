"""The quantities of Theorem 6.5 at a huge n, from which their powers of n are read off.

Here n is always a fourth power, so that every power of n in the proof is a whole number.
"""

from collections.abc import Callable
from fractions import Fraction
from math import isqrt

from fermigibbs.crosscheck.evidence import CheckFailedError
from fermigibbs.reference import syk

_N = 2**40


def allowed_beta_0(q: int, n: int) -> Fraction:
    """D / S, up to a constant. D is one for each term, and the norm is Lemma 6.1's bound."""
    return syk.largest_beta_0(Fraction(syk.variance(n, q)), syk.norm_bound(n, q))


def needed_beta_0(q: int, normalisation: Fraction, n: int) -> Fraction:
    """Where D beta_0 / 2 reaches Lemma 6.4's bound, for H over n^normalisation."""
    C = Fraction(isqrt(isqrt(n))) ** int(4 * normalisation)
    D, gaussian_energy = syk.variance(n, q) / C**2, syk.gaussian_energy_bound(n, q) / C
    return 2 * gaussian_energy / D


def power_of_n(quantity: Callable[[int], Fraction]) -> Fraction:
    """The k / 4 for which 16 times the n gives 2^k times the quantity, to one part in 10^6."""
    growth = quantity(16 * _N) / quantity(_N)
    near = growth.numerator.bit_length() - growth.denominator.bit_length()
    for k in (near - 1, near, near + 1):
        if abs(growth / Fraction(2) ** k - 1) < Fraction(1, 10**6):
            return Fraction(k, 4)
    raise CheckFailedError("not true: the quantity grows as a power of the fourth root of n")
