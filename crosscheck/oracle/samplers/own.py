"""A sampler's case on the porter's own Hamiltonian, against a truth that uses no sampler."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.oracle.answers import Json
from fermigibbs.crosscheck.oracle.samplers.betting import BETS, threshold
from fermigibbs.crosscheck.oracle.samplers.samples import heaviest_weight
from fermigibbs.fast import dense, mixing
from fermigibbs.fast.cluster import bounds, orders, quantities
from fermigibbs.fast.dense import Rounded
from fermigibbs.fast.exact.criterion import criterion
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

_DENSE_MODES = 10
_LISTED_TERMS = 16
# The error of a truth, and the walk's epsilon, as a share of the mean.
_ACCURACY = 0.01
# A case is sized for the first of these relative biases in the energy that takes few steps.
_BIASES = (0.1, 0.25, 0.5, 1.0)
_FEW_STEPS = 1e8
_MOST_STEPS = 1e9
_FEWEST_SAMPLES = 4


class _Truth(NamedTuple):
    source: str
    beta: Fraction
    energy: Rounded
    means: dict[tuple[int, ...], Rounded]


def _weight(h: Hamiltonian) -> float:
    return float(np.abs(h.coefficients).sum())


def _listed(h: Hamiltonian) -> dict[tuple[int, ...], Hamiltonian]:
    terms = map(h.term, range(0, len(h), 1 + len(h) // _LISTED_TERMS))
    return {sites: Hamiltonian.from_terms(h.modes, [(1, sites)]) for _, sites in terms}


def _is_small(h: Hamiltonian) -> bool:
    return h.modes <= _DENSE_MODES and len(h) <= dense.MAX_TERMS


def _by_diagonalisation(h: Hamiltonian, beta: Fraction, weighted: bool = False) -> _Truth:
    gibbs = dense.DenseGibbs(h, beta)
    log_z = gibbs.log_z()
    scale = math.exp(log_z.value - h.modes * math.log(2)) if weighted else 1

    def scaled(mean: Rounded) -> Rounded:
        return Rounded(scale * mean.value, scale * (mean.error + 2 * log_z.error * abs(mean.value)))

    means = {sites: scaled(gibbs.mean(string)) for sites, string in _listed(h).items()}
    return _Truth("diagonalisation", beta, scaled(gibbs.energy()), means)


def _proved(quantity: quantities.Quantity, size: float) -> Rounded | None:
    with suppress(InputError):
        if quantity.tail(orders.MAX_ORDER) <= _ACCURACY * size:
            found = orders.approximate(quantity, _ACCURACY * size)
            return Rounded(found.value, found.error) if found.proved else None
    return None


def _truth(h: Hamiltonian, limit: Fraction) -> _Truth:
    """At the limit, or else at the first of its halves where the series' error is proved."""
    if _is_small(h):
        return _by_diagonalisation(h, limit)
    beta, squares = limit, float(np.square(h.coefficients).sum())
    while not (energy := _proved(quantities.energy(h, beta), float(beta) * squares)):
        if beta < bounds.local_radius(h) / 1000:
            raise OutOfReachError("too large to diagonalise, and the series has no proved error")
        beta /= 2
    size = float(beta * h.largest_coefficient)
    means = {
        sites: mean
        for sites, string in _listed(h).items()
        if (mean := _proved(quantities.mean(h, beta, string, "a term"), size))
    }
    lowered = f", which needs beta at {beta / limit} of the limit" * (beta < limit)
    return _Truth(f"the cluster series with a proved error{lowered}", beta, energy, means)


def _count(share: float, bound: float, steps: float, most_steps: float) -> int:
    """Twice the count at which the best bet is expected to see a bias in the energy.

    Args:
        share: The energy's size, divided by the sum of the coefficients' sizes.
        bound: The largest weight.
        steps: What one sample costs.
    """
    for bias in _BIASES:
        # A term's string shows in about `share` of the samples, so the variance is near the mean.
        growth = min(BETS[0] / bound, bias / 2) * bias * share
        count = 2 * threshold(_LISTED_TERMS + 1) / growth
        if count * steps <= _FEW_STEPS:
            break
    if count * steps > most_steps:
        raise OutOfReachError(
            f"telling its samples from the maximally mixed state would take {count * steps:.0e} "
            f"steps, and the most is {most_steps:.0e}"
        )
    return math.ceil(count)


def _first_order_share(h: Hamiltonian, beta: Fraction) -> float:
    return float(beta) * float(np.square(h.coefficients).sum()) / _weight(h)


def _case(h: Hamiltonian, truth: _Truth, count: int, slack: float = 0, **more: str) -> Json:
    def ends(mean: Rounded, size: float = 1) -> Json:
        error = mean.error + slack * size
        return {"low": mean.value - error, "high": mean.value + error}

    means = [{"sites": list(sites)} | ends(mean) for sites, mean in truth.means.items()]
    return {
        "note": f"beta = {float(truth.beta):.6g}, against {truth.source}",
        "flags": ["maximally-mixed"],
        "input": {"hamiltonian": h.to_json(), "beta": str(truth.beta), **more, "count": count},
        "expected": {"law": [], "means": means, "energy": ends(truth.energy, _weight(h))},
    }


def _without_terms(h: Hamiltonian, **more: str) -> Json:
    """Any pair is wrong here."""
    given = {"hamiltonian": h.to_json(), "beta": "1", **more, "count": _FEWEST_SAMPLES}
    return {"input": given, "expected": {"law": [], "means": []}}


def _structural(h: Hamiltonian) -> Json:
    if not (beta := structural_limit(h)):
        return _without_terms(h)
    if not _is_small(h):
        raise OutOfReachError("its weights, of up to 4^n, leave the test no power at this size")
    count = _count(_first_order_share(h, beta), heaviest_weight(h.modes), 2 * h.modes, _MOST_STEPS)
    return _case(h, _by_diagonalisation(h, beta, weighted=True), count)


def _walk(h: Hamiltonian) -> Json:
    if not (beta := walk_limit(h)):
        return _without_terms(h, epsilon="1/10000")
    share = _first_order_share(h, beta)
    epsilon = Fraction(1, math.ceil(1 / (_ACCURACY * share)))
    steps = mixing.certified_steps(h, beta, epsilon)
    _count(share, 1, steps, _MOST_STEPS)  # A refusal need not wait for the truth.
    truth = _truth(h, beta)
    count = _count(abs(truth.energy.value) / _weight(h), 1, steps, _MOST_STEPS)
    return _case(h, truth, count, 2 * float(epsilon), epsilon=str(epsilon))


def _exact(h: Hamiltonian) -> Json:
    kappa, limit = criterion(h)
    if not limit:
        return _without_terms(h, kappa=str(kappa))
    truth = _truth(h, limit)
    count = _count(abs(truth.energy.value) / _weight(h), 1, 2 * h.modes, math.inf)
    return _case(h, truth, count, kappa=str(kappa))


OWN_SAMPLERS: dict[str, Callable[[Hamiltonian], Json]] = {
    "sample_structural": _structural,
    "sample_walk": _walk,
    "sample_exact": _exact,
}
