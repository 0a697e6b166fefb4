"""Sections 3 and 4 on the fast side alone, where no dense matrix fits."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from fermigibbs.crosscheck.bridge import coldest_beta
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import LATTICES
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.trees import alpha_bound
from fermigibbs.fast import structural, words
from fermigibbs.fast.strings import is_hermitian
from fermigibbs.problem.choice import Chooser
from fermigibbs.problem.choosers import Adventurous, Sampled
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.convex import Parameters

# Steps of the run that favours rare branches; each costs far more than a sampled step.
_ADVENTUROUS_WORK = 60_000


def _busy_sites(tally: Tally, h: Hamiltonian, count: int) -> Iterator[int]:
    """Random sites that some term contains."""
    if len(h):
        yield from tally.generator().choice(h.sites, count).tolist()


@check(Evidence.EXACT, LATTICES, needs=["order 3"])
def local_taylor_bounds(tally: Tally, h: Hamiltonian) -> None:
    """At random sites, to order 3 (less past degree 40), the fast side's terms have mass at most
    C^-t and at most Rt sites, and the probability of order t at the limit is at most 2^-t."""
    setting = words.Setting(h, coldest_beta(h))
    last = 3 if h.degree <= 40 else 2 if h.degree <= 300 else 1
    for site in _busy_sites(tally, h, 20 if tally.thorough else 4):
        for t in range(1, last + 1):
            terms = words.taylor_terms(setting, frozenset(), site, t)
            mass = sum(terms.values())
            tally.at_most(mass, (h.degree * h.largest_coefficient) ** t, "mass <= C^-t")
            chance = mass * (setting.NR * setting.beta) ** t
            tally.at_most(chance, Fraction(1, 2**t), "probability of order t <= 2^-t")
            tally.at_most(max(len(s.sites) for s in terms), h.locality * t, "support <= R t")
            tally.met(f"order {t}")


@check(Evidence.EXACT, LATTICES, needs=["word of length 8"])
def sampled_words_dominate(tally: Tally, h: Hamiltonian) -> None:
    """Words of length 1 to 8, sampled at random sites, have mu >= c C^t."""
    setting, chooser = words.Setting(h, coldest_beta(h)), Sampled(tally.generator())
    for count, site in enumerate(_busy_sites(tally, h, max(8, min(160, 20_000 // h.degree)))):
        t = count % 8 + 1
        if word := words.sample_word(setting, frozenset(), site, t, chooser):
            scale = (h.degree * h.largest_coefficient) ** t
            tally.at_most(word.c / scale, word.mu, "c C^t <= mu")
            tally.met(f"word of length {t}")


def _follow(tally: Tally, h: Hamiltonian, chooser: Chooser, steps: int) -> None:
    p = Parameters(h, coldest_beta(h))
    removed: set[int] = set()
    pinned: set[int] = set()
    for taken in islice(structural.trajectory(words.Setting(h, p.beta), chooser), steps):
        tally.require(taken.site not in removed, "each site is removed once")
        removed.add(taken.site)
        if taken.pair:
            fresh = set(taken.pair) - pinned
            tally.require(len(fresh) == 2 and fresh <= removed, "a pair takes two removed sites")
            pinned |= fresh
            tally.met("pinned pair")
        live = 0
        if taken.gamma:
            live = sum(site not in removed for site in taken.gamma.sites)
            tally.require(pinned.isdisjoint(taken.gamma.sites), "Gamma avoids the pinned sites")
            tally.require(is_hermitian(taken.gamma), "Gamma is Hermitian")
            tally.at_most(len(taken.gamma.sites) - live, 1, "|T - S| <= 1")
            tally.require(len(removed) < 2 * h.modes, "the last Gamma is zero")
        if alpha := taken.alpha or abs(taken.absorbed):
            tally.at_most(alpha, alpha_bound(p, live), "alpha <= (24/N) (1 - 1/R)^|T and S|")
            tally.at_most(-taken.absorbed, 1, "share of the trace lost in one step <= 1")
            tally.met("scalar absorbed in (g)", bool(taken.absorbed))


@check(Evidence.EXACT, LATTICES, needs=["pinned pair", "scalar absorbed in (g)"])
def invariants_along_runs(tally: Tally, h: Hamiltonian) -> None:
    """Along a whole run of the fast side in rationals at the limit on beta, and part of one that
    favours rare branches: the supports stay apart, Gamma is Hermitian and ends at zero, alpha
    before step (g) is within its bound, and no weight is negative."""
    rng = tally.generator()
    repeats = max(1, min(200, 2000 // h.modes, _ADVENTUROUS_WORK // (2 * h.modes * h.degree)))
    for _ in range(repeats):
        _follow(tally, h, Sampled(rng), 2 * h.modes)
        _follow(tally, h, Adventurous(rng), min(3000, _ADVENTUROUS_WORK // h.degree))
