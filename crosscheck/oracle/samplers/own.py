"""A sampler's case on the porter's own Hamiltonian, against a truth that uses no sampler."""

import math
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.instances import at_most
from fermigibbs.crosscheck.oracle.protocol import Json
from fermigibbs.crosscheck.oracle.samplers.betting import threshold
from fermigibbs.crosscheck.oracle.samplers.planning import Plan, work_of
from fermigibbs.fast import dense
from fermigibbs.fast.cluster import bounds, orders, quantities
from fermigibbs.fast.dense import Rounded
from fermigibbs.fast.exact.criterion import criterion
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

_DENSE_MODES = 10
_LISTED_TERMS = 16
# The error of a truth, as a share of the mean.
_ACCURACY = 0.01
_BIASES = (0.1, 0.25, 0.5, 1.0)
_FEW_STEPS = 1e8
_MOST_STEPS = 1e9
_FEWEST_EVENTS = 100
_TOO_LARGE_FOR_THE_LAW = at_most(12, 24, "the law of its pairs")


class _Truth(NamedTuple):
    source: str
    beta: Fraction
    energy: Rounded
    means: dict[tuple[int, ...], Rounded]


def _listed(h: Hamiltonian) -> dict[tuple[int, ...], Hamiltonian]:
    terms = map(h.term, range(0, len(h), 1 + len(h) // _LISTED_TERMS))
    return {sites: Hamiltonian.from_terms(h.modes, [(1, sites)]) for _, sites in terms}


def _by_diagonalisation(h: Hamiltonian, beta: Fraction) -> _Truth:
    gibbs = dense.DenseGibbs(h, beta)
    means = {sites: gibbs.mean(string) for sites, string in _listed(h).items()}
    return _Truth("diagonalisation", beta, gibbs.energy(), means)


def _proved(quantity: quantities.Quantity, size: float) -> Rounded | None:
    with suppress(InputError):
        if quantity.tail(orders.MAX_ORDER) <= _ACCURACY * size:
            found = orders.approximate(quantity, _ACCURACY * size)
            return Rounded(found.value, found.error) if found.proved else None
    return None


def _truth(h: Hamiltonian, limit: Fraction) -> _Truth:
    """At the limit, or else at the first of its halves where the series' error is proved."""
    if h.modes <= _DENSE_MODES and len(h) <= dense.MAX_TERMS:
        return _by_diagonalisation(h, limit)
    beta, squares = limit, float(np.square(h.coefficients).sum())
    while not (energy := _proved(quantities.Energy(h, beta), float(beta) * squares)):
        if beta < bounds.local_radius(h) / 1000:
            raise OutOfReachError("too large to diagonalise, and the series has no proved error")
        beta /= 2
    size = float(beta * h.largest_coefficient)
    means = {
        sites: mean
        for sites, string in _listed(h).items()
        if (mean := _proved(quantities.Mean(h, beta, string, "a term"), size))
    }
    lowered = f", which needs beta at {beta / limit} of the limit" * (beta < limit)
    return _Truth(f"the cluster series with a proved error{lowered}", beta, energy, means)


def _exact(h: Hamiltonian, limit: Fraction, effort: int) -> Json:
    """Sized for the first relative bias in the energy that takes few steps to see."""

    def ends(mean: Rounded) -> Json:
        return {"low": mean.value - mean.error, "high": mean.value + mean.error}

    truth = _truth(h, limit)
    # A term's string shows in about this share of the samples, so the variance is near the mean.
    share = abs(truth.energy.value) / float(np.abs(h.coefficients).sum())
    counts = [4 * threshold(_LISTED_TERMS + 3) / (bias**2 * share) for bias in _BIASES]
    count = next((n for n in counts if 2 * h.modes * n <= _FEW_STEPS), counts[-1])
    given = {"hamiltonian": h.to_json(), "beta": str(truth.beta), "kappa": str(criterion(h).kappa)}
    means = [{"sites": list(sites)} | ends(mean) for sites, mean in truth.means.items()]
    return {
        "note": f"beta = {float(truth.beta):.6g}, against {truth.source}",
        "input": given | {"count": effort * math.ceil(count)},
        "copies": {"count": 1, "offset": 0},
        "expected": {"means": means, "energy": ends(truth.energy)},
    }


def own_sampler_case(op: str, h: Hamiltonian, effort: int) -> Json:
    """Raises `OutOfReachError` with the reason if the sampler cannot be tested on `h`."""
    if op == "sample_exact" and (limit := criterion(h).limit):
        return _exact(h, limit, effort)
    if reason := _TOO_LARGE_FOR_THE_LAW(h) if len(h) else None:
        raise OutOfReachError(reason)
    if not len(h):  # Any pair is wrong here, so one sample is enough.
        return Plan(op, h).case(1)
    case = (plan := Plan(op, h)).case(_MOST_STEPS, effort)
    steps = work_of(case, math.ceil(_FEWEST_EVENTS / sum(plan.chances)))
    if steps > effort * _MOST_STEPS:
        raise OutOfReachError(
            f"telling its samples from the maximally mixed state would take {steps:.0e} steps, "
            f"and the most is {effort * _MOST_STEPS:.0e}"
        )
    return case | {"note": f"beta = {float(plan.beta):.6g}, against the law of Algorithm 4.1"}
