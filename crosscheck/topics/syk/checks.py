"""Section 6: the SYK model, and the energy argument of Theorem 6.5."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import sympy

from fermigibbs.crosscheck.evidence import CheckFailedError, Evidence, InconclusiveError, Tally
from fermigibbs.crosscheck.instances import MIXED, NO_TERMS, at_most
from fermigibbs.crosscheck.model import Family, check, small
from fermigibbs.crosscheck.statistics import rejected
from fermigibbs.crosscheck.topics.syk.certificate import (
    CERTIFIED,
    MATCHING,
    NOT_MATCHING,
    Energies,
    certified_instance,
)
from fermigibbs.fast.syk.gaussian_energy import WickForm, best_found
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.models import syk as model
from fermigibbs.reference import majorana, syk
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import combination, identity

# Its terms commute and multiply to I, so nothing cancels in its third moment.
SKEWED = small(2, (1, (0, 1)), (1, (2, 3)), (1, (0, 1, 2, 3)))
SMALL = Family(
    (NO_TERMS, MIXED, SKEWED, "syk:2,q=2", "syk:3,q=4", "syk:3,q=6", "sparse-syk:3,q=2"),
    ("syk:3,q=2,seed=1", "syk:4,q=4", "syk:4,q=6", "sparse-syk:4,q=4"),
    at_most(4, 70, "dense matrices"),
)
GAUSSIAN_STATES = (MATCHING, NOT_MATCHING, "parity +1", "parity -1")


def _rejects(tally: Tally, control: str, test: Callable[[Tally], None]) -> None:
    (case,) = rejected(control)
    try:
        test(Tally())
    except InconclusiveError:
        raise
    except CheckFailedError:
        tally.met(case)
    else:
        raise InconclusiveError(f"undecided: the control '{control}' is not rejected")


@check(Evidence.EXACT)
def syk_terms_square_to_one(tally: Tally) -> None:
    r"""The model has every string on $q$ sites once. Each is Hermitian, and their squares add up to
    $\binom{2n}{q} I$, which is the variance in the matrix Chernoff bound."""
    for modes, q in ((1, 2), (2, 2), (3, 2), (3, 4), (3, 6)):
        h = model.syk((modes,), q, tally.seed)
        supports = [sites for _, sites in h.terms]
        tally.equal(supports, list(combinations(range(2 * modes), q)), "every string occurs once")
        strings = [G for _, G in majorana.terms(h)]
        tally.require(all(G.adjoint == G for G in strings), "each string is Hermitian")
        squares = combination(2**modes, ((1, G @ G) for G in strings))
        tally.equal(squares, syk.variance(modes, q) * identity(2**modes), "the sum of the squares")


@check(Evidence.EXACT, SMALL)
def hamiltonian_is_traceless(tally: Tally, h: Hamiltonian) -> None:
    r"""On both sides, $\mathrm{tr}(H) = 0$ for $H$ without its constant."""
    tally.equal(syk.trace(h), 0, "tr H = 0")
    tally.equal(Spectrum(h).matrix.trace(), 0, "tr H = 0 on the fast side")


@check(Evidence.EXACT, SMALL, needs=["several terms"])
def second_moment_is_sum_of_squares(tally: Tally, h: Hamiltonian) -> None:
    r"""On both sides, $\mathrm{tr}(H^2)/2^n$ is the sum of the squared couplings, and that is
    $D$."""
    H, fast = majorana.hamiltonian(h), Spectrum(h)
    squares = sum(coupling**2 for coupling, _ in h.terms)
    tally.equal((H @ H).trace / H.size, squares, "tr H^2 / 2^n = sum J^2")
    tally.equal(syk.initial_slope(H), squares, "D = sum J^2")
    second = Fraction((fast.matrix @ fast.matrix).trace(), 2 * H.size * fast.scale**2)
    tally.equal(second, squares, "tr H^2 / 2^n = sum J^2 on the fast side")
    tally.met("several terms", len(h) > 1)


@check(Evidence.EXACT, needs=GAUSSIAN_STATES)
def gaussian_energy_is_a_wick_form(tally: Tally) -> None:
    r"""For each $q$ on 2 to 4 modes, the energy of exact Gaussian state vectors is the bilinear
    form in their Pfaffians whose norm gives the instance's bound. On 2 modes with $q = 4$
    the bound is attained."""
    for modes in (2, 3, 4):
        for q in range(2, 2 * modes + 1, 2):
            Energies(model.syk((modes,), q, tally.seed)).verify_matrices(tally)
    for modes, q in ((1, 2), (2, 4), (3, 6)):
        h = model.syk((modes,), q, tally.seed)
        reached = h.largest_coefficient
        tally.at_most(reached, WickForm(h).bound, "|J| <= the bound for the parity operator")
    h = model.syk((2,), 4, tally.seed)
    tally.at_most(WickForm(h).bound, h.largest_coefficient + Fraction(1, 10**4), "the bound is |J|")


@check(Evidence.EXACT)
def energy_derivatives(tally: Tally) -> None:
    r"""Both derivatives of $\langle -H\rangle$ are as printed, symbolically, for an arbitrary
    function $Z(\beta)$ with $\langle H^k\rangle = (-1)^k Z^{(k)}/Z$. The coefficients of the second
    add up to the 6 in $S = 6\lVert H\rVert^3$."""
    beta = sympy.Symbol("beta")
    Z = sympy.Function("Z")(beta)
    m1, m2, m3 = ((-1) ** k * Z.diff(beta, k) / Z for k in (1, 2, 3))
    tally.equal(sympy.expand(-m1.diff(beta) - syk.energy_slope(m1, m2)), 0, "the first derivative")
    second = -m1.diff(beta, 2) - syk.energy_curvature(m1, m2, m3)
    tally.equal(sympy.expand(second), 0, "the second derivative")
    coefficients = sympy.Poly(syk.energy_curvature(*sympy.symbols("m1:4"))).coeffs()
    S = 8 * int(sum(map(abs, coefficients)))
    tally.equal(syk.largest_beta_0(Fraction(5), Fraction(2)), Fraction(5, S), "beta_0 = D / S")


@check(Evidence.ENCLOSURE, SMALL)
def energy_enclosures_agree_when_rescaled(tally: Tally, h: Hamiltonian) -> None:
    r"""The certificate's enclosure of $\langle -H\rangle$, computed for $H/C$ at $C\beta$, is
    narrow and contains the reference's for $H$ at $\beta$. The energy rises with $\beta$."""
    if not len(h):
        return
    H, C = majorana.hamiltonian(h), 9
    # H / C is no input, so the limits on input do not apply: `from_terms` would drop tiny terms.
    scaled = Spectrum(replace(h, values=tuple(J / C for J in h.values)))
    truths = []
    for beta in (Fraction(k, 2) / H.norm_bound for k in (0, 1, 8)):
        truth, found = syk.gibbs_mean(H, beta, -H), C * Interval(*scaled.energy(C * beta))
        tally.require(truth.low in found and truth.high in found, "the enclosure contains <-H>")
        tally.at_most(found.width / H.norm_bound, Fraction(1, 10**4), "relative width")
        truths.append(truth)
    tally.require(all(a.high < b.low for a, b in pairwise(truths)), "<-H> rises with beta")


