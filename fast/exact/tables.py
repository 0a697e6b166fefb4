"""The exact sampler's input as flat arrays."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.exact.criterion import site_couplings, weights
from fermigibbs.fast.local_terms import Number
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
        moves: One row (carry, t1, t2) for each kind of proposal.
        move_chances: Up to `fresh_moves`, their law at Gamma = 0, given that the proposal is not
            zero. From there on, their probabilities when Gamma is not zero.
        busy: The probability that a site needs a proposal other than zero while Gamma is zero.
        gap_scale: -1 / log(1 - busy).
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


def _word_masses(x: Number, m: Number, longest: int | None) -> list[Number]:
    """u_t / x^t for t = 0, 1, ..., where x = beta J."""
    masses = [m / m, m / m / 2]
    while (t := len(masses) - 1) != longest and (longest or masses[t] * x**t > _NEGLIGIBLE):
        masses.append(masses[t] * (1 + 2 * m * t) / (2 * t + 2))
    return masses


def build_tables(h: Hamiltonian, beta: Number, kappa: Number, longest: int | None = None) -> Tables:
    """The tables at a beta within the criterion. A formal beta needs `longest`, its order."""
    entry_chances, J = _entry_chances(h, kappa)
    x = beta * J
    u = _word_masses(x, kappa * (h.locality - 1), longest)
    lengths = [(t1, n - t1) for n in range(1, len(u)) for t1 in range(n + 1)]
    # One power of x is kept out, so that the conditional law exists at beta = 0 too.
    reduced = [x ** (t1 + t2 - 1) * (u[t1] * u[t2]) for t1, t2 in lengths]
    total = sum(reduced)

    moves = [(0, *pair) for pair in lengths] + [(1, 0, 0)]
    chances = [mass / total for mass in reduced] + [kappa]
    for pair, mass in zip(lengths, reduced, strict=True):
        moves += [(0, *pair), (1, *pair)]
        chances += [x * mass, x * mass * kappa]

    busy = 2 * x * total / (1 + x * total)
    rate = 0.0 if longest else -float(np.log1p(-busy))
    negative = np.array([value < 0 for value in h.values], dtype=np.int8)[h.value_index]
    return Tables(
        h.starts,
        h.sites,
        (np.diff(h.starts) // 2 % 4).astype(np.int8) + 2 * negative,
        *h.incidence,
        entry_chances,
        np.array(moves, dtype=np.int32),
        np.array(chances, dtype=object if longest else np.float64),
        len(lengths),
        kappa,
        h.locality,
        busy,
        1 / rate if rate > 1e-300 else np.inf,
    )
