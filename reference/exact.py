"""The exact sampler, literally, for a formal beta. This is the project's own, not the paper's.

docs/porting-exact.md defines it with the same names.
"""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser, Repeated
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import criterion, locality
from fermigibbs.reference.majorana import Sites, all_sites, support, terms
from fermigibbs.reference.matrix import Matrix, identity, zero
from fermigibbs.reference.series import Scalar, Series
from fermigibbs.reference.structural import pin
from fermigibbs.reference.telescoping import Removal


class Parameters(NamedTuple):
    h: Hamiltonian
    beta: Series
    kappa: Fraction

    def u(self, t: int) -> Scalar:
        return criterion.u(self.h, self.kappa, self.beta, t)

    def alpha(self, S: Sites, Gamma: Matrix) -> Fraction:
        return self.kappa ** len(support(Gamma) & S)


class Word(NamedTuple):
    Lambda: Matrix
    budget: int


class Proposal(NamedTuple):
    """Gamma', and the factor P that is pinned: I, or I +- i g[k] g[l]."""

    Gamma: Matrix
    P: Matrix


def pick_at(p: Parameters, x: int, chooser: Chooser) -> Matrix | None:
    """A term G_a on the site x, with probability |lambda_a| kappa^(1 - |a|) / J."""
    on_x = [(lambda_a, G_a) for lambda_a, G_a in terms(p.h) if x in support(G_a)]
    J = criterion.J(p.h, p.kappa)
    chances = [criterion.weight(lambda_a, len(support(G)), p.kappa) / J for lambda_a, G in on_x]
    index = chooser.pick("term", [*chances, 1 - sum(chances)])
    return on_x[index][1] if index < len(on_x) else None


def word(p: Parameters, removal: Removal, t: int, chooser: Chooser) -> Word | None:
    """A word of length t, or None on failure."""
    if t == 0:
        return Word(identity(2**p.h.modes), 0)
    shorter = chooser.call("shorter", word, p, removal, t - 1)
    if shorter is None:
        return None
    (Lambda, budget), s = shorter, t - 1

    if chooser.coin("product", 1 / (1 + 2 * criterion.m(p.h, p.kappa) * s)):
        G = pick_at(p, removal.i, chooser)
        if G is None or not support(G) <= removal.S:
            return None
        return Word(-(Lambda @ G), budget + len(support(G)) - 1)

    live = sorted(support(Lambda) & removal.S_next)
    slot = chooser.uniform("slot", s * (locality.R(p.h) - 1))
    G = pick_at(p, live[slot], chooser) if slot < len(live) else None
    if G is None or not support(G) <= removal.S_next or G @ Lambda == Lambda @ G:
        return None
    if not chooser.coin("once", Fraction(1, len(support(G) & support(Lambda)))):
        return None
    return Word(G @ Lambda, budget + len(support(G)) - 2)


@lru_cache(maxsize=1 << 6)
def kinds(p: Parameters, may_carry: bool) -> dict[tuple[bool, int, int] | None, Scalar]:
    """The law of (carry, t1, t2), as far as the order of beta. None is the proposal zero.

    `may_carry` says that the node's Gamma is not zero.
    """
    law: dict[tuple[bool, int, int] | None, Scalar] = {}
    for t1 in range(p.beta.order + 1):
        for t2 in range(p.beta.order + 1 - t1):
            if t1 or t2:
                law[False, t1, t2] = p.u(t1) * p.u(t2)
            if may_carry:
                law[True, t1, t2] = p.u(t1) * p.u(t2) * p.kappa
    law[None] = 1 - sum(law.values(), Fraction(0))
    return law


def propose(p: Parameters, removal: Removal, Gamma: Matrix, chooser: Chooser) -> Proposal:
    """One proposal from the node's Gamma. The mean of (I + alpha' Gamma') P is
    M (I + alpha Gamma) M^dag."""
    one, S = identity(Gamma.size), removal.S_next
    nothing = Proposal(zero(Gamma.size), one)
    law = kinds(p, bool(Gamma))
    kind = list(law)[chooser.pick("kind", list(law.values()))]
    if kind is None:
        return nothing
    carry, t1, t2 = kind
    first = chooser.call("first", word, p, removal, t1)
    second = first and chooser.call("second", word, p, removal, t2)
    if first is None or second is None:
        return nothing

    middle = Gamma if carry else one
    new = first.Lambda @ middle @ second.Lambda.adjoint
    budget = first.budget + len(support(middle) & S) + second.budget
    if new != new.adjoint or not chooser.coin("keep", p.kappa**budget / p.alpha(S, new)):
        return nothing
    P, new = pin(p.h.modes, S, one, new, chooser)
    return Proposal(new, P)


def vote(p: Parameters, S: Sites, Gamma: Matrix, chooser: Chooser) -> Fraction:
    """0, 1 or -1, with mean alpha times the mean of Gamma in the Gibbs state of H^S."""
    if not Gamma or not support(Gamma) <= S:
        return Fraction(0)
    if not chooser.coin("look ahead", p.alpha(S, Gamma)):
        return Fraction(0)
    return chooser.call("ahead", look_ahead, p, S, Gamma)


def attempt(p: Parameters, removal: Removal, Gamma: Matrix, chooser: Chooser) -> Proposal | None:
    """One proposal from the node's Gamma, or None if rejected. An accepted scalar becomes zero."""
    new, P = chooser.call("proposal", propose, p, removal, Gamma)
    v = chooser.call("vote", vote, p, removal.S_next, new)
    if not chooser.coin("accept", (1 + v) / 2):
        return None
    return Proposal(new if support(new) else zero(new.size), P)


def remove_sites(p: Parameters, S: Sites, wanted: Sites, chooser: Chooser) -> Matrix:
    """Runs the sampler on H^S until the sites `wanted` are gone and Gamma is zero. Gives sigma."""
    Gamma, sigma = zero(2**p.h.modes), identity(2**p.h.modes)
    while next_sites := support(Gamma) & S or wanted & S:
        removal = Removal(p.h, S, min(next_sites))
        Gamma, P = chooser.call("step", Repeated(attempt), p, removal, Gamma)
        S, sigma = removal.S_next, P @ sigma
    return sigma


def look_ahead(p: Parameters, S: Sites, string: Matrix, chooser: Chooser) -> Fraction:
    """0, 1 or -1, whose mean is that of a Hermitian string in the Gibbs state of H^S."""
    sigma = remove_sites(p, S, support(string), chooser)
    return (sigma @ string).trace / sigma.trace


def exact_sample(p: Parameters, chooser: Chooser) -> Matrix:
    """2^n times a matching state, whose mean is the Gibbs state."""
    return remove_sites(p, all_sites(p.h.modes), all_sites(p.h.modes), chooser)
