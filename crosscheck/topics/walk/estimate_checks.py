"""The walk's estimate: Corollary 5.3's cluster expansion, and the bound w on the mean of Gamma."""

from fractions import Fraction
from itertools import combinations
from math import cosh

import numpy as np

from fermigibbs.choice.rationals import quick
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, at_most
from fermigibbs.crosscheck.model import Family, check
from fermigibbs.crosscheck.topics.walk.condition_checks import spread
from fermigibbs.crosscheck.topics.walk.truncated_trees import at_the_limit
from fermigibbs.crosscheck.uncompiled.structural import SOURCE, Setting, as_lists
from fermigibbs.fast import mixing
from fermigibbs.fast.number import Number
from fermigibbs.fast.partition import Factors, build_factors, order_for
from fermigibbs.fast.samplers import factors_for
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import conditions, majorana, partition, telescoping
from fermigibbs.reference.series import Series, as_rational, as_series

_ORDER = 4
_FEW_TERMS = Family(DENSE.default, DENSE.extra, at_most(4, 10, "every cluster"))


def _estimates(h: Hamiltonian, factors: Factors, sites: list[int]) -> list[Number]:
    """The estimate before each removal, from the factors that the walk's kernel drops."""
    scratch, tables, dropped = Setting(h, Fraction(0)).scratch(), as_lists(factors), []
    for site in sites:
        scratch.removed[site] = 1
        dropped.append(SOURCE["leaving"](tables, scratch, site, 1))
    return list(np.cumprod(np.array(dropped[::-1], dtype=object))[::-1])


@check(Evidence.EXACT, _FEW_TERMS, needs=["cluster of several terms"])
def estimate_is_the_series(tally: Tally, h: Hamiltonian) -> None:
    r"""For each $S$ along a random order of removal, the reference's cluster estimate of order 4
    equals $\mathrm{tr}(e^{-\beta H^S})/2^n$ as a series to that order. At the limit on $\beta$ and
    the orders 2 to 4, the walk's factors multiply to the same rational, and both sides choose the
    same order."""
    beta = as_rational(at_the_limit(h).beta)
    sites = tally.generator().permutation(2 * h.modes).tolist()
    sets = [removal.S for removal in telescoping.removals(h, sites)]
    for S in sets:
        formal = partition.cluster_estimate(h, S, Series.beta(_ORDER), _ORDER)
        truth = telescoping.boltzmann(h, S, _ORDER).trace / 2**h.modes
        tally.equal(as_series(formal, _ORDER), truth, "the estimate is Z_S to its order")
    for order in range(2, _ORDER + 1):
        ours = _estimates(h, build_factors(h, beta, order, quick), sites)
        theirs = [partition.cluster_estimate(h, S, beta, order) for S in sets]
        tally.equal(ours, theirs, f"both sides' estimates of order {order}")
    tally.equal(order_for(h, beta), partition.order_for(h, beta, conditions.PRECISION), "the order")
    weights = (
        partition.cluster_weight(h, C, _ORDER)
        for C in partition.clusters(h, sets[0], _ORDER)
        if len(C) > 1
    )
    tally.met("cluster of several terms", any(weights))


@check(Evidence.FLOAT, needs=["tr(sigma) alone is too far off", "order 5"])
def estimate_at_any_size(tally: Tally) -> None:
    r"""On up to 2,000 separate modes at the limit on $\beta$, where $Z_S$ is a power of
    $\cosh(\beta)$, the estimate that the walk uses is within $100/99$ for every $S$ on a path from
    the root. Leaving it out is not. The order grows with the size, by the same rule on both
    sides."""
    for modes in (9, 10, 200, 2000):
        h = Hamiltonian.from_terms(modes, [(1, (2 * k, 2 * k + 1)) for k in range(modes)])
        beta = as_rational(at_the_limit(h).beta)
        order = order_for(h, beta)
        tally.equal(order, partition.order_for(h, beta, conditions.PRECISION), "the order")
        found = _estimates(h, factors_for(h, beta), list(range(2 * modes)))
        truth = cosh(beta) ** (np.arange(2 * modes, 0, -1) // 2)
        error = np.abs(np.log(np.array(found, dtype=float) / truth)).max()
        tally.at_most(float(error), float(np.log(float(mixing.ESTIMATE_ERROR))), "error of log Z_S")
        tally.met("tr(sigma) alone is too far off", truth[0] > mixing.ESTIMATE_ERROR)
        tally.met(f"order {order}")


@check(Evidence.ENCLOSURE, _FEW_TERMS, needs=["mean above w / 3"])
def estimate_is_close(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$ and for each $S$ along one order of removal, every string has a mean
    of at most $w$ in size, and Corollary 5.3's estimate is within the precision asked for, down to
    $10^{-9}$. Each cluster's sum is within the bound that the proof of that uses."""
    beta, d = as_rational(at_the_limit(h).beta), h.degree
    w, q = mixing.largest_mean(h, beta), beta * h.largest_coefficient * (6 * d + 4)
    for removal in telescoping.removals(h, range(2 * h.modes)):
        S = removal.S
        strings = [s for k in range(2, len(S) + 1, 2) for s in combinations(sorted(S), k)]
        for mean in partition.mean_enclosure(h, S, strings, beta):
            tally.at_most(abs(mean), w, "mean of a string <= w")
            tally.met("mean above w / 3", abs(mean).low > w / 3)
        for epsilon in (conditions.PRECISION, Fraction(1, 10**9)):
            estimate = partition.z_estimate(h, S, beta, epsilon)
            error = spread(estimate, partition.z_enclosure(h, S, beta)) - 1
            tally.at_most(error, epsilon, f"error of the estimate <= {float(epsilon):g}")
    for cluster in partition.clusters(h, majorana.all_sites(h.modes), _ORDER):
        s, weight = len(cluster), partition.cluster_weight(h, cluster, _ORDER)
        size = sum(abs(weight[k]) * beta**k for k in range(_ORDER + 1))
        tally.at_most(size, 2**s * s * q ** max(s, 2) / (2 * d * (1 - q)), "a cluster's sum")
