"""The cluster expansion of log Z and of the means of strings (Lemma 5.2).

A cluster is a multiset of terms, connected by shared sites, whose product is a multiple of I. No
other multiset has a cumulant. Each is found from its root, the least of its terms, by a search
that stays near the root, so the cost at a fixed order is linear in the number of terms.
"""

import hashlib
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from operator import xor

from fermigibbs.fast.caches import method_cache
from fermigibbs.fast.cluster.cumulants import Shape, cumulant, grouped, shape_of
from fermigibbs.fast.number import Number
from fermigibbs.problem.hamiltonian import Hamiltonian

Cluster = tuple[int, ...]

_REMEMBERED = 1 << 14
_MOST_SHAPES = 1 << 18
# Unfinished clusters held at once. This caps the memory at a few hundred megabytes.
_MOST_UNFINISHED = 1 << 18
# No cluster keeps more sites than this, or a wide term would be held once for each term it meets.
_MOST_SITES_KEPT = 128


class OverBudgetError(Exception):
    """An expansion needs more work or memory than it was allowed."""


class Sums:
    """A power series in beta times the expansion's unit, added up cluster by cluster.

    Attributes:
        values: The coefficients.
        sizes: The same sums with every cluster's share counted as positive.
        additions: How many shares were added to each.
    """

    def __init__(self, order: int, zero: Number) -> None:
        self.order = order
        self.values = [zero] * (order + 1)
        self.sizes = [zero] * (order + 1)
        self.additions = [0] * (order + 1)

    def add(self, power: int, share: Number) -> None:
        self.values[power] += share
        self.sizes[power] += abs(share)
        self.additions[power] += 1


