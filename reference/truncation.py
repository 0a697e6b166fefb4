"""Algorithms 5.4 and 5.13 and Lemma 5.12: one iteration with N = 25, whole and truncated."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import factorial

from fermigibbs.choice.chooser import Chooser
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import structural
from fermigibbs.reference.convex import Draw, Parameters, draw_at_order, identity_draw, order_law
from fermigibbs.reference.matrix import Matrix, combination, identity
from fermigibbs.reference.series import Scalar, as_rational
from fermigibbs.reference.structural import Node, Step
from fermigibbs.reference.taylor import taylor_terms
from fermigibbs.reference.telescoping import Removal

N = 25
# The constant of Lemma 5.10.
GAMMA_T = 16000


def parameters(h: Hamiltonian, beta: Scalar) -> Parameters:
    """The input of section 5's algorithms, which fix N = 25."""
    return Parameters(h, beta, N)


def delta_for(epsilon: Fraction, modes: int) -> Fraction:
    """The mass delta that Algorithm 5.13 may cut from each draw, for the trace distance epsilon."""
    return epsilon / (16 * modes * (GAMMA_T + 2))


@lru_cache
def t_max_for(delta: Fraction) -> int:
    """Lemma 5.12's t_max = ceil(log2(1 / delta)), which cuts a mass of at most delta."""
    if delta <= 0:
        raise ValueError("delta must be positive")
    t_max = 0
    while Fraction(1, 2**t_max) > delta:
        t_max += 1
    return t_max


def mu(p: Parameters, removal: Removal, t_max: int) -> dict[Draw, Scalar]:
    """The outcomes of mu with t <= t_max.

    Order t has mass exactly 2^-t: the identity takes what the terms leave (erratum F7).
    """
    law: dict[Draw, Scalar] = {}
    for t in range(1, t_max + 1):
        terms = order_law(p, removal, t)
        law |= terms
        if rest := Fraction(1, 2**t) - sum(terms.values(), Fraction(0)):
            law[identity_draw(p, t)] = rest
    return law


def mu_prime(p: Parameters, removal: Removal, t_max: int) -> dict[Draw, Scalar]:
    """Lemma 5.12's distribution: mu conditioned on t <= t_max."""
    kept = 1 - Fraction(1, 2**t_max)
    return {draw: chance / kept for draw, chance in mu(p, removal, t_max).items()}


def truncated_M(p: Parameters, removal: Removal, t_max: int) -> Matrix:
    """The mean of mu' with the orders up to t_max, which is not M (erratum F8)."""
    beta, kept, size = as_rational(p.beta), 1 - Fraction(1, 2**t_max), 2**p.h.modes
    orders = ((t, taylor_terms(removal, t)) for t in range(1, t_max + 1))
    parts = ((beta**t * c / kept, Gamma) for t, terms in orders for Gamma, c in terms.items())
    return identity(size) + combination(size, parts)


def support_bound(d: int, t_max: int) -> int:
    """Lemma 5.12's bound on the number of outcomes, for the degree d and orders up to t_max."""
    return int((t_max + 1) * factorial(t_max + 1) * (d + 1) ** t_max)


def draw_from_mu(p: Parameters, removal: Removal, chooser: Chooser) -> Draw:
    """Samples mu, which is Lemma 3.2's distribution with the order as part of the outcome."""
    t = chooser.geometric("order")
    return draw_at_order(p, removal, t, chooser) or identity_draw(p, t)


def pin_one_site(p: Parameters, node: Node, chooser: Chooser) -> Step:
    """Algorithm 5.4 on the node (S, sigma, Gamma, alpha). Its runs make up the tree T."""
    return structural.step(p, node, chooser, draw_from_mu)


@dataclass(frozen=True)
class TruncatedDraw:
    """Lemma 5.12: samples mu'."""

    t_max: int

    @cached_property
    def _chances(self) -> list[Fraction]:
        kept = 1 - Fraction(1, 2**self.t_max)
        return [Fraction(1, 2**t) / kept for t in range(1, self.t_max + 1)]

    def __call__(self, p: Parameters, removal: Removal, chooser: Chooser) -> Draw:
        t = 1 + chooser.pick("truncated order", self._chances)
        return draw_at_order(p, removal, t, chooser) or identity_draw(p, t)


def pin_one_site_efficiently(t_max: int, p: Parameters, node: Node, chooser: Chooser) -> Step:
    """Algorithm 5.13 on the node, with the orders cut at t_max. Its runs make up the tree T'."""
    return structural.step(p, node, chooser, TruncatedDraw(t_max))


def pin_one_site_within(epsilon: Fraction, p: Parameters, node: Node, chooser: Chooser) -> Step:
    """Algorithm 5.13 on the node, with t_max derived from the trace distance epsilon."""
    return pin_one_site_efficiently(t_max_for(delta_for(epsilon, p.h.modes)), p, node, chooser)
