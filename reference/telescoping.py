"""Section 3: the factors M_i and the telescoping identity."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.enclosure import Ball, matrix_exp
from fermigibbs.reference.majorana import Sites, all_sites, restricted
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.series import MatrixSeries

HALF = Fraction(1, 2)


class Removal(NamedTuple):
    """The removal of site i from S: the paper's passage from S_{i-1} to S_i."""

    h: Hamiltonian
    S: Sites
    i: int

    @property
    def S_next(self) -> Sites:
        return self.S - {self.i}


@lru_cache(maxsize=1 << 10)
def boltzmann(h: Hamiltonian, S: Sites, order: int, share: Fraction = Fraction(1)) -> MatrixSeries:
    """exp(-share * beta * H^S), up to beta^order."""
    return MatrixSeries.exp(-share * restricted(h, S), order)


@lru_cache(maxsize=1 << 10)
def M(removal: Removal, order: int) -> MatrixSeries:
    """M_i = exp(beta H^{S_i} / 2) exp(-beta H^{S_{i-1}} / 2), up to beta^order."""
    h = removal.h
    return boltzmann(h, removal.S_next, order, -HALF) @ boltzmann(h, removal.S, order, HALF)


def M_enclosure(removal: Removal, beta: Fraction) -> Ball:
    """M_i at a real beta."""
    after, before = restricted(removal.h, removal.S_next), restricted(removal.h, removal.S)
    return matrix_exp(after, beta / 2) @ matrix_exp(before, -beta / 2)


def removals(h: Hamiltonian, sites: Sequence[int]) -> list[Removal]:
    """The removals of the given sites in turn, starting from all sites."""
    return [Removal(h, all_sites(h.modes) - set(sites[:j]), i) for j, i in enumerate(sites)]


def telescope(h: Hamiltonian, sites: Sequence[int], order: int) -> MatrixSeries:
    """M_2n ... M_1 M_1^dag ... M_2n^dag up to beta^order, for these sites removed in turn."""
    product = MatrixSeries.constant(identity(2**h.modes), order)
    for removal in removals(h, sites):
        product = M(removal, order) @ product @ M(removal, order).adjoint
    return product
