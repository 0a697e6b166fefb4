"""Sums the cluster expansion to the least order that gives an accuracy, if one is in reach."""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fermigibbs.fast.cluster import bounds
from fermigibbs.fast.cluster.expansion import OverBudgetError
from fermigibbs.fast.cluster.extrapolation import Extrapolation, Tail
from fermigibbs.fast.cluster.quantities import Quantity
from fermigibbs.fast.cluster.tables import Roots, Table, Tables, tabulate
from fermigibbs.problem.errors import InputError

MAX_ORDER = 24
# Up to this share of the local radius an error is proved or refused, and never estimated.
ALWAYS_PROVED = Fraction(1, 4)

# In units of `Expansion.search_work`. Counting work, not time, keeps results reproducible.
_WORK = 30_000_000
_WORK_PER_ROOT = 100
_PROBE_WORK = 1_500_000
_TRIAL_WORK = 3_000_000
_PROBED_ROOTS = 48
_EPSILON = sys.float_info.epsilon

# The tables of one quantity by unit, which the caller keeps from one beta to the next.
Kept = dict[Fraction, Tables]


class Approximation(NamedTuple):
    """A value, with an error that covers rounding and is a bound if `proved`."""

    value: float
    error: float
    proved: bool
    order: int


class _PartialSum(NamedTuple):
    """A truncated sum, with its proved and its estimated error. See `Tail` for `unseen`."""

    order: int
    value: float
    rounding: float
    bound: float
    estimate: float
    unseen: float


def _all_roots(quantity: Quantity) -> Roots:
    return Roots(np.arange(len(quantity.roots)), np.ones(len(quantity.roots)))


