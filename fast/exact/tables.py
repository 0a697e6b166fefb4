"""The exact sampler's input as flat arrays."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.compiled.draws import miss_scale
from fermigibbs.fast.compiled.terms import term_phases
from fermigibbs.fast.exact.criterion import site_couplings, weights
from fermigibbs.fast.number import Number
from fermigibbs.problem.hamiltonian import Hamiltonian

# Lengths are listed until their probability is far below the resolution of a uniform double.
_NEGLIGIBLE = 1e-20


class Tables(NamedTuple):
    """What the kernel reads. Its numbers are floats, or exact where a check passes those in.

    Attributes:
        starts: Term a acts on `sites[starts[a]:starts[a + 1]]`.
        phases: G_a is i^phases[a] times the product of those Majoranas.
        site_starts: The entries of site x are `site_starts[x]:site_starts[x + 1]`.
        entry_terms: The term of each entry.
        entry_chances: The probability of picking it at that site.
        moves: One row (carry, t1 + t2) for each kind of proposal.
        move_chances: Up to `fresh_moves`, their law at Gamma = 0, given that the proposal is not
            zero. From there on, their probabilities when Gamma is not zero.
        busy: The probability that a site needs a proposal other than zero while Gamma is zero.
        gap_scale: `miss_scale(busy)`.
    """

    starts: NDArray[np.int64]
    sites: NDArray[np.int32]
    phases: NDArray[np.int8]
    site_starts: NDArray[np.int64]
    entry_terms: NDArray[np.int32]
    entry_chances: NDArray[Any]
    moves: NDArray[np.int32]
    move_chances: NDArray[Any]
    fresh_moves: int
    kappa: Number
    R: int
    busy: Number
    gap_scale: float


def _entry_chances(h: Hamiltonian, kappa: Number) -> tuple[NDArray[Any], Number]:
    """|lambda_a| kappa^(1 - |a|) / J for each entry, and J."""
    exact = isinstance(kappa, Fraction)
    sizes = np.abs(np.array(h.values, dtype=object)[h.value_index] if exact else h.coefficients)
    term_weights = weights(sizes, np.diff(h.starts), kappa)
    J = site_couplings(h, term_weights).max()
    return (term_weights / (J or 1))[h.incidence[1]], J + 0 * kappa


def _length_masses(x: Number, m: Number, longest: int | None) -> list[Number]:
    """For n = 1, 2, ..., the sum of u_t1 u_t2 over t1 + t2 = n, divided by x = beta J.

    One power of x is kept out, so that the conditional law exists at beta = 0 too.
    """
    masses = [m / m]
    while (n := len(masses)) != longest and (longest or masses[-1] > _NEGLIGIBLE):
        masses.append(masses[-1] * x * ((1 + m * n) / (n + 1)))
    return masses


def _verify(x: float, m: float, kappa: float, total: float, chances: NDArray[Any]) -> None:
    """The kernel would take a NaN for "skip every site", so no faulty table may reach it."""
    w = math.expm1(-math.log1p(-x * m) / m)
    agrees = math.isclose(x * total, w, rel_tol=1e-10, abs_tol=1e-300)
    if not (agrees and (1 + kappa) * (1 + w) <= 2 and np.isfinite(chances).all()):
        raise ArithmeticError(f"the exact sampler's tables sum to {x * total}, where W - 1 = {w}")


def build_tables(h: Hamiltonian, beta: Number, kappa: Number, longest: int | None = None) -> Tables:
    """The tables at a beta within the criterion. A formal beta needs `longest`, its order."""
    entry_chances, J = _entry_chances(h, kappa)
    x, m = beta * J, kappa * (h.locality - 1)
    masses = _length_masses(x, m, longest)
    total = sum(masses)
    if not longest:
        _verify(x, m, kappa, total, entry_chances)

    moves = [(0, n) for n in range(1, len(masses) + 1)] + [(1, 0)]
    chances = [mass / total for mass in masses] + [kappa]
    for n, mass in enumerate(masses, start=1):
        moves += [(0, n), (1, n)]
        chances += [x * mass, x * mass * kappa]

    busy = 2 * x * total / (1 + x * total)
    return Tables(
        h.starts,
        h.sites,
        term_phases(h),
        *h.incidence,
        entry_chances,
        np.array(moves, dtype=np.int32),
        np.array(chances, dtype=object if longest else np.float64),
        len(masses),
        kappa,
        h.locality,
        busy,
        0.0 if longest else miss_scale(busy),
    )
