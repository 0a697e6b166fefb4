"""Tests a sampler's case on the samples alone.

Each of several disjoint copies of a Hamiltonian counts as a sample. Algorithm 4.1 treats the copies
independently. For the exact sampler nothing is assumed: while no pair joins two copies, a product
of bets over them is the mean of one operator in the matching state, and the Gibbs state factorises.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fermigibbs.crosscheck.oracle.compare import MismatchError
from fermigibbs.crosscheck.oracle.samplers.betting import Bets, Statistic, threshold
from fermigibbs.crosscheck.oracle.samplers.independence import Independence
from fermigibbs.crosscheck.oracle.samplers.output_law import Matching
from fermigibbs.crosscheck.oracle.samplers.samples import Samples, joined, read_samples
from fermigibbs.crosscheck.oracle.samplers.truth import Truth
from fermigibbs.crosscheck.oracle.samplers.weights import Weights
from fermigibbs.crosscheck.statistics import Floats, Integers
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document


class Sensitivity(NamedTuple):
    """What a run that passed would have seen, 99 times in 100.

    Attributes:
        statistic: With `truth` and `bias`, where it sees best.
        first_order: A relative bias in the mean of any strong term: half the largest, or more.
        weakest_term: The weakest term whose absence would show, as a share of the strongest.
        total_variation: A change in the law of the pairs, where the algorithm fixes that law.
    """

    samples: int
    statistic: str
    truth: float
    bias: float
    first_order: float | None
    weakest_term: float | None
    total_variation: float | None


def _components(h: Hamiltonian) -> Integers:
    """A label for each site, shared by those that terms link."""
    least = np.repeat(h.sites[h.starts[:-1]], np.diff(h.starts))
    links = coo_array((np.ones(len(least)), (least, h.sites)), shape=(2 * h.modes,) * 2)
    return np.asarray(connected_components(links, directed=False)[1])


class Trial:
    """One run of a case. `add` takes in replies, and `judge` bets on those taken in so far.

    Attributes:
        drawn: The samples taken in, with each copy counted.
        waiting: The modes of those that have not been judged yet.
    """

    def __init__(self, case: Any) -> None:
        self._h = h = read_document(case["input"]["hamiltonian"])
        self._copies, self._offset = case["copies"]["count"], case["copies"]["offset"]
        self._weighted, self._labels = case["op"] == "sample_structural", _components(h)
        self._truth = truth = Truth(case, h)
        self._replies: list[Samples] = []
        self.drawn = self.waiting = 0
        # A matching is hashed as a sum of products of these, with odds of 2^-60 for a collision.
        self._hashes = np.random.default_rng(0).integers(1 << 63, size=(2, 2 * h.modes)) | 1

        # A slip at either end of a list touches only one copy, which the others would drown out.
        ends = {0: " in the first copy", self._copies - 1: " in the last copy"}
        self._all = Bets(truth.statistics)
        self._ends = {
            copy: Bets([s._replace(name=s.name + where) for s in truth.statistics])
            for copy, where in (ends.items() if self._copies > 1 else ())
        }
        watched = truth.statistics[truth.watched]
        squares = [a * b for a, b in product((watched.low, watched.high), repeat=2)]
        name = f"for two neighbouring copies, the product of what gives {watched.name}"
        self._neighbours = Bets([Statistic(name, min(squares), max(squares), watched.least)])
        self._independence, self._weights = Independence(watched, self._copies), None
        if self._weighted and truth.law and truth.signed:
            self._weights = Weights(truth.law, self._copies, case["input"]["count"] // self._copies)
        weights = len(self._weights.bets.statistics) if self._weights else 0
        self._needed = threshold((1 + len(self._ends)) * len(truth.statistics) + weights + 2)

    def add(self, reply: Any, asked: int) -> None:
        """Raises `MismatchError` unless the reply holds that many possible samples."""
        modes = self._offset // 2 + self._copies * self._h.modes
        samples = read_samples(reply, asked, modes, self._weighted)
        copy, pairs = np.divmod(samples.pairs - self._offset, 2 * self._h.modes)
        labels = self._labels[pairs]
        stray = (copy[:, 0] < 0) | (copy[:, 0] != copy[:, 1]) | (labels[:, 0] != labels[:, 1])
        if stray.any():
            pair = samples.pairs[stray.argmax()].tolist()
            raise MismatchError(f"a sample has the pair {pair}, whose sites no terms link")
        self._replies.append(samples)
        self.drawn += asked * self._copies
        self.waiting += asked * self._copies * self._h.modes

    def judge(self) -> None:
        """Raises `MismatchError` once the samples are wrong."""
        self._bet(self._replies)
        self._replies, self.waiting = [], 0
        tests = (
            self._all,
            self._weights,
            *self._ends.values(),
            self._neighbours,
            self._independence,
        )
        for test in tests:
            if found := test and test.rejection(self._needed):
                raise MismatchError(found)

    def _distinct(self, samples: Samples) -> tuple[Integers, Integers, Integers, Integers]:
        """The copies that have pairs, each as entry * copies + copy, and their matchings' numbers.

        Then each distinct matching once: its number for each of its pairs, and those pairs.
        """
        copy, pairs = np.divmod(samples.pairs - self._offset, 2 * self._h.modes)
        active, owner = np.unique(samples.owners * self._copies + copy[:, 0], return_inverse=True)
        keys = np.zeros(len(active), np.int64)
        np.add.at(keys, owner, self._hashes[0, pairs[:, 0]] * self._hashes[1, pairs[:, 1]])
        _, first, matching = np.unique(keys, return_index=True, return_inverse=True)
        kept = first[matching[owner]] == owner
        return active, matching, matching[owner[kept]], pairs[kept]

    def _bet(self, replies: list[Samples]) -> None:
        samples, truth = joined(replies), self._truth
        active, matching, owners, pairs = self._distinct(samples)
        (entry, copy), asked = np.divmod(active, self._copies), int(samples.counts.sum())
        distinct = int(matching.max(initial=-1)) + 1
        matchings: list[Matching] = _as_tuples(owners, pairs, distinct) if truth.law else []
        shown, which, values = map(
            np.concatenate, zip(*truth.values(owners, pairs, matchings), strict=True)
        )

        counts = samples.counts[entry]
        times = np.bincount(matching, counts, distinct)
        self._all.add(which, values, times[shown], asked * self._copies)
        for end, bets in self._ends.items():
            times = np.bincount(matching, counts * (copy == end), distinct)
            bets.add(which, values, times[shown], asked)

        watched = np.bincount(shown, values * (which == truth.watched), distinct)[matching]
        self._bet_on_dependence(replies, active, watched.astype(np.int64), counts)
        if self._weights:
            # The number after the last stands for the empty matching.
            only = np.full(len(samples.counts), distinct)
            only[entry] = matching
            few = np.bincount(entry, minlength=len(only)) <= 1
            self._weights.add(
                [*matchings, ()], only[few], samples.log_weights[few], samples.counts[few], asked
            )

    def _bet_on_dependence(
        self, replies: list[Samples], active: Integers, watched: Integers, counts: Integers
    ) -> None:
        entry, copy = np.divmod(active, self._copies)
        asked = np.array([reply.counts.sum() for reply in replies])
        reply = np.repeat(np.arange(len(replies)), [len(reply.counts) for reply in replies])[entry]
        times: Floats = np.zeros((len(replies), self._copies, 3))
        np.add.at(times, (reply, copy, watched + 1), counts.astype(np.float64))
        times[:, :, 1] = asked[:, None] - times[:, :, 0] - times[:, :, 2]
        for in_one_reply in times:
            self._independence.add(in_one_reply)
        left = np.flatnonzero((np.diff(active) == 1) & (copy[1:] % 2 == 1))
        couples = int(asked.sum()) * (self._copies // 2)
        self._neighbours.add(0 * left, watched[left] * watched[left + 1], counts[left], couples)

    def sensitivity(self) -> Sensitivity | None:
        """None if the run could not have told the Gibbs state from the maximally mixed one."""
        bets, truth, needed = self._all, self._truth, self._needed
        telling = [k for k in range(len(bets.statistics)) if bets.sees_absence(k, needed)]
        if not telling:
            return None

        def relative(k: int) -> float:
            return bets.visible_bias(k, needed) / abs(bets.statistics[k].truth)

        sizes = abs(self._h.coefficients) / abs(self._h.coefficients).max()
        strong = [k for a, k in truth.first_order.items() if sizes[a] > 0.499]
        missed = [sizes[a] for a, k in truth.first_order.items() if k in telling]
        distance = sum(bets.visible_bias(k, needed) for k in truth.outcomes) / 2
        best = min(telling, key=relative)
        return Sensitivity(
            self.drawn,
            bets.statistics[best].name,
            bets.statistics[best].truth,
            bets.visible_bias(best, needed),
            max(map(relative, strong), default=None),
            min(map(float, missed), default=None),
            distance or None,
        )


def _as_tuples(owners: Integers, pairs: Integers, count: int) -> list[Matching]:
    matchings: list[Matching] = [()] * count
    order = np.argsort(pairs.min(axis=1))
    for owner, (first, second) in zip(owners[order].tolist(), pairs[order].tolist(), strict=True):
        matchings[owner] += ((first, second),)
    return matchings
