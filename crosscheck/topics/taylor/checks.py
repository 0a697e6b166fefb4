"""Section 3 on dense matrices: telescoping, Lemmas 3.1 and 3.2, and Corollary 3.3."""

from collections import defaultdict
from fractions import Fraction
from functools import partial
from itertools import permutations, product
from math import factorial

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.shared.trees import ORDER
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, majorana, taylor, telescoping
from fermigibbs.reference.matrix import Matrix, combination, identity
from fermigibbs.reference.printed import REPAIRED
from fermigibbs.reference.series import MatrixSeries, Series
from fermigibbs.reference.structural import one_plus
from fermigibbs.reference.telescoping import Removal


def some_removals(tally: Tally, h: Hamiltonian) -> list[Removal]:
    """Each site removed first, and then all sites in increasing and in one random order."""
    sites = list(range(2 * h.modes))
    orders = [[i] for i in sites] + [sites, tally.generator().permutation(sites).tolist()]
    return list(dict.fromkeys(r for order in orders for r in telescoping.removals(h, order)))


def word_length(h: Hamiltonian) -> int:
    """How far unmerged words are listed: their number grows like t! d^t."""
    return ORDER if h.degree <= 4 else ORDER - 1


def _count_commutators(tally: Tally, removal: Removal) -> None:
    first_order = taylor.taylor_terms(removal, 1)
    tally.met("commutator term", any(taylor.T_1(removal, Gamma) for Gamma in first_order))


@check(Evidence.EXACT, DENSE, needs=["factors that do not commute"])
def telescoping_identity(tally: Tally, h: Hamiltonian) -> None:
    r"""The product of the $M_i$ and their adjoints equals $e^{-\beta H}$ to order 4, for every
    removal order on up to 2 modes and for random orders on more."""
    sites, rng = range(2 * h.modes), tally.generator()
    shuffled = [rng.permutation(sites).tolist() for _ in range(12 if tally.thorough else 2)]
    for order in permutations(sites) if h.modes <= 2 else shuffled:
        boltzmann = MatrixSeries.exp(-majorana.hamiltonian(h), ORDER)
        tally.equal(telescoping.telescope(h, order, ORDER), boltzmann, f"telescoping by {order}")
        first, second = (telescoping.M(r, ORDER) for r in telescoping.removals(h, order)[:2])
        tally.met("factors that do not commute", first @ second != second @ first)


@check(Evidence.EXACT, DENSE, needs=["commutator term"])
def taylor_terms_sum_to_M(tally: Tally, h: Hamiltonian) -> None:
    r"""To order 4, $f_t$ by its definition, $f_t$ by its recursion and the sum of the listed terms
    all give the coefficient of $M_i$, and the fast side lists the same terms."""
    setting = fast.Setting(h, Fraction(0))
    for removal, t in product(some_removals(tally, h), range(ORDER + 1)):
        part = telescoping.M(removal, ORDER).coefficients[t]
        f = taylor.f_by_definition(removal, t)
        tally.equal(taylor.f_by_recursion(removal, t), f, f"the recursion for f_{t}")
        tally.equal(Fraction(1, 2**t * factorial(t)) * f, part, f"f_{t} gives order {t} of M")
        terms = taylor.taylor_terms(removal, t)
        total = combination(part.size, ((c, Gamma) for Gamma, c in terms.items()))
        tally.equal(total, part, f"the terms of order {t} sum to that order of M")
        sparse = fast.taylor_terms(setting, bridge.removed_sites(h, removal.S), removal.i, t)
        dense = bridge.pushed_forward(sparse, partial(bridge.string_to_matrix, h.modes))
        tally.equal(dense, terms, f"both sides list the same terms of order {t}")
        _count_commutators(tally, removal)


@check(Evidence.EXACT, DENSE, needs=["commutator term"])
def taylor_term_bounds(tally: Tally, h: Hamiltonian) -> None:
    r"""To order 4, each term is a string on at most $\mathcal{R} t$ sites of $S$ with $c > 0$, the
    mass is at most $C^{-t}$ at $\beta L = 1/(Cd)$, and the sets $T_1$ and $T_2$ are as small as the
    proof says."""
    d, unit = h.degree, h.largest_coefficient or Fraction(1)
    for removal, t in product(some_removals(tally, h), range(1, ORDER + 1)):
        terms = taylor.taylor_terms(removal, t)
        tally.at_most(sum(terms.values()) / unit**t, d**t, "mass <= C^-t")
        tally.at_most(len(taylor.T_2(removal)), d + 1, "|T_2| <= d + 1")
        for Gamma, c in terms.items():
            tally.require(c > 0 and bridge.matrix_to_string(Gamma), "a positive c on a string")
            tally.require(majorana.support(Gamma) <= removal.S, "the support lies in S")
            tally.at_most(len(majorana.support(Gamma)), h.locality * t, "support <= R t")
            tally.at_most(len(taylor.T_1(removal, Gamma)), t * d, "|T_1| <= t d")
        _count_commutators(tally, removal)


