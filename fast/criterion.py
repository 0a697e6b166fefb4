"""How cold the exact sampler can go. This module loads no compiler, so that `info` stays quick."""

from decimal import ROUND_DOWN, Context
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.hamiltonian import Hamiltonian

# The limit is lowered by this share, far more than its rounding, and then cut to six digits.
_MARGIN = 1e-9
_SIX_DIGITS = Context(prec=6, rounding=ROUND_DOWN)


class Criterion(NamedTuple):
    """The sampler works with this kappa for every beta up to the limit (None if no terms)."""

    kappa: Fraction
    limit: Fraction | None


def _site_couplings(h: Hamiltonian, kappa: float) -> NDArray[np.float64]:
    """For each site, the sum of |lambda_a| kappa^(1 - |a|) over its terms. J is the largest."""
    widths = np.diff(h.starts)
    weights = np.abs(h.coefficients) * kappa ** (1.0 - widths)
    return np.asarray(np.bincount(h.sites, np.repeat(weights, widths)), dtype=np.float64)


def _coupling_of(h: Hamiltonian, site: int, kappas: NDArray[np.float64]) -> NDArray[np.float64]:
    terms = np.searchsorted(h.starts, np.flatnonzero(h.sites == site), side="right") - 1
    by_width = np.bincount(h.starts[terms + 1] - h.starts[terms], np.abs(h.coefficients[terms]))
    widths = np.flatnonzero(by_width)
    with np.errstate(over="ignore"):
        return np.asarray((kappas[:, None] ** (1.0 - widths) * by_width[widths]).sum(axis=1))


@lru_cache(maxsize=8)
def criterion(h: Hamiltonian) -> Criterion:
    """Maximises (1 - ((1 + kappa)/2)^m) / (m J) over a grid of kappa, with m = kappa (R - 1)."""
    if not len(h):
        return Criterion(Fraction(1, 2), None)
    R = h.locality
    grid = [Fraction(k, 100) for k in range(1, 100)] + [1 - Fraction(k, 4 * R) for k in range(1, 8)]
    kappas = np.array(grid, dtype=np.float64)
    m = kappas * (R - 1)
    allowed = -np.expm1(m * np.log((1 + kappas) / 2)) / m

    # Only a few sites ever have the largest coupling, so they are found one at a time.
    best, J, seen = grid.index(1 - Fraction(1, R)), np.zeros(len(grid)), set()
    while (site := int(_site_couplings(h, kappas[best]).argmax())) not in seen:
        seen.add(site)
        J = np.maximum(J, _coupling_of(h, site, kappas))
        best = int((allowed / J).argmax())
    limit = _SIX_DIGITS.create_decimal_from_float(allowed[best] / J[best] * (1 - _MARGIN))
    return Criterion(grid[best], Fraction(limit))


def exact_limit(h: Hamiltonian) -> Fraction | None:
    """The largest beta that the exact sampler accepts."""
    return criterion(h).limit
