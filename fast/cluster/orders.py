"""Sums the cluster expansion to the least order that gives an accuracy, if one is in reach."""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fermigibbs.fast.cluster import bounds
from fermigibbs.fast.cluster.expansion import OverBudgetError
from fermigibbs.fast.cluster.quantities import Quantity
from fermigibbs.fast.cluster.tables import Roots, Table, Tables, tabulate
from fermigibbs.problem.beta_limits import named
from fermigibbs.problem.errors import InputError

MAX_ORDER = 24
# Up to this share of the local radius an error is proved or refused, and never estimated.
ALWAYS_PROVED = Fraction(1, 4)

# In units of `Expansion.search_work`. Counting work, not time, keeps results reproducible.
_WORK = 30_000_000
_WORK_PER_ROOT = 100
_PROBE_WORK = 1_500_000
_PROBED_ROOTS = 48
_EPSILON = sys.float_info.epsilon
# An error that nobody asked for is of no use past this share of all that a mean could be.
_OF_USE = 1 / 10
# A bound up to this share is worth more than any estimate, to a caller who prefers proofs.
_WORTH_A_PROOF = 1 / 100

# The tables of one quantity by unit, which the caller keeps from one beta to the next.
Kept = dict[Fraction, Tables]


class Approximation(NamedTuple):
    """A value, with an error that covers rounding and is a bound if `proved`."""

    value: float
    error: float
    proved: bool
    order: int


class _PartialSum(NamedTuple):
    order: int
    value: float
    rounding: float


def _all_roots(quantity: Quantity) -> Roots:
    return Roots(np.arange(len(quantity.roots)), np.ones(len(quantity.roots)))


