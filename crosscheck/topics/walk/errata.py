"""The counterexamples for the errata of section 5."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator, NotAProbabilityError
from fermigibbs.crosscheck.erratum import Counterexample, Outcome
from fermigibbs.crosscheck.topics.shared.counterexamples import (
    PAIR,
    PATH,
    both_ways,
    first_removal,
    written,
)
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
AT_BETA = rf"$\beta = {BETA}$"
PAIR_AT_BETA = f"{written(PAIR)}, {AT_BETA}"


def _same(found: Interval, wanted: Interval, what: str, digits: int = 6) -> Outcome:
    shown = (f"${float(x.low):.{digits}f}$" for x in (found, wanted))
    return Outcome(0 in found - wanted, f"{what} is {' against '.join(shown)}")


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
    return Outcome(share.high <= 1, f"the error is ${float(share.high):.7f}$ times the bound")


def F7() -> list[Counterexample]:
    def is_a_law(text: Reading) -> Outcome:
        try:
            chances = _sampled_law(1, text).values()
        except NotAProbabilityError as error:
            return Outcome(False, f"a term is kept with probability ${error.probabilities[-1]}$")
        return Outcome(True, f"the probabilities are ${', '.join(map(str, chances))}$")

    def first_order(text: Reading) -> Outcome:
        found = majorana.coefficient(_mean(_sampled_law(1, text)), (0, 1)) / 2
        wanted = BETA * majorana.coefficient(
            telescoping.M(first_removal(PAIR), 1).coefficients[1], (0, 1)
        )
        what = r"order 1 gives $i\gamma_1\gamma_2$ the coefficient"
        return Outcome(found == wanted, f"{what} ${found}$, where $M$ has ${wanted}$")

    def mass_kept(delta: Fraction) -> Outcome:
        t_max = truncation.t_max_for(delta)
        mass = sum(truncation.mu(ON_PAIR, first_removal(PAIR), t_max).values())
        return Outcome(mass != 0, rf"$\delta = {delta}$ conditions on an event of mass ${mass}$")

    fork = truncation.parameters(Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (0, 2))]), BETA)
    return [
        both_ways(Printed.F7a, rf"(a) {PAIR_AT_BETA}, $t_{{\max}} = 1$", is_a_law),
        both_ways(Printed.F7b, rf"(b) {PAIR_AT_BETA}, $t_{{\max}} = 1$", first_order),
        Counterexample(
            rf"(c) {written(fork.h)}, {AT_BETA}, $\delta = 2^{{-20}}$, and Lemma 5.14 on the edge "
            "where both draws are the identity",
            _identity_edge_error(fork, merge_orders=True),
            _identity_edge_error(fork, merge_orders=False),
        ),
        Counterexample(f"(d) {PAIR_AT_BETA}", mass_kept(Fraction(1)), mass_kept(Fraction(1, 2))),
    ]


def F8() -> list[Counterexample]:
    removal, G = first_removal(PAIR), majorana.hermitian_string(1, (0, 1))
    found = Interval.around((_mean(_sampled_law(2)) @ G).trace / 2)
    of_M = (telescoping.M_enclosure(removal, BETA) @ G).trace / 2
    repaired = Interval.around((truncation.truncated_M(ON_PAIR, removal, 2) @ G).trace / 2)
    what = r"the mean's coefficient of $i\gamma_1\gamma_2$"
    outcomes = (_same(found, x, what) for x in (of_M, repaired))
    return [Counterexample(rf"{PAIR_AT_BETA}, $t_{{\max}} = 2$", *outcomes)]


def G2() -> list[Counterexample]:
    children = [(Fraction(1), Fraction(2)), (Fraction(2), Fraction(1))]
    r_prime, r = (sum(column) / len(children) for column in zip(*children, strict=True))
    mean_of_max, largest = sum(map(max, children)) / len(children), max(r_prime, r)
    K = max(a / b for a, b in children)
    return [
        Counterexample(
            "two equally likely children with $(r', r) = (1, 2)$ and $(2, 1)$",
            Outcome(
                mean_of_max <= largest,
                rf"the maxima have the mean ${mean_of_max}$, and $\max(r'_v, r_v) = {largest}$",
            ),
            Outcome(r_prime <= K * r, rf"the one-sided bound $r' \le {K} r$ passes to the parent"),
        )
    ]


def G3() -> list[Counterexample]:
    def growth(before: int, after: int) -> Outcome:
        found = rf"$\log_2$ of the bound on the support goes from {before:,} to {after:,}"
        return Outcome(after <= 4 * before, found)

    orders = (20, 40)
    return [
        Counterexample(
            r"$d = 1$, with $\log_2(1/\delta)$ doubled from 20 to 40, so that a quadratic in it "
            "grows at most fourfold",
            growth(*(2**t for t in orders)),
            growth(*(truncation.support_bound(1, t).bit_length() for t in orders)),
        )
    ]


def G4() -> list[Counterexample]:
    def constant(C: int) -> Outcome:
        total = derived_constant(C)
        return Outcome(total <= GAMMA_T, f"$C = {C}$ gives the constant ${float(total):.1f}$")

    removal = first_removal(PATH)
    H_v, H_w = (majorana.restricted(PATH, S) for S in (removal.S, removal.S_next))
    parent, child = matrix_exp(H_v, -BETA), matrix_exp(H_w, -BETA)
    printed, swapped = child @ matrix_exp(H_v, BETA), matrix_exp(H_w, BETA) @ parent
    return [
        Counterexample("(a) the constant $25^3 (C - 1)/(C - 2)$", constant(25), constant(50)),
        Counterexample(
            f"(b) {written(PATH)}, {AT_BETA}, with the parent's trace as the target",
            _same((child @ printed).trace, parent.trace, "the perturbed trace", 9),
            _same((child @ swapped).trace, parent.trace, "the perturbed trace", 9),
        ),
    ]


def G6() -> list[Counterexample]:
    def has_logarithm(P: Matrix) -> Outcome:
        trace = (P @ (Fraction(3, 2) * identity(2))).trace
        return Outcome(trace > 0, rf"$\mathrm{{tr}}(P(1 + A)) = {trace}$")

    instance = "(a) $A = I/2$, with $P = 0$ and then $P = I$"
    return [Counterexample(instance, has_logarithm(zero(2)), has_logarithm(identity(2)))]


COUNTEREXAMPLES = (F6, F7, F8, G2, G3, G4, G6)
