"""Errata of section 5. The instances count sites from 0."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator, NotAProbabilityError
from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.topics.shared.counterexamples import PAIR, PATH, both_ways, first_removal
from fermigibbs.crosscheck.topics.walk.condition_checks import derived_constant
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, majorana, sample_tree, structural, telescoping, truncation
from fermigibbs.reference.convex import Draw, Parameters
from fermigibbs.reference.enclosure import Interval, matrix_exp
from fermigibbs.reference.matrix import Matrix, combination, identity, zero
from fermigibbs.reference.printed import REPAIRED, Printed, Reading
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.truncation import GAMMA_T

BETA = Fraction(1, 100)
ON_PAIR = truncation.parameters(PAIR, BETA)
PAIR_AT_BETA = "H = i g0 g1, beta = 1/100"


def _same(found: Interval, wanted: Interval, what: str, digits: int = 6) -> Outcome:
    shown = (f"{float(x.low):.{digits}f}" for x in (found, wanted))
    return Outcome(0 in found - wanted, f"{what} is {' against '.join(shown)}")


@erratum(
    "F6",
    "The trace factorises with 2^-n",
    severity=Severity.ERROR,
    place="",
    effect="",
    touches={"1.2": Part.PROOF, "5.8": Part.PROOF, "5.11": Part.PROOF},
    printed="The proofs of 5.8 and 5.10 write tr(sigma exp(-beta H^S)) as the product of the two "
    "traces. The estimate for inner nodes is then 2^n times too large, beside exact leaves.",
    repair="Divide the product by 2^n. The factor cancels in 5.10.",
)
def F6() -> list[Counterexample]:
    root = structural.root(PAIR)
    boltzmann = sample_tree.boltzmann_enclosure(PAIR, root.S, BETA)
    joint, product = (boltzmann @ root.sigma).trace, boltzmann.trace * root.sigma.trace
    outcomes = (_same(x, joint, "the estimate") for x in (product, product / root.sigma.size))
    return [Counterexample(f"{PAIR_AT_BETA}, at the root", *outcomes)]


def _sampled_law(t_max: int, text: Reading = REPAIRED) -> dict[Draw, Fraction]:
    p = ON_PAIR._replace(printed=text)
    return Enumerator().law(truncation.TruncatedDraw(t_max), p, first_removal(PAIR))


def _mean(law: dict[Draw, Fraction]) -> Matrix:
    return combination(2, ((c, structural.one_plus(d.scale, d.Lambda)) for d, c in law.items()))


def _identity_edge_error(p: Parameters, merge_orders: bool) -> Outcome:
    """Lemma 5.14 on the edge whose draws are both the identity, as a share of what it allows."""
    t_max, removal = 20, first_removal(p.h)
    kept = truncation.mu_prime(p, removal, t_max)
    if merge_orders:
        whole = as_rational(convex.convex_law(p, removal, 60)[convex.identity_draw(p)])
        in_T = Interval(whole - Fraction(1, 2**60), whole)
        in_T_prime = sum(as_rational(c) for draw, c in kept.items() if not draw.Lambda)
    else:
        draw = convex.identity_draw(p, t_max)
        in_T = Interval.around(as_rational(truncation.mu(p, removal, t_max)[draw]))
        in_T_prime = as_rational(kept[draw])
    share = abs(in_T * in_T / in_T_prime**2 - 1) * 2 ** (t_max - 1)
    return Outcome(share.high <= 1, f"the error is {float(share.high):.7f} of that allowed")


@erratum(
    "F7",
    "The truncated sampler is misprinted",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"1.2": Part.PROOF, "5.11": Part.PROOF, "5.12": Part.PROOF, "5.14": Part.PROOF},
    printed="The proof of Lemma 5.12 (a) inverts the probability of keeping a term and negates its "
    "exponent, and (b) returns I + (2NR)^-t Gamma. "
    "(c) Its law spreads the identity over all orders, so it is not Lemma "
    "3.2's law conditioned, which Lemma 5.14 needs. (d) It allows delta = 1.",
    repair="Keep a term with probability c (2NR)^t / p and return I + (NR)^-t Gamma. Throughout "
    "section 5, let mu give order t the mass 2^-t and keep t in the outcome. Require "
    "0 < delta < 1 and beta L <= 1/(2NRd).",
)
def F7() -> list[Counterexample]:
    def is_a_law(text: Reading) -> Outcome:
        try:
            chances = _sampled_law(1, text).values()
        except NotAProbabilityError as error:
            return Outcome(False, f"a term is kept with probability {error.probabilities[-1]}")
        return Outcome(True, f"the probabilities are {', '.join(map(str, chances))}")

    def first_order(text: Reading) -> Outcome:
        found = majorana.coefficient(_mean(_sampled_law(1, text)), (0, 1)) / 2
        wanted = BETA * majorana.coefficient(
            telescoping.M(first_removal(PAIR), 1).coefficients[1], (0, 1)
        )
        return Outcome(found == wanted, f"order 1 carries {found} i g0 g1, and M has {wanted}")

    def mass_kept(delta: Fraction) -> Outcome:
        t_max = truncation.t_max_for(delta)
        mass = sum(truncation.mu(ON_PAIR, first_removal(PAIR), t_max).values())
        return Outcome(mass != 0, f"delta = {delta} conditions on an event of mass {mass}")

    fork = truncation.parameters(Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (0, 2))]), BETA)
    return [
        both_ways(Printed.F7a, f"(a) {PAIR_AT_BETA}, t_max = 1", is_a_law),
        both_ways(Printed.F7b, f"(b) {PAIR_AT_BETA}, t_max = 1", first_order),
        Counterexample(
            "(c) H = i g0 g1 + i g0 g2, beta = 1/100, delta = 2^-20, both draws the identity",
            _identity_edge_error(fork, merge_orders=True),
            _identity_edge_error(fork, merge_orders=False),
        ),
        Counterexample(f"(d) {PAIR_AT_BETA}", mass_kept(Fraction(1)), mass_kept(Fraction(1, 2))),
    ]


@erratum(
    "F8",
    "The truncated draws do not have mean M",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"5.13": Part.STATEMENT},
    printed="Algorithm 5.13 says that its draws have the means M and M^dag, and allows any "
    "epsilon >= 0.",
    repair="The mean is I + (orders 1 to t_max of M) / (1 - 2^-t_max). No proof uses "
    "the printed claim. Require 0 < epsilon <= 1.",
)
def F8() -> list[Counterexample]:
    removal, G = first_removal(PAIR), majorana.hermitian_string(1, (0, 1))
    found = Interval.around((_mean(_sampled_law(2)) @ G).trace / 2)
    of_M = (telescoping.M_enclosure(removal, BETA) @ G).trace / 2
    repaired = Interval.around((truncation.truncated_M(ON_PAIR, removal, 2) @ G).trace / 2)
    outcomes = (_same(found, x, "the mean's coefficient of i g0 g1") for x in (of_M, repaired))
    return [Counterexample(f"{PAIR_AT_BETA}, t_max = 2", *outcomes)]


@erratum(
    "G2",
    "The induction of Lemma 5.16 exchanges a mean and a maximum",
    severity=Severity.ERROR,
    place="",
    effect="",
    touches={"5.16": Part.PROOF},
    printed="With r = q^/p^, the proof bounds a child w's error by a multiple of max(r'_v, r_v), "
    "but induction gives only max(r'_w, r_w). The mean of those maxima can exceed the parent's.",
    repair="Write delta for 2^-t_max. Let k levels be left, and let s be the part of r on the "
    "leaves of T'. There "
    "p = (1 - delta)^2k p', so s = (1 - delta)^2k r' <= r. Each node drops children that carry at "
    "most 2 delta gamma of its r, so r' >= s >= (1 - 2 delta gamma)^k r. Together these give "
    "|r' - r| <= 2 delta gamma k max(r', r), a little better than printed.",
)
def G2() -> list[Counterexample]:
    children = [(Fraction(1), Fraction(2)), (Fraction(2), Fraction(1))]
    r_prime, r = (sum(column) / len(children) for column in zip(*children, strict=True))
    mean_of_max = sum(map(max, children)) / len(children)
    K = max(a / b for a, b in children)
    return [
        Counterexample(
            "two equally likely children with (r', r) = (1, 2) and (2, 1)",
            Outcome(
                mean_of_max <= max(r_prime, r),
                f"the mean of the maxima is {mean_of_max}, and max(r'_v, r_v) is {max(r_prime, r)}",
            ),
            Outcome(r_prime <= K * r, f"the one-sided bound r' <= {K} r passes to the parent"),
        )
    ]


@erratum(
    "G3",
    "The stated bounds are polynomial in 1/epsilon, not in its logarithm",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"5.11": Part.PROOF, "5.12": Part.PROOF, "5.15": Part.PROOF},
    printed="Lemma 5.12 states the time poly(1/delta), and the proof of 5.15 switches to the "
    "bound exp(poly(1/delta)) on the outcomes. Neither gives 5.15 or 5.11.",
    repair="Use the time poly(n, log(1/delta)) and the bound exp(polylog(1/delta)), both of which "
    "the proof of 5.12 establishes.",
)
def G3() -> list[Counterexample]:
    def growth(before: int, after: int) -> Outcome:
        found = f"log2 of the bound goes from {before:,} to {after:,}"
        return Outcome(after <= 4 * before, found)

    orders = (20, 40)
    return [
        Counterexample(
            "d = 1, with log2(1/delta) doubled from 20 to 40, where a quadratic grows fourfold",
            growth(*(2**t for t in orders)),
            growth(*(truncation.support_bound(1, t).bit_length() for t in orders)),
        )
    ]


@erratum(
    "G4",
    "Slips in the derivation of 16000",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"5.9": Part.PROOF, "5.10": Part.PROOF},
    printed="The proof of 5.10 writes C = 25 but uses the bound 1/49 of C = 50, and it perturbs "
    "exp(-beta H^{S_w}). The proof of 5.9 cites Lemma 3.1 as it stands.",
    repair="Take C = 50, which the limit on beta allows, and perturb exp(-beta H^{S_v}). Apply "
    "Lemma 3.1 to -H at 2 beta. The constant 16000 stands.",
)
def G4() -> list[Counterexample]:
    def constant(C: int) -> Outcome:
        total = derived_constant(C)
        return Outcome(total <= GAMMA_T, f"C = {C} gives the constant {float(total):.1f}")

    removal = first_removal(PATH)
    H_v, H_w = (majorana.restricted(PATH, S) for S in (removal.S, removal.S_next))
    parent, child = matrix_exp(H_v, -BETA), matrix_exp(H_w, -BETA)
    one_plus_A = child @ matrix_exp(H_v, BETA)
    return [
        Counterexample(
            "25^3 / (1 - 1/(C - 1)), with C taken literally", constant(25), constant(50)
        ),
        Counterexample(
            "H = i g0 g1 + i g1 g2, beta = 1/100, with the other node's trace as the target",
            _same((child @ one_plus_A).trace, parent.trace, "the perturbed trace", 9),
            _same((one_plus_A @ parent).trace, child.trace, "the perturbed trace", 9),
        ),
    ]


@erratum(
    "G6",
    "Lemma 5.6 takes logarithms that need not exist",
    severity=Severity.REMARK,
    place="",
    effect="",
    touches={"5.6": Part.PROOF, "5.8": Part.PROOF},
    printed="Lemma 5.6 allows P = 0 and any A. The factor 25 in the proof of 5.8 leaves out the "
    "error of the partition function.",
    repair="Require P to be nonzero and the trace to be real, as they are wherever the lemma is "
    "used. Multiply 25 by the error of Corollary 5.3.",
)
def G6() -> list[Counterexample]:
    one = identity(2)

    def has_logarithm(P: Matrix, A: Matrix) -> Outcome:
        real, imaginary = (P @ (one + A)).complex_trace
        return Outcome(real > 0 and not imaginary, f"tr P(I + A) = {real} + {imaginary} i")

    half = Fraction(1, 2) * one
    repaired = has_logarithm(one, half)
    return [
        Counterexample("P = 0, against P = I; A = I/2", has_logarithm(zero(2), half), repaired),
        Counterexample(
            "A = iI/2, against A = I/2; P = I", has_logarithm(one, half.times_i()), repaired
        ),
    ]


ERRATA = (F6, F7, F8, G2, G3, G4, G6)
