"""Tests a sampler's case on the samples alone.

Each of several disjoint copies of a Hamiltonian counts as a sample. That assumes nothing of how the
port treats them: while no pair joins two copies, a product of bets over the copies is the mean of
one operator in the matching state, and the Gibbs state is a product.
"""

from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fermigibbs.crosscheck.oracle.samplers.betting import Statistic, threshold
from fermigibbs.crosscheck.oracle.samplers.samples import (
    Integers,
    SampleError,
    Samples,
    Strings,
    heaviest_weight,
    read_samples,
)
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document

_MOST_IN_A_BATCH = 20_000
# Batches stop doubling at this many pairs, which keeps a reply near a quarter of the longest line.
_PAIRS_IN_A_BATCH = 100_000
_FEWEST_BATCHES = 32


class Sensitivity(NamedTuple):
    """What a run that passed could have seen, in the statistic where it sees best."""

    samples: int
    statistic: str
    truth: float
    bias: float


def _ends(entry: Any) -> tuple[float, float]:
    return float(Fraction(entry["low"])), float(Fraction(entry["high"]))


def _components(h: Hamiltonian) -> Integers:
    """A label for each site, shared by those that terms link."""
    least = np.repeat(h.sites[h.starts[:-1]], np.diff(h.starts))
    links = coo_array((np.ones(len(least)), (least, h.sites)), shape=(2 * h.modes,) * 2)
    return np.asarray(connected_components(links, directed=False)[1])


class _Independence:
    """Bets that samples agree too well, on one string in each copy. Their order plays no part."""

    def __init__(self, string: Statistic, copies: int, largest_batch: int) -> None:
        self._centre, slack = string.truth, (string.high - string.low) / 2
        self._totals, size = np.zeros(copies), 1 + abs(string.truth)
        name = "the agreement between the samples of one reply"
        most, high = largest_batch * size**2, largest_batch * slack**2
        self.within = Statistic(name, -(size**2), most, -high, high)
        name = "the agreement with the samples of earlier replies"
        self.across = Statistic(name, -size, size, -slack, slack)

    def add(self, copy: Integers, means: Integers, counts: Integers, n: int) -> None:
        copies, gaps = len(self._totals), np.array([-1, 0, 1]) - self._centre
        times = np.zeros((copies, 3))
        np.add.at(times, (copy, means + 1), counts)
        times[:, 1] = n - times.sum(axis=1)
        sums = times @ gaps
        # This is the sum of products over two different samples, so it is linear in each.
        self.within.add((sums**2 - times @ gaps**2) / n, np.ones(copies), copies)
        self.across.add(np.outer(np.sign(self._totals), gaps).ravel(), times.ravel(), copies * n)
        self._totals += sums


