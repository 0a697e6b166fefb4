"""The first beta found at which the Gibbs state leaves a convex set.

A set may be left, entered and left again, so beta climbs a geometric grid from the hot end and
only the first step that ends outside is narrowed.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from fermigibbs.fast.dense import PARITIES, SectorGibbs
from fermigibbs.fast.thresholds import convex_gaussian
from fermigibbs.fast.thresholds.hull import Facet, SectorHull

# A state counts as outside only by this much more than rounding could explain.
MARGIN = 1e-9
BRACKET_WIDTH = 1e-7
RATIO = 2 ** (1 / 4)
FIVE_MODE_RATIO = 2 ** (1 / 2)

Reason = TypeVar("Reason")


@dataclass(frozen=True)
class Scan(Generic[Reason]):
    """The course and the result of a scan.

    Attributes:
        first: The grid's first beta, which is known to be inside.
        last: The last beta of the grid that was decided.
        ratio: The ratio of neighbours in the grid.
        points: How many betas of the grid were decided after the first.
        ended: "crossing", "settled" (the state stopped changing), "precision" or "time".
        bracket: A beta inside and a beta outside, or None if none was found outside.
        reason: What shows that the bracket's upper end is outside.
    """

    first: float
    last: float
    ratio: float
    points: int
    ended: str
    bracket: tuple[float, float] | None = None
    reason: Reason | None = None


class SectorFacet(NamedTuple):
    hull: SectorHull
    facet: Facet


def _short(beta: float) -> float:
    return float(f"{beta:.9g}")


def first_exit(
    separate: Callable[[float], Reason | None],
    excludes: Callable[[Reason, float], bool],
    first: float,
    coldest: tuple[float, bool],
    ratio: float,
) -> Scan[Reason]:
    """Scans upwards from `first`.

    Args:
        separate: Gives a reason why the state at a beta is outside, or None. It may be slow, and
            may raise `TimeoutError`.
        excludes: Says quickly whether a reason also applies at another beta.
        first: A beta known to be inside.
        coldest: Where to stop, and whether the state has settled there.
        ratio: The grid's step.
    """
    end, settled = coldest
    inside, points, reason = first, 0, None
    while reason is None:
        if inside >= end:
            return Scan(first, inside, ratio, points, "settled" if settled else "precision")
        outside = _short(inside * ratio)
        try:
            reason = separate(outside)
        except TimeoutError:
            return Scan(first, inside, ratio, points, "time")
        points += 1
        if reason is None:
            inside = outside

    last, ended = outside, "crossing"
    # Bisect with the reason at hand, then ask whether another one excludes the lower end too.
    while True:
        low = inside
        while outside - low > BRACKET_WIDTH * outside:
            middle = _short((low + outside) / 2)
            low, outside = (low, middle) if excludes(reason, middle) else (middle, outside)
        try:
            earlier = separate(low) if low > inside else None
        except TimeoutError:
            low, earlier, ended = inside, None, "time"
        if earlier is None:
            return Scan(first, last, ratio, points, ended, (low, outside), reason)
        outside, reason = low, earlier


def matching_exit(gibbs: SectorGibbs, first: float, seconds: float = math.inf) -> Scan[SectorFacet]:
    """Where the state first leaves the hull of matching states."""
    h, deadline = gibbs.h, time.monotonic() + seconds
    hulls = [SectorHull(h.modes, parity, (sites for _, sites in h.terms)) for parity in PARITIES]
    solved = [(np.zeros(len(hull.strings)), 0.0) for hull in hulls]

    def excludes(reason: SectorFacet, beta: float) -> bool:
        hull, facet = reason
        rounding = gibbs.rounding(beta) * float(np.abs(facet.normal).sum()) / facet.bound
        return facet.gauge(hull.means(gibbs.state(hull.parity, beta))) > 1 + MARGIN + rounding

    def separate(beta: float) -> SectorFacet | None:
        for hull in hulls:
            means = hull.means(gibbs.state(hull.parity, beta))
            known, upper = solved[hull.parity]
            # The gauge is subadditive and at most the 1-norm, which often saves the programme.
            if min(np.abs(means).sum(), upper + np.abs(means - known).sum()) <= 1 + MARGIN:
                continue
            upper, facet = hull.gauge(means, deadline)
            solved[hull.parity] = means, upper
            if excludes(reason := SectorFacet(hull, facet), beta):
                hulls.sort(key=lambda other: other is not hull)  # Try this sector first next time.
                return reason
        return None

    ratio = RATIO if h.modes < 5 else FIVE_MODE_RATIO
    return first_exit(separate, excludes, first, gibbs.coldest(), ratio)


def gaussian_exit(gibbs: SectorGibbs, first: float) -> Scan[int]:
    """Where a four-mode state first stops being convex-Gaussian. The reason is a parity."""

    def excludes(parity: int, beta: float) -> bool:
        excess = convex_gaussian.roots(parity, gibbs.state(parity, beta, 1 / 2)).excess
        # Each of the eight singular values moves with both of its factors.
        return excess > MARGIN + 16 * gibbs.rounding(beta)

    def separate(beta: float) -> int | None:
        return next((parity for parity in PARITIES if excludes(parity, beta)), None)

    return first_exit(separate, excludes, first, gibbs.coldest(), RATIO)
