"""Section 6: its lemmas, the quantities in the proof of Theorem 6.5, and their powers of n."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import comb, isqrt
from typing import Any

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.enclosure import Interval, exp, matrix_exp
from fermigibbs.reference.majorana import Pair, hamiltonian, matching_product, product
from fermigibbs.reference.matrix import Matrix, identity


def _root_rounded_up(square: int) -> int:
    return isqrt(square - 1) + 1


def variance(modes: int, q: int) -> int:
    """Lemma 6.1's sigma^2: the norm of the sum of the squares of all strings on q sites."""
    return comb(2 * modes, q)


def norm_tail(modes: int, q: int, t: Fraction) -> Interval:
    """Lemma 6.1's bound on the chance that |H| > t >= 0 for terms on q sites (erratum G7)."""
    return Interval.around(2 ** (modes + 1)) / exp(t**2 / (2 * variance(modes, q)))


def norm_bound(modes: int, q: int) -> Fraction:
    """Lemma 6.1's t of order n^((q+1)/2), at which the tail is at most 2 (2/e)^n."""
    return Fraction(_root_rounded_up(2 * variance(modes, q) * modes))


def trace(h: Hamiltonian) -> Fraction:
    """Lemma 6.2's tr H, which is zero."""
    return hamiltonian(h).trace


def gaussian_state(
    modes: int, pairs: Iterable[Pair], rotations: Iterable[tuple[Pair, Fraction]]
) -> Matrix:
    """A Gaussian state tau: the matching state of the pairs, after each of the rotations.

    The rotation ((k, l), x) is exp(theta g[k] g[l]) with tan(theta) = x, so it stays rational.
    """
    tau = matching_product(modes, pairs)
    for pair, x in rotations:
        U = identity(tau.size) + x * product(modes, pair)
        tau = U @ tau @ U.adjoint
    return 1 / tau.trace * tau


def wick(means: Mapping[tuple[int, ...], Any], A: tuple[int, ...]) -> Any:
    """Wick's formula for the Hermitian string on four or more sites A, from shorter `means`."""
    return sum(
        (-1) ** (j + 1) * means[A[0], A[j]] * means[A[1:j] + A[j + 1 :]] for j in range(1, len(A))
    )


def gaussian_energy(h: Hamiltonian, tau: Matrix) -> Fraction:
    """Lemma 6.4's tr(tau H), for a Gaussian state tau."""
    return (tau @ hamiltonian(h)).trace


def gaussian_energy_bound(modes: int, q: int) -> Fraction:
    """Lemma 6.4's n^(q/4 + 1), rounded up. The paper gives no value for the constant before it."""
    return Fraction(_root_rounded_up(modes ** (q // 2 + 2)))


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
