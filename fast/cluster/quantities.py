"""What the cluster expansion can sum: log Z, the energy, and means."""

import copy
import math
from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Self

import numpy as np

from fermigibbs.fast.cluster import bounds
from fermigibbs.fast.cluster.expansion import Expansion, Sums
from fermigibbs.fast.cluster.majorant import Majorant
from fermigibbs.problem.hamiltonian import Hamiltonian

_UNIT_STEP = 1024


class Quantity(ABC):
    """The offsets, plus the sum over k of factor(k) times the k-th sum over all roots' clusters.

    Attributes:
        roots: Its terms are the strings that clusters grow from.
        name: What messages call it.
        unit: The energy that the sums over clusters are measured in. A wide range of betas share
            it, and no power overflows because of a strong term far away.
    """

    def __init__(self, h: Hamiltonian, beta: Fraction, roots: Hamiltonian, name: str) -> None:
        self.h, self.roots, self.name = h, roots, name
        self.majorant = Majorant(h, roots)
        self._move_to(beta)

    def _move_to(self, beta: Fraction) -> None:
        self.beta, self.unit = beta, self.h.largest_coefficient
        while beta * self.unit > _UNIT_STEP:
            self.unit /= _UNIT_STEP

    def at(self, beta: Fraction) -> Self:
        """The same at another beta, without reading H again."""
        other = copy.copy(self)
        other._move_to(beta)
        return other

    def expansion(self) -> Expansion:
        return Expansion(self.h, unit=self.unit)

    def offsets(self) -> tuple[float, ...]:
        """The parts that need no expansion, each correctly rounded or nearly so."""
        return (float(self.roots.constant),)

    def span(self) -> float:
        """How far the truth can be from the offsets, with no series at all."""
        return self.majorant.weight if self.beta else 0.0

    def add(self, expansion: Expansion, sums: Sums, root: int) -> None:
        """Adds the clusters of one root."""
        expansion.add_log_z(sums, root)

    def factor(self, k: int) -> float:
        return float(self.beta * self.unit) ** k

    @abstractmethod
    def tail(self, order: int, proved: bool = True) -> float:
        """A bound on what an order leaves out, or else an estimate that is no larger."""


class LogZ(Quantity):
    """log tr exp(-beta H), with H's constant."""

    def __init__(self, h: Hamiltonian, beta: Fraction) -> None:
        super().__init__(h, beta, h, "log Z")

    def offsets(self) -> tuple[float, ...]:
        return self.h.modes * math.log(2), float(-self.beta * self.h.constant)

    def span(self) -> float:
        return float(self.beta) * self.majorant.weight

    def tail(self, order: int, proved: bool = True) -> float:
        # It is the integral of the energy's tail, which grows at least as beta^order.
        integral = float(self.beta) * self.majorant.tail(self.beta, order, proved) / (order + 1)
        return min(integral, bounds.log_z_tail(self.h, self.beta, order))


class Energy(Quantity):
    """The mean of H, which is minus the derivative of log Z."""

    def __init__(self, h: Hamiltonian, beta: Fraction) -> None:
        super().__init__(h, beta, h, "the energy")

    def factor(self, k: int) -> float:
        return -k * float(self.unit) * super().factor(k - 1) if k else 0.0

    def tail(self, order: int, proved: bool = True) -> float:
        on_a_disc = bounds.energy_tail(self.h, self.beta, order)
        return min(self.majorant.tail(self.beta, order, proved), on_a_disc)


class Mean(Quantity):
    """The mean of the sum of strings that is given as `roots`."""

    def __init__(self, h: Hamiltonian, beta: Fraction, roots: Hamiltonian, name: str) -> None:
        super().__init__(h, beta, roots, name)
        self._meeting = int(np.max(bounds.terms_meeting(h, roots), initial=0))

    def add(self, expansion: Expansion, sums: Sums, root: int) -> None:
        coefficient, sites = self.roots.term(root)
        expansion.add_mean(sums, sites, float(coefficient))

    def tail(self, order: int, proved: bool = True) -> float:
        if not self.span():
            return 0.0
        on_a_disc = self.span() * bounds.mean_tail(self.h, self.beta, order, self._meeting)
        return min(self.majorant.tail(self.beta, order + 1, proved), on_a_disc)
