"""Tests of the means of bounded statistics, with a false-alarm rate that is proved.

If x has a mean of at most m, the product of 1 + b (x - m) over the samples is a supermartingale,
for each bet b > 0 that keeps the factors positive. By Ville's inequality it ever passes 1/a with
probability at most a. That needs no normal approximation, and holds wherever the run is stopped.
"""

from collections.abc import Sequence
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fermigibbs.crosscheck.statistics import Floats

# For each sampler's case. A tenth of it is kept back for a walk's epsilon.
FALSE_ALARM = 1e-6
_BETS = 32
_SMALLEST_BET = 2e-3
# A factor is at least 1 less this.
_LARGEST_LOSS = 0.95
# A normal deviate is below this with probability 0.99.
_NEARLY_SURE = 2.33


def threshold(statistics: int) -> float:
    """The evidence that rejects. The false alarms are shared among all bets, both ways."""
    return log(2 * _BETS * statistics / (0.9 * FALSE_ALARM))


class Statistic(NamedTuple):
    """Its values lie from `least` to 1, and its mean should lie from `low` to `high`."""

    name: str
    low: float
    high: float
    least: int = 0

    @property
    def truth(self) -> float:
        return (self.low + self.high) / 2


class Bets:
    """Bets that each of several statistics has too large a mean, and bets that it is too small."""

    def __init__(self, statistics: Sequence[Statistic]) -> None:
        self.statistics, self.samples = statistics, 0
        low, high, least = np.array([statistic[1:] for statistic in statistics]).reshape(-1, 3).T
        room = np.maximum([high - least, 1 - low], 1e-9)
        sizes = np.geomspace(_SMALLEST_BET, _LARGEST_LOSS / room, _BETS, axis=-1)
        # The axes are the direction, the statistic and the size of the bet.
        self._bets = sizes * np.reshape([1, -1], (2, 1, 1))
        self._against = np.array([high, low])[:, :, None]
        self._gains = np.zeros_like(sizes)
        self._sums, self._squares = np.zeros((2, len(statistics)))

    def add(self, which: ArrayLike, values: ArrayLike, counts: ArrayLike, samples: int) -> None:
        """Takes in samples. Statistic which[k] is values[k] in counts[k] of them, and else 0."""
        distinct, inverse = np.unique(np.add(which, 1j * np.asarray(values)), return_inverse=True)
        row, value, size = distinct.real.astype(np.int64), distinct.imag, len(self.statistics)
        times = np.bincount(inverse, np.asarray(counts, dtype=np.float64), len(distinct))
        gains = np.log1p(self._bets[:, row] * (value[:, None] - self._against[:, row]))
        for direction, new in zip(self._gains, gains * times[:, None], strict=True):
            np.add.at(direction, row, new)
        zeros = samples - np.bincount(row, times, size)
        self._gains += np.log1p(-self._bets * self._against) * zeros[:, None]
        self._sums += np.bincount(row, times * value, size)
        self._squares += np.bincount(row, times * value**2, size)
        self.samples += samples

    @property
    def evidence(self) -> Floats:
        """For each statistic, the logarithm of its best bet's product."""
        return np.asarray(self._gains.max(axis=(0, 2)))

    def rejection(self, needed: float) -> str | None:
        """What is wrong, if the evidence has passed what is needed."""
        if self.evidence.max(initial=0) <= needed:
            return None
        worst = self.statistics[k := int(self.evidence.argmax())]
        rare = worst.low <= 0 < worst.high and not worst.least
        expected = f"at most {worst.high:.2g}" if rare else f"{worst.truth:.5g}"
        return (
            f"{worst.name}: expected {expected}, observed {self._sums[k] / self.samples:.5g} "
            f"in {self.samples:,} samples"
        )

    def visible_bias(self, k: int, needed: float) -> float:
        """A shift in the mean of statistic k that these samples would show 99 times in 100.

        This is a normal approximation with an allowance for small counts, and decides no verdict.
        """
        statistic, n = self.statistics[k], self.samples
        variance = max(self._squares[k] / n, abs(statistic.truth)) - statistic.truth**2
        spread = (sqrt(2 * needed) + _NEARLY_SURE) * sqrt(max(variance, 0) / n)
        return float(spread + needed / (2 * n) + statistic.high - statistic.low)

    def sees_absence(self, k: int, needed: float) -> bool:
        """Whether so many samples are sure to be rejected if statistic k is always zero."""
        gains = np.log1p(-self._bets[:, k] * self._against[:, k])
        return bool(self.samples * gains.max() > needed)
