"""Real, spin-free molecular integrals as a Hamiltonian, in closed form.

With P = 2p + spin, write T_pq = i g[2P] g[2Q+1]. Because the integrals are symmetric in p and q,
a_P^dag a_Q may be replaced by (delta_pq + T_pq) / 2, which leaves

    core + sum_p h_pp + 1/2 sum_pr (pp|rr) - 1/4 sum_pr (pr|pr)
    + 1/2 sum_pq,spin [h_pq + sum_r (pq|rr) - 1/2 sum_r (pr|rq)] T_pq
    + 1/4 sum_pqrs (pq|rs) T_pq,up T_rs,down
    + 1/4 sum_spin sum_{p<r, q!=s} (pq|rs) T_pq T_rs.

An integral then yields at most 16 four-site strings, and none of them is imaginary.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.hamiltonian import Hamiltonian

Orbitals = tuple[int, ...]

_SYMMETRIES = (
    *((0, 1, 2, 3), (1, 0, 2, 3), (0, 1, 3, 2), (1, 0, 3, 2)),
    *((2, 3, 0, 1), (3, 2, 0, 1), (2, 3, 1, 0), (3, 2, 1, 0)),
)


def integrals_to_hamiltonian(
    orbitals: int,
    core: Fraction,
    one_body: Mapping[Orbitals, Fraction],
    two_body: Mapping[Orbitals, Fraction],
) -> Hamiltonian:
    """The Hamiltonian on the modes 2p (up) and 2p + 1 (down), exactly.

    Args:
        orbitals: The number of spatial orbitals.
        core: The constant energy.
        one_body: h_pq, for just one of (p, q) and (q, p). Orbitals count from 0.
        two_body: (pq|rs) in chemists' order, for just one of its up to eight equal forms.
    """
    integrals = list(two_body.values())
    sources, forms = _all_forms(np.array(list(two_body), dtype=np.int32).reshape(-1, 4))
    p, q, r, s = forms.T
    contracted = (r == s) | (q == r)

    constant = core
    field: dict[Orbitals, Fraction] = defaultdict(Fraction)
    for (i, j), value in one_body.items():
        field[i, j] = field[j, i] = value / 2
        if i == j:
            constant += value
            limits.check_digits(constant)
    for source, (i, j, k, m) in zip(sources[contracted], forms[contracted].tolist(), strict=True):
        for applies, pair, weight in ((k == m, (i, j), 2), (j == k, (i, m), -1)):
            if applies:
                share = integrals[source] * weight / 4
                field[pair] += share
                if pair[0] == pair[1]:
                    constant += share
                limits.check_digits(field[pair])
                limits.check_digits(constant)

    pairs = np.array(list(field), dtype=np.int32).reshape(-1, 2) * 4 + (0, 1)
    pairs, pair_is_odd = _sorted_with_parity(np.concatenate([pairs, pairs + 2]))
    up, alike = forms * 4 + (0, 1, 0, 1), (p < r) & (q != s)
    spins = [np.add(up, (0, 0, 2, 2)), up[alike], up[alike] + 2]
    fours, four_is_odd = _sorted_with_parity(np.concatenate(spins))
    pair_sources = np.tile(np.arange(len(field)), 2)
    four_sources = len(field) + np.concatenate([sources, sources[alike], sources[alike]])

    unsigned = [*field.values(), *(value / 4 for value in integrals)]
    value_index = np.concatenate([2 * pair_sources + pair_is_odd, 2 * four_sources + four_is_odd])
    return Hamiltonian.from_arrays(
        2 * orbitals,
        rows.lengths_to_starts(np.repeat([2, 4], [len(pairs), len(fours)])),
        np.concatenate([pairs.ravel(), fours.ravel()]),
        (signed for value in unsigned for signed in (value, -value)),
        value_index.astype(np.int32),
        constant,
    )


def _all_forms(given: NDArray[np.int32]) -> tuple[NDArray[np.intp], NDArray[np.int32]]:
    """Each distinct form (p, q, r, s) of each integral, after the row that it came from."""
    forms = given[:, np.array(_SYMMETRIES)]
    is_new = np.ones(forms.shape[:2], dtype=bool)
    for earlier, later in combinations(range(len(_SYMMETRIES)), 2):
        is_new[:, later] &= (forms[:, earlier] != forms[:, later]).any(axis=1)
    return np.nonzero(is_new)[0], forms[is_new]


def _sorted_with_parity(sites: NDArray[np.integer]) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    is_odd = np.zeros(len(sites), dtype=bool)
    for left, right in combinations(sites.T, 2):
        is_odd ^= left > right
    return np.sort(sites.astype(np.int32), axis=1), is_odd
