"""What each copy of a case's system must show: means of strings, and frequencies of matchings."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from math import exp
from typing import Any

import numpy as np

from fermigibbs.crosscheck.oracle.samplers.betting import Statistic
from fermigibbs.crosscheck.oracle.samplers.output_law import Matching, OutputLaw, output_law
from fermigibbs.crosscheck.statistics import Floats, Integers, Strings
from fermigibbs.fast import strings
from fermigibbs.problem.hamiltonian import Hamiltonian

Sites = tuple[int, ...]
# A wider term has too many patterns of signs to list, so only the sites of its pairs are counted.
WIDEST_WITH_SIGNS = 12
_NEGLIGIBLE = 1e-12
_LARGEST_MEANS = 48
_MODES_FOR_EVERY_STRING = 3


def _boltzmann(h: Hamiltonian, beta: Fraction) -> tuple[dict[Sites, float], float]:
    """exp(-beta H) in Hermitian strings, by its Taylor series, and a bound on what is left out."""
    terms = [(float(-beta * c), strings.hermitian_string(sites)) for c, sites in h.terms]

    @cache
    def products(sites: Sites) -> list[tuple[Sites, float]]:
        """A power of H is Hermitian, so the products with an imaginary factor cancel."""
        string = strings.String(len(sites) // 2 % 4, sites)
        every = ((size, *strings.multiply(string, term)) for size, term in terms)
        signed = ((s, size * (1, 0, -1, 0)[(phase - len(s) // 2) % 4]) for size, phase, s in every)
        return [(product, size) for product, size in signed if size]

    total, power, order, left_out = Counter[Sites](), {Sites(): 1.0}, 0, _NEGLIGIBLE
    while power:
        total.update(power)
        longer, order = defaultdict[Sites, float](float), order + 1
        for sites, value in power.items():
            for product, size in products(sites):
                longer[product] += value * size / order
        power = {sites: value for sites, value in longer.items() if abs(value) > _NEGLIGIBLE}
        left_out += _NEGLIGIBLE * (len(longer) - len(power))
    return dict(total), left_out * exp(sum(abs(size) for size, _ in terms))


def gibbs_means(
    h: Hamiltonian, beta: Fraction, slack: float = 0
) -> dict[Sites, tuple[float, float]]:
    """Enclosures of the largest means, and of those that a slip would most easily disturb."""
    series, error = _boltzmann(h, beta)
    supports = [sites for _, sites in h.terms]
    chosen = {*supports, *sorted(series, key=lambda s: -abs(series[s]))[:_LARGEST_MEANS]}
    chosen |= {tuple(sorted({*a} ^ {*b})) for a, b in combinations(supports, 2) if {*a} & {*b}}
    chosen |= {pair for sites in supports for pair in pairwise(sites)}
    if h.modes <= _MODES_FOR_EVERY_STRING:
        chosen |= {s for size in (2, 4, 6) for s in combinations(range(2 * h.modes), size)}
    means = {sites: series.get(sites, 0) / series[()] for sites in sorted(chosen - {()})}
    return {sites: (x - 2 * error - slack, x + 2 * error + slack) for sites, x in means.items()}


def _ends(entry: Any) -> tuple[float, float]:
    return float(Fraction(entry["low"])), float(Fraction(entry["high"]))


def _unsigned(matching: Matching) -> Matching:
    return tuple((min(pair), max(pair)) for pair in matching)


class Truth:
    """The statistics of one copy. Each is zero on a copy with no pairs.

    Attributes:
        first_order: For the terms that have one, the number of the statistic that shows the term.
        outcomes: The numbers of frequencies that cover every matching once, if the law is fixed.
        watched: The number of a statistic that is often nonzero, and is -1, 0 or 1.
    """

    def __init__(self, case: Any, h: Hamiltonian) -> None:
        given, expected = case["input"], case.get("expected")
        beta, epsilon = Fraction(given["beta"]), float(Fraction(given.get("epsilon", 0)))
        self._h, self._terms = h, None
        self.law: OutputLaw | None = None
        if expected:
            means = {tuple(entry["sites"]): _ends(entry) for entry in expected["means"]}
        else:
            means = {} if case["op"] == "sample_structural" else gibbs_means(h, beta, 2 * epsilon)
        self._strings = Strings(h.modes, [*means])
        self.statistics = [
            Statistic(f"the mean of the string on {[*sites]}", *ends, -1)
            for sites, ends in means.items()
        ]
        numbers = {sites: k for k, sites in enumerate(means)}
        self.first_order = {a: numbers[s] for a, (_, s) in enumerate(h.terms) if s in numbers}
        self.watched = max(numbers.values(), key=lambda k: abs(self.statistics[k].truth), default=0)
        self.outcomes: list[int] = []
        if expected and "energy" in expected:
            self._terms, size = Strings(h.modes, [s for _, s in h.terms]), abs(h.coefficients).sum()
            low, high = (end / size for end in _ends(expected["energy"]))
            self.statistics.append(Statistic(f"the mean of H / {size:.6g}", low, high, -1))
        if not expected and case["op"] != "sample_exact":
            self._add_frequencies(case["op"] == "sample_walk", beta, epsilon, given["count"])

    def _add_frequencies(self, weighted: bool, beta: Fraction, epsilon: float, count: int) -> None:
        h, self.signed = self._h, self._h.locality <= WIDEST_WITH_SIGNS
        cut = 1e-12 if len(h) <= 4 else 1e-9
        self.law = law = output_law(h, beta, 25 if weighted else 24, cut, one_sign=not self.signed)
        # The walk's law is q. Each term at most doubles the weight of a branch that was left out.
        slack = epsilon + law.missing * (2 ** (len(h) + 1) if weighted else 1)
        chances = defaultdict[tuple[Matching, bool], float](float)
        for (matching, weight), chance in law.chances.items():
            for key in (matching, True), (_unsigned(matching), False):
                chances[key] += chance * (weight if weighted else 1)
        total = sum(chances.values()) / 2 if weighted else 1

        def add(name: str, chance: float) -> int:
            ends = max(0, chance / total - slack), chance / total + slack
            self.statistics.append(Statistic(f"the frequency of {name}", *ends))
            return len(self.statistics) - 1

        self.watched = add("samples with a pair", total - chances[(), True])
        self._numbers = {
            (matching, signed): add(
                f"{[*map(list, matching)]}" + " with any signs" * (not signed), chance
            )
            for (matching, signed), chance in chances.items()
            if matching and count * chance > 1 and signed <= self.signed
        }
        listed = [key for key in self._numbers if key[1] == self.signed]
        rest = total - chances[(), True] - sum(chances[key] for key in listed)
        self._rare = add("matchings that should be rare", rest)
        self.outcomes = [self.watched, self._rare, *(self._numbers[key] for key in listed)]
        if not weighted:
            alone = (
                (a, tuple(zip(s[::2], s[1::2], strict=True))) for a, (_, s) in enumerate(h.terms)
            )
            self.first_order = {a: k for a, m in alone if (k := self._numbers.get((m, False)))}

    def values(
        self, owners: Integers, pairs: Integers, matchings: list[Matching]
    ) -> Iterator[tuple[Integers, Integers, Floats | Integers]]:
        """The nonzero values, as arrays of matchings' numbers, statistics' numbers and values.

        Row k of `pairs` belongs to matching owners[k]. Only a law needs the list of `matchings`.
        """
        owner, string, means = self._strings.nonzero_means(owners, pairs)
        yield owner, string, means
        if self._terms:
            owner, term, means = self._terms.nonzero_means(owners, pairs)
            sizes = self._h.coefficients / abs(self._h.coefficients).sum()
            energies = np.bincount(owner, sizes[term] * means).clip(-1, 1)
            yield (
                np.arange(len(energies)),
                np.full(len(energies), len(self.statistics) - 1),
                energies,
            )
        if self.law:
            shown = [(k, number) for k, m in enumerate(matchings) for number in self._showing(m)]
            owner, number = np.array(shown, dtype=np.int64).reshape(-1, 2).T
            yield owner, number, np.ones(len(shown))

    def _showing(self, matching: Matching) -> set[int]:
        sites_alone = self._numbers.get((_unsigned(matching), False))
        outcome = self._numbers.get((matching, True)) if self.signed else sites_alone
        return {self.watched, outcome or self._rare, sites_alone or self.watched}
