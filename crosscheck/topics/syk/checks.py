"""Section 6: the SYK model, and the energy argument of Theorem 6.5."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise
from math import lcm, log, sqrt

import numpy as np
import sympy
from scipy.special import ndtr

from fermigibbs.crosscheck.evidence import CheckFailedError, Evidence, InconclusiveError, Tally
from fermigibbs.crosscheck.instances import MIXED, NO_TERMS, at_most
from fermigibbs.crosscheck.model import Family, check
from fermigibbs.crosscheck.statistics import FALSE_ALARM, Floats, rejected
from fermigibbs.crosscheck.topics.shared.closed_forms import pfaffian
from fermigibbs.crosscheck.topics.syk.certificate import (
    CERTIFIED,
    MATCHING,
    NOT_MATCHING,
    Energies,
    certified_instance,
)
from fermigibbs.crosscheck.topics.syk.growth import allowed_beta_0, needed_beta_0, power_of_n
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.fast.syk.gaussian_energy import WickForm, best_found
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.models import syk as model
from fermigibbs.reference import majorana, syk
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import Matrix, combination, identity

SMALL = Family(
    (NO_TERMS, MIXED, "syk:2,q=2", "syk:3,q=4", "syk:3,q=6", "sparse-syk:3,q=2"),
    ("syk:3,q=2,seed=1", "syk:4,q=4", "syk:4,q=6", "sparse-syk:4,q=4"),
    at_most(4, 70, "dense matrices"),
)
GAUSSIAN_STATES = (MATCHING, NOT_MATCHING, "parity +1", "parity -1")
_ROUNDING = float(model.ROUNDING)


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


def _norms_are_likely(
    modes: int, q: int, norms: list[Fraction], rate: Fraction, tally: Tally
) -> None:
    # Rounding the couplings adds at most this for each term.
    t = max(Fraction(0), max(norms) - syk.variance(modes, q) * model.ROUNDING)
    chance = len(norms) * syk.norm_tail(modes, q, t)
    tally.at_most(rate, chance, f"false-alarm rate <= tail at the norm (n = {modes}, q = {q})")


@check(Evidence.STATISTICAL, needs=rejected("couplings four times too large"))
def syk_norm_concentrates(tally: Tally) -> None:
    r"""No sampled norm $t$, less what rounding the couplings can add, is too unlikely under the
    tail bound $2^{n+1} \exp(-t^2/(2\sigma^2))$. By a union bound, the false-alarm rate is at most
    $10^{-5}$ for any seed."""
    generator = tally.generator()
    sizes = ((1, 2, 200), (3, 4, 20), (4, 4, 6))
    rate = Fraction(FALSE_ALARM) / len(sizes)

    def norms(modes: int, q: int, seeds: list[int]) -> list[Fraction]:
        return [Spectrum(model.syk((modes,), q, seed)).norm_bound for seed in seeds]

    for modes, q, count in sizes:
        seeds = generator.integers(2**62, size=count).tolist()
        _norms_are_likely(modes, q, norms(modes, q, seeds), rate, tally)
    # The control has seeds of its own, so that no seed of the audit lets it through.
    control = partial(_norms_are_likely, 4, 4, [4 * x for x in norms(4, 4, [0, 1, 2])], rate)
    _rejects(tally, "couplings four times too large", control)
    tally.figures["false-alarm rate (a bound)"] = f"{FALSE_ALARM:g}"


def _couplings_are_gaussian(J: Floats, tally: Tally) -> None:
    """Two tails for each row, two for all rows together, and two for the distribution function."""
    x = log(2 * (len(J) + 2) / FALSE_ALARM)
    for part in (*J, J.ravel()):
        N, length = len(part), float(np.linalg.norm(part))
        moved = sqrt(N) * _ROUNDING
        upper, lower = sqrt(N + 2 * sqrt(N * x) + 2 * x), sqrt(N - 2 * sqrt(N * x))
        tally.at_most(length, upper + moved, "|J| <= upper Laurent-Massart bound")
        tally.at_most(lower - moved, length, "lower Laurent-Massart bound <= |J|")
    chances = ndtr(np.sort(J.ravel()))
    distance = np.abs(chances - (np.arange(J.size) + 0.5) / J.size).max() + 0.5 / J.size
    limit = sqrt(x / (2 * J.size)) + _ROUNDING
    tally.at_most(float(distance), limit, "distance from the normal distribution function")


_WRONG_COUPLINGS: dict[str, Callable[[Floats], Floats]] = {
    "couplings 5% too large": lambda J: 1.05 * J,
    "couplings 5% too small": lambda J: 0.95 * J,
    "couplings of +-1": np.sign,
}


@check(Evidence.STATISTICAL, needs=rejected(*_WRONG_COUPLINGS))
def syk_couplings_concentrate(tally: Tally) -> None:
    r"""For 30 draws with $q = 12$ on 16 Majoranas, $\sum J^2$ is within both Laurent-Massart
    bounds, singly and together, and the couplings pass the Dvoretzky-Kiefer-Wolfowitz test. Both
    allow for rounding. By a union bound, the false-alarm rate is at most $10^{-5}$ for any seed."""

    def couplings(seeds: list[int]) -> Floats:
        return np.array([model.syk((8,), 12, seed).coefficients for seed in seeds])

    _couplings_are_gaussian(couplings(tally.generator().integers(2**62, size=30).tolist()), tally)
    fixed = couplings(list(range(30)))
    for name, spoil in _WRONG_COUPLINGS.items():
        _rejects(tally, name, partial(_couplings_are_gaussian, spoil(fixed)))
    tally.figures["false-alarm rate (a bound)"] = f"{FALSE_ALARM:g}"


def _wick_mean(form: WickForm, tau: Matrix) -> Fraction:
    """The fast side's energy of a pure Gaussian state, from its covariance and its parity."""
    sites = tuple(range(2 * form.modes))
    *c, parity = (tau.size * majorana.coefficient(tau, s) for s in (*combinations(sites, 2), sites))
    unit = lcm(*(entry.denominator for entry in c))
    return form.exact_mean(np.array([int(unit * x) for x in c], dtype=object), unit, int(parity))


