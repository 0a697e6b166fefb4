"""Lemma 3.1 and Corollary 3.3: the Taylor terms of M_i, listed and sampled.

Here c stands for c_{j,t} / beta^t, so that it is rational whether beta is a number or formal.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.reference import locality
from fermigibbs.reference.majorana import commute, restricted, support, terms
from fermigibbs.reference.matrix import Matrix, combination, identity
from fermigibbs.reference.printed import Printed, Reading
from fermigibbs.reference.telescoping import Removal


def f_by_definition(removal: Removal, t: int) -> Matrix:
    """f_t = sum over k of binom(t, k) (H^{S_i})^k (-H^{S_{i-1}})^(t-k)."""
    after, before = restricted(removal.h, removal.S_next), restricted(removal.h, removal.S)
    left, right = [identity(after.size)], [identity(after.size)]
    for _ in range(t):
        left.append(left[-1] @ after)
        right.append(right[-1] @ -before)
    return combination(after.size, ((comb(t, k), left[k] @ right[t - k]) for k in range(t + 1)))


def f_by_recursion(removal: Removal, t: int) -> Matrix:
    """f_t = [H^{S_i}, f_{t-1}] - f_{t-1} (H^{S_{i-1}} - H^{S_i})."""
    after, before = restricted(removal.h, removal.S_next), restricted(removal.h, removal.S)
    f = identity(after.size)
    for _ in range(t):
        f = (after @ f - f @ after) - f @ (before - after)
    return f


@lru_cache(maxsize=1 << 14)
def T_1(removal: Removal, Gamma: Matrix) -> tuple[int, ...]:
    """The terms of H^{S_i} that do not commute with Gamma."""
    return tuple(
        a
        for a, (_, G) in enumerate(terms(removal.h))
        if support(G) <= removal.S_next and not commute(G, Gamma)
    )


@lru_cache(maxsize=1 << 10)
def T_2(removal: Removal) -> tuple[int, ...]:
    """The terms of H^{S_{i-1}} that contain the site removed."""
    return tuple(
        a
        for a, (_, G) in enumerate(terms(removal.h))
        if support(G) <= removal.S and removal.i in support(G)
    )


def by_commutator(removal: Removal, a: int, t: int, Gamma: Matrix) -> tuple[Fraction, Matrix]:
    """Extends the order-t string Gamma by a in T_1: the factor on c, and the new string."""
    lambda_a, G_a = terms(removal.h)[a]
    return 2 * lambda_a / (2 * (t + 1)), G_a @ Gamma


def by_removed_term(removal: Removal, a: int, t: int, Gamma: Matrix) -> tuple[Fraction, Matrix]:
    """Extends the order-t string Gamma by a in T_2: the factor on c, and the new string."""
    lambda_a, G_a = terms(removal.h)[a]
    return lambda_a / (2 * (t + 1)), -(Gamma @ G_a)


@lru_cache(maxsize=1 << 12)
def taylor_terms(removal: Removal, t: int) -> dict[Matrix, Fraction]:
    """Lemma 3.1: the order-t part of M_i, as a map from Gamma_{j,t} to c.

    Equal strings of equal sign are merged. Opposite ones are not cancelled.
    """
    if t == 0:
        return {identity(2**removal.h.modes): Fraction(1)}
    merged: dict[Matrix, Fraction] = defaultdict(Fraction)
    for Gamma, c in taylor_terms(removal, t - 1).items():
        for extend, T in ((by_commutator, T_1(removal, Gamma)), (by_removed_term, T_2(removal))):
            for a in T:
                factor, extended = extend(removal, a, t - 1, Gamma)
                merged[extended] += factor * c
    return dict(merged)


class Word(NamedTuple):
    """One Taylor term. Its index j is the path of terms chosen, and mu that path's probability."""

    path: tuple[int, ...]
    c: Fraction
    Gamma: Matrix
    mu: Fraction


def sample_word(removal: Removal, t: int, printed: Reading, chooser: Chooser) -> Word | None:
    """Corollary 3.3: draws a term of order t, or None on meeting an empty set.

    That is the repair G5, which `printed` may undo.
    """
    d = locality.d(removal.h)
    word = Word((), Fraction(1), identity(2**removal.h.modes), Fraction(1))
    for s in range(t):
        P = Fraction(2 * s * d, 2 * s * d + d + 1)
        if chooser.coin("commutator", P):
            T, extend, chance = T_1(removal, word.Gamma), by_commutator, P
        else:
            T, extend, chance = T_2(removal), by_removed_term, 1 - P
        if not T:
            if Printed.G5 in printed:
                raise LookupError(f"a uniform draw from the empty set, with probability {chance}")
            return None
        a = T[chooser.uniform("term", len(T))]
        factor, Gamma = extend(removal, a, s, word.Gamma)
        word = Word((*word.path, a), factor * word.c, Gamma, word.mu * chance / len(T))
    return word
