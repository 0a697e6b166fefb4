"""Makes up records of the exact sampler's choices that reach its rare branches."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

from fermigibbs.crosscheck.oracle.exact.replay import Run
from fermigibbs.crosscheck.oracle.protocol import Json
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import exact
from fermigibbs.reference.majorana import Sites, support
from fermigibbs.reference.matrix import Matrix
from fermigibbs.reference.series import Series
from fermigibbs.reference.telescoping import Removal

# Lengths of the two words. Pure carries are common, because they lead to look-aheads.
_FRESH = (*[(1, 0)] * 4, (0, 1), (1, 1), (1, 1), (2, 0), (0, 2), (1, 2), (0, 3), (3, 0))
_CARRIED = (*[(0, 0)] * 8, (1, 0), (0, 1), (0, 2), (1, 1))
_LONGEST = 3


class _Maker:
    """Follows only the sites of each string, which is enough to make most words succeed."""

    def __init__(self, kappa: Fraction, attempts: int, random: Random) -> None:
        self._kappa, self._left, self._below = kappa, attempts, random.randrange

    def _one_of(self, options: Any) -> Any:
        return options[self._below(len(options))]

    def _number(self, exponent: int) -> str:
        """Usually just below kappa^exponent, and otherwise just above it."""
        step = (1 + self._kappa) / 2
        above = exponent > 0 and self._below(6) == 5
        number = self._kappa ** max(exponent, 0) * (1 / step if above else step)
        return str(number.limit_denominator(1000))

    def _word(self, removal: Removal, length: int) -> tuple[list[Json], Sites, int]:
        letters, sites, budget = [], Sites(), 0
        for _ in range(length):
            live = sorted(sites & removal.S_next)
            at = self._one_of(live) if live and self._below(2) else None
            x, allowed = (removal.i, removal.S) if at is None else (at, removal.S_next)
            on_x = [term.sites for term in removal.h.terms if x in term.sites]
            usable = [term for term in on_x if allowed.issuperset(term)]
            term = self._one_of(usable if usable and self._below(8) < 7 else on_x)
            letters.append({"at": at, "term": list(term)})
            sites, budget = sites ^ set(term), budget + len(term) - (1 if at is None else 2)
        return letters, sites, budget

    def supply(self, record: list[Json], removal: Removal, Gamma: Matrix) -> Iterator[Json]:
        on_site = [term.sites for term in removal.h.terms if removal.i in term.sites]
        promising = Gamma or any(removal.S.issuperset(term) for term in on_site)
        while self._left and on_site and self._below(8) < (7 if promising else 1):
            self._left -= 1
            carry = bool(Gamma) and self._below(8) < 7
            lengths = self._one_of(_CARRIED if carry else _FRESH)
            (first, left, spent), (second, right, more) = (self._word(removal, t) for t in lengths)
            middle = support(Gamma) if carry else Sites()
            live = len((left ^ middle ^ right) & removal.S_next)
            attempt = {
                "site": removal.i,
                "carry": carry,
                "words": [first, second],
                "keep": self._number(spent + len(middle & removal.S_next) + more - live),
                "sign": self._below(2),
                "look": self._number(live),
                "ahead": [],
                "accept": "2/5" if self._below(5) < 4 else "3/5",
            }
            record.append(attempt)
            yield attempt


def made_up_record(h: Hamiltonian, kappa: Fraction, attempts: int, random: Random) -> list[Json]:
    """A record of at most so many attempts."""
    record: list[Json] = []
    run: Any = Run(record, _Maker(kappa, attempts, random).supply)
    exact.exact_sample(exact.Parameters(h, Series.beta(_LONGEST), kappa), run)
    return record