@check(Evidence.EXACT, needs=GAUSSIAN_STATES)
def gaussian_energy_is_a_wick_form(tally: Tally) -> None:
    r"""For each $q$ on 2 to 4 modes, the energy of exact Gaussian state vectors is the bilinear
    form in their Pfaffians whose norm gives the instance's bound. So is $\mathrm{tr}(\tau H)$ for a
    rotated matching state $\tau$ on 3 modes. On 2 modes with $q = 4$ the bound is attained."""
    for modes in (2, 3, 4):
        for q in range(2, 2 * modes + 1, 2):
            Energies(model.syk((modes,), q, tally.seed)).verify_matrices(tally)
    # Each of these rotations mixes two of the state's pairs.
    rotations = [((k, k + 2), Fraction(k + 2)) for k in range(4)]
    tau = syk.gaussian_state(3, [(0, 1), (3, 2), (4, 5)], rotations)
    for q in (2, 4, 6):
        h = model.syk((3,), q, tally.seed)
        tally.equal(_wick_mean(WickForm(h), tau), syk.gaussian_energy(h, tau), "tr(tau H)")
    for modes, q in ((1, 2), (2, 4), (3, 6)):
        h = model.syk((modes,), q, tally.seed)
        reached = h.largest_coefficient
        tally.at_most(reached, WickForm(h).bound, "|J| <= the bound for the parity operator")
    h = model.syk((2,), 4, tally.seed)
    tally.at_most(WickForm(h).bound, h.largest_coefficient + Fraction(1, 10**4), "the bound is |J|")


