"""One- and two-electron integrals as a Hamiltonian.

Real orbitals have a closed form. For modes P and Q, write T_PQ = i g[2P] g[2Q+1]. Because the
integrals are symmetric in P and Q, a_P^dag a_Q may be replaced by (delta_PQ + T_PQ) / 2. Then H is

    core + 1/2 sum_P h_PP + 1/8 sum_PR [(PP|RR) - (PR|PR)]
    + 1/2 sum_PQ [h_PQ + 1/2 sum_R (PQ|RR) - 1/2 sum_R (PR|RQ)] T_PQ
    + 1/4 sum_{P<R, Q!=S} (PQ|RS) T_PQ T_RS.

Over spatial orbitals, P = 2p + spin and the spins are summed by hand. An integral then yields at
most 16 four-site strings, and none of them is imaginary.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.numbers import ExactComplex
from fermigibbs.problem.operators import LadderTerm, ladder_to_hamiltonian

Orbitals = tuple[int, ...]
Values = dict[Orbitals, ExactComplex]

_SYMMETRIES = (
    *((0, 1, 2, 3), (1, 0, 2, 3), (0, 1, 3, 2), (1, 0, 3, 2)),
    *((2, 3, 0, 1), (3, 2, 0, 1), (2, 3, 1, 0), (3, 2, 1, 0)),
)


def integrals_to_hamiltonian(
    modes: int, spins: int, core: Fraction, one_body: Values, two_body: Values
) -> Hamiltonian:
    """The Hamiltonian of integrals over real orbitals, exactly.

    Args:
        modes: The number of modes.
        spins: 2 if orbital p has the modes 2p (up) and 2p + 1 (down); 1 if it is the mode p.
        core: The constant energy.
        one_body: h_pq, for both of (p, q) and (q, p). Orbitals count from 0.
        two_body: (pq|rs) in chemists' order, for just one of its up to eight equal forms.
    """
    integrals = [value.real for value in two_body.values()]
    sources, forms = _all_forms(np.array(list(two_body), dtype=np.int32).reshape(-1, 4))
    p, q, r, s = forms.T
    contracted = (r == s) | (q == r)

    constant = core
    field: dict[Orbitals, Fraction] = defaultdict(Fraction)
    for (i, j), (value, _) in one_body.items():
        field[i, j] = value / 2
        if i == j:
            constant += value * spins / 2
            limits.check_digits(constant)
    for source, (i, j, k, m) in zip(sources[contracted], forms[contracted].tolist(), strict=True):
        for applies, pair, weight in ((k == m, (i, j), spins), (j == k, (i, m), -1)):
            if applies:
                share = integrals[source] * weight / 4
                field[pair] += share
                if pair[0] == pair[1]:
                    constant += share * spins / 2
                limits.check_digits(field[pair])
                limits.check_digits(constant)

    pairs = np.array(list(field), dtype=np.int32).reshape(-1, 2) * 2 * spins + (0, 1)
    pairs, pair_is_odd = _sorted_with_parity(np.concatenate([pairs, pairs + 2][:spins]))
    up, alike = forms * 2 * spins + (0, 1, 0, 1), (p < r) & (q != s)
    strings, origins = [up[alike]], [sources[alike]]
    if spins == 2:
        strings += [up[alike] + 2, np.add(up, (0, 0, 2, 2))]
        origins += [sources[alike], sources]
    fours, four_is_odd = _sorted_with_parity(np.concatenate(strings))
    pair_sources = np.tile(np.arange(len(field)), spins)
    four_sources = len(field) + np.concatenate(origins)

    unsigned = [*field.values(), *(value / 4 for value in integrals)]
    value_index = np.concatenate([2 * pair_sources + pair_is_odd, 2 * four_sources + four_is_odd])
    return Hamiltonian.from_arrays(
        modes,
        *rows.stack([pairs, fours]),
        (signed for value in unsigned for signed in (value, -value)),
        value_index.astype(np.int32),
        constant,
    )


def all_forms_to_hamiltonian(
    modes: int, spins: int, core: Fraction, one_body: Values, two_body: Values
) -> Hamiltonian:
    """As `integrals_to_hamiltonian`, for any orbitals, given every form of each integral."""

    def terms() -> Iterator[LadderTerm]:
        yield core, []
        for ((p, q), value), a in product(one_body.items(), range(spins)):
            yield value, [(spins * p + a, True), (spins * q + a, False)]
        for ((p, q, r, s), value), a, b in product(two_body.items(), range(spins), range(spins)):
            i, j, k, m = spins * p + a, spins * q + a, spins * r + b, spins * s + b
            # (rs|pq) gives the same term, which cancels the factor 1/2.
            if i < k and j != m:
                yield value, [(i, True), (k, True), (m, False), (j, False)]

    return ladder_to_hamiltonian(terms(), modes, lambda _: "the integrals")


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
