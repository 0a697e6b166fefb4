"""Section 6: the quantities in the proof of Theorem 6.5, and their powers of n."""

from fractions import Fraction
from typing import Any

from fermigibbs.reference.enclosure import Interval, matrix_exp
from fermigibbs.reference.matrix import Matrix


def gibbs_mean(H: Matrix, beta: Fraction, operator: Matrix) -> Interval:
    boltzmann = matrix_exp(H, -beta)
    return (boltzmann @ operator).trace / boltzmann.trace


def energy_slope(m1: Any, m2: Any) -> Any:
    """The derivative of <-H> in beta, from the moments mk = <H^k>."""
    return m2 - m1**2


def energy_curvature(m1: Any, m2: Any, m3: Any) -> Any:
    """The second derivative of <-H> in beta."""
    return -m3 + 3 * m1 * m2 - 2 * m1**3


def initial_slope(H: Matrix) -> Fraction:
    """D, the slope at beta = 0."""
    return Fraction(energy_slope(H.trace / H.size, (H @ H).trace / H.size))


def largest_beta_0(D: Fraction, norm: Fraction) -> Fraction:
    """D / S. The paper takes S of order norm^3; the curvature's coefficients add up to 6."""
    return D / (6 * norm**3)


def allowed_exponent(q: int) -> Fraction:
    """The power of n in D / S, by Lemmas 6.1 and 6.3."""
    return q - 3 * Fraction(q + 1, 2)


def needed_exponent(q: int) -> Fraction:
    """The power of n in the beta_0 at which D beta_0 reaches the bound of Lemma 6.4."""
    return Fraction(q, 4) + 1 - q


def chosen_exponent(q: int, epsilon: Fraction) -> Fraction:
    """The power of n in a beta_0 that meets all of the proof's conditions, when q > 10."""
    return min(allowed_exponent(q), needed_exponent(q) + epsilon / 2)
