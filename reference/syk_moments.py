"""This project's theorem on the SYK model: the Gibbs energy, from the first three moments of H.

Here `second` and `third` are tr(H^2) / 2^n and tr(H^3) / 2^n, and `a` > 0 is an energy to beat.
"""

from fractions import Fraction
from itertools import combinations

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.matrix import Matrix


def splittings(h: Hamiltonian) -> Matrix:
    """F, with |J_A| at (S, T) for each way to split the sites A of a term into S and T.

    A set of sites is numbered by its binary digits. The trace of F^3 is at least |`third`|.
    """
    entries = {}
    for J, A in h.terms:
        for S in (S for size in range(len(A) + 1) for S in combinations(A, size)):
            entries[sum(2**k for k in S), sum(2**k for k in A if k not in S)] = abs(J), 0
    return Matrix.of(4**h.modes, entries)


def squared_third_bound(q: int, second: Fraction) -> Fraction:
    """At least `third`^2, given the `second` moment, if no term has more than q sites."""
    return Fraction(8) ** q * second**3


def squared_energy_in_reach(second: Fraction, third: Fraction) -> Fraction:
    """The largest a^2 for which these `second` and `third` moments show that the Gibbs state has
    <-H> > a past `threshold`."""
    return second / (16 * max(Fraction(1), third**2 / second**3))


def threshold(a: Fraction, second: Fraction) -> Fraction:
    """The b from which <-H> > a, given the `second` moment."""
    return 2 * a / second


def excess_energy(a: Fraction, second: Fraction, third: Fraction) -> Fraction:
    """tr(Y + b Y^2 + b^2 Y^3 / 2) / 2^n for Y = -H - a, at the `threshold` b, in terms of the
    `second` and `third` moments."""
    b = threshold(a, second)
    return -a + b * (second + a**2) - b**2 / 2 * (third + 3 * a * second + a**3)