@check(Evidence.EXACT)
def exponents_need_q_above_ten(tally: Tally) -> None:
    r"""For even $q$ up to 200, $D/S$ and the $\beta_0$ that Lemma 6.4 calls for have the printed
    powers of $n$, and $D/S$ grows faster exactly when $q > 10$. The repaired $\beta_0$ lies between
    the two."""
    qs = range(2, 201, 2)
    allowed, needed = ({q: f(q) for q in qs} for f in (syk.allowed_exponent, syk.needed_exponent))
    tally.equal(allowed, {q: Fraction(-q - 3, 2) for q in qs}, "D / S has the power -q/2 - 3/2")
    tally.equal(needed, {q: 1 - Fraction(3 * q, 4) for q in qs}, "beta_0 needs the power 1 - 3q/4")
    room = [q for q in qs if allowed[q] > needed[q]]
    tally.equal(room, [q for q in qs if q > 10], "there is room exactly when q > 10")
    for epsilon in (Fraction(1, 100), Fraction(1), Fraction(100)):
        chosen = {q: syk.chosen_exponent(q, epsilon) for q in room}
        fits = (needed[q] < c < needed[q] + epsilon and c <= allowed[q] for q, c in chosen.items())
        tally.require(all(fits), "the repaired beta_0 fits")


@check(Evidence.EXACT)
def normalised_exponents_are_negative(tally: Tally) -> None:
    r"""For even $q$ from 12 to 200 and both normalisations, the $\beta_0$ that $H/C$ needs has
    the printed power of $n$, which is negative with $\epsilon = 1$."""
    qs = range(12, 201, 2)
    for less, printed in ((0, Fraction(1)), (1, Fraction(1, 2))):
        powers = {q: syk.needed_exponent(q) + Fraction(q - less, 2) for q in qs}
        tally.equal(powers, {q: printed - Fraction(q, 4) for q in qs}, "the normalised power")
        tally.require(max(powers.values()) + 1 < 0, "any constant beta passes the bound")


@check(
    Evidence.ENCLOSURE,
    needs=[*GAUSSIAN_STATES, *rejected("bound 0.01% too low", "beta 1% too small")],
)
def syk_instance_is_not_convex_gaussian(tally: Tally) -> None:
    r"""For one instance with $q = 12$ on 16 Majoranas, the Gibbs energy exceeds a bound on every
    Gaussian state's, in integer arithmetic. This tests the energy argument, not the asymptotic
    scaling."""
    energies = certified_instance()
    energies.verify_matrices(tally)
    certificate = energies.find_certificate()
    tally.require(certificate, f"{CERTIFIED} has a certificate")
    assert certificate
    energies.verify(tally, certificate)
    beta, bound = certificate
    for name, wrong in (
        ("bound 0.01% too low", certificate._replace(bound=bound * Fraction(9999, 10000))),
        ("beta 1% too small", certificate._replace(beta=beta * Fraction(99, 100))),
    ):
        _rejects(tally, name, partial(energies.verify, certificate=wrong))

    norm = np.linalg.norm((energies.form.matrix / energies.form.scale).astype(float), 2)
    tally.close(float(bound), float(energies.h.modes * norm / 2), 1e-3, "bound = n norm(A) / 2")
    found, _ = best_found(energies.form, np.random.default_rng(0), 8)
    tally.at_most(found, bound, "energy found <= the proved bound")
    curve = energies.curve()
    tally.figures[f"{CERTIFIED} is not convex-Gaussian from beta"] = f"{float(beta):g}"
    tally.figures["bound on a Gaussian state's <-H>"] = f"{float(bound):.6f}"
    tally.plots["SYK energies"] = {
        "beta": [float(b) for b in curve],
        "gibbs": [float(e.low + e.width / 2) for e in curve.values()],
        "gaussian found": found,
        "gaussian bound": float(bound),
    }
