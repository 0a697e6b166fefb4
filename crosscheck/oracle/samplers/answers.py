"""What a sampler's case expects, as enclosures in rationals."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations

from fermigibbs.crosscheck.oracle.answers import boltzmann_mean, outward
from fermigibbs.crosscheck.oracle.protocol import Json
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference import criterion, majorana, structural, truncation
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.locality import require_within, walk_limit
from fermigibbs.reference.series import Series
from fermigibbs.reference.tree import leaf_law, series_tree

# Past this order, the laws of the samplers' cases change by far less than their tolerance.
_LAW_ORDER = 7
_LAW_TOLERANCE = Fraction(1, 10**6)
_MODES_FOR_EVERY_STRING = 2
_MODES_FOR_MATRICES = 10
# The series of tan x, to order 7. No later coefficient is above 1/40.
_TANGENT = (0, 1, 0, Fraction(1, 3), 0, Fraction(2, 15), 0, Fraction(17, 315))
_LISTED_TERMS = 24
_NARROWEST = Fraction(1, 2**14)


def _strings(h: Hamiltonian) -> Iterable[tuple[int, ...]]:
    """Every even string of a tiny system, and otherwise the products of terms, shortest first."""
    if h.modes <= _MODES_FOR_EVERY_STRING:
        sites = range(2 * h.modes)
        return (s for size in range(0, len(sites) + 1, 2) for s in combinations(sites, size))
    products = {frozenset[int]()}
    for term in h.terms:
        products |= {product ^ frozenset(term.sites) for product in products}
    return sorted((tuple(sorted(product)) for product in products), key=lambda s: (len(s), s))


def _means(h: Hamiltonian, beta: str, normalised: bool, slack: Fraction = Fraction(0)) -> Json:
    Z = boltzmann_mean(h, beta, ()) if normalised else 1
    return [
        {"sites": list(sites)} | outward(boltzmann_mean(h, beta, sites) / Z, slack)
        for sites in _strings(h)
        if sites or not normalised
    ]


def _matching_law(h: Hamiltonian, beta: str, N: int, weighted: bool, slack: Fraction) -> Json:
    """The law p of the pairs, or with weights the law q."""
    mass: dict[tuple[majorana.Pair, ...], Fraction] = {}
    tree = series_tree(Parameters(h, Series.beta(_LAW_ORDER), N))
    for pairs, weight, probability in leaf_law(tree, _LAW_ORDER):
        chance = sum(c * Fraction(beta) ** k for k, c in enumerate(probability))
        mass[pairs] = mass.get(pairs, Fraction(0)) + chance * (weight if weighted else 1)
    total = sum(mass.values())
    return [
        {"pairs": list(map(list, pairs))} | outward(Interval.around(value / total), slack)
        for pairs, value in mass.items()
    ]


def free_fermion_means(h: Hamiltonian, beta: Fraction) -> list[Interval]:
    """The mean of each term's string, for a quadratic H of any size.

    With B[k, l] = beta c = -B[l, k] for the term c on (k, l), the means are the entries of -tan B.
    """
    B: dict[int, dict[int, Fraction]] = defaultdict(dict)
    for c, (first, second) in h.terms:
        B[first][second], B[second][first] = beta * c, -beta * c
    norm = max(sum(map(abs, row.values())) for row in B.values())
    if norm >= 1:
        raise ArithmeticError("the series of the tangent has no proved remainder here")

    def mean(first: int, second: int) -> Interval:
        row, total = {first: Fraction(1)}, Fraction(0)
        for coefficient in _TANGENT[1:]:
            before, row = row, defaultdict(Fraction)
            for site, value in before.items():
                for other, entry in B[site].items():
                    row[other] += value * entry
            total -= coefficient * row.get(second, 0)
        return Interval.around(total, norm ** (len(_TANGENT) + 1) / (40 * (1 - norm**2)))

    return [mean(*term.sites) for term in h.terms]


def _free_fermions(h: Hamiltonian, beta: Fraction) -> Json:
    """The energy, and the means of some terms: the weakest, which a port may lose, and a spread."""
    means = free_fermion_means(h, beta)
    energy = sum((m * c for m, (c, _) in zip(means, h.terms, strict=True)), Interval.around(0))
    weakest = sorted(range(len(h)), key=lambda a: abs(h.terms[a].coefficient))[: _LISTED_TERMS // 2]
    chosen = sorted({*weakest, *range(0, len(h), 1 + 2 * len(h) // _LISTED_TERMS)})
    listed = [{"sites": list(h.terms[a].sites)} | outward(means[a]) for a in chosen]
    return {"law": [], "means": listed, "energy": outward(energy)}


def no_kappa_allows(h: Hamiltonian, beta: Fraction) -> bool:
    """Whether bisection proves that the criterion fails for every kappa between 0 and 1.

    J falls with kappa, and W grows with J and m. So on an interval, (1 + kappa) W is at least its
    value with the lower end's kappa and m and the upper end's J. Also W >= 1 + beta J.
    """

    def excluded(low: Fraction, high: Fraction) -> bool:
        least = beta * criterion.J(h, high)
        if (1 + low) * (1 + least) > 2:
            return True
        if low and not criterion.criterion_holds(h, low, least / criterion.J(h, low)):
            return True
        middle = (low + high) / 2
        if high - low <= _NARROWEST or criterion.criterion_holds(h, middle, beta):
            return False
        return excluded(low, middle) and excluded(middle, high)

    return excluded(Fraction(0), Fraction(1))


def sample_structural(hamiltonian: Json, beta: str, count: int) -> Json:
    h = read_document(hamiltonian)
    structural.require_input_condition(Parameters(h, Fraction(beta)))
    law = _matching_law(h, beta, 24, False, _LAW_TOLERANCE)
    return {"law": law, "means": _means(h, beta, normalised=False)}


def sample_walk(hamiltonian: Json, beta: str, epsilon: str, count: int) -> Json:
    h, slack = read_document(hamiltonian), Fraction(epsilon) + _LAW_TOLERANCE
    require_within(Fraction(beta), walk_limit(h), "Theorem 5.11")
    law = _matching_law(h, beta, truncation.N, True, slack)
    return {"law": law, "means": _means(h, beta, True, 2 * slack)}


def sample_exact(hamiltonian: Json, beta: str, kappa: str, count: int) -> Json:
    """A port may use any valid kappa, so only a beta that none allows has to be refused."""
    h, value = read_document(hamiltonian), Fraction(beta)
    if value < 0 or not criterion.criterion_holds(h, Fraction(kappa), value):
        if value >= 0 and not no_kappa_allows(h, value):
            raise ArithmeticError(f"a port may either accept or refuse beta = {beta}")
        raise InputError(f"beta = {beta} is outside the exact sampler's range")
    if h.modes > _MODES_FOR_MATRICES and h.locality == 2:
        return _free_fermions(h, value)
    return {"law": [], "means": _means(h, beta, normalised=True)}


SAMPLER_ANSWERS: dict[str, Callable[..., Json]] = {
    function.__name__: function for function in (sample_structural, sample_walk, sample_exact)
}
