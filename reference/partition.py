"""Lemma 5.2: the partition function of H^S and Gibbs means, as power series and as enclosures."""

from fractions import Fraction

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.majorana import Sites, hermitian_string
from fermigibbs.reference.sample_tree import boltzmann_enclosure
from fermigibbs.reference.series import Series
from fermigibbs.reference.telescoping import boltzmann


def log_z_series(h: Hamiltonian, S: Sites, order: int) -> Series:
    """log(tr exp(-beta H^S) / 2^n)."""
    weights = boltzmann(h, S, order)
    return (weights.trace / weights.size).log()


def mean_series(h: Hamiltonian, S: Sites, sites: tuple[int, ...], order: int) -> Series:
    """The mean of the Hermitian string on `sites` in the Gibbs state of H^S."""
    weights = boltzmann(h, S, order)
    return (weights @ hermitian_string(h.modes, sites)).trace / weights.trace


def z_enclosure(h: Hamiltonian, S: Sites, beta: Fraction) -> Interval:
    """tr exp(-beta H^S) / 2^n at a real beta."""
    weights = boltzmann_enclosure(h, S, beta)
    return weights.trace / weights.centre.size


def mean_enclosure(
    h: Hamiltonian, S: Sites, strings: list[tuple[int, ...]], beta: Fraction
) -> list[Interval]:
    """The means of Hermitian strings in the Gibbs state of H^S at a real beta."""
    weights = boltzmann_enclosure(h, S, beta)
    return [(weights @ hermitian_string(h.modes, s)).trace / weights.trace for s in strings]
