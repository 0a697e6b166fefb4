"""Sums the cluster expansion to the least order that gives an accuracy, if one is in reach."""

import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fermigibbs.fast.cluster import bounds
from fermigibbs.fast.cluster.expansion import Expansion, OverBudgetError, Sums
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

MAX_ORDER = 24
# Up to this share of the local radius an error is proved or refused, and never estimated.
ALWAYS_PROVED = Fraction(1, 4)

# In units of `Expansion.search_work`. Counting work, not time, keeps results reproducible.
_WORK = 30_000_000
_WORK_PER_ROOT = 100
_PROBE_WORK = 1_500_000
_PROBED_ROOTS = 48
_EPSILON = sys.float_info.epsilon


class Approximation(NamedTuple):
    """A value, with an error that covers rounding and is a bound if `proved`."""

    value: float
    error: float
    proved: bool
    order: int


@dataclass(frozen=True)
class Quantity:
    """offset + the sum over k of factor(k) times the k-th sum over the clusters of all roots.

    Attributes:
        name: What messages call it.
        offsets: The parts that need no expansion, each correctly rounded or nearly so.
        weight: The sum of the roots' weights, which sets the scale of an estimate.
        tail: The proved bound on what an order leaves out.
    """

    name: str
    h: Hamiltonian
    beta: Fraction
    offsets: tuple[float, ...]
    roots: int
    weight: float
    add: Callable[[Expansion, Sums, int], None]
    factor: Callable[[int], float]
    tail: Callable[[int], float]


def log_z(h: Hamiltonian, beta: Fraction) -> Quantity:
    """log tr exp(-beta H), with H's constant."""
    z = float(beta * h.largest_coefficient)
    offsets = (h.modes * math.log(2), float(-beta * h.constant))
    return Quantity(
        *("log Z", h, beta, offsets, len(h), len(h), Expansion.add_log_z),
        factor=lambda k: z**k,
        tail=lambda order: bounds.log_z_tail(h, beta, order),
    )


def energy(h: Hamiltonian, beta: Fraction) -> Quantity:
    """The mean of H, which is minus the derivative of log Z."""
    L, z = float(h.largest_coefficient), float(beta * h.largest_coefficient)
    return Quantity(
        *("the energy", h, beta, (float(h.constant),), len(h), len(h), Expansion.add_log_z),
        factor=lambda k: -k * L * z ** (k - 1) if k else 0.0,
        tail=lambda order: bounds.energy_tail(h, beta, order),
    )


def mean(h: Hamiltonian, beta: Fraction, operator: Hamiltonian, name: str) -> Quantity:
    """The mean of a sum of strings."""
    z = float(beta * h.largest_coefficient)
    weights: dict[int, float] = {}
    for coefficient, sites in operator.terms:
        if meeting := bounds.terms_meeting(h, sites):
            weights[meeting] = weights.get(meeting, 0.0) + abs(float(coefficient))

    def add(expansion: Expansion, sums: Sums, root: int) -> None:
        coefficient, sites = operator.terms[root]
        expansion.add_mean(sums, sites, float(coefficient))

    def tail(order: int) -> float:
        return sum(w * bounds.mean_tail(h, beta, order, n) for n, w in weights.items())

    offsets, roots = (float(operator.constant),), len(operator) if weights else 0
    return Quantity(name, h, beta, offsets, roots, sum(weights.values()), add, z.__pow__, tail)


def _estimated_tail(quantity: Quantity, sizes: list[float]) -> float:
    """Continues the last four orders geometrically, in pairs since odd orders often vanish."""
    order, h = len(sizes) - 1, quantity.h
    z = float(quantity.beta * h.largest_coefficient)
    last, before = sum(sizes[-2:]), sum(sizes[-4:-2])
    ratio = max(last / before, z * z) if last and before else h.degree * z * z
    if order < 4 or ratio > 0.5:
        return math.inf
    if not last:
        # No cluster has closed yet, as for a string on sites far apart.
        last = quantity.weight * abs(quantity.factor(order)) * h.degree ** (order / 2)
    return 4 * last * ratio / (1 - ratio)


class _Reading(NamedTuple):
    """A truncated sum, with its proved and its estimated error."""

    order: int
    value: float
    rounding: float
    bound: float
    estimate: float


def _read(quantity: Quantity, sums: Sums, scale: float = 1) -> _Reading:
    """`scale` turns the errors of a few roots into a forecast for all of them."""
    factors = [quantity.factor(k) for k in range(sums.order + 1)]
    sizes = [scale * abs(factor) * size for factor, size in zip(factors, sums.sizes, strict=True)]
    parts = [factor * value for factor, value in zip(factors, sums.values, strict=True)]
    # A share passes through fewer than 4 * order + 16 roundings, apart from the additions.
    steps = scale * sums.additions + 4 * sums.order + 16
    rounding = _EPSILON * (steps * sum(sizes) + 2 * sum(map(abs, quantity.offsets)))
    return _Reading(
        sums.order,
        math.fsum([*quantity.offsets, *parts]),
        rounding,
        quantity.tail(sums.order) + rounding,
        _estimated_tail(quantity, sizes) + rounding,
    )


