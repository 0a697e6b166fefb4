"""Lemma 3.2: M_i as a probability distribution over operators I + (NR)^-t Gamma."""

from fractions import Fraction
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import locality
from fermigibbs.reference.matrix import Matrix, zero
from fermigibbs.reference.printed import REPAIRED, Printed, Reading
from fermigibbs.reference.series import Scalar, as_rational
from fermigibbs.reference.taylor import sample_word, taylor_terms
from fermigibbs.reference.telescoping import Removal


class Parameters(NamedTuple):
    """The input of the algorithms. Beta is a rational, or formal (`Series.beta`)."""

    h: Hamiltonian
    beta: Scalar
    N: int = 24
    printed: Reading = REPAIRED

    @property
    def R(self) -> int:
        return locality.R(self.h)


class Draw(NamedTuple):
    """The operator I + scale * Lambda, drawn at order t. The paper calls the scale beta_1."""

    t: int
    scale: Fraction
    Lambda: Matrix


def identity_draw(p: Parameters, t: int = 0) -> Draw:
    """The operator I, written as the outcome I + (NR)^-t 0 of order t."""
    return Draw(t, Fraction(1, (p.N * p.R) ** t), zero(2**p.h.modes))


def order_law(p: Parameters, removal: Removal, t: int) -> dict[Draw, Scalar]:
    """Lemma 3.2's outcomes of order t, each with its probability c_{j,t} (NR)^t."""
    NR = Fraction(p.N * p.R)
    return {
        Draw(t, NR**-t, Gamma): probability
        for Gamma, c in taylor_terms(removal, t).items()
        if (probability := p.beta**t * (c * NR**t))
    }


def convex_law(p: Parameters, removal: Removal, order: int) -> dict[Draw, Scalar]:
    """Lemma 3.2's distribution on t <= order. The identity takes the remaining mass."""
    law: dict[Draw, Scalar] = {}
    for t in range(1, order + 1):
        law |= order_law(p, removal, t)
    law[identity_draw(p)] = 1 - sum(law.values(), Fraction(0))
    return law


def draw_at_order(p: Parameters, removal: Removal, t: int, chooser: Chooser) -> Draw | None:
    """Returns each term of order t with probability c_{j,t} (2NR)^t, and otherwise None."""
    if not (p.beta**t):
        return None  # Beta is zero, or t is past the order of the series: no term has any mass.
    word = sample_word(removal, t, p.printed, chooser)
    if word is None:
        return None
    NR = Fraction(p.N * p.R)
    keep = p.beta**t * (word.c * (2 * NR) ** t / word.mu)
    if Printed.F7a in p.printed:
        keep = (2 * NR) ** (2 * t) / as_rational(keep)
    if not chooser.coin("keep", keep):
        return None
    return Draw(t, (2 * NR if Printed.F7b in p.printed else NR) ** -t, word.Gamma)


def draw(p: Parameters, removal: Removal, chooser: Chooser) -> Draw:
    """Samples Lemma 3.2's distribution exactly: order t with probability 2^-t, then a term."""
    t = chooser.geometric("order")
    return draw_at_order(p, removal, t, chooser) or identity_draw(p)