@check(Evidence.ENCLOSURE, DENSE)
def taylor_series_converges(tally: Tally, h: Hamiltonian) -> None:
    r"""At $\beta L = 1/(Cd)$ with $C = 4$, $M_i$ minus its terms to order 8 has norm within the
    tail of the geometric series."""
    C, last = 4, 8
    beta = 1 / (C * h.degree * (h.largest_coefficient or Fraction(1)))
    for removal in telescoping.removals(h, range(2 * h.modes))[:2]:
        orders = ((t, taylor.taylor_terms(removal, t)) for t in range(last + 1))
        parts = ((beta**t * c, Gamma) for t, terms in orders for Gamma, c in terms.items())
        remainder = telescoping.M_enclosure(removal, beta) - combination(2**h.modes, parts)
        tail = Fraction(1, C**last * (C - 1))
        tally.at_most(remainder.norm_bound, tail, "remainder <= sum of C^-t past order 8")


@check(Evidence.EXACT, DENSE, needs=["M is not Hermitian"])
def convex_law_has_mean_M(tally: Tally, h: Hamiltonian) -> None:
    r"""To order 4, Lemma 3.2's law has mean $M_i$ and its adjoint has mean $M_i^\dagger$; at the
    limit on $\beta$, order $t$ has mass at most $2^{-t}$, so the identity's probability is not
    negative."""
    formal = convex.Parameters(h, Series.beta(ORDER))
    coldest = convex.Parameters(h, bridge.coldest_beta(h))
    for removal in some_removals(tally, h):
        law = convex.convex_law(formal, removal, ORDER)
        parts = ((chance, one_plus(draw.scale, draw.Lambda)) for draw, chance in law.items())
        mean, M = MatrixSeries.mixture(parts, 2**h.modes, ORDER), telescoping.M(removal, ORDER)
        tally.equal(mean, M, "the mean is M")
        tally.met("M is not Hermitian", M.adjoint != M)
        for t in range(1, ORDER + 1):
            chances = convex.order_law(coldest, removal, t).values()
            mass = sum(chance for chance in chances if isinstance(chance, Fraction))
            tally.at_most(mass, Fraction(1, 2**t), "probability of order t <= 2^-t")


@check(Evidence.EXACT, DENSE, needs=["commutator term"])
def samplers_follow_convex_law(tally: Tally, h: Hamiltonian) -> None:
    """Each side's sampler, enumerated, has Lemma 3.2's law, to order 4 (3 past degree 4)."""
    order = word_length(h)
    p = convex.Parameters(h, Series.beta(order))
    setting, enumerator = fast.Setting(h, p.beta), Enumerator(order, keep_tail=True)
    for removal in telescoping.removals(h, range(2 * h.modes)):
        law = convex.convex_law(p, removal, order)
        tally.equal(enumerator.law(convex.draw, p, removal), law, "the reference's sampler")
        sparse = enumerator.law(fast.draw, setting, bridge.removed_sites(h, removal.S), removal.i)
        dense = bridge.pushed_forward(sparse, partial(bridge.draw_to_matrix, p))
        tally.equal(dense, law, "the fast side's sampler")
        _count_commutators(tally, removal)


@check(Evidence.EXACT, DENSE, needs=["commutator term", "empty set"])
def word_sampler_dominates(tally: Tally, h: Hamiltonian) -> None:
    r"""Enumerated to length 4 (3 past degree 4), both sides draw the same words, each with the
    probability $\mu$ that it reports; $\mu \ge c C^t$; the words add up to Lemma 3.1's terms; and
    there are at most $(t+1)!\,(d+1)^t$ of them."""
    setting, enumerator = fast.Setting(h, Fraction(0)), Enumerator()
    removals = telescoping.removals(h, range(2 * h.modes))
    for removal, t in product(removals, range(word_length(h) + 1)):
        law = enumerator.law(taylor.sample_word, removal, t, REPAIRED)
        drawn = [word for word in law if word]
        merged: dict[Matrix, Fraction] = defaultdict(Fraction)
        for word in drawn:
            tally.equal(word.mu, law[word], "mu is the probability of the word")
            scale = (h.degree * h.largest_coefficient) ** t
            tally.at_most(word.c / scale if t else 0, word.mu, "c C^t <= mu")
            merged[word.Gamma] += word.c
        tally.equal(dict(merged), taylor.taylor_terms(removal, t), "the words are the terms")
        if t:
            tally.at_most(len(drawn), factorial(t + 1) * (h.degree + 1) ** t, "number of words")
        else:
            tally.equal(list(merged), [identity(2**h.modes)], "the empty word is I")

        removed = bridge.removed_sites(h, removal.S)
        sparse = enumerator.law(fast.sample_word, setting, removed, removal.i, t)
        dense = {
            w and taylor.Word(w.path, w.c, bridge.string_to_matrix(h.modes, w.string), w.mu): chance
            for w, chance in sparse.items()
        }
        tally.equal(dense, law, f"both sides draw the same words of length {t}")
        tally.met("empty set", None in law)
        _count_commutators(tally, removal)
