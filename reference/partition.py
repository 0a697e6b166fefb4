"""Corollary 5.3's estimate of the partition function, and the true values that it aims at.

The true values come from dense traces, as power series and as enclosures.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import factorial

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import locality
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.majorana import Sites, hermitian_string, support, terms
from fermigibbs.reference.matrix import combination
from fermigibbs.reference.sample_tree import boltzmann_enclosure
from fermigibbs.reference.series import MatrixSeries, Scalar, Series, as_rational
from fermigibbs.reference.telescoping import boltzmann


def log_z_series(h: Hamiltonian, S: Sites, order: int) -> Series:
    """log(tr exp(-beta H^S) / 2^n), up to beta^order."""
    weights = boltzmann(h, S, order)
    return (weights.trace / weights.size).log()


def mean_series(h: Hamiltonian, S: Sites, sites: tuple[int, ...], order: int) -> Series:
    """The mean of the Hermitian string on `sites` in the Gibbs state of H^S, up to beta^order."""
    weights = boltzmann(h, S, order)
    return (weights @ hermitian_string(h.modes, sites)).trace / weights.trace


def z_enclosure(h: Hamiltonian, S: Sites, beta: Fraction) -> Interval:
    """tr exp(-beta H^S) / 2^n at a real beta."""
    weights = boltzmann_enclosure(h, S, beta)
    return weights.trace / weights.centre.size


def mean_enclosure(
    h: Hamiltonian, S: Sites, strings: list[tuple[int, ...]], beta: Fraction
) -> list[Interval]:
    """The means of Hermitian strings, each given by its sites, in the Gibbs state of H^S."""
    weights = boltzmann_enclosure(h, S, beta)
    return [(weights @ hermitian_string(h.modes, s)).trace / weights.trace for s in strings]


def _is_connected(h: Hamiltonian, cluster: tuple[int, ...]) -> bool:
    supports = [support(terms(h)[a][1]) for a in cluster]
    reached = supports[0]
    for _ in cluster:
        reached = reached.union(*(sites for sites in supports if sites & reached))
    return all(sites <= reached for sites in supports)


def clusters(h: Hamiltonian, S: Sites, order: int) -> Iterator[tuple[int, ...]]:
    """The sets of up to `order` terms of H^S that are connected by shared sites."""
    inside = [a for a, (_, G_a) in enumerate(terms(h)) if support(G_a) <= S]
    for size in range(1, order + 1):
        yield from (C for C in combinations(inside, size) if _is_connected(h, C))


@lru_cache(maxsize=1 << 12)
def cluster_weight(h: Hamiltonian, cluster: tuple[int, ...], order: int) -> Series:
    """The part of log Z, up to beta^order, that needs each term a of the cluster and no other.

    It is log Z of those terms alone, less the weights of all smaller sets of them.
    """
    H = combination(2**h.modes, (terms(h)[a] for a in cluster))
    weight = (MatrixSeries.exp(-H, order).trace / H.size).log()
    for size in range(1, len(cluster)):
        for smaller in combinations(cluster, size):
            weight -= cluster_weight(h, smaller, order)
    return weight


def cluster_estimate(h: Hamiltonian, S: Sites, beta: Scalar, order: int) -> Scalar:
    """The product of exp(weight) over the clusters of H^S, with both series cut at `order`."""
    estimate: Scalar = Fraction(1)
    for cluster in clusters(h, S, order):
        weight = cluster_weight(h, cluster, order)
        x = sum((beta**k * weight[k] for k in range(1, order + 1)), Fraction(0))
        estimate *= sum((x**k / factorial(k) for k in range(1, order + 1)), Fraction(1))
    return estimate


def order_for(h: Hamiltonian, beta: Fraction, epsilon: Fraction) -> int:
    """The least order from 2 on at which cluster-bound's tail is at most epsilon / 2."""
    m, d = len(h), locality.d(h)
    q = (6 * d + 4) * beta * locality.L(h)
    if not 0 <= q <= Fraction(1, 10 * d) or epsilon <= 0:
        raise ValueError("beta must be within the limit of Corollary 5.3, and epsilon positive")
    order = 2
    while Fraction(m, 2 * d) * q ** (order + 1) / (1 - q) > epsilon / 2:
        order += 1
    return order


def z_estimate(h: Hamiltonian, S: Sites, beta: Fraction, epsilon: Fraction) -> Fraction:
    """Corollary 5.3: tr exp(-beta H^S) / 2^n, within a factor exp(epsilon)."""
    return as_rational(cluster_estimate(h, S, beta, order_for(h, beta, epsilon)))
