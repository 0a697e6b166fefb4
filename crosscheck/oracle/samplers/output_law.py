"""The law of Algorithm 4.1's pairs and weight at a real beta, in floats.

The reference enumerates that law only as a short series, and far too slowly for generated cases.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from fermigibbs.fast import strings
from fermigibbs.fast.state import Pair
from fermigibbs.fast.strings import IDENTITY, String
from fermigibbs.problem.hamiltonian import Hamiltonian

# Ordered pairs, listed by their smaller site.
Matching = tuple[Pair, ...]


class OutputLaw(NamedTuple):
    """The probability of each output (matching, weight), less branches that are too unlikely."""

    chances: dict[tuple[Matching, float], float]

    @property
    def missing(self) -> float:
        """The probability of the branches left out, with an allowance for rounding."""
        return max(0.0, 1 - sum(self.chances.values())) + 1e-12


class _Draw(NamedTuple):
    chance: float
    t: int
    Lambda: String


class _Update(NamedTuple):
    """A nonzero Gamma. Alpha is `factor`, times the old alpha if that is `carried`."""

    Gamma: String
    factor: float
    carried: bool


class _Iterations:
    """One iteration's law. A branch is left out if its probability is below `least`."""

    def __init__(self, h: Hamiltonian, beta: Fraction, N: int) -> None:
        self.R, self.NR, self.times = h.locality, N * h.locality, cache(strings.multiply)
        # Lemma 3.1 multiplies a word on the right by -G_a, both for T_1 and for T_2.
        self.letters = [
            (float(abs(c) * beta) * self.NR, strings.ordered_product(s, len(s) // 2 + 2 * (c > 0)))
            for c, s in h.terms
        ]

    def draws(self, S: frozenset[int], site: int, least: float) -> tuple[list[_Draw], float]:
        """Lemma 3.2's draws, likeliest first, and at most the probability of the identity."""
        letters = [(size, letter) for size, letter in self.letters if S.issuperset(letter.sites)]
        draws, words, t, identity = [], {IDENTITY: 1.0}, 0, 1.0
        while words:
            longer: dict[String, float] = defaultdict(float)
            t += 1
            for word, chance in words.items():
                for size, letter in letters:
                    if site in letter.sites:
                        longer[self.times(word, letter)] += chance * size / (2 * t)
                    elif strings.anticommute(letter, word):
                        longer[self.times(word, letter)] += chance * size / t
            words = {word: chance for word, chance in longer.items() if chance >= least}
            draws += [_Draw(chance, t, word) for word, chance in words.items()]
            # Within the limit on beta, a word's extensions are together no likelier than it is.
            identity -= 2 * sum(longer.values()) - sum(words.values())
        return sorted(draws, reverse=True), identity

    def _products(
        self, draws: list[_Draw], middle: String, least: float
    ) -> Iterator[tuple[float, int, String]]:
        """Lambda_1 middle, middle Lambda_2 and Lambda_1 middle Lambda_2, with chance and order."""
        seconds = [_Draw(chance, t, strings.adjoint(word)) for chance, t, word in draws]
        yield from ((chance, t, self.times(middle, word)) for chance, t, word in seconds)
        for chance, t, first in draws:
            yield chance, t, (left := self.times(first, middle))
            for second in seconds:
                if chance * second.chance < least:
                    break
                yield chance * second.chance, t + second.t, self.times(left, second.Lambda)

    def updates(
        self, S: frozenset[int], site: int, Gamma: String | None, least: float
    ) -> list[tuple[float, _Update | None]]:
        """Steps (b) to (e), likeliest first. None stands for Gamma = 0."""
        (draws, null), rare, usual = self.draws(S, site, least), 1 / (6 * self.R), 1 - 1 / self.R
        law: dict[_Update | None, float] = defaultdict(float)
        law[_Update(Gamma, 1 / usual, True) if Gamma else None] = usual
        for middle, carried in ((IDENTITY, False), (Gamma, True)):
            if middle is None:
                law[None] += 3 * rare
                continue
            law[None] += rare * null * (3 + sum(draw.chance for draw in draws))
            for chance, t, new in self._products(draws, middle, least / rare):
                update = _Update(new, 6 * self.R / self.NR**t, carried)
                law[update if strings.is_hermitian(new) else None] += rare * chance
        return sorted(((chance, update) for update, chance in law.items()), key=lambda x: -x[0])

    def pinnings(self, S: frozenset[int], Gamma: String) -> list[tuple[Matching, String]]:
        """Step (f)'s equally likely outcomes: the pair pinned, if any, and the new Gamma."""
        outside = [site for site in Gamma.sites if site not in S]
        if len(outside) < 2:
            return [((), Gamma)]
        pairs = (outside[0], outside[1]), (outside[1], outside[0])
        return [((pair,), self.times(Gamma, strings.hermitian_string(pair))) for pair in pairs]


def output_law(
    h: Hamiltonian, beta: Fraction, N: int, cut: float = 1e-10, one_sign: bool = False
) -> OutputLaw:
    """Follows every branch whose probability is at least `cut`.

    Args:
        one_sign: Always pins with the first sign. The sites of the pairs keep their law, and a
            wide term has one branch in place of exponentially many.
    """
    iterations, nothing = _Iterations(h, beta, N), frozenset[int]()
    # For each S and Gamma, the probability of each (pairs, weight, alpha).
    level: dict[tuple[frozenset[int], String | None], dict[tuple[Matching, float, float], float]]
    level = {(frozenset(range(2 * h.modes)), None): {((), 1.0, 0.0): 1.0}}
    for _ in range(2 * h.modes):
        before, level = level, defaultdict(lambda: defaultdict(float))
        for (S, Gamma), states in before.items():
            site = min(S.intersection(Gamma.sites if Gamma else ()) or S)
            rest, likeliest = S - {site}, sorted(states.items(), key=lambda item: -item[1])
            for chance, update in iterations.updates(S, site, Gamma, cut / likeliest[0][1]):
                pinnings = iterations.pinnings(rest, update.Gamma if update else IDENTITY)
                for pinned, new in (followed := pinnings[:1] if one_sign else pinnings):
                    for (pairs, weight, alpha), reach in likeliest:
                        if (joint := reach * chance / len(followed)) < cut:
                            break
                        alpha = update.factor * (alpha if update.carried else 1) if update else 0
                        pairs = tuple(sorted(pairs + pinned, key=min)) if pinned else pairs
                        if new.sites:
                            level[rest, new][pairs, weight, alpha] += joint
                        else:  # Step (g). Rounding merges weights that differ only by rounding.
                            weight = round(weight * (1 - alpha if new.power else 1 + alpha), 12)
                            level[rest, None][pairs, weight, 0.0] += joint
    return OutputLaw({(pairs, w): chance for (pairs, w, _), chance in level[nothing, None].items()})