class Expansion:
    """The clusters of a Hamiltonian, with coefficients of the type `number`.

    Attributes:
        unit: The energy that coefficients are measured in, L unless given.
        search_work: The effort spent on finding clusters, in units of roughly a microsecond.
        shape_work: The effort spent on cumulants, each of which is computed once for its shape.
        budget: The total effort past which `OverBudgetError` is raised.
    """

    def __init__(
        self,
        h: Hamiltonian,
        number: Callable[[Fraction], Number] = float,
        unit: Fraction | None = None,
    ) -> None:
        self.h = h
        self.unit = unit or h.largest_coefficient
        self.number = number
        self.search_work = self.shape_work = 0
        self.budget = math.inf
        self._cumulants: dict[Shape | bytes, int] = {}
        self._strength = method_cache(self._read_strength, _REMEMBERED)
        self._term = method_cache(self._read_term, _REMEMBERED)
        self._support = method_cache(self._read_support, _REMEMBERED)
        self._terms_at = method_cache(self._read_terms_at, _REMEMBERED)

    def _read_strength(self, index: int) -> Number:
        return self.number(-self.h.values[index] / self.unit)

    def _read_term(self, a: int) -> tuple[Number, tuple[int, ...]]:
        """-lambda_a / unit, and the sites."""
        h = self.h
        sites = h.sites[h.starts[a] : h.starts[a + 1]].tolist()
        return self._strength(int(h.value_index[a])), tuple(sites)

    def _read_support(self, a: int) -> frozenset[int]:
        return frozenset(self._term(a)[1])

    def _read_terms_at(self, site: int) -> dict[frozenset[int], int]:
        starts, terms = self.h.incidence
        numbers = terms[starts[site] : starts[site + 1]].tolist()
        return {self._support(a): a for a in numbers}

    def _spend(self, work: int) -> None:
        self.search_work += work
        if self.search_work + self.shape_work > self.budget:
            raise OverBudgetError

    def _completions(self, root: tuple[int, ...], least: int, most: int) -> Iterator[Cluster]:
        """The multisets of up to `most` terms, none below `least`, that make a cluster with `root`.

        A site is open while it occurs an odd number of times. Some further term has to contain it,
        so the search branches only over the terms at one open site.
        """
        level: dict[Cluster, frozenset[int] | None] = {(): frozenset(root)}
        for left in range(most, -1, -1):
            grown: dict[Cluster, frozenset[int] | None] = {}
            closable = self.h.locality * (left - 1)
            for chosen, open_sites in level.items():
                if open_sites is None:
                    open_sites = reduce(xor, map(self._support, chosen), frozenset(root))
                if not open_sites:
                    yield chosen
                    if left < 2:
                        continue
                for support, a in self._candidates(root, chosen, open_sites, left):
                    if a >= least and len(still_open := open_sites ^ support) <= closable:
                        kept = still_open if len(still_open) <= _MOST_SITES_KEPT else None
                        grown[tuple(sorted((*chosen, a)))] = kept
                if len(grown) > _MOST_UNFINISHED and self.budget < math.inf:
                    raise OverBudgetError
            level = grown

    def _candidates(
        self, root: tuple[int, ...], chosen: Cluster, open_sites: frozenset[int], left: int
    ) -> list[tuple[frozenset[int], int]]:
        """Terms of which any cluster that extends `chosen` by up to `left` terms must add one."""
        if not open_sites:
            touched = set(root).union(*(self._term(a)[1] for a in chosen))
            found = list({item for site in touched for item in self._terms_at(site).items()})
        elif left > 1:
            found = list(self._terms_at(min(open_sites)).items())
        else:
            closing = self._terms_at(min(open_sites)).get(open_sites)
            self._spend(2 + len(open_sites) // 8)
            return [] if closing is None else [(open_sites, closing)]
        self._spend((1 + len(found)) * (1 + self.h.locality // 16))
        return found

    def _share(self, strings: list[tuple[int, ...]], terms: Cluster) -> Number:
        """The cumulant of the strings over k!, times -lambda_a / unit for each of the terms."""
        shape = shape_of(strings)
        self._spend((size := sum(map(len, shape))) // 2)
        key = shape if size <= _MOST_SITES_KEPT else hashlib.sha256(repr(shape).encode()).digest()
        value = self._cumulants.get(key)
        if value is None:
            distinct, counts = grouped(shape)
            contents = math.prod(count + 1 for count in counts)
            self.shape_work += contents * (2 * len(shape) + max(map(len, shape)) // 16)
            self._spend(0)
            if len(self._cumulants) >= _MOST_SHAPES:
                self._cumulants.clear()
            value = self._cumulants[key] = cumulant(distinct, counts)
        share = math.prod([self._term(a)[0] for a in terms], start=value)
        return share / math.factorial(len(shape))

    def clusters(self, root: int, order: int) -> Iterator[tuple[Cluster, Number]]:
        """Those of up to `order` terms whose least term is `root`, with their shares of log Z."""
        for chosen in self._completions(self._term(root)[1], root, order - 1):
            terms = (root, *chosen)
            yield terms, self._share([self._term(a)[1] for a in terms], terms)

    def add_log_z(self, sums: Sums, root: int) -> None:
        for terms, share in self.clusters(root, sums.order):
            sums.add(len(terms), share)

    def add_mean(self, sums: Sums, sites: tuple[int, ...], weight: Number = 1) -> None:
        """Adds weight times the mean of the string O on one or more pairs of sites.

        The mean is the derivative of log tr exp(s O - beta H) at s = 0: the clusters with one O.
        """
        for terms in self._completions(sites, 0, sums.order):
            strings = [self._term(a)[1] for a in terms]
            # A run of equal strings is one letter, but O must stay apart from a term equal to it.
            # Swapping two of its sites does that, at the price of a sign.
            if strings[0] == sites:
                share = -self._share([(sites[1], sites[0], *sites[2:]), *strings], terms)
            else:
                share = self._share([sites, *strings], terms)
            sums.add(len(terms), weight * share)

    def in_powers_of_beta(self, sums: Sums) -> list[Number]:
        unit = self.number(self.unit)
        return [value * unit**k for k, value in enumerate(sums.values)]


def log_z_coefficients(
    h: Hamiltonian, order: int, number: Callable[[Fraction], Number] = float
) -> list[Number]:
    """c_0, ..., c_order in log(tr exp(-beta H) / 2^n) = sum c_k beta^k, without H's constant."""
    expansion, sums = Expansion(h, number), Sums(order, number(Fraction(0)))
    for root in range(len(h)):
        expansion.add_log_z(sums, root)
    return expansion.in_powers_of_beta(sums)


def mean_coefficients(
    h: Hamiltonian, sites: tuple[int, ...], order: int, number: Callable[[Fraction], Number] = float
) -> list[Number]:
    """The coefficients of the Gibbs mean of the Hermitian string on `sites`, in the order given."""
    expansion, sums = Expansion(h, number), Sums(order, number(Fraction(0)))
    if sites:
        expansion.add_mean(sums, sites)
    else:
        sums.add(0, 1)
    return expansion.in_powers_of_beta(sums)
