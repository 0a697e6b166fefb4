"""Proved rational bounds on the levels and the Gibbs energy of a Hamiltonian of a few modes."""

from fractions import Fraction
from math import ceil, floor

import numpy as np

from fermigibbs.choice.rationals import quick
from fermigibbs.fast.dense import States, parity_sector, string_action
from fermigibbs.fast.syk.integer_eigenvalues import (
    Bounds,
    Integers,
    eigenvalue_bounds,
    integer_couplings,
)
from fermigibbs.problem.hamiltonian import Hamiltonian

_BITS = 128
_SQUARINGS = 48


def decay_bounds(least: Fraction, most: Fraction) -> tuple[int, int]:
    """Bounds on 2^128 exp(-x) for 0 <= least <= x <= most.

    With N = 2^48, exp(-x / N) lies between 1 - x / N and 1 / (1 + x / N). Squaring rounds outwards.
    """
    one, N = 1 << _BITS, 1 << _SQUARINGS
    low, high = max(0, floor(one * (1 - most / N))), ceil(one / (1 + least / N))
    for _ in range(_SQUARINGS):
        low, high = low * low >> _BITS, -(-high * high >> _BITS)
    return int(low), int(high)


class Spectrum:
    """The levels of H without its constant.

    Attributes:
        matrix: `scale` times H, as the real matrix [[Re, -Im], [Im, Re]] of integers.
        levels: Bounds on the eigenvalues. The real form has each of them twice.
    """

    def __init__(self, h: Hamiltonian) -> None:
        couplings, self.scale = integer_couplings(h)
        states: States = np.arange(2**h.modes, dtype=np.int64)
        real, imaginary = np.zeros((2, len(states), len(states)), dtype=object)
        for coupling, (_, sites) in zip(couplings, h.terms, strict=True):
            images, phases = string_action(h.modes, sites, states)
            for part, signs in ((real, phases.real), (imaginary, phases.imag)):
                if signs.any():
                    part[images, states] += signs.astype(np.int64).astype(object) * coupling
        self.matrix: Integers = np.block([[real, -imaginary], [imaginary, real]])
        odd = np.tile(np.isin(states, parity_sector(h.modes, 1)), 2)
        if self.matrix[np.ix_(odd, ~odd)].any():
            raise ArithmeticError("H mixes the two parities")
        self.levels: list[Bounds] = [
            (low / self.scale, high / self.scale)
            for sector in (odd, ~odd)
            for low, high in eigenvalue_bounds(self.matrix[np.ix_(sector, sector)])
        ]
        self.lowest = min(low for low, _ in self.levels)
        self.highest = max(high for _, high in self.levels)
        self.norm_bound = max(-self.lowest, self.highest)
        self._unit = self.norm_bound / 2**60 or Fraction(1)
        self._heights = [
            (floor((low - self.lowest) / self._unit), ceil((high - self.lowest) / self._unit))
            for low, high in self.levels
        ]

    def energy(self, beta: Fraction) -> Bounds:
        """Bounds on <-H> in the Gibbs state, for beta >= 0."""
        # Heights above the lowest level are not negative, so every sum below is monotone.
        least_total = most_total = least_height = most_height = 0
        unit, step = self._unit, quick(beta * self._unit)
        for least, most in self._heights:
            light, heavy = decay_bounds(step * least, step * most)
            least_total, most_total = least_total + light, most_total + heavy
            least_height, most_height = least_height + least * light, most_height + most * heavy
        if not least_total:
            return -self.highest, -self.lowest
        return (
            -self.lowest - unit * Fraction(most_height, least_total),
            -self.lowest - unit * Fraction(least_height, most_total),
        )
