"""What the cluster expansion can sum: log Z, the energy, and means."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from fermigibbs.fast.cluster import bounds
from fermigibbs.fast.cluster.expansion import Expansion, Sums
from fermigibbs.problem.hamiltonian import Hamiltonian

_UNIT_STEP = 1024


@dataclass(frozen=True)
class Quantity:
    """offset + the sum over k of factor(k) times the k-th sum over the clusters of all roots.

    Attributes:
        name: What messages call it.
        unit: The energy that the sums over clusters are measured in.
        offsets: The parts that need no expansion, each correctly rounded or nearly so.
        roots: Its terms are the strings that clusters grow from.
        add: Adds the clusters of one root.
        tail: The proved bound on what an order leaves out.
        share: For order k, (j, s): a root's part is about s times its coefficient times order j of
            its mean.
    """

    name: str
    h: Hamiltonian
    beta: Fraction
    unit: Fraction
    offsets: tuple[float, ...]
    roots: Hamiltonian
    add: Callable[[Expansion, Sums, int], None]
    factor: Callable[[int], float]
    tail: Callable[[int], float]
    share: Callable[[int], tuple[int, float]]

    def expansion(self) -> Expansion:
        return Expansion(self.h, unit=self.unit)


def _unit(h: Hamiltonian, beta: Fraction) -> Fraction:
    """At most 1 / beta, so that no power overflows because of a strong term far away."""
    return min(h.largest_coefficient, 1 / beta) if beta else h.largest_coefficient


def shared_unit(h: Hamiltonian, beta: Fraction) -> Fraction:
    """A unit that a wide range of betas have in common. It is near enough to `_unit` for floats."""
    unit = h.largest_coefficient
    while beta * unit > _UNIT_STEP:
        unit /= _UNIT_STEP
    return unit


def log_z(h: Hamiltonian, beta: Fraction, unit: Fraction | None = None) -> Quantity:
    """log tr exp(-beta H), with H's constant."""
    unit = unit or _unit(h, beta)
    z = float(beta * unit)
    offsets = (h.modes * math.log(2), float(-beta * h.constant))
    return Quantity(
        *("log Z", h, beta, unit, offsets, h, Expansion.add_log_z),
        factor=lambda k: z**k,
        tail=lambda order: bounds.log_z_tail(h, beta, order),
        share=lambda k: (k - 1, float(beta) / k),
    )


def energy(h: Hamiltonian, beta: Fraction, unit: Fraction | None = None) -> Quantity:
    """The mean of H, which is minus the derivative of log Z."""
    unit = unit or _unit(h, beta)
    scale, z = float(unit), float(beta * unit)
    return Quantity(
        *("the energy", h, beta, unit, (float(h.constant),), h, Expansion.add_log_z),
        factor=lambda k: -k * scale * z ** (k - 1) if k else 0.0,
        tail=lambda order: bounds.energy_tail(h, beta, order),
        share=lambda k: (k - 1, 1.0),
    )


def mean(
    h: Hamiltonian, beta: Fraction, operator: Hamiltonian, name: str, unit: Fraction | None = None
) -> Quantity:
    """The mean of a sum of strings. One that meets no term has mean zero."""
    unit = unit or _unit(h, beta)
    z = float(beta * unit)
    weights: dict[int, float] = {}
    for coefficient, sites in operator.terms:
        if meeting := bounds.terms_meeting(h, sites):
            weights[meeting] = weights.get(meeting, 0.0) + abs(float(coefficient))

    def add(expansion: Expansion, sums: Sums, root: int) -> None:
        coefficient, sites = operator.terms[root]
        expansion.add_mean(sums, sites, float(coefficient))

    def tail(order: int) -> float:
        return sum(w * bounds.mean_tail(h, beta, order, n) for n, w in weights.items())

    offsets, roots = (float(operator.constant),), operator if weights else operator.restricted(())
    return Quantity(name, h, beta, unit, offsets, roots, add, z.__pow__, tail, lambda k: (k, 1.0))
