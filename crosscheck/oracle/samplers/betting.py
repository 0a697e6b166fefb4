"""A test of a bounded statistic's mean, with a false-alarm rate that is proved.

If x has a mean of at most m, the product of 1 + b (x - m) over the samples is a supermartingale,
for each bet b > 0 that keeps the factors positive. By Ville's inequality it ever passes 1/a with
probability at most a. That needs no normal approximation, and holds wherever the run is stopped.
"""

from collections import Counter
from math import log

import numpy as np
from scipy.optimize import brentq

from fermigibbs.crosscheck.statistics import Floats

# For each sampler's case.
FALSE_ALARM = 1e-6
# As shares of the largest bet that keeps the factors positive.
BETS = 0.9 * 0.5 ** np.arange(14)


def threshold(statistics: int) -> float:
    """The evidence that rejects. The false alarms are shared among all bets, both ways."""
    return log(2 * len(BETS) * statistics / FALSE_ALARM)


class Statistic:
    """Its values lie from `least` to `most`, and its mean should lie from `low` to `high`."""

    def __init__(self, name: str, least: float, most: float, low: float, high: float) -> None:
        self.name, self.least, self.most, self.low, self.high = name, least, most, low, high
        self.truth = (low + high) / 2
        self.seen = Counter[float]()
        self._gains = np.zeros((2, len(BETS)))

    def add(self, values: Floats, counts: Floats, total: int) -> None:
        """Takes in `total` values, of which those not listed are zero."""
        distinct, which = np.unique(np.append(values, 0.0), return_inverse=True)
        times = np.bincount(which, np.append(counts, total - counts.sum())).astype(np.float64)
        self._gains += self._gains_of(distinct, times, self.low, self.high)
        self.seen.update({v: int(n) for v, n in zip(distinct.tolist(), times, strict=True) if n})

    def _gains_of(self, values: Floats, times: Floats, low: float, high: float) -> Floats:
        size = max(abs(low), abs(high))
        gaps = (values - high) / (size - self.least), (low - values) / (size + self.most)
        return np.array([np.log1p(BETS[:, None] * gap) @ times for gap in gaps])

    @property
    def evidence(self) -> float:
        """The logarithm of the best bet's product."""
        return float(self._gains.max())

    @property
    def mean(self) -> float:
        return sum(value * times for value, times in self.seen.items()) / self.seen.total()

    def visible_bias(self, needed: float) -> float:
        """The shift of the truth from the samples' mean at which the test starts to reject."""
        values, times = np.array(list(self.seen.items())).T
        mean, span = self.mean, self.most - self.least

        def rejects(share: float) -> float:
            truths = mean + share * span, mean - share * span
            return float(min(self._gains_of(values, times, x, x).max() for x in truths) - needed)

        share = float(brentq(rejects, 0, 1)) if rejects(1) > 0 else 1
        return share * span + (self.high - self.low) / 2