def _probe(quantity: Quantity) -> Roots:
    """A few roots of every density, so that one dense spot in a large system is not missed."""
    roots = quantity.roots
    if len(roots) <= _PROBED_ROOTS:
        return _all_roots(quantity)
    _, kind = np.unique(np.frexp(bounds.terms_meeting(quantity.h, roots))[1], return_inverse=True)
    each, rng = max(2, _PROBED_ROOTS // (kind.max() + 1)), np.random.default_rng(0)
    groups = (np.flatnonzero(kind == k) for k in range(kind.max() + 1))
    numbers = np.concatenate([rng.choice(g, min(each, len(g)), replace=False) for g in groups])
    return Roots(numbers, (np.bincount(kind) / np.bincount(kind[numbers]))[kind[numbers]])


def _sum_up(quantity: Quantity, table: Table, order: int) -> _PartialSum:
    values, sizes, additions = table.columns[:, : order + 1].tolist()
    factors, offsets = [quantity.factor(k) for k in range(order + 1)], quantity.offsets()
    size = sum(abs(factor) * size for factor, size in zip(factors, sizes, strict=True))
    if not size < 1e300:
        raise OverBudgetError  # A term far stronger than 1 / beta has come into reach.
    parts = [factor * value for factor, value in zip(factors, values, strict=True)]
    # A share passes through fewer than 4 * order + 16 roundings, apart from the additions.
    rounding = _EPSILON * (sum(additions) + 4 * order + 16) * size + _offsets_rounding(quantity)
    return _PartialSum(order, math.fsum([*offsets, *parts]), rounding)


def _offsets_rounding(quantity: Quantity) -> float:
    return 2 * _EPSILON * sum(map(abs, quantity.offsets()))


def _with_error(quantity: Quantity, partial: _PartialSum, proved: bool) -> Approximation:
    error, bound = (quantity.tail(partial.order, p) + partial.rounding for p in (proved, True))
    return Approximation(partial.value, error, error == bound, partial.order)


def at_order(quantity: Quantity, order: int, proved: bool = True) -> Approximation:
    """The sum up to `order` whatever it costs, with its error, which may be infinite."""
    table = tabulate(quantity, quantity.expansion(), _all_roots(quantity), order)
    return _with_error(quantity, _sum_up(quantity, table, order), proved)


class _Search:
    """Partial sums of one quantity, within budgets of work and memory."""

    def __init__(self, quantity: Quantity, kept: Kept, trial: bool) -> None:
        self._quantity, self._trial = quantity, trial
        if quantity.unit not in kept:
            budget = _PROBE_WORK / 10 if trial else _PROBE_WORK
            kept[quantity.unit] = Tables(quantity, _probe(quantity), budget)
        self._tables = kept[quantity.unit]
        self._allowance = max(_WORK, _WORK_PER_ROOT * len(quantity.roots))
        self._whole = quantity.expansion()
        # All orders share twice what one may forecast.
        self._whole.budget = 2 * self._allowance

    def _forecasts(self, proved: bool, largest: float) -> Iterator[tuple[_PartialSum, float]]:
        """Sums from a few roots with their tails, for the orders in reach whose tail is small."""
        tails: list[float] = []
        for order in range(1, MAX_ORDER + 1):
            tails.append(tail := self._quantity.tail(order, proved))
            if order > 4 and tail >= tails[-3]:
                return
            if tail > largest:
                continue
            try:
                table = self._tables.probe(order)
                forecast = _sum_up(self._quantity, table, order)
            except OverBudgetError:
                return
            if table.work > self._allowance or order >= self._tables.too_costly:
                return
            yield forecast, tail
            if tail < forecast.rounding / 10:
                return

    def _completed(self, forecast: _PartialSum) -> _PartialSum | None:
        """The same order from all roots, unless that runs over the budget."""
        quantity, tables, whole, order = self._quantity, self._tables, self._whole, forecast.order
        if self._trial or len(tables.probed.numbers) == len(quantity.roots):
            return forecast
        had_its_share = whole.search_work + whole.shape_work <= self._allowance
        try:
            if tables.deepest is None or order > tables.deepest.order:
                tables.deepest = tabulate(quantity, whole, _all_roots(quantity), order)
            return _sum_up(quantity, tables.deepest, order)
        except OverBudgetError:
            if had_its_share:
                tables.too_costly = min(order, tables.too_costly)
            return None

    def within(self, epsilon: float, proved: bool) -> Approximation | None:
        """The least order whose error is at most epsilon."""
        for forecast, tail in self._forecasts(proved, epsilon):
            if forecast.rounding > epsilon:
                break
            if tail + forecast.rounding <= epsilon and (partial := self._completed(forecast)):
                found = _with_error(self._quantity, partial, proved)
                if found.error <= epsilon:
                    return found
        return None

    def best(self, share: float, proved: bool) -> Approximation | None:
        """The order with the least error, of those whose tail is within this share of the span."""
        forecasts = self._forecasts(proved, share * self._quantity.span())
        for forecast, _ in sorted(forecasts, key=lambda pair: pair[0].rounding + pair[1]):
            if partial := self._completed(forecast):
                return _with_error(self._quantity, partial, proved)
        return None

    def least_error(self, proved: bool) -> float:
        """A forecast of the least error that can be asked for."""
        forecasts = self._forecasts(proved, self._quantity.span())
        return min((forecast.rounding + tail for forecast, tail in forecasts), default=math.inf)


def approximate(
    quantity: Quantity,
    epsilon: float,
    *,
    insist: bool = True,
    prefer_proof: bool = False,
    kept: Kept | None = None,
    trial: bool = False,
) -> Approximation:
    """The quantity within epsilon: proved where that is in reach, or else estimated.

    Args:
        insist: Whether to refuse when epsilon is out of reach, or to give the best there is.
        prefer_proof: Whether that best is a fair bound, however much smaller an estimate is.
        kept: What other betas have summed of the same quantity. It is added to.
        trial: Only forecasts, quickly, whether there is an answer. The value is then not to be
            used, and a refusal settles nothing. It needs a `kept` of its own.

    Raises:
        InputError: The accuracy is out of reach, or no error in reach is small enough to be of use.
    """
    if not quantity.span():
        rounding = _offsets_rounding(quantity)
        if insist and rounding > epsilon:
            raise _out_of_reach(quantity, epsilon, rounding, math.inf)
        return Approximation(math.fsum(quantity.offsets()), rounding, True, 0)

    search = _Search(quantity, {} if kept is None else kept, trial)
    must_prove = quantity.beta <= ALWAYS_PROVED * bounds.local_radius(quantity.h)
    found = search.within(epsilon, proved=True)
    if prefer_proof and not insist:
        found = found or search.best(_WORTH_A_PROOF, proved=True)
    found = found or search.within(epsilon, must_prove)
    if not insist:
        found = found or search.best(_OF_USE, must_prove)
    if found:
        return found
    bound, estimate = search.least_error(proved=True), search.least_error(must_prove)
    raise _out_of_reach(quantity, epsilon if insist else None, bound, estimate)


def _out_of_reach(
    quantity: Quantity, epsilon: float | None, bound: float, estimate: float
) -> InputError:
    offers = [f"a proved error of {1.1 * bound:.1e}"] if bound < math.inf else []
    if estimate < bound:
        offers.append(f"an estimated error of {1.1 * estimate:.1e}")
    where = f"for {quantity.name} at {named(quantity.beta)}"
    if not offers:
        return InputError(
            f"no accuracy is in reach {where}: at the orders that can be summed, the series' "
            "error is too large to say anything"
        )
    wanted = f"an error of {epsilon:g}" if epsilon else "an error small enough to be of use"
    asking = "" if epsilon else ", by giving it as epsilon,"
    return InputError(
        f"{wanted} is out of reach {where}; what can be had{asking} is " + " or ".join(offers)
    )
