"""Operators made of occupation numbers, from n_j = (1 + S(2j, 2j+1)) / 2 for the string S."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.rows import Indices

_SITES_OF_MODE = np.array([0, 1], dtype=np.int32)


def number(modes: int, factor: Fraction = Fraction(1)) -> Hamiltonian:
    """`factor` times N, the number of particles."""
    sites = np.arange(2 * modes, dtype=np.int32).reshape(modes, 2)
    return Hamiltonian.from_blocks(modes, [(factor / 2, sites)], factor * modes / 2)


def plus_number(h: Hamiltonian, factor: Fraction) -> Hamiltonian:
    """H + factor N, with the spin order of H."""
    # The strings that H already has change value in place: merging them would loop over modes.
    first, second = h.sites[h.starts[:-1]], h.sites[h.starts[:-1] + 1]
    shared = (np.diff(h.starts) == 2) & (first % 2 == 0) & (second == first + 1)
    used, places = np.unique(h.value_index[shared], return_inverse=True)
    values = [*h.values, *(h.values[index] + factor / 2 for index in used.tolist()), factor / 2]
    is_new = np.ones(h.modes, dtype=bool)
    is_new[first[shared] // 2] = False
    new = np.flatnonzero(is_new).astype(np.int32)
    value_index = np.append(h.value_index, np.full(len(new), len(values) - 1, np.int32))
    value_index[np.flatnonzero(shared)] = len(h.values) + places
    total = Hamiltonian.from_arrays(
        h.modes,
        np.append(h.starts, len(h.sites) + 2 * np.arange(1, len(new) + 1)),
        np.append(h.sites, _sites(new[:, None])),
        values,
        value_index,
        h.constant + factor * h.modes / 2,
    )
    return replace(total, spin_order=h.spin_order)


def double_occupancy(points: Indices) -> Hamiltonian:
    """The mean of n_up n_down over all points. Row p of `points` holds its up and its down mode."""
    share = Fraction(1, 4 * len(points))
    blocks = [(share, _sites(points.reshape(-1, 1))), (share, _sites(points))]
    return Hamiltonian.from_blocks(points.size, blocks, Fraction(1, 4))


def spin_correlation(points: Indices, p: int, q: int) -> Hamiltonian:
    """Sz_p Sz_q, for Sz = (n_up - n_down) / 2."""
    terms = []
    for s, t in product((0, 1), repeat=2):
        a, b = points[p, s], points[q, t]
        sites = () if a == b else (2 * a, 2 * a + 1, 2 * b, 2 * b + 1)
        terms.append((Fraction((-1) ** (s + t), 16), sites))
    return Hamiltonian.from_terms(points.size, terms)


def _sites(modes: Indices) -> Indices:
    """Each row of modes as the row of their sites."""
    return (2 * modes[:, :, None] + _SITES_OF_MODE).reshape(len(modes), 2 * modes.shape[1])
