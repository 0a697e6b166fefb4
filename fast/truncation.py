"""Lemma 5.12 and Algorithm 5.13, which are Algorithm 4.1's draw and step with this law of t."""

from fractions import Fraction
from math import ceil

# Section 5 runs Algorithm 4.1 with this N.
N = 25


def t_max_for(epsilon: Fraction, modes: int) -> int:
    """The order at which Algorithm 5.13 cuts, for the trace distance epsilon."""
    return (ceil(16 * modes * 16002 / epsilon) - 1).bit_length()


def order_chances(t_max: int) -> list[Fraction]:
    """The probabilities 2^-t, given that t <= t_max."""
    half = Fraction(1, 2)
    return [half**t / (1 - half**t_max) for t in range(1, t_max + 1)]
