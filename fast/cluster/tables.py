"""The cluster expansion's coefficients. They do not depend on beta, so a sweep finds them once."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.cluster.expansion import Expansion, OverBudgetError, Sums
from fermigibbs.fast.cluster.quantities import Quantity


class Roots(NamedTuple):
    """Some roots, and how many each of them stands for."""

    numbers: NDArray[np.int64]
    counts: NDArray[np.float64]


class Table(NamedTuple):
    """The `Sums` of some roots, forecast for all that they stand for.

    Attributes:
        columns: One for each power, with the rows values, sizes and additions.
    """

    columns: NDArray[np.float64]
    work: float

    @property
    def order(self) -> int:
        return len(self.columns[0]) - 1


def tabulate(quantity: Quantity, expansion: Expansion, roots: Roots, order: int) -> Table:
    columns, work = np.zeros((3, order + 1)), 0.0
    for count in np.unique(roots.counts).tolist():
        sums, searched, shaped = Sums(order, 0.0), expansion.search_work, expansion.shape_work
        for root in roots.numbers[roots.counts == count].tolist():
            quantity.add(expansion, sums, root)
        with np.errstate(all="ignore"):
            columns += count * np.array([sums.values, sums.sizes, sums.additions])
        # Shapes repeat from root to root, so their cost grows more slowly.
        work += (expansion.search_work - searched) * count
        work += (expansion.shape_work - shaped) * count**0.5
    return Table(columns, work)


class Tables:
    """What has been summed of one quantity in one unit, at whichever beta.

    Attributes:
        probed: The few roots that forecasts come from.
        deepest: The highest order that was summed over all roots. It holds every lower one.
        too_costly: The least order at which that sum ran over its budget.
    """

    def __init__(self, quantity: Quantity, probed: Roots, budget: float) -> None:
        self.probed = probed
        self.deepest: Table | None = None
        self.too_costly = math.inf
        self._quantity = quantity
        self._probes: list[Table] = []
        self._expansion: Expansion | None = quantity.expansion()
        self._expansion.budget = budget

    def probe(self, order: int) -> Table:
        """The table of the probed roots. All orders share one budget."""
        while len(self._probes) < order:
            if self._expansion is None:
                raise OverBudgetError
            try:
                table = tabulate(
                    self._quantity, self._expansion, self.probed, len(self._probes) + 1
                )
            except OverBudgetError:
                self._expansion = None
                raise
            self._probes.append(table)
        return self._probes[order - 1]
