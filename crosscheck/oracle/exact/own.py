"""Inputs of the exact sampler's operations on the porter's own Hamiltonian, without that itself."""

import random
from collections.abc import Iterator
from fractions import Fraction

from fermigibbs.crosscheck.oracle.exact.cases import TOLERANCE, near_the_limit
from fermigibbs.crosscheck.oracle.exact.records import made_up_record
from fermigibbs.crosscheck.oracle.exact.replay import Json
from fermigibbs.problem.hamiltonian import Hamiltonian

_RUNS = 12
_ATTEMPTS = 7


def _setting(h: Hamiltonian) -> Json:
    kappa = 1 - Fraction(1, h.locality)
    return {"beta": str(near_the_limit(h, kappa)), "kappa": str(kappa)}


def _removals(h: Hamiltonian) -> Iterator[Json]:
    setting = _setting(h)
    return (setting | {"removed": [*range(site)], "site": site} for site in range(2 * h.modes))


def criteria(h: Hamiltonian) -> Iterator[Json]:
    yield _setting(h) | {"tolerance": TOLERANCE}


def word_laws(h: Hamiltonian) -> Iterator[Json]:
    compared = {"compared": ["string", "budget"]}
    return (given | compared | {"length": t} for given in _removals(h) for t in (1, 2, 3))


def proposal_laws(h: Hamiltonian) -> Iterator[Json]:
    rest = {"gamma": None, "longest": 2, "compared": ["gamma", "pair"]}
    return (given | rest for given in _removals(h))


def runs(h: Hamiltonian) -> Iterator[Json]:
    source, setting = random.Random(0), _setting(h)
    for _ in range(_RUNS):
        kappa = Fraction(setting["kappa"])
        record, _steps = made_up_record(h, kappa, _ATTEMPTS, lambda k: int(source.random() * k))
        yield setting | {"record": record}