class Trial:
    """One run of a case. `request` and `size` say what to ask for next; no clock enters them."""

    def __init__(self, case: Any) -> None:
        given, expected = case["input"], case["expected"]
        self._h = h = read_document(given["hamiltonian"])
        layout = case.get("copies", {"count": 1, "offset": 0})
        self._copies, self._offset = layout["count"], layout["offset"]
        self.request = given | {"hamiltonian": self._copied(given["hamiltonian"])}
        self._modes = self.request["hamiltonian"]["modes"]
        self.drawn, self.count = 0, given["count"]
        self._largest = min(_MOST_IN_A_BATCH, -(-self.count // (self._copies * _FEWEST_BATCHES)))
        self._size = max(1, min(200, 400 // self._modes, self._largest))
        self._weighted, self._any_pair = case["op"] == "sample_structural", False
        self._labels = _components(h)

        bound = heaviest_weight(h.modes) if self._weighted else 1.0
        mean = "the weighted mean" if self._weighted else "the mean"
        self._listed = [entry["sites"] for entry in expected["means"]]
        self._strings = Strings(h.modes, self._listed)
        self._means = [
            Statistic(f"{mean} of the string on {e['sites']}", -bound, bound, *_ends(e))
            for e in expected["means"]
        ]
        self._law = [
            (e["pairs"], Statistic(f"the frequency of {e['pairs']}", -1, 1, *_ends(e)))
            for e in expected["law"]
        ]
        self._terms = None
        if "energy" in expected:
            self._terms = Strings(h.modes, [sites for _, sites in h.terms])
            bound *= float(np.abs(h.coefficients).sum())
            self._means.append(Statistic(f"{mean} of H", -bound, bound, *_ends(expected["energy"])))
        self._independence, self._agreements = None, []
        if "dependent-samples" in case["flags"]:
            self._independence = _Independence(self._means[0], self._copies, self._largest)
            self._agreements = [self._independence.within, self._independence.across]
        self._on_law = [*(statistic for _, statistic in self._law), *self._means]
        self._needed = threshold(max(1, len(self._on_law) + len(self._agreements)))

    def _copied(self, document: Any) -> Any:
        stride = 2 * document["modes"]
        shifts = range(self._offset, self._offset + self._copies * stride, stride)
        terms = [
            term | {"sites": [site + shift for site in term["sites"]]}
            for shift in shifts
            for term in document["terms"]
        ]
        return document | {"modes": shifts.stop // 2, "terms": terms}

    @property
    def size(self) -> int:
        """The samples to ask for next. Zero at the end."""
        return min(self._size, -((self.drawn - self.count) // self._copies))

    def add(self, reply: Any) -> None:
        """Takes in the reply for `size` samples. Raises `MismatchError` once the port is wrong."""
        asked = self.size
        samples = read_samples(reply, asked, self._modes, self._weighted)
        self._bet(samples, asked)
        self.drawn += asked * self._copies
        self._any_pair |= bool(len(samples.pairs))
        if samples.counts[samples.owners].sum() <= _PAIRS_IN_A_BATCH:
            self._size = min(2 * self._size, self._largest)
        self._judge()

    def _by_copy(self, samples: Samples) -> tuple[Integers, Integers]:
        """The pairs on the sites of one copy, owned by entry * copies + copy."""
        copy, pairs = np.divmod(samples.pairs - self._offset, 2 * self._h.modes)
        labels = self._labels[pairs]
        stray = (copy[:, 0] < 0) | (copy[:, 0] != copy[:, 1]) | (labels[:, 0] != labels[:, 1])
        if stray.any():
            pair = samples.pairs[stray.argmax()].tolist()
            raise SampleError(f"a sample has the pair {pair}, whose sites no terms link", "stray")
        return samples.owners * self._copies + copy[:, 0], pairs

    def _bet(self, samples: Samples, asked: int) -> None:
        (owners, pairs), total = self._by_copy(samples), asked * self._copies
        counts = np.repeat(samples.counts.astype(np.float64), self._copies)
        weights = np.repeat(samples.weights, self._copies)
        owner, string, means = self._strings.nonzero_means(owners, pairs)
        for k, (sites, statistic) in enumerate(zip(self._listed, self._means, strict=False)):
            own = owner[string == k] if sites else slice(None)
            statistic.add(weights[own] * (means[string == k] if sites else 1), counts[own], total)
        if self._independence:
            entry, copy = np.divmod(owner[string == 0], self._copies)
            self._independence.add(copy, means[string == 0], samples.counts[entry], asked)
        if self._terms:
            owner, term, means = self._terms.nonzero_means(owners, pairs)
            energies = np.bincount(owner, self._h.coefficients[term] * means, len(counts))
            self._means[-1].add(weights * energies, counts, total)
        for matching, statistic in self._law:
            inside = (pairs[:, None] == np.reshape(matching, (-1, 2))).all(axis=2).any(axis=1)
            # A foreign pair outweighs all the others.
            score = np.bincount(owners, np.where(inside, 1, -self._h.modes), len(counts))
            statistic.add(np.ones(1), counts[score == len(matching)].sum(keepdims=True), total)

    def _judge(self) -> None:
        for statistics in (self._on_law, self._agreements):
            worst = max(statistics, key=lambda s: s.evidence, default=None)
            if worst and worst.evidence > self._needed:
                raise SampleError(
                    f"{worst.name} is {worst.mean:.5g} over {self.drawn:,} samples, and should be "
                    f"{worst.truth:.5g}",
                    self._symptom() if statistics is self._on_law else "dependent",
                )

    def _symptom(self) -> str:
        """How the mean that is furthest off compares with its truth."""
        worst = max(self._means, key=lambda s: s.evidence)
        if not self._any_pair:
            return "empty"
        if set(worst.seen) == {0}:
            return "absent"
        ratio = worst.mean / worst.truth if worst.low * worst.high > 0 else np.inf
        bands = (("negated", -2 / 3), ("faint", 1 / 3), ("low", 1))
        return next((name for name, top in bands if ratio < top), "high")

    def sensitivity(self) -> Sensitivity | None:
        """None if the run could not have told the Gibbs state from the maximally mixed one."""
        # These are the statistics that are zero for that state, and should not be.
        telling = [s for pairs, s in self._law if pairs]
        telling += [s for s, sites in zip_longest(self._means, self._listed) if sites != []]
        telling = [s for s in telling if s.low * s.high > 0]
        seen = [
            Sensitivity(self.drawn, s.name, s.truth, s.visible_bias(self._needed)) for s in telling
        ]
        best = min(seen, key=lambda found: found.bias / abs(found.truth), default=None)
        return best if best and best.bias < abs(best.truth) else None
