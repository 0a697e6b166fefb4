"""How cold the exact sampler can go. This module loads no compiler, so that `info` stays quick."""

from decimal import ROUND_DOWN, Context
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.caches import per_hamiltonian
from fermigibbs.fast.number import Number
from fermigibbs.problem.hamiltonian import Hamiltonian

# The limit is lowered by this share, far more than its rounding, and then cut to six digits.
_MARGIN = 1e-9
# Words grow endless as beta J m nears 1, which the criterion all but allows beside a wide term.
LARGEST_RATIO = Fraction(999, 1000)
_SIX_DIGITS = Context(prec=6, rounding=ROUND_DOWN)


class Criterion(NamedTuple):
    """The sampler works with this kappa for every beta up to the limit (None if no terms)."""

    kappa: Fraction
    limit: Fraction | None


def weights(sizes: NDArray[Any], widths: NDArray[Any], kappa: Number) -> NDArray[Any]:
    """|lambda_a| kappa^(1 - |a|) for terms of these sizes and widths. Fractions stay exact."""
    with np.errstate(over="ignore", divide="ignore"):
        return np.asarray(sizes / np.asarray(kappa) ** (widths - 1).astype(sizes.dtype))


def site_couplings(h: Hamiltonian, term_weights: NDArray[Any]) -> NDArray[Any]:
    """For each site, the sum of its terms' weights. J is the largest."""
    couplings = np.zeros(2 * h.modes, dtype=term_weights.dtype)
    np.add.at(couplings, h.sites, np.repeat(term_weights, np.diff(h.starts)))
    return couplings


def _strongest_site(h: Hamiltonian, kappa: float) -> int:
    return int(site_couplings(h, weights(abs(h.coefficients), np.diff(h.starts), kappa)).argmax())


def _coupling_of(h: Hamiltonian, site: int, kappas: NDArray[np.float64]) -> NDArray[np.float64]:
    terms = np.searchsorted(h.starts, np.flatnonzero(h.sites == site), side="right") - 1
    by_width = np.bincount(h.starts[terms + 1] - h.starts[terms], np.abs(h.coefficients[terms]))
    widths = np.flatnonzero(by_width)
    return np.asarray(weights(by_width[widths], widths, kappas[:, None]).sum(axis=1))


def largest_ratio(kappas: Any, m: Any) -> Any:
    """The beta J m at which (1 + kappa) W reaches 2."""
    return -np.expm1(m * np.log((1 + kappas) / 2))


@per_hamiltonian
def criterion(h: Hamiltonian) -> Criterion:
    """Maximises (1 - ((1 + kappa)/2)^m) / (m J) over a grid of kappa, with m = kappa (R - 1)."""
    if not len(h):
        return Criterion(Fraction(1, 2), None)
    R = h.locality
    grid = [Fraction(k, 100) for k in range(1, 100)] + [1 - Fraction(k, 4 * R) for k in range(1, 8)]
    kappas = np.array(grid, dtype=np.float64)
    m = kappas * (R - 1)
    allowed = np.minimum(largest_ratio(kappas, m), float(LARGEST_RATIO)) / m

    # Only a few sites ever have the largest coupling, so they are found one at a time.
    best, J, seen = grid.index(1 - Fraction(1, R)), np.zeros(len(grid)), set()
    while (site := _strongest_site(h, kappas[best])) not in seen:
        seen.add(site)
        J = np.maximum(J, _coupling_of(h, site, kappas))
        best = int((allowed / J).argmax())
    limit = _SIX_DIGITS.create_decimal_from_float(allowed[best] / J[best] * (1 - _MARGIN))
    return Criterion(grid[best], Fraction(limit))


def exact_limit(h: Hamiltonian) -> Fraction | None:
    """The largest beta that the exact sampler accepts."""
    return criterion(h).limit