def _sum(quantity: Quantity, expansion: Expansion, order: int) -> _Reading:
    sums = Sums(order, 0.0)
    for root in range(quantity.roots):
        quantity.add(expansion, sums, root)
    return _read(quantity, sums)


def at_order(quantity: Quantity, order: int) -> Approximation:
    """The sum up to `order` whatever it costs, with its proved error, which may be infinite."""
    reading = _sum(quantity, Expansion(quantity.h), order)
    return Approximation(reading.value, reading.bound, True, order)


def _forecasts(quantity: Quantity) -> Iterator[_Reading]:
    """Readings from a few roots, for each order that is in reach and still gains accuracy."""
    count = min(quantity.roots, _PROBED_ROOTS)
    roots = sorted(np.random.default_rng(0).choice(quantity.roots, count, replace=False).tolist())
    scale = quantity.roots / count
    expansion = Expansion(quantity.h)
    expansion.budget = _PROBE_WORK
    for order in range(1, MAX_ORDER + 1):
        sums, searched = Sums(order, 0.0), expansion.search_work
        try:
            for root in roots:
                quantity.add(expansion, sums, root)
        except OverBudgetError:
            return
        # Shapes repeat from root to root, so their cost grows more slowly.
        work = (expansion.search_work - searched) * scale + expansion.shape_work * scale**0.5
        if order > 2 and work > max(_WORK, _WORK_PER_ROOT * quantity.roots):
            return
        yield (reading := _read(quantity, sums, scale))
        if quantity.tail(order) < reading.rounding / 10:
            return


def _rounded_up(error: float) -> str:
    return f"{error * 1.1:.1e}"


def approximate(quantity: Quantity, epsilon: float, *, insist: bool = True) -> Approximation:
    """The quantity within epsilon: proved where that is in reach, or else estimated.

    Args:
        insist: Whether to refuse when epsilon is out of reach, or to give the best there is.

    Raises:
        InputError: The accuracy is out of reach, or the series shows no sign of converging.
    """
    h, beta = quantity.h, quantity.beta
    if not quantity.roots or not beta:
        rounding = 2 * _EPSILON * sum(map(abs, quantity.offsets))
        if insist and rounding > epsilon:
            raise _out_of_reach(quantity, epsilon, rounding, math.inf)
        return Approximation(math.fsum(quantity.offsets), rounding, True, 0)

    def completed(forecast: _Reading) -> _Reading:
        if quantity.roots <= _PROBED_ROOTS:
            return forecast
        return _sum(quantity, Expansion(h), forecast.order)

    may_estimate = beta > ALWAYS_PROVED * bounds.local_radius(h)
    seen: list[_Reading] = []
    for reading in _forecasts(quantity) if beta * h.largest_coefficient <= 1 else ():
        if reading.bound <= epsilon and (reading := completed(reading)).bound <= epsilon:
            return Approximation(reading.value, reading.bound, True, reading.order)
        seen.append(reading)
        if may_estimate and reading.estimate <= epsilon < quantity.tail(MAX_ORDER):
            break
    for reading in seen if may_estimate else ():
        if reading.estimate <= epsilon and (reading := completed(reading)).estimate <= epsilon:
            return _least_error(reading, may_estimate)

    bound = min((reading.bound for reading in seen), default=math.inf)
    estimate = min((reading.estimate for reading in seen if may_estimate), default=math.inf)
    if not insist and min(bound, estimate) < math.inf:
        best = min(seen, key=lambda reading: _least_error(reading, may_estimate).error)
        if (result := _least_error(completed(best), may_estimate)).error < math.inf:
            return result
        estimate = math.inf
    # An estimate from a few roots can be somewhat below the one from all of them.
    raise _out_of_reach(quantity, epsilon, bound, 2 * max(estimate, epsilon))


def _least_error(reading: _Reading, may_estimate: bool) -> Approximation:
    proved = not may_estimate or reading.bound <= reading.estimate
    error = reading.bound if proved else reading.estimate
    return Approximation(reading.value, error, proved, reading.order)


def _out_of_reach(quantity: Quantity, epsilon: float, bound: float, estimate: float) -> InputError:
    offers = [f"a proved error of {_rounded_up(bound)}"] if bound < math.inf else []
    if estimate < bound:
        offers.append(f"an estimated error of {_rounded_up(estimate)}")
    where = f"for {quantity.name} at beta = {float(quantity.beta):.6g}"
    if offers:
        return InputError(
            f"an error of {epsilon:g} is out of reach {where}; what can be had is "
            + " or ".join(offers)
        )
    radius = float(bounds.local_radius(quantity.h))
    return InputError(
        f"no accuracy is in reach {where}: the series shows no convergence at the orders that can "
        f"be summed; it is proved to converge for beta below {radius:.3g}"
    )