@check(Evidence.FLOAT)
def gaussian_search_finds_real_states(tally: Tally) -> None:
    r"""The search over $\mathrm{SO}(2n)$ returns a pure Gaussian state whose energy, from one
    Pfaffian a term, is as reported and within the bound. Where the ground state is Gaussian it
    finds that."""
    for source, gaussian in (
        ("syk:4,q=2", True),
        ("syk:4,q=6", True),
        ("syk:6,q=12", True),
        ("syk:5,q=6", False),
    ):
        h = load(source)
        form = WickForm(h)
        found, C = best_found(form, np.random.default_rng(0), 4)
        tally.close(np.abs(C @ C + np.eye(len(C))).max(), 0, 1e-10, "the state is pure")
        energy = -sum(float(J) * pfaffian(C[np.ix_(sites, sites)]) for J, sites in h.terms)
        tally.close(found, energy, 1e-9, "the energy found is the state's")
        tally.at_most(found, form.bound, "energy found <= the proved bound")
        if gaussian:
            tally.close(found, -DenseGibbs(h, 1e6).energy().value, 1e-4, "it is the ground energy")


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
def energy_reaches_half_the_tangent(tally: Tally, h: Hamiltonian) -> None:
    r"""At $\beta_0 = D/S$ and at a tenth of it, $\langle -H\rangle$ is between $D\beta/2$ and
    $3D\beta/2$."""
    if not len(h):
        return
    H = majorana.hamiltonian(h)
    D = syk.initial_slope(H)
    beta_0 = syk.largest_beta_0(D, Spectrum(h).norm_bound)
    for beta in (beta_0, beta_0 / 10):
        energy = syk.gibbs_mean(H, beta, -H)
        tally.at_most(D * beta / 2, energy, "D beta_0 / 2 <= <-H>")
        tally.at_most(energy, 3 * D * beta / 2, "<-H> <= 3 D beta_0 / 2")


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
    r"""For even $q$ up to 200, $D/S$ is computed from the number of terms and the Chernoff bound,
    and the $\beta_0$ that is needed from Lemma 6.4's bound. At $n = 2^{40}$ they grow by the
    printed powers, and $D/S$ grows faster exactly when $q > 10$. The repaired $\beta_0$ lies
    between the two."""
    qs = range(2, 201, 2)
    allowed = {q: power_of_n(partial(allowed_beta_0, q)) for q in qs}
    needed = {q: power_of_n(partial(needed_beta_0, q, Fraction(0))) for q in qs}
    tally.equal(allowed, {q: Fraction(-q - 3, 2) for q in qs}, "D / S has the power -q/2 - 3/2")
    tally.equal(needed, {q: 1 - Fraction(3 * q, 4) for q in qs}, "beta_0 needs the power 1 - 3q/4")
    tally.equal(allowed, {q: syk.allowed_exponent(q) for q in qs}, "the reference's power of D / S")
    tally.equal(needed, {q: syk.needed_exponent(q) for q in qs}, "the reference's needed power")
    room = [q for q in qs if allowed[q] > needed[q]]
    tally.equal(room, [q for q in qs if q > 10], "there is room exactly when q > 10")
    for epsilon in (Fraction(1, 100), Fraction(1), Fraction(100)):
        chosen = {q: syk.chosen_exponent(q, epsilon) for q in room}
        fits = (needed[q] < c < needed[q] + epsilon and c <= allowed[q] for q, c in chosen.items())
        tally.require(all(fits), "the repaired beta_0 fits")


@check(Evidence.EXACT)
def normalised_exponents_are_negative(tally: Tally) -> None:
    r"""For even $q$ from 12 to 200 and both normalisations, the $\beta_0$ that is needed is
    computed for $H/C$. At $n = 2^{40}$ it grows by the printed power, which is negative with
    $\epsilon = 1$."""
    qs = range(12, 201, 2)
    for less, printed in ((0, Fraction(1)), (1, Fraction(1, 2))):
        C = {q: Fraction(q - less, 2) for q in qs}
        powers = {q: power_of_n(partial(needed_beta_0, q, C[q])) for q in qs}
        tally.equal(powers, {q: printed - Fraction(q, 4) for q in qs}, "the normalised power")
        tally.equal(powers, {q: syk.needed_exponent(q) + C[q] for q in qs}, "beta scales with C")
        tally.require(max(powers.values()) + 1 < 0, "any constant beta passes the bound")


@check(
    Evidence.ENCLOSURE,
    needs=[*GAUSSIAN_STATES, *rejected("bound 0.01% too low", "beta 1% too small")],
)
def syk_instance_is_not_convex_gaussian(tally: Tally) -> None:
    r"""For one instance with $q = 12$ on 16 Majoranas, the Gibbs energy exceeds a bound on every
    Gaussian state's, in integer arithmetic. This tests the energy argument, not the asymptotic
    scaling: at the paper's $\beta_0$ the energy is far below the bound."""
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
    at_beta_0 = energies.gibbs(energies.beta_0)
    tally.at_most(energies.D * energies.beta_0 / 2, at_beta_0, "D beta_0 / 2 <= <-H>")
    tally.require(at_beta_0.high < bound / 10, "beta_0 is far too small at this size")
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
