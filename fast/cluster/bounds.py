"""Proved bounds on what the cluster expansion leaves out (the claim `cluster-bound`).

On a disc of complex beta where the partition function has no zero, log Z and every mean are
analytic and bounded, so Cauchy's estimate bounds their Taylor coefficients.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.caches import per_hamiltonian
from fermigibbs.problem.hamiltonian import Hamiltonian

# Every bound is moved this far to the safe side, which is far more than its rounding.
_MARGIN = 1e-9
_UNDERFLOW = 1e-200


class Disc(NamedTuple):
    """A function is analytic for |beta| <= radius, and at most `height` in size there."""

    radius: Fraction
    height: float


def unit_radius(d: int) -> Fraction:
    """The radius of the local disc for degree d and L = 1, rounded down."""
    x = math.exp(-d * math.log1p(1 / d)) / (2 * d + 1)
    return Fraction(math.log1p(x) * (1 - _MARGIN))


def local_radius(h: Hamiltonian) -> Fraction:
    """The radius that does not shrink with the size of `h`, which must have a term."""
    return unit_radius(h.degree) / h.largest_coefficient


@per_hamiltonian
def _norm_radius(h: Hamiltonian) -> Fraction:
    """1 / sum |lambda_a|, rounded down. It is the larger radius when there are few terms."""
    return Fraction((1 - _MARGIN) / float(np.abs(h.coefficients).sum()))


def log_z_discs(h: Hamiltonian) -> tuple[Disc, ...]:
    """Discs for log(tr exp(-beta H) / 2^n), with H taken without its constant."""
    return (
        Disc(local_radius(h), len(h) * math.log1p(1 / (2 * h.degree))),
        Disc(_norm_radius(h), -math.log(3 - math.e)),
    )


def mean_discs(h: Hamiltonian, meeting: int) -> tuple[Disc, ...]:
    """Discs for the mean of a string that shares a site with at most `meeting` terms."""
    exponent = meeting * math.log1p(1 / h.degree)
    return (
        Disc(local_radius(h), math.expm1(exponent) if exponent < 200 else math.inf),
        Disc(_norm_radius(h), (math.e - 1) / (3 - math.e)),
    )


def terms_meeting(h: Hamiltonian, strings: Hamiltonian) -> NDArray[np.int64]:
    """For each string, at least as many as the terms that share a site with it."""
    at_sites = np.diff(h.incidence[0])[strings.sites]
    return np.minimum(np.add.reduceat(at_sites, strings.starts[:-1]), len(h))


def _best(discs: tuple[Disc, ...], beta: Fraction, tail: Callable[[Disc, float], float]) -> float:
    """The least `tail(disc, q)` over the discs that hold beta, with q = |beta| / radius."""
    bounds = [math.inf]
    for disc in discs:
        if abs(beta) < disc.radius * Fraction(999, 1000) and disc.height < math.inf:
            bounds.append(tail(disc, float(abs(beta) / disc.radius)))
    return min(bounds) * (1 + _MARGIN) + _UNDERFLOW


def _geometric_tail(discs: tuple[Disc, ...], beta: Fraction, order: int) -> float:
    return _best(discs, beta, lambda disc, q: disc.height * q ** (order + 1) / (1 - q))


def log_z_tail(h: Hamiltonian, beta: Fraction, order: int) -> float:
    """A bound on the part of log Z past beta^order; infinite outside the discs.

    It holds for every H^S of `h` too, since leaving terms out raises neither m, d nor L.
    """
    return _geometric_tail(log_z_discs(h), beta, order) if len(h) and beta else 0.0


def mean_tail(h: Hamiltonian, beta: Fraction, order: int, meeting: int) -> float:
    """A bound on the part of a string's mean past beta^order. See `mean_discs`."""
    return _geometric_tail(mean_discs(h, meeting), beta, order) if meeting and beta else 0.0


def energy_tail(h: Hamiltonian, beta: Fraction, order: int) -> float:
    """A bound on the derivative in beta of the part of log Z past beta^order, for order >= 1."""

    def tail(disc: Disc, q: float) -> float:
        return disc.height / float(disc.radius) * q**order * (order + 1 - order * q) / (1 - q) ** 2

    return _best(log_z_discs(h), beta, tail) if len(h) and beta else 0.0
