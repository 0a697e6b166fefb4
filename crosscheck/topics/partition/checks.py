"""Lemma 5.2 and Corollary 5.3: the cluster expansion, and the bound on its error."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, HUBBARD_DIMER, SEXTIC, at_most
from fermigibbs.crosscheck.model import Family, check
from fermigibbs.crosscheck.topics.shared import closed_forms
from fermigibbs.fast.cluster import bounds, orders, quantities
from fermigibbs.fast.cluster import expansion as cluster
from fermigibbs.fast.cluster.orders import Approximation
from fermigibbs.fast.cluster.quantities import Quantity
from fermigibbs.problem.beta_limits import walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.reference import partition
from fermigibbs.reference.enclosure import Interval, exp
from fermigibbs.reference.majorana import Sites, all_sites
from fermigibbs.reference.series import Series


def _why_not_free(h: Hamiltonian) -> str | None:
    if h.degree > 20:
        return "too densely connected for four orders of the expansion (degree at most 20)"
    return closed_forms.why_not_free(h, 600)


# The last has enough terms that many distinct ones multiply to I, at odd orders too.
_RICH = Family(
    (*DENSE.default, SEXTIC, HUBBARD_DIMER, "random:3,terms=8,locality=4,degree=7,seed=0"),
    tuple(source for source in DENSE.extra if source not in (SEXTIC, HUBBARD_DIMER)),
    DENSE.refusal,
)
_FEW_TERMS = Family(_RICH.default, _RICH.extra, at_most(4, 10, "every polymer"))
_FREE = Family(
    ("kitaev:40,t=1,delta=1/2,mu=1/3",),
    (
        "kitaev:300,t=1,delta=1/2,mu=1/3",
        "hubbard:10x15,t=1,U=0,mu=1/2",
        "random:300,terms=500,locality=2,degree=5,seed=0",
    ),
    _why_not_free,
)
_DEGREES = (*range(1, 33), 100, 1000)


def _subsets(h: Hamiltonian) -> list[Sites]:
    """All sites, then all but one or two."""
    everything, last = all_sites(h.modes), 2 * h.modes - 1
    return list(dict.fromkeys(everything - gone for gone in (set(), {0}, {last}, {1, last})))


def _strings(h: Hamiltonian) -> list[tuple[int, ...]]:
    """Some terms' own strings, a pair in reverse order, and the parity."""
    own = [h.term(a).sites for a in range(min(2, len(h)))]
    return list(dict.fromkeys([*own, (2 * h.modes - 1, 0), tuple(range(min(2 * h.modes, 6)))]))


def _string_mean(h: Hamiltonian, beta: Fraction, sites: tuple[int, ...]) -> Quantity:
    return quantities.Mean(h, beta, Hamiltonian.from_terms(h.modes, [(1, sites)]), "a string")


def _betas(h: Hamiltonian) -> tuple[Fraction, ...]:
    """The limit of Corollary 5.3, and about half of the radius."""
    if (limit := walk_limit(h)) is None:
        return (Fraction(1),)
    return limit, 1 / (math.ceil(2 / bounds.unit_radius(h.degree)) * h.largest_coefficient)


@check(Evidence.EXACT, _RICH, needs=["odd order", "order 6", "terms left out", "mean at order 5"])
def cluster_coefficients(tally: Tally, h: Hamiltonian) -> None:
    r"""For several $S$, the expansion equals the series of $\log \mathrm{tr}(e^{-\beta H^S})$ to
    order 6, and that of strings' means to order 5 (an order less past 8 terms, and two past 16)."""
    order = 6 if len(h) <= 8 else 5 if len(h) <= 16 else 4
    for S in _subsets(h):
        part = h.restricted(S)
        found = cluster.log_z_coefficients(part, order, Fraction)
        tally.equal(Series.of(found), partition.log_z_series(h, S, order), "the series of log Z")
        tally.met(f"order {order}", bool(found[order]))
        tally.met("odd order", any(found[1::2]))
        tally.met("terms left out", 0 < len(part) < len(h))
        for sites in _strings(h):
            found = cluster.mean_coefficients(part, sites, order - 1, Fraction)
            truth = partition.mean_series(h, S, sites, order - 1)
            tally.equal(Series.of(found), truth, f"the series of the mean of {sites}")
            tally.met(f"mean at order {order - 1}", bool(found[-1]))


def _reject_controls(tally: Tally, quantity: Quantity, found: Approximation, truth: float) -> None:
    """Counts the wrong answers that an error of this size tells from the truth."""
    tally.met("n log 2 rejected", abs(math.fsum(quantity.offsets()) - truth) > 2 * found.error)
    if found.order >= 4:
        shorter = orders.at_order(quantity, 3).value
        tally.met("order 4 dropped and rejected", abs(shorter - truth) > 2 * found.error)


