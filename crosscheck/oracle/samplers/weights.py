"""Tests the weights of Algorithm 4.1, which alone carry the signs of the coefficients.

A sample has one weight, the product over all copies of the system. So the test looks at the samples
in which at most one copy has pairs, and counts how often each matching comes with each weight.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import exp, log

import numpy as np

from fermigibbs.crosscheck.oracle.samplers.betting import Bets, Statistic
from fermigibbs.crosscheck.oracle.samplers.output_law import Matching, OutputLaw
from fermigibbs.crosscheck.statistics import Floats, Integers

# A port's log_weight may be off by the first, and the logarithms are counted in bins of the second.
_TOLERANCE, _BIN = 1e-6, 2e-5
_NEGLIGIBLE = 1e-12
# Two rows: logarithms of weights, and their probabilities.
_Atoms = Floats


def _bins(log_weights: Floats) -> Integers:
    return np.asarray(np.rint(log_weights / _BIN), dtype=np.int64)


def _product(left: _Atoms, right: _Atoms) -> _Atoms:
    """The law of the product of two independent weights, without its negligible values."""
    logs, chances = np.add.outer(left[0], right[0]), np.outer(left[1], right[1])
    kept = chances > _NEGLIGIBLE
    distinct, which = np.unique(logs[kept].round(9), return_inverse=True)
    return np.array([distinct, np.bincount(which, chances[kept])])


def _power(atoms: _Atoms, exponent: int) -> _Atoms:
    if not exponent:
        return np.array([[0.0], [1.0]])
    half = _power(atoms, exponent // 2)
    return _product(_product(half, half), atoms) if exponent % 2 else _product(half, half)


class Weights:
    def __init__(self, law: OutputLaw, copies: int, samples: int) -> None:
        listed = defaultdict(list)
        for (matching, weight), chance in law.chances.items():
            listed[matching].append((log(weight), chance))
        atoms = {matching: np.array(rows).T for matching, rows in listed.items()}
        others, empty = _power(atoms[()], copies - 1), atoms[()][1].sum() ** (copies - 1)

        # For each matching and the two bins that a port's rounding may reach, its probability.
        chances, lost = Counter[tuple[Matching, int, int]](), copies * law.missing
        for matching, own in atoms.items():
            logs, joint = _product(own, others)
            ways = copies if matching else 1
            lost += ways * max(0, own[1].sum() * empty - joint.sum())
            ends = (_bins(logs + shift).tolist() for shift in (-_TOLERANCE, _TOLERANCE))
            for below, above, chance in zip(*ends, (ways * joint).tolist(), strict=True):
                chances[matching, below, above] += chance

        low, high = Counter[tuple[Matching, int]](), Counter[tuple[Matching, int]]()
        for (matching, below, above), chance in chances.items():
            low[matching, below] += chance * (below == above)
            high.update({(matching, below): chance, (matching, above): chance})
        common = [outcome for outcome, chance in high.items() if samples * chance > 0.01]
        self._numbers = {outcome: k for k, outcome in enumerate(common, start=1)}
        rare = sum(chance for outcome, chance in high.items() if outcome not in self._numbers)
        statistics = [
            Statistic("the frequency of weights that are rare for their pairs", 0, rare + lost)
        ]
        for matching, place in common:
            pairs, weight = [*map(list, matching)], exp(place * _BIN)
            name = f"the frequency of {pairs} in one copy alone, with the weight {weight:.4f}"
            statistics.append(Statistic(name, low[matching, place], high[matching, place] + lost))
        self.bets, self._example = Bets(statistics), ""

    def add(
        self,
        matchings: Sequence[Matching],
        which: Integers,
        log_weights: Floats,
        counts: Integers,
        samples: int,
    ) -> None:
        """Takes in more samples. In counts[k] of them the only pairs were matchings[which[k]]."""
        distinct, inverse = np.unique(which + 1j * _bins(log_weights), return_inverse=True)
        outcomes = [(matchings[int(z.real)], int(z.imag)) for z in distinct.tolist()]
        numbers = np.array([self._numbers.get(outcome, 0) for outcome in outcomes], dtype=np.int64)
        times = np.bincount(inverse, counts, len(distinct))
        self.bets.add(numbers, np.ones(len(numbers)), times, samples)
        if (unlisted := times * (numbers == 0)).any():
            matching, place = outcomes[unlisted.argmax()]
            self._example = (
                f", such as {[*map(list, matching)]} with the log_weight {place * _BIN:.5f}"
            )

    def rejection(self, needed: float) -> str | None:
        found = self.bets.rejection(needed)
        return found + self._example if found and self.bets.evidence.argmax() == 0 else found
