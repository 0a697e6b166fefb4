"""The series as users get it, with its own choice of order and its own error."""

import math
from fractions import Fraction
from itertools import combinations

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.fast.cluster import bounds, expansion, orders, quantities
from fermigibbs.fast.cluster.majorant import Majorant
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.problem.hamiltonian import Hamiltonian


@check(Evidence.FLOAT, needs=["past the discs"])
def chosen_order_sums_every_root(tally: Tally) -> None:
    r"""On 300 separate terms of unequal strength, more than a forecast looks at, $\log Z$ and the
    energy are within their errors of the closed forms, at the order that the series chooses."""
    strengths = [Fraction(k, 300) for k in range(1, 301)]
    h = Hamiltonian.from_terms(300, [(c, (2 * k, 2 * k + 1)) for k, c in enumerate(strengths)])
    for beta in (Fraction(1, 100), Fraction(1, 4)):
        log_z = math.fsum(math.log(2 * math.cosh(beta * c)) for c in strengths)
        energy = -math.fsum(c * math.tanh(beta * c) for c in strengths)
        for quantity, truth in ((quantities.LogZ, log_z), (quantities.Energy, energy)):
            found = orders.approximate(quantity(h, beta), 1e-7)
            tally.close(found.value, truth, found.error + 1e-12, "the truth is within the error")
            tally.met("past the discs", found.proved and beta > bounds.local_radius(h))


@check(Evidence.FLOAT, needs=["the long cluster leads"])
def errors_see_long_clusters(tally: Tally) -> None:
    """On chains whose ends a weak term joins, the error of the ends' mean covers
    diagonalisation, though the strong chain first shows at a far higher order."""
    chains = [(5, "3/10", 1e-4), (5, "1/10", 1e-4)] + [(7, "1/5", 1e-6)] * tally.thorough
    for last, beta, epsilon in chains:
        links = [(Fraction(1), (k, k + 1)) for k in range(last)]
        h = Hamiltonian.from_terms(4, [*links, (Fraction(1, 10**8), (0, last))])
        ends = Hamiltonian.from_terms(4, [(1, (0, last))])
        found = orders.approximate(quantities.Mean(h, Fraction(beta), ends, "the ends"), epsilon)
        truth = DenseGibbs(h, Fraction(beta)).mean(ends)
        tally.close(found.value, truth.value, found.error, "the truth is within the error")
        tally.met("the long cluster leads", abs(truth.value) > 1e-7)


@check(Evidence.FLOAT, needs=["attained"])
def majorant_bounds_each_order(tally: Tally) -> None:
    """No order of a mean exceeds the majorant: for one term, which attains it; for eight spins
    whose couplings share a sign; two steps from a strong term; and for a term on 60 sites, each of
    which a pair meets."""
    spins, beta = [(2 * j, 2 * j + 1) for j in range(8)], Fraction(1, 10**8)
    cases: list[tuple[list[tuple[int, tuple[int, ...]]], int, int]] = [
        ([(3, (0, 1))], 2, 7),
        ([(-1, one + other) for one, other in combinations(spins, 2)], 16, 4),
        ([(1, (0, 1)), (1, (1, 2)), (100, (2, 3))], 2, 5),
        ([(1, tuple(range(60))), *((9, (k, 60 + k)) for k in range(60))], 60, 3),
    ]
    for terms, width, order in cases:
        h, sites = Hamiltonian.from_terms(60, terms), tuple(range(width))
        majorant = Majorant(h, Hamiltonian.from_terms(60, [(1, sites)]))
        for power, c in enumerate(expansion.mean_coefficients(h, sites, order)[1:], start=1):
            size, most = abs(c) * float(beta) ** power, majorant.tail(beta, power, proved=True)
            tally.at_most(size, most, "an order is within the majorant")
            tally.met("attained", power > 1 and size > 0.999 * most)
