"""The words of Lemma 3.1, Corollary 3.3's sampler and Lemma 3.2's distribution.

A set S is given by the sites `removed` from it, so that nothing scans all sites.
"""

from collections import defaultdict
from collections.abc import Set
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.fast.local_terms import Lattice, LocalTerm, Number
from fermigibbs.fast.strings import IDENTITY, String, anticommute, multiply, negate
from fermigibbs.problem.hamiltonian import Hamiltonian


class Setting:
    """The input of the algorithms. Unless beta is a float, every number is exact."""

    def __init__(self, h: Hamiltonian, beta: Number, N: int = 24) -> None:
        number = float if isinstance(beta, float) else Fraction
        self.h = h
        self.beta = beta
        self.zero, self.one = number(0), number(1)
        self.lattice = Lattice(h, number)
        self.d = h.degree
        self.R = R = h.locality
        self.NR = number(N * R)
        self.updates = (1 - self.one / R,) + (self.one / (6 * R),) * 6


class Word(NamedTuple):
    """A Taylor term c beta^t string, the terms that built it, and their probability mu."""

    path: tuple[int, ...]
    c: Number
    string: String
    mu: Number


class Draw(NamedTuple):
    """The operator I + scale * string."""

    t: int
    scale: Number
    string: String


def removed_terms(setting: Setting, removed: Set[int], site: int) -> list[LocalTerm]:
    """T_2: the terms that leave the Hamiltonian with `site`."""
    return [a for a in setting.lattice.terms_at(site) if removed.isdisjoint(a.string.sites)]


def anticommuting_terms(
    setting: Setting, removed: Set[int], site: int, string: String
) -> list[LocalTerm]:
    """T_1: the terms that stay and anticommute with the string, in the Hamiltonian's order."""
    nearby = {a.number: a for x in string.sites for a in setting.lattice.terms_at(x)}
    return [
        a
        for _, a in sorted(nearby.items())
        if site not in a.string.sites
        and removed.isdisjoint(a.string.sites)
        and anticommute(a.string, string)
    ]


def extend(string: String, t: int, term: LocalTerm, commutator: bool) -> tuple[Number, String]:
    """Takes a word of length t to length t + 1: the factor on c, and the new string."""
    share = term.strength / (t + 1)
    if commutator:
        return share, multiply(term.string, string)
    return share / 2, negate(multiply(string, term.string))


def taylor_terms(setting: Setting, removed: Set[int], site: int, t: int) -> dict[String, Number]:
    """Lemma 3.1: the order-t part of M, as a map from strings to c_{j,t} / beta^t."""
    terms = {IDENTITY: setting.one}
    leaving = removed_terms(setting, removed, site)
    for length in range(t):
        longer: dict[String, Number] = defaultdict(int)
        for string, c in terms.items():
            staying = anticommuting_terms(setting, removed, site, string)
            for commutator, candidates in ((True, staying), (False, leaving)):
                for term in candidates:
                    factor, extended = extend(string, length, term, commutator)
                    longer[extended] += factor * c
        terms = dict(longer)
    return terms


def sample_word(
    setting: Setting, removed: Set[int], site: int, t: int, chooser: Chooser
) -> Word | None:
    """Corollary 3.3: a word of length t, or None on meeting an empty set."""
    d = setting.d
    path, c, string, mu = [], setting.one, IDENTITY, setting.one
    for length in range(t):
        P = setting.one * (2 * length * d) / (2 * length * d + d + 1)
        commutator = chooser.coin("commutator", P)
        if commutator:
            candidates = anticommuting_terms(setting, removed, site, string)
        else:
            candidates = removed_terms(setting, removed, site)
        if not candidates:
            return None
        term = candidates[chooser.uniform("term", len(candidates))]
        factor, string = extend(string, length, term, commutator)
        path.append(term.number)
        c *= factor
        mu *= (P if commutator else 1 - P) / len(candidates)
    return Word(tuple(path), c, string, mu)


def draw_at_order(
    setting: Setting, removed: Set[int], site: int, t: int, chooser: Chooser
) -> Draw | None:
    """Each word of length t with probability c_{j,t} (2NR)^t, and otherwise None."""
    word = sample_word(setting, removed, site, t, chooser) if setting.beta else None
    if word is None:
        return None
    keep = word.c * (2 * setting.NR * setting.beta) ** t / word.mu
    return Draw(t, setting.NR**-t, word.string) if chooser.coin("keep", keep) else None


def draw(setting: Setting, removed: Set[int], site: int, chooser: Chooser) -> Draw | None:
    """Lemma 3.2's distribution, with no truncation. None is the identity."""
    return draw_at_order(setting, removed, site, chooser.geometric("order"), chooser)
