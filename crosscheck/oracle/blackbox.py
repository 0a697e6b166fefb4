"""Tests a port's samples against the exact law, with a false-alarm rate that is proved.

A bounded statistic x whose mean is at most m keeps the product of 1 + b (x - m) over the samples a
supermartingale, for each small bet b > 0. By Ville's inequality it ever passes 1/a with probability
at most a. That needs no normal approximation, and holds wherever the run is stopped.
"""

from collections import Counter
from fractions import Fraction
from math import exp, log
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from fermigibbs.crosscheck.oracle.answers import expectation
from fermigibbs.crosscheck.oracle.compare import MismatchError, number, shown
from fermigibbs.crosscheck.statistics import Floats

# For each sampler's case.
FALSE_ALARM = 1e-6
_BETS = 0.9 * 0.5 ** np.arange(14)

Matching = tuple[tuple[int, int], ...]


class Statistic(NamedTuple):
    """Its value on each distinct sample, a bound on that, and the interval that holds its mean."""

    name: str
    values: Floats
    bound: float
    low: float
    high: float


class Sensitivity(NamedTuple):
    """What a run that passed could have seen, in the statistic where it sees best."""

    samples: int
    statistic: str
    truth: float
    bias: float


class Histogram:
    """The samples so far, by matching and weight."""

    def __init__(self, modes: int, weighted: bool) -> None:
        self.counts: Counter[tuple[Matching, float]] = Counter()
        self._modes = modes
        self._weighted = weighted
        # Each step multiplies the weight by at most 2.
        self._heaviest = 4.0**modes if weighted else 1.0

    def add(self, reply: Any, asked: int) -> None:
        if not isinstance(reply, list | tuple):
            raise MismatchError(f"expected a list of samples, got {shown(reply)}")
        before = self.counts.total()
        for entry in reply:
            matching, times = self._matching(entry), entry.get("count", 1)
            if type(times) is not int or not 0 <= times <= asked:
                raise MismatchError(f"the sample {shown(entry)} has an impossible count")
            self.counts[matching, self._weight(entry)] += times
        if (drawn := self.counts.total() - before) != asked:
            raise MismatchError(f"asked for {asked:,} samples, got {drawn:,}")

    def _matching(self, entry: Any) -> Matching:
        try:
            pairs = [(first, second) for first, second in entry["pairs"]]
            sites = [site for pair in pairs for site in pair]
            if len(set(sites) & set(range(2 * self._modes))) == len(sites):
                return tuple(sorted(((int(k), int(j)) for k, j in pairs), key=min))
        except (KeyError, TypeError, ValueError):
            pass
        raise MismatchError(f"the sample {shown(entry)} has no list of disjoint pairs of sites")

    def _weight(self, entry: dict[str, Any]) -> float:
        if not self._weighted:
            return 1.0
        logarithm = number(entry.get("log_weight"), False, f"log_weight of {shown(entry)}")
        if logarithm > log(self._heaviest):
            raise MismatchError(f"the sample {shown(entry)} has an impossibly large weight")
        return exp(max(logarithm, Fraction(-700)))

    def statistics(self, expected: Any) -> list[Statistic]:
        def ends(entry: Any) -> tuple[float, float]:
            return float(Fraction(entry["low"])), float(Fraction(entry["high"]))

        found, matchings = [], [list(map(list, matching)) for matching, _ in self.counts]
        for entry in expected["law"]:
            hits = np.array([matching == entry["pairs"] for matching in matchings], dtype=float)
            found.append(Statistic(f"the frequency of {entry['pairs']}", hits, 1.0, *ends(entry)))
        weights, kind = np.array([w for _, w in self.counts]), "weighted " * self._weighted
        for entry in expected["means"]:
            values = weights * [expectation(self._modes, m, entry["sites"]) for m in matchings]
            name = f"the {kind}mean of the string on {entry['sites']}"
            found.append(Statistic(name, values, self._heaviest, *ends(entry)))
        return found


def judge(histogram: Histogram, expected: Any) -> Sensitivity:
    """Raises `MismatchError` if the samples are rejected, or too few to reject a mixed state."""
    counts, statistics = np.array(list(histogram.counts.values())), histogram.statistics(expected)
    threshold = log(2 * len(_BETS) * len(statistics) / FALSE_ALARM)

    def excess(s: Statistic, low: float, high: float) -> float:
        """Positive if a mean between low and high is rejected."""
        bets = _BETS[:, None] / (s.bound + max(abs(low), abs(high)))
        gains = (np.log1p(bets * gap) @ counts for gap in (s.values - high, low - s.values))
        return float(max(gain.max() for gain in gains) - threshold)

    def mean(s: Statistic) -> float:
        return float(s.values @ counts / counts.sum())

    worst = max(statistics, key=lambda s: excess(s, s.low, s.high))
    if excess(worst, worst.low, worst.high) > 0:
        raise MismatchError(
            f"{worst.name} is {mean(worst):.5g} over {counts.sum():,} samples, and should be "
            f"{(worst.low + worst.high) / 2:.5g}"
        )

    def visible(s: Statistic) -> Sensitivity:
        """The shift of the truth from the samples' mean at which the test starts to reject."""

        def rejects(shift: float) -> float:
            return min(excess(s, mean(s) + x, mean(s) + x) for x in (shift, -shift))

        shift = brentq(rejects, 0, 2 * s.bound) if rejects(2 * s.bound) > 0 else 2 * s.bound
        truth, slack = (s.low + s.high) / 2, (s.high - s.low) / 2
        return Sensitivity(int(counts.sum()), s.name, truth, shift + slack)

    # These are the statistics that are zero for the maximally mixed state, and should not be.
    telling = [s for s in statistics if s.low * s.high > 0 and abs(s.high) < 0.5]
    best = min(map(visible, telling), key=lambda seen: seen.bias / abs(seen.truth))
    if best.bias >= abs(best.truth):
        raise MismatchError(
            f"{best.samples:,} samples are too few to tell the Gibbs state from the maximally "
            "mixed one; allow more time"
        )
    return best
