"""Section 6: the quantities in the proof of Theorem 6.5, and their powers of n."""

from fractions import Fraction
from typing import Any

from fermigibbs.reference.enclosure import Interval, matrix_exp
from fermigibbs.reference.matrix import Matrix


def gibbs_mean(H: Matrix, beta: Fraction, operator: Matrix) -> Interval:
    """<operator>_beta, the mean in the Gibbs state of the matrix H."""
    boltzmann = matrix_exp(H, -beta)
    return (boltzmann @ operator).trace / boltzmann.trace


def energy_slope(m1: Any, m2: Any) -> Any:
    """The derivative of <-H> in beta, from the moments m1 = <H> and m2 = <H^2>."""
    return m2 - m1**2


def energy_curvature(m1: Any, m2: Any, m3: Any) -> Any:
    """The second derivative of <-H> in beta, from m1 = <H>, m2 = <H^2> and m3 = <H^3>."""
    return -m3 + 3 * m1 * m2 - 2 * m1**3


def initial_slope(H: Matrix) -> Fraction:
    """D, the slope of <-H> at beta = 0, for the matrix H."""
    return Fraction(energy_slope(H.trace / H.size, (H @ H).trace / H.size))


def largest_beta_0(D: Fraction, norm: Fraction) -> Fraction:
    """D / S with S = 6 norm^3, where norm >= |H|. The curvature's coefficients add up to 6."""
    return D / (6 * norm**3)


def allowed_exponent(q: int) -> Fraction:
    """The power of n in D / S for terms on q sites, by Lemmas 6.1 and 6.3."""
    return q - 3 * Fraction(q + 1, 2)


def needed_exponent(q: int) -> Fraction:
    """The power of n in the beta_0 at which D beta_0 reaches Lemma 6.4's bound for this q."""
    return Fraction(q, 4) + 1 - q


def chosen_exponent(q: int, epsilon: Fraction) -> Fraction:
    """The power of n in a beta_0 that meets the proof's conditions, for q > 10 and epsilon > 0."""
    return min(allowed_exponent(q), needed_exponent(q) + epsilon / 2)
