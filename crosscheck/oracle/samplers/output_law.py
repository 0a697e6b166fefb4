"""The law of Algorithm 4.1's output at a real beta, in floats.

The reference enumerates it only as a short series, and slowly. Here alpha and the weight w are not
followed value by value: every step is linear in the table of E[w^j alpha^k] for j, k <= 2.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from fermigibbs.crosscheck.statistics import Floats
from fermigibbs.fast import strings
from fermigibbs.fast.state import Pair
from fermigibbs.fast.strings import IDENTITY, String
from fermigibbs.problem.hamiltonian import Hamiltonian

Matching = tuple[Pair, ...]
# The sites removed, and Gamma.
_Node = tuple[frozenset[int], String | None]
# Gamma, the pair pinned, and whether the new alpha is a multiple of the old.
_Move = tuple[String, Pair | None, bool]
_POWERS = np.arange(3)
# Row j holds the coefficients of (1 + alpha)^j.
_BINOMIALS = np.array([[1, 0, 0], [1, 1, 0], [1, 2, 1]])


class OutputLaw(NamedTuple):
    """For each matching, E[w^j on the event of that matching] with j = 0, 1 and 2.

    With probability at most `error`, a run takes a branch that was too unlikely to follow.
    """

    moments: dict[Matching, Floats]
    error: float


class _Enumeration:
    def __init__(self, h: Hamiltonian, beta: Fraction, N: int, cut: float) -> None:
        self.R, self.NR, self.cut, self.error = h.locality, N * h.locality, cut, 0.0
        self.terms = [
            (float(abs(c) * beta) * self.NR, strings.ordered_product(s, len(s) // 2 + 2 * (c < 0)))
            for c, s in h.terms
        ]
        self.times = cache(strings.multiply)

    def draws(self, removed: frozenset[int], site: int, mass: float) -> dict[String, Floats]:
        """Lemma 3.2: for each Lambda, the moments of the scale (NR)^-t. The likeliest is first."""
        inside = [(size, G) for size, G in self.terms if removed.isdisjoint(G.sites)]
        law: dict[String, Floats] = defaultdict(float)  # type: ignore[arg-type]
        words, t = {IDENTITY: 1.0}, 0
        while words:
            longer: dict[String, float] = defaultdict(float)
            t += 1
            for word, chance in words.items():
                for size, G in inside:
                    if site in G.sites or strings.anticommute(G, word):
                        share = size / t / (2 if site in G.sites else 1)
                        longer[self.times(word, String((G.power + 2) % 4, G.sites))] += (
                            chance * share
                        )
            words = {word: chance for word, chance in longer.items() if mass * chance > self.cut}
            # Within the limit on beta, a word's extensions are together no likelier than it is.
            self.error += 2 * mass * sum(longer[word] for word in longer.keys() - words.keys())
            for word, chance in words.items():
                law[word] += chance / float(self.NR) ** (t * _POWERS)
        return dict(sorted(law.items(), key=lambda item: -item[1][0]))

    def updates(
        self, gamma: String | None, draws: dict[String, Floats], mass: float
    ) -> Iterator[tuple[String, bool, Floats]]:
        """Step (d): each nonzero Gamma, whether it used the old one, and alpha's new factor."""
        usual, rare = (u ** (1.0 - _POWERS) for u in (1 - 1 / self.R, 1 / (6 * self.R)))
        seconds = [(strings.adjoint(word), rare * moments) for word, moments in draws.items()]
        if gamma:
            yield gamma, True, usual
        for middle, carried in [(IDENTITY, False)] + ([(gamma, True)] if gamma else []):
            for second, moments in seconds:
                yield self.times(middle, second), carried, moments
            for first, scale in draws.items():
                yield (left := self.times(first, middle)), carried, rare * scale
                for rank, (second, moments) in enumerate(seconds):
                    if mass * scale[0] * moments[0] < self.cut:
                        self.error += mass * scale[0] * sum(m[0] for _, m in seconds[rank:])
                        break
                    yield self.times(left, second), carried, scale * moments

    def moves(self, node: _Node, site: int, mass: float) -> dict[_Move, Floats]:
        """Steps (b) to (f), for the outcomes that leave Gamma nonzero."""
        (removed, gamma), merged = node, {}
        for new, carried, moments in self.updates(gamma, self.draws(removed, site, mass), mass):
            merged[new, carried] = moments + merged.get((new, carried), 0)
        moves: dict[_Move, Floats] = {}
        for (new, carried), moments in merged.items():
            if strings.is_hermitian(new):
                outside = [x for x in new.sites if x in removed or x == site]
                if len(outside) < 2:
                    moves[new, None, carried] = moments
                    continue
                for pair in ((outside[0], outside[1]), (outside[1], outside[0])):
                    moves[self.times(new, strings.hermitian_string(pair)), pair, carried] = (
                        moments / 2
                    )
        return moves


def output_law(h: Hamiltonian, beta: Fraction, N: int, cut: float = 1e-18) -> OutputLaw:
    """Follows every branch whose probability is above `cut`."""
    enumeration, sites = _Enumeration(h, beta, N, cut), frozenset(range(2 * h.modes))
    level: dict[_Node, dict[Matching, Floats]] = {
        (frozenset(), None): {(): np.outer([1.0] * 3, [1, 0, 0])}
    }
    for _ in sites:
        before, level = level, defaultdict(dict)
        for (removed, gamma), tables in before.items():
            site = min(set(gamma.sites if gamma else ()) - removed or sites - removed)
            gone, stacked = removed | {site}, np.array([*tables.values()])
            moves = enumeration.moves((removed, gamma), site, stacked[:, 0, 0].sum())
            dropped = [1 - sum(moments[0] for moments in moves.values()), 0, 0]
            for (new, pair, carried), moments in [*moves.items(), ((None, None, False), dropped)]:
                after = (stacked if carried else stacked[:, :, :1]) * moments
                if new and not new.sites:  # Step (g).
                    factors = _BINOMIALS * (-1 if new.power else 1) ** _POWERS
                    new, after = None, (after * factors).sum(axis=2, keepdims=True) * [1, 0, 0]
                for pairs, table in zip(tables, after, strict=True):
                    if table[0, 0] < cut:
                        enumeration.error += table[0, 0]
                        continue
                    pairs = tuple(sorted((*pairs, pair), key=min)) if pair else pairs
                    level[gone, new][pairs] = table + level[gone, new].get(pairs, 0)
    return OutputLaw({m: table[:, 0] for m, table in level[sites, None].items()}, enumeration.error)
