"""Bets that a sampler's samples depend on each other. Their order in a reply plays no part.

For independent samples of a statistic x with mean m, the product of 1 + b (x - m) over one reply
has mean 1, whichever sign the bet b has. So has the average over both signs, which is large when
the reply is too far off in either direction. Each copy of the system in each reply is one round.
"""

import numpy as np

from fermigibbs.crosscheck.oracle.samplers.betting import Statistic
from fermigibbs.crosscheck.statistics import Floats

_VALUES = np.array([-1, 0, 1])
# In units of one over the reply's standard deviation.
_BETS = np.array([0.2, 0.4, 0.8, 1.6])
_FINDINGS = (
    "the samples of one reply are not independent: {} varies too much between replies",
    "replies with different seeds are not independent: {} errs the same way in them",
)


class Independence:
    """Watches one statistic whose values are -1, 0 and 1."""

    def __init__(self, statistic: Statistic, copies: int) -> None:
        self._statistic, self._totals = statistic, np.zeros(copies)
        self._gains = np.zeros((len(_FINDINGS), len(_BETS)))

    def add(self, times: Floats) -> None:
        """Takes in one reply: for each copy, how often the statistic was -1, 0 and 1."""
        _, low, high, _ = self._statistic
        mean, samples = self._statistic.truth, times[0].sum()
        bets = np.minimum(_BETS / np.sqrt(samples * abs(mean) + 1), 0.9 / (1 + abs(mean)))
        slack = samples * np.log1p(bets * (high - low) / 2)
        up, down = (times @ np.log1p(np.outer(_VALUES - mean, b)) - slack for b in (bets, -bets))
        either = np.logaddexp(up, down) - np.log(2)
        as_before = np.where(self._totals[:, None] > 0, up, down)
        self._gains += either.sum(axis=0), as_before.sum(axis=0)
        self._totals += times @ (_VALUES - mean)

    def rejection(self, needed: float) -> str | None:
        evidence = self._gains.max(axis=1)
        worst = int(evidence.argmax())
        return _FINDINGS[worst].format(self._statistic.name) if evidence[worst] > needed else None
