"""An estimate, where no bound is in reach, of what the cluster expansion leaves out.

Each root is judged by itself, in two ways. Its last orders are continued geometrically. And since
those say nothing of a long cluster that has not closed yet, the strength of all walks of the next
lengths from its sites is added. docs/cli.md gives the measured coverage.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.cluster.quantities import Quantity

Floats = NDArray[np.float64]

# How much two orders must shrink the whole sum, and are taken to shrink one root at the least.
_CONVERGING = 0.5
_SLOWEST = 0.9
_SAFETY = 4


class Tail(NamedTuple):
    """The estimate, and the part of it from roots whose leading term may still be to come."""

    size: float
    unseen: float


class Extrapolation:
    def __init__(self, quantity: Quantity) -> None:
        self._quantity = quantity
        # Entry k has, for each root, the root sum of squares of beta^k lambda_1 ... lambda_k over
        # the walks from its best site. Only terms within k steps of the root count.
        self._walks = [np.ones(len(quantity.roots))]
        self._squares = np.ones(2 * quantity.h.modes)

    def _lengthen_walks(self) -> None:
        h, roots = self._quantity.h, self._quantity.roots
        onward = np.maximum.reduceat(self._squares[h.sites], h.starts[:-1])
        steps = onward * (float(self._quantity.beta) * h.coefficients) ** 2
        spread = np.repeat(np.maximum(steps, 1e-300), np.diff(h.starts))  # It must not underflow.
        strongest = np.zeros_like(self._squares)
        np.maximum.at(strongest, h.sites, spread)
        # Turning back closes no new cluster, so one term is left out, but not the strongest walk.
        others = np.bincount(h.sites, spread, len(strongest)) - strongest
        self._squares = np.fmax(strongest, others)
        best = np.maximum.reduceat(self._squares[roots.sites], roots.starts[:-1])
        self._walks.append(np.sqrt(best))

    def _reach(self, order: int, roots: NDArray[np.int64]) -> Floats:
        """How large each root's part of this order can be expected to get."""
        length, scale = self._quantity.share(order)
        while len(self._walks) <= length:
            self._lengthen_walks()
        return scale * np.abs(self._quantity.roots.coefficients[roots]) * self._walks[length][roots]

    def tail(self, order: int, roots: NDArray[np.int64], counts: Floats, sizes: Floats) -> Tail:
        """What lies past `order`, which must be at least 4.

        Args:
            counts: How many roots each of `roots` stands for.
            sizes: For each root, its clusters' sizes summed over the two orders before the last
                two, over the last two, and over all. Pairs, since odd orders often vanish.
        """
        before, last, summed = sizes.T
        with np.errstate(all="ignore"):
            here, next_up, beyond = (self._reach(order + k, roots) for k in range(3))
            seen_ratio = np.where(before > 0, last / before, 0)
            ratio = np.minimum(np.maximum(seen_ratio, np.where(here, beyond / here, 0)), _SLOWEST)
            tails = (_SAFETY * last * ratio + next_up + beyond) / (1 - ratio)
            growing = counts @ (last * (before > 0)) > _CONVERGING * (counts @ before)
            total = float(counts @ tails)
        if growing or counts @ beyond > _SLOWEST * (counts @ here) or not math.isfinite(total):
            return Tail(math.inf, math.inf)
        return Tail(total, float(counts @ (tails * (next_up > summed))))