def _probe(quantity: Quantity) -> Roots:
    """A few roots of every density, so that one dense spot in a large system is not missed."""
    roots = quantity.roots
    if len(roots) <= _PROBED_ROOTS:
        return _all_roots(quantity)
    degrees = np.add.reduceat(np.diff(quantity.h.incidence[0])[roots.sites], roots.starts[:-1])
    _, kind = np.unique(np.frexp(degrees)[1], return_inverse=True)
    each, rng = max(2, _PROBED_ROOTS // (kind.max() + 1)), np.random.default_rng(0)
    groups = (np.flatnonzero(kind == k) for k in range(kind.max() + 1))
    numbers = np.concatenate([rng.choice(g, min(each, len(g)), replace=False) for g in groups])
    return Roots(numbers, (np.bincount(kind) / np.bincount(kind[numbers]))[kind[numbers]])


def _sum_up(
    quantity: Quantity, table: Table, extrapolation: Extrapolation | None = None
) -> _PartialSum:
    """The sum over the table's roots, with errors forecast for all that they stand for."""
    roots, order, steps = table.roots, table.order, sum(table.additions)
    factors = [quantity.factor(k) for k in range(order + 1)]
    parts = [factor * value for factor, value in zip(factors, table.values, strict=True)]
    with np.errstate(all="ignore"):
        own = list((np.abs(factors) * table.sizes).T)
        zero = np.zeros(len(roots.numbers))
        sizes = np.column_stack([sum(own[-4:-2], zero), sum(own[-2:], zero), sum(own, zero)])
        size = float(roots.counts @ sizes[:, 2])
    if not size < 1e300:
        raise OverBudgetError  # A term far stronger than 1 / beta has come into reach.
    # A share passes through fewer than 4 * order + 16 roundings, apart from the additions.
    rounding = _EPSILON * ((steps + 4 * order + 16) * size + 2 * sum(map(abs, quantity.offsets)))
    tail = Tail(math.inf, math.inf)
    if extrapolation and order >= 4:
        tail = extrapolation.tail(order, *roots, sizes)
    value, bound = math.fsum([*quantity.offsets, *parts]), quantity.tail(order) + rounding
    return _PartialSum(order, value, rounding, bound, tail.size + rounding, tail.unseen)


def at_order(quantity: Quantity, order: int) -> Approximation:
    """The sum up to `order` whatever it costs, with its proved error, which may be infinite."""
    partial = _sum_up(
        quantity, tabulate(quantity, quantity.expansion(), _all_roots(quantity), order)
    )
    return Approximation(partial.value, partial.bound, True, order)


class _Search:
    """Partial sums of one quantity, within budgets of work and memory."""

    def __init__(self, quantity: Quantity, kept: Kept, trial: bool) -> None:
        self._quantity, self._trial = quantity, trial
        if quantity.unit not in kept:
            kept[quantity.unit] = Tables(quantity, _probe(quantity), _PROBE_WORK)
        self._tables = kept[quantity.unit]
        self._earlier, self._too_costly = self._tables.deepest, self._tables.too_costly
        may_estimate = quantity.beta > ALWAYS_PROVED * bounds.local_radius(quantity.h)
        self._extrapolation = Extrapolation(quantity) if may_estimate else None
        self._allowance = _TRIAL_WORK if trial else max(_WORK, _WORK_PER_ROOT * len(quantity.roots))
        self._whole = quantity.expansion()
        self._completed: dict[int, _PartialSum] = {}
        self.partials: list[_PartialSum] = []

    def forecasts(self) -> Iterator[_PartialSum]:
        """Partial sums from a few roots, for each order in reach that still gains accuracy."""
        quantity, roots = self._quantity, self._tables.probed
        for order in range(1, MAX_ORDER + 1):
            try:
                table = self._tables.probe(order)
                partial = _sum_up(quantity, table, self._extrapolation)
            except OverBudgetError:
                return
            if order > 2 and table.work > self._allowance:
                return
            if len(roots.numbers) == len(quantity.roots):
                self._completed[order] = partial
            self.partials.append(partial)
            yield partial
            if quantity.tail(order) < partial.rounding / 10:
                return

    def _whole_table(self, order: int) -> Table:
        if self._earlier and order <= self._earlier.order:
            return self._earlier.cut(order)
        if order >= self._too_costly:
            raise OverBudgetError
        whole, tables = self._whole, self._tables
        # Two orders cost no more than reading H. The rest share twice what one may forecast.
        whole.budget = 2 * self._allowance if order > 2 else math.inf
        had_its_share = whole.search_work + whole.shape_work <= self._allowance
        try:
            table = tabulate(self._quantity, whole, _all_roots(self._quantity), order)
        except OverBudgetError:
            if had_its_share:
                tables.too_costly = min(order, tables.too_costly)
            raise
        if tables.deepest is None or order > tables.deepest.order:
            tables.deepest = table
        return table

    def completed(self, forecast: _PartialSum) -> _PartialSum:
        """The same order from all roots, in place of the forecast. Its errors may be infinite."""
        order = forecast.order
        # These orders are always summed, and a bound far above rounding is known beforehand.
        if self._trial and order <= 2 and forecast.rounding < forecast.bound / 1000:
            return forecast._replace(bound=2 * forecast.bound)
        if order not in self._completed:
            try:
                partial = _sum_up(self._quantity, self._whole_table(order), self._extrapolation)
            except OverBudgetError:
                partial = _PartialSum(order, 0.0, *[math.inf] * 4)
            self._completed[order] = self.partials[order - 1] = partial
        return self._completed[order]


def approximate(
    quantity: Quantity,
    epsilon: float,
    *,
    insist: bool = True,
    kept: Kept | None = None,
    trial: bool = False,
) -> Approximation:
    """The quantity within epsilon: proved where that is in reach, or else estimated.

    Args:
        insist: Whether to refuse when epsilon is out of reach, or to give the best there is.
        kept: What other betas have summed of the same quantity. It is added to.
        trial: Only finds out, with a tenth of the work, whether there is an answer. The value is
            then not to be used, and a refusal settles nothing. It needs a `kept` of its own.

    Raises:
        InputError: The accuracy is out of reach, the series shows no sign of converging, or it
            may not have reached its leading term.
    """
    if not len(quantity.roots) or not quantity.beta:
        rounding = 2 * _EPSILON * sum(map(abs, quantity.offsets))
        if insist and rounding > epsilon:
            raise _out_of_reach(quantity, epsilon, rounding, math.inf)
        return Approximation(math.fsum(quantity.offsets), rounding, True, 0)

    search = _Search(quantity, {} if kept is None else kept, trial)
    for partial in search.forecasts():
        if partial.bound <= epsilon and (partial := search.completed(partial)).bound <= epsilon:
            return Approximation(partial.value, partial.bound, True, partial.order)
        never_proved = partial.estimate <= epsilon < quantity.tail(MAX_ORDER)
        if never_proved and search.completed(partial).estimate <= epsilon:
            break
    for partial in search.partials:
        if (
            partial.estimate <= epsilon
            and (partial := search.completed(partial)).estimate <= epsilon
        ):
            return _least_error(partial)

    for partial in () if insist else sorted(search.partials, key=lambda r: _least_error(r).error):
        if _least_error(partial).error == math.inf:
            break
        result = _least_error(partial := search.completed(partial))
        if not result.proved and partial.unseen > max(epsilon, result.error / 2):
            raise InputError(
                f"the series for {quantity.name} may not have reached its leading term by order "
                f"{result.order}; ask for an error of {_rounded_up(result.error)} to accept that"
            )
        if result.error < math.inf:
            return result
    bound = min((partial.bound for partial in search.partials), default=math.inf)
    estimate = min((partial.estimate for partial in search.partials), default=math.inf)
    # An estimate from a few roots can be somewhat below the one from all of them.
    raise _out_of_reach(quantity, epsilon, bound, 2 * max(estimate, epsilon))


def _least_error(partial: _PartialSum) -> Approximation:
    error = min(partial.bound, partial.estimate)
    return Approximation(partial.value, error, error == partial.bound, partial.order)


def _rounded_up(error: float) -> str:
    return f"{error * 1.1:.1e}"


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
