"""The exact sampler's criterion, word masses and cost. The project's own, not the paper's."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import locality
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.series import Scalar, as_rational


def weight(coefficient: Fraction, size: int, kappa: Fraction) -> Fraction:
    """|lambda_a| kappa^(1 - |a|), for a term with this coefficient lambda_a and size |a|."""
    return abs(coefficient) * kappa ** (1 - size)


@lru_cache(maxsize=1 << 6)
def J(h: Hamiltonian, kappa: Fraction) -> Fraction:
    """The largest total weight at this kappa of the terms on one site."""
    totals = [Fraction(0)] * (2 * h.modes)
    for coefficient, sites in h.terms:
        for site in sites:
            totals[site] += weight(coefficient, len(sites), kappa)
    return max(totals)


def m(h: Hamiltonian, kappa: Fraction) -> Fraction:
    """kappa (R - 1), which sets how fast the words multiply with their length."""
    return kappa * (locality.R(h) - 1)


def u(h: Hamiltonian, kappa: Fraction, beta: Scalar, t: int) -> Scalar:
    """u_t, the mass of the words of length t, for the decay kappa of alpha with each live site."""
    if t == 0:
        return Fraction(1)
    ratio = J(h, kappa) / 2 * (1 + 2 * m(h, kappa) * (t - 1)) / t
    return u(h, kappa, beta, t - 1) * beta * ratio


def W_at_most(h: Hamiltonian, kappa: Fraction, beta: Fraction, bound: Fraction) -> bool:
    """Whether W = (1 - beta J m)^(-1/m) <= bound, with J and m taken at kappa.

    With m = a/b, both sides go to the power a.
    """
    base, exponent = 1 - beta * J(h, kappa) * m(h, kappa), m(h, kappa)
    return base > 0 and bound**exponent.numerator * base**exponent.denominator >= 1


def criterion_holds(h: Hamiltonian, kappa: Fraction, beta: Fraction) -> bool:
    """(1 + kappa) W <= 2."""
    return W_at_most(h, kappa, beta, 2 / (1 + kappa))


def _boundary(is_below: Callable[[Fraction], bool], low: Fraction, high: Fraction) -> Interval:
    """Where a condition stops holding, to 2^-64 of the range, by bisection."""
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if is_below(middle) else (low, middle)
    return Interval(low, high)


def W_enclosure(h: Hamiltonian, kappa: Fraction, beta: Fraction) -> Interval:
    """Encloses W, at a beta >= 0 that meets kappa's criterion."""
    if beta < 0 or not criterion_holds(h, kappa, beta):
        raise ValueError(f"beta = {beta} is outside the range of kappa = {kappa}")
    return _boundary(lambda bound: not W_at_most(h, kappa, beta, bound), Fraction(1), Fraction(2))


def limit_enclosure(h: Hamiltonian, kappa: Fraction) -> Interval | None:
    """Encloses the largest beta that meets kappa's criterion. With no terms every beta does."""
    if not len(h):
        return None
    pole = 1 / (J(h, kappa) * m(h, kappa))
    return _boundary(lambda beta: criterion_holds(h, kappa, beta), Fraction(0), pole)


def survival(w: Scalar) -> Scalar:
    """The mass of the fresh proposals that hold the removed site, if W = 1 + w."""
    return (1 + w - 1 / (1 + w)) / 2


def detours(kappa: Fraction, w: Fraction, R: int) -> Fraction:
    """A bound on the mass of the proposals that keep an excursion going, the pure carry of mass
    kappa aside, if W - 1 <= w and the locality is at least R."""
    log_W = 2 * w / (2 + w)  # From below.
    v = kappa * (R - 1) * log_W
    lost = log_W * max(kappa * (1 - kappa**2), v / (2 + 2 * v))
    return (1 + kappa) * w - lost


def look_aheads_per_excursion(kappa: Fraction, detour_mass: Fraction) -> Fraction:
    """The proof's F_max: a bound on the mean number that an excursion opens from any proposal on,
    if none is rejected. The pure carry has the mass kappa, and `detour_mass` bounds the rest."""
    delta = 1 - detour_mass / (1 - kappa)
    if delta <= 0:
        raise ValueError(f"with detours of mass {detour_mass}, an excursion may never end")

    def from_live_pairs(k: int) -> Fraction:
        return k / (delta * kappa ** (-2 * k) + 1 - delta)

    k = 1
    while from_live_pairs(k + 1) > from_live_pairs(k):  # Linear over convex: it has one peak.
        k += 1
    return from_live_pairs(k)


def look_aheads_per_look_ahead(kappa: Fraction, w: Fraction, R: int = 2) -> Fraction | None:
    """A bound on the mean number that one look-ahead opens at this kappa, if W - 1 <= w and the
    locality is at least R. None if there is none."""
    s, detour_mass = as_rational(survival(w)), detours(kappa, w, R)
    if s >= 1 or kappa + detour_mass >= 1:
        return None
    return 2 * w * look_aheads_per_excursion(kappa, detour_mass) / (1 - s)