_CONTROLS = ("n log 2 rejected", "order 4 dropped and rejected")


@check(Evidence.ENCLOSURE, _RICH, needs=[*_CONTROLS, "nonzero mean"])
def cluster_intervals(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit of Corollary 5.3 and at half the radius, the floating-point interval of each
    order up to 4 contains the enclosure of $\log Z$, of the energy and of strings' means."""
    h, S, strings = replace(h, constant=Fraction(0)), all_sites(h.modes), _strings(h)
    for beta in _betas(h):
        Z = 2**h.modes * partition.z_enclosure(h, S, beta)
        means = partition.mean_enclosure(h, S, strings + [t.sites for t in h.terms], beta)
        shares = zip(h.terms, means[len(strings) :], strict=True)
        energy = sum((term.coefficient * mean for term, mean in shares), Interval.around(0))
        log_z = quantities.LogZ(h, beta)
        for order in range(1, 5):
            found = orders.at_order(log_z, order)
            value, error = Fraction(found.value), Fraction(found.error)
            tally.require(exp(value - error).high <= Z.low, "log Z is above the interval's start")
            tally.require(Z.high <= exp(value + error).low, "log Z is below the interval's end")
            _reject_controls(tally, log_z, found, math.log(Z.low))
            if not len(h):
                continue
            found = orders.at_order(quantities.Energy(h, beta), order)
            tally.at_most(abs(energy - Fraction(found.value)), found.error, "energy within error")
            for sites, mean in zip(strings, means, strict=False):
                if (quantity := _string_mean(h, beta, sites)).span():
                    found = orders.at_order(quantity, order)
                    gap = abs(mean - Fraction(found.value))
                    tally.at_most(gap, found.error, "mean within error")
                    tally.met("nonzero mean", abs(found.value) > 2 * found.error)


def _compare(
    tally: Tally, quantity: Quantity, order: int, truth: float, scale: float, what: str
) -> None:
    """Against a truth whose own rounding is a few units in the last place of `scale`."""
    found = orders.at_order(quantity, order)
    tolerance = found.error + 8 * sys.float_info.epsilon * (scale + abs(truth))
    tally.close(found.value, truth, tolerance, f"{what} within error")
    if what == "log Z":
        _reject_controls(tally, quantity, found._replace(error=tolerance), truth)


def _lattice_runs(h: Hamiltonian) -> Iterator[tuple[Fraction, int]]:
    """Pairs (beta, order). In the second, order 4 stands clear of both rounding and the tail."""
    yield _betas(h)[0], 4
    if len(h) and h.degree <= 4:
        yield bounds.local_radius(h) / 24, 8


@check(Evidence.FLOAT, _FREE, needs=_CONTROLS)
def cluster_against_free_fermions(tally: Tally, h: Hamiltonian) -> None:
    r"""For a quadratic $H$ (built in: 40 modes, and 300 in a thorough audit), the intervals contain
    the free-fermion $\log Z$, energy and means of strings: at order 4, and for $\log Z$ and means
    at order 8 if the degree is at most 4."""
    h = replace(h, constant=Fraction(0))  # The rounding of a large one would hide any mistake.
    for beta, order in _lattice_runs(h):
        free = closed_forms.FreeFermions(h, beta)
        _compare(tally, quantities.LogZ(h, beta), order, free.log_z, h.modes, "log Z")
        norm = len(h) * float(h.largest_coefficient)
        _compare(tally, quantities.Energy(h, beta), 4, free.energy, norm, "energy")
        for sites in _strings(h):
            _compare(tally, _string_mean(h, beta, sites), order, free.string_mean(sites), 1, "mean")


@check(Evidence.FLOAT, needs=_CONTROLS)
def cluster_against_atomic_limit(tally: Tally) -> None:
    r"""For 100 Hubbard points with no hopping, the intervals of orders 4 and 8 contain the closed
    forms of $\log Z$, the energy and the double occupancy."""
    n, quarter = 100, Fraction(1, 4)
    both = Hamiltonian.from_terms(2, [(quarter, s) for s in ((0, 1), (2, 3), range(4))], quarter)
    for U, mu in ((4, 0), (4, 1), (-3, 2)):
        h = load(f"hubbard:{n},t=0,U={U},mu={mu}")
        for beta, order in _lattice_runs(h):
            atom = closed_forms.hubbard_atom(U, mu, beta)
            _compare(tally, quantities.LogZ(h, beta), order, n * atom.log_z, n, "log Z")
            _compare(tally, quantities.Energy(h, beta), order, n * atom.energy, n, "energy")
            doubles = quantities.Mean(h, beta, both, "the double occupancy")
            _compare(tally, doubles, order, atom.double_occupancy, 1, "mean")


@check(Evidence.ENCLOSURE)
def walk_limit_is_in_range(tally: Tally) -> None:
    r"""$e(e+1)(1 + e(d-1)) < 100d$ for every $d$, as both sides are linear in $d$. For $d$ up to 32
    and for 100 and 1,000, Lemma 5.2's range lies in the disc, and Corollary 5.3's where the error
    is always proved."""
    e = exp(Fraction(1))
    tally.at_most(e * (e + 1), Fraction(100), "at d = 1: e (e + 1) < 100")
    tally.at_most(e * e * (e + 1), Fraction(100), "slope in d: e^2 (e + 1) < 100")
    for d in _DEGREES:
        lemma = Interval.around(1) / (e * (e + 1) * (1 + e * (d - 1)) * d)
        radius, corollary = bounds.unit_radius(d), Fraction(1, 100 * d * d)
        tally.at_most(corollary, lemma, "1/(50 R d^2) < the radius of Lemma 5.2")
        tally.at_most(lemma, radius, "the radius of Lemma 5.2 <= the disc's")
        sure = orders.ALWAYS_PROVED * radius
        tally.at_most(corollary, sure, "1/(50 R d^2) <= the range that is always proved")


def _kotecky_preiss_x(d: int) -> Interval:
    e = exp(Fraction(1))
    return Interval.around(1) / (e * (d + 1) + e * e * d)


@check(Evidence.ENCLOSURE)
def radius_meets_its_condition(tally: Tally) -> None:
    r"""For $d$ up to 32 and for 100 and 1,000, $x = e^{\mathrm{radius}} - 1$ satisfies
    $x (1 + \eta)^d \le \eta (1 - \eta)^d$ with $\eta = 1/(2d+1)$, and exceeds the Kotecky-Preiss
    value $1/(e(d+1) + e^2 d)$."""
    for d in _DEGREES:
        x, delta = exp(bounds.unit_radius(d)) - 1, Fraction(1, 2 * d + 1)
        tally.at_most(x, delta * ((1 - delta) / (1 + delta)) ** d, "x <= its largest value")
        tally.at_most(_kotecky_preiss_x(d), x, "the Kotecky-Preiss x <= this x")


def _polymers(h: Hamiltonian) -> list[tuple[frozenset[int], frozenset[int]]]:
    """Each connected set of terms, with the terms that share a site with it."""
    sites = [set(term.sites) for term in h.terms]
    near = [frozenset(b for b, other in enumerate(sites) if own & other) for own in sites]
    clusters = partition.clusters(h, all_sites(h.modes), len(h))
    return [(frozenset(terms), frozenset().union(*(near[a] for a in terms))) for terms in clusters]


@check(Evidence.ENCLOSURE, _FEW_TERMS, needs=["polymer of 4 terms"])
def polymer_sums(tally: Tally, h: Hamiltonian) -> None:
    """Summed over every polymer at the radius, the induction's inequality holds at each term, as
    does the Kotecky-Preiss condition at its own radius. Every coefficient to order 6 is within
    Cauchy's estimate on both discs."""
    if not len(h):
        return
    d, polymers = h.degree, _polymers(h)
    x, delta = (exp(bounds.unit_radius(d)) - 1).high, Fraction(1, 2 * d + 1)
    y = (exp(Fraction(1)) * _kotecky_preiss_x(d)).high
    x_powers, y_powers = ([base**k for k in range(len(h) + 1)] for base in (x, y))
    for a in range(len(h)):
        own = [(len(terms), len(near)) for terms, near in polymers if a in terms]
        total = sum(x_powers[k] * (1 - delta) ** (1 - near) for k, near in own)
        tally.at_most(total, delta, "sum over the polymers with a term <= delta")
        total = sum(y_powers[len(terms)] for terms, near in polymers if a in near)
        tally.at_most(total, 1, "Kotecky-Preiss sum over the polymers near a term <= 1")
    tally.met("polymer of 4 terms", sum(len(terms) == 4 for terms, _ in polymers))

    S = all_sites(h.modes)
    bounded = [(partition.log_z_series(h, S, 6), bounds.log_z_discs(h))]
    for sites in _strings(h):
        discs = bounds.mean_discs(h, sum(not set(sites).isdisjoint(t.sites) for t in h.terms))
        bounded.append((partition.mean_series(h, S, sites, 6), discs))
    for series, discs in bounded:
        for radius, height in discs:
            largest = max(abs(c) * radius**k for k, c in enumerate(series.coefficients))
            tally.at_most(largest, height, "|c_k| radius^k <= the bound on the disc")
