"""The exact sampler's criterion and word masses. This is the project's own, not the paper's."""

from fractions import Fraction
from functools import lru_cache

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.series import Scalar


def weight(coefficient: Fraction, size: int, kappa: Fraction) -> Fraction:
    """|lambda_a| kappa^(1 - |a|)."""
    return abs(coefficient) * kappa ** (1 - size)


@lru_cache(maxsize=1 << 6)
def J(h: Hamiltonian, kappa: Fraction) -> Fraction:
    """The largest total weight of the terms on one site."""
    totals = [Fraction(0)] * (2 * h.modes)
    for coefficient, sites in h.terms:
        for site in sites:
            totals[site] += weight(coefficient, len(sites), kappa)
    return max(totals)


def m(h: Hamiltonian, kappa: Fraction) -> Fraction:
    return kappa * (h.locality - 1)


@lru_cache(maxsize=1 << 10)
def u(h: Hamiltonian, kappa: Fraction, beta: Scalar, t: int) -> Scalar:
    """The mass of the words of length t."""
    if t == 0:
        return Fraction(1)
    ratio = J(h, kappa) / 2 * (1 + 2 * m(h, kappa) * (t - 1)) / t
    return u(h, kappa, beta, t - 1) * beta * ratio


def W_at_most(h: Hamiltonian, kappa: Fraction, beta: Fraction, bound: Fraction) -> bool:
    """Whether W = (1 - beta J m)^(-1/m) <= bound. With m = a/b, both sides go to the power a."""
    base, exponent = 1 - beta * J(h, kappa) * m(h, kappa), m(h, kappa)
    return base > 0 and bound**exponent.numerator * base**exponent.denominator >= 1


def criterion_holds(h: Hamiltonian, kappa: Fraction, beta: Fraction) -> bool:
    """(1 + kappa) W <= 2."""
    return W_at_most(h, kappa, beta, 2 / (1 + kappa))


def look_aheads_per_look_ahead(kappa: Fraction, w: Fraction) -> Fraction | None:
    """A bound on the mean number that one look-ahead opens, if W - 1 <= w. None if there is
    none."""
    nonzero = kappa + (1 + kappa) * w
    ending = 1 - nonzero - kappa**2 * w * (1 + nonzero)
    if ending <= 0:
        return None
    in_an_excursion = 2 * nonzero * kappa**2 / ending
    return w * (2 * kappa**2 + (1 + kappa**2 * w) * in_an_excursion) / (1 - w)
