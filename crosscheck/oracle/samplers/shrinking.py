"""Looks for the smallest case on which a sampler still fails."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeVar

from fermigibbs.crosscheck.oracle.samplers.planning import HISTORIES, Plan
from fermigibbs.problem.hamiltonian import Hamiltonian

Failure = TypeVar("Failure")
_Terms = Sequence[tuple[Fraction, tuple[int, ...]]]
_MOST_ATTEMPTS = 60


def _on_few_sites(terms: _Terms) -> Hamiltonian:
    used = sorted({site for _, sites in terms for site in sites})
    renamed = [(c, map(used.index, sites)) for c, sites in terms]
    return Hamiltonian.from_terms(max(1, (len(used) + 1) // 2), renamed)


def _simpler_terms(h: Hamiltonian) -> Iterator[_Terms]:
    """Fewer terms first, then narrower ones, and last plainer coefficients."""
    terms, half = h.terms, len(h) // 2
    if half > 1:
        yield from (terms[:half], terms[half:])
    if half:
        yield from combinations(terms, len(h) - 1)
    for a, (c, sites) in enumerate(terms):
        shared = {site for _, others in terms[:a] + terms[a + 1 :] for site in others}
        ranked = sorted(sites, key=lambda site: site not in shared)
        for width in sorted({2, len(sites) // 4 * 2, len(sites) - 2} - {0, len(sites)}):
            yield (*terms[:a], (c, tuple(sorted(ranked[:width]))), *terms[a + 1 :])
    yield [(c / h.largest_coefficient, sites) for c, sites in terms]
    yield [(c / abs(c), sites) for c, sites in terms]
    for a, (c, sites) in enumerate(terms):
        yield (*terms[:a], (abs(c), sites), *terms[a + 1 :])


def _simpler(plan: Plan) -> Iterator[Plan]:
    yield plan._replace(history=HISTORIES[0])
    yield plan._replace(place=None)
    yield plan._replace(share=Fraction(1))
    for terms in _simpler_terms(plan.h):
        yield plan._replace(h=_on_few_sites(terms))


def shrunk(plan: Plan, failure_of: Callable[[Plan], Failure | None]) -> Failure | None:
    """The failure of the simplest plan found, or None if no simpler plan fails."""
    tried, smallest = {plan}, None
    while len(tried) <= _MOST_ATTEMPTS:
        if not (candidate := next((p for p in _simpler(plan) if p not in tried), None)):
            break
        tried.add(candidate)
        if failure := failure_of(candidate):
            plan, smallest = candidate, failure
    return smallest
