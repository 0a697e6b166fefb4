"""Verifies a separating witness without the linear programme, its vertices or any float."""

from fractions import Fraction
from itertools import chain, combinations
from typing import NamedTuple

from fermigibbs.crosscheck.evidence import CheckFailedError
from fermigibbs.fast.state import Pair
from fermigibbs.fast.thresholds.hull import Witness, ordered_matchings
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.hull_witness import sector_mean, sector_projector
from fermigibbs.reference.matrix import identity


class Verified(NamedTuple):
    """How many matching states obey the bound, and by how much the sector's state exceeds it."""

    matching_states: int
    violation: Interval


def matching_means(operator: Hamiltonian) -> list[int]:
    """The mean of an operator with integer coefficients in every matching state, partial or not."""
    if any(value.denominator != 1 for value in operator.values) or operator.constant:
        raise CheckFailedError("the witness must have integer coefficients and no constant")
    coefficients = {sites: int(value) for value, sites in operator.terms}
    # A matching state expands into one string for each subset of its pairs, written pair by pair.
    along: dict[tuple[Pair, ...], int] = {}
    for pairs in ordered_matchings(tuple(range(2 * operator.modes))):
        sites = list(chain.from_iterable(pairs))
        value = coefficients.get(tuple(sorted(sites)), 0)
        along[pairs] = value and value * sorting_sign(sites)
    return [
        sum(along[subset] for k in range(len(pairs)) for subset in combinations(pairs, k + 1))
        for pairs in along
    ]


def verify(h: Hamiltonian, beta: Fraction, witness: Witness, parity: int) -> Verified:
    """Shows that the Gibbs state is no mixture of matching states, or raises `CheckFailedError`."""
    means = matching_means(witness.operator)
    if max(means) > witness.bound:
        raise CheckFailedError(f"a matching state has {max(means)}, past the bound {witness.bound}")
    P = sector_projector(h.modes, parity)
    excess = majorana.hamiltonian(witness.operator) - witness.bound * identity(P.size)
    if P @ excess != excess:
        raise CheckFailedError("the witness does not equal its bound in the other sector")
    violation = sector_mean(h, beta, P, excess)
    if violation.low <= 0:
        raise CheckFailedError(f"the Gibbs state at beta = {beta} is not shown to pass the bound")
    return Verified(len(means), violation)
