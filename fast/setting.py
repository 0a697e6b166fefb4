"""The input and the scratch space of the paper's algorithms, as flat arrays."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.compiled.rows import Row, row_width
from fermigibbs.fast.compiled.terms import term_phases
from fermigibbs.fast.number import Number
from fermigibbs.fast.truncation import order_chances
from fermigibbs.problem.hamiltonian import Hamiltonian


class Setting(NamedTuple):
    """What the kernels read. Its numbers are floats, or exact where a check passes those in.

    Attributes:
        starts: Term a acts on `sites[starts[a]:starts[a + 1]]`.
        phases: See `term_phases`.
        site_starts: The terms at site x are `site_terms[site_starts[x]:site_starts[x + 1]]`.
        strengths: lambda_a / (dL). In these units Corollary 3.3 reads c <= mu.
        reach: 2NR beta dL, which is 1 at the limit on beta.
        updates: The probabilities of the updates (i) to (vii).
        orders: Lemma 5.12's law of the order t = 1, ..., t_max. Empty for no truncation.
    """

    starts: NDArray[np.int64]
    sites: NDArray[np.int32]
    phases: NDArray[np.int8]
    site_starts: NDArray[np.int64]
    site_terms: NDArray[np.int32]
    strengths: NDArray[Any]
    d: int
    NR: Number
    reach: Number
    updates: NDArray[Any]
    orders: NDArray[Any]
    one: Number


def build_setting(
    h: Hamiltonian,
    beta: Number,
    N: int = 24,
    t_max: int = 0,
    number: Callable[[Number], Number] = float,
) -> Setting:
    """Every number is worked out exactly, and then passed through `number`."""

    def array(values: list[Fraction]) -> NDArray[Any]:
        return np.array([*map(number, values)], dtype=np.float64 if number is float else object)

    R, unit = h.locality, h.degree * h.largest_coefficient
    return Setting(
        h.starts,
        h.sites,
        term_phases(h),
        *h.incidence,
        array([abs(value) / unit for value in h.values])[h.value_index],
        h.degree,
        number(Fraction(N * R)),
        number(beta * (2 * N * R * unit)),
        array([1 - Fraction(1, R)] + [Fraction(1, 6 * R)] * 6),
        array(order_chances(t_max)),
        number(Fraction(1)),
    )


class Scratch(NamedTuple):
    """What an iteration changes.

    Attributes:
        removed: Whether each site is outside S. The site being removed is marked first.
        candidates: The terms of T_1 or T_2.
        word: The string of a draw.
    """

    removed: NDArray[np.uint8]
    candidates: NDArray[np.int32]
    word: Row


def new_rows(h: Hamiltonian, count: int, width: int) -> NDArray[np.int32]:
    """Rows with room for products of terms of that width."""
    return np.zeros((count, row_width(2 * h.modes, width)), dtype=np.int32)


def new_scratch(h: Hamiltonian) -> Scratch:
    (word,) = new_rows(h, 1, h.locality)
    return Scratch(np.zeros(2 * h.modes, np.uint8), np.zeros(len(h), np.int32), word)
