"""Errata of section 5."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator, NotAProbabilityError
from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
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


@erratum(
    "F6",
    "The factorised trace in Lemma 5.8 lacks its normalisation",
    severity=Severity.ERROR,
    place="Proof of Lemma 5.8, condition (1)",
    printed=r"$\mathrm{tr}(\sigma_v e^{-\beta H^{S_v}}) = "
    r"\mathrm{tr}(\sigma_v) \, \mathrm{tr}(e^{-\beta H^{S_v}})$",
    repair=r"$\mathrm{tr}(\sigma_v e^{-\beta H^{S_v}}) = "
    r"2^{-n} \, \mathrm{tr}(\sigma_v) \, \mathrm{tr}(e^{-\beta H^{S_v}})$",
    effect="The estimate at internal nodes is $2^n$ times too large. The lemma stands.",
    touches={"5.8": Part.PROOF},
    reason=r"All three traces are over the whole space, where $\mathrm{tr}(I) = 2^n$. The leaves "
    "are computed exactly, so the factor does not cancel in the walk of Theorem 5.5. It does "
    "cancel in the proof of Lemma 5.10.",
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
    return Outcome(share.high <= 1, f"the error is ${float(share.high):.7f}$ times the bound")


@erratum(
    "F7",
    "The sampler in the proof of Lemma 5.12 has misprinted factors",
    severity=Severity.MISPRINT,
    place="Proof of Lemma 5.12",
    printed=r"(a) Keep $\Gamma_{j,t}$ with probability $p_{j,t} / (c_{j,t} (2N\mathcal{R})^{-t})$. "
    r"(b) Return $I + (2N\mathcal{R})^{-t} \Gamma_{j,t}$. (c) $\mu$ gives each order $t \ge 1$ the "
    r"mass $2^{-t}$, while Lemma 3.2 puts the identity at $t = 0$. (d) $\delta$ has no range.",
    repair=r"(a) Keep it with probability $c_{j,t} (2N\mathcal{R})^t / p_{j,t}$. (b) Return "
    r"$I + (N\mathcal{R})^{-t} \Gamma_{j,t}$. (c) Use this $\mu$ in Algorithm 5.4 too, with $t$ as "
    r"part of the outcome. (d) $0 < \delta < 1$.",
    effect="Run as printed, the sampler has a probability above 1 and the wrong mean. The lemma "
    "stands.",
    touches={"5.12": Part.PROOF},
    reason="The same proof states the intended law just before (a) and (b). For (c), both laws "
    r"have the mean $M_i$, but Lemma 5.14 needs $\mu'$ to be the law of Algorithm 5.4 conditioned "
    r"on an event. For (d), $\delta = 1$ leaves no order to draw.",
)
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


@erratum(
    "F8",
    "The truncated draws of Algorithm 5.13 have a truncated mean",
    severity=Severity.MISPRINT,
    place="Algorithm 5.13, its input and steps 2 and 3",
    printed=r"$\mathbb{E}[I + \beta_1 \Lambda_1] = M$, and likewise $M^\dagger$; $\epsilon \ge 0$",
    repair=r"$\mathbb{E}[I + \beta_1 \Lambda_1] = I + (1 - 2^{-t_{\max}})^{-1} "
    r"\sum_{t=1}^{t_{\max}} \sum_j c_{j,t} \Gamma_{j,t}$, and likewise its adjoint; "
    r"$0 < \epsilon \le 1$",
    effect="None on later results: no proof uses the printed means.",
    touches={"5.13": Part.STATEMENT},
    reason=r"The means are those of Algorithm 5.4, but Lemma 5.12 leaves out the orders above "
    r"$t_{\max}$. At $\epsilon = 0$, $t_{\max}$ is undefined.",
)
def F8() -> list[Counterexample]:
    removal, G = first_removal(PAIR), majorana.hermitian_string(1, (0, 1))
    found = Interval.around((_mean(_sampled_law(2)) @ G).trace / 2)
    of_M = (telescoping.M_enclosure(removal, BETA) @ G).trace / 2
    repaired = Interval.around((truncation.truncated_M(ON_PAIR, removal, 2) @ G).trace / 2)
    what = r"the mean's coefficient of $i\gamma_1\gamma_2$"
    outcomes = (_same(found, x, what) for x in (of_M, repaired))
    return [Counterexample(rf"{PAIR_AT_BETA}, $t_{{\max}} = 2$", *outcomes)]


@erratum(
    "G2",
    "The induction of Lemma 5.16 exchanges a mean and a maximum",
    severity=Severity.ERROR,
    place="Proof of Lemma 5.16, the inductive hypothesis",
    printed=r"$|r'_w - r_w| \le c_w \max(r'_v, r_v)$ for each child $w$ of $v$. Here "
    r"$r = \hat{q}/\hat{p}$, $r' = \hat{q}'/\hat{p}'$, and $c_w$ is the lemma's factor at $w$.",
    repair=r"Two one-sided bounds, with $k = 2n - j_v$ and $\gamma = 16000$: "
    r"$r_v \ge (1 - 2\delta)^k r'_v$ and $r'_v \ge (1 - 2\delta\gamma)^k r_v$.",
    effect="The lemma stands, with a slightly better constant, but needs a different induction.",
    touches={"5.16": Part.PROOF},
    reason=r"Induction gives only $\max(r'_w, r_w)$, and the mean of these maxima can exceed "
    r"$\max(r'_v, r_v)$. Instead, let $s_v$ be the part of $r_v$ that comes from leaves of "
    r"$\mathcal{T}'$. Each level keeps the same probability, at least $1 - 2\delta$, so "
    r"$(1 - 2\delta)^k r'_v \le s_v \le \min(r'_v, r_v)$. By Lemma 5.10, the children that a node "
    r"loses carry at most a share $2\delta\gamma$ of its $r$, so "
    r"$s_v \ge (1 - 2\delta\gamma)^k r_v$. Together these give "
    r"$|r'_v - r_v| \le 2\delta\gamma k \max(r'_v, r_v)$.",
)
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


@erratum(
    "G3",
    "Two bounds in Lemmas 5.12 and 5.15 lack a logarithm",
    severity=Severity.MISPRINT,
    place="Lemma 5.12, the running time; proof of Lemma 5.15",
    printed=r"The time is $\mathrm{poly}(\delta^{-1})$, and the support is bounded by "
    r"$\exp(\mathrm{poly}(\delta^{-1}))$.",
    repair=r"The time is $\mathrm{poly}(n, \log \delta^{-1})$, and the support is bounded by "
    r"$\exp(\mathrm{polylog}(\delta^{-1}))$.",
    effect="None on Theorem 5.11: the proof of Lemma 5.12 establishes both stronger bounds.",
    touches={"5.12": Part.PROOF, "5.15": Part.PROOF},
    reason=r"The printed bounds are true, but $\delta$ is proportional to $\epsilon/n$. So they "
    r"are polynomial in $1/\epsilon$, where Lemma 5.15 and Theorem 5.11 need $\log(1/\epsilon)$.",
)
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


@erratum(
    "G4",
    "Three slips in the derivation of the constant 16000",
    severity=Severity.MISPRINT,
    place="Proofs of Lemmas 5.9 and 5.10",
    printed=r"(a) $C = 25$, so $\|A\| \le 1/49$. (b) $\mathrm{tr}(e^{-\beta H^{S_w}} (I + A))$ is "
    r"compared with $\mathrm{tr}(e^{-\beta H^{S_w}})$. (c) Lemma 5.9 takes $I + A = M_i$.",
    repair=r"(a) $C = 50$. (b) $S_v$ for $S_w$ in both. (c) $I + A$ is the $M_i$ of $-H$ at "
    r"$2\beta$.",
    effect="None: both lemmas stand, with the constant 16000.",
    touches={"5.9": Part.PROOF, "5.10": Part.PROOF},
    reason=r"Lemma 5.9 gives $\|A\| \le 1/(C - 1)$, and $\beta \le 1/(100d)$ allows $C = 50$. Its "
    r"$A$ satisfies $e^{-\beta H^{S_w}} = (I + A) e^{-\beta H^{S_v}}$. Its hypothesis already has "
    "the factor 2 that (c) needs.",
)
def G4() -> list[Counterexample]:
    def constant(C: int) -> Outcome:
        total = derived_constant(C)
        return Outcome(total <= GAMMA_T, f"$C = {C}$ gives the constant ${float(total):.1f}$")

    removal = first_removal(PATH)
    H_v, H_w = (majorana.restricted(PATH, S) for S in (removal.S, removal.S_next))
    parent, child = matrix_exp(H_v, -BETA), matrix_exp(H_w, -BETA)
    one_plus_A = child @ matrix_exp(H_v, BETA)
    return [
        Counterexample("(a) the constant $25^3 (C - 1)/(C - 2)$", constant(25), constant(50)),
        Counterexample(
            f"(b) {written(PATH)}, {AT_BETA}, with the other node's trace as the target",
            _same((child @ one_plus_A).trace, parent.trace, "the perturbed trace", 9),
            _same((one_plus_A @ parent).trace, child.trace, "the perturbed trace", 9),
        ),
    ]


@erratum(
    "G6",
    "Lemma 5.6 and its use leave edge cases implicit",
    severity=Severity.REMARK,
    place="Lemma 5.6 and its proof; proof of Lemma 5.8",
    printed=r"(a) $P$ is positive semidefinite. (b) The proof bounds $\mathrm{tr}(P(1 + A))$ above "
    "and below, for any $A$. (c) Lemma 5.8's estimate has the error 25.",
    repair=r"(a) Also $P \ne 0$. (b) If that trace is not real, use "
    r"$|\log(1 + z)| \le -\log(1 - |z|)$. (c) 25 times the error of Corollary 5.3.",
    effect=r"None: wherever the lemma is used, $P \ne 0$, the trace is real, and any constant "
    "will do.",
    touches={"5.6": Part.PROOF, "5.8": Part.WORDING},
    reason="At $P = 0$ the logarithms do not exist. For every other $P$ the lemma is true as "
    r"printed, as (b) shows with $z = \mathrm{tr}(PA) / \mathrm{tr}(P)$.",
)
def G6() -> list[Counterexample]:
    def has_logarithm(P: Matrix) -> Outcome:
        trace = (P @ (Fraction(3, 2) * identity(2))).trace
        return Outcome(trace > 0, rf"$\mathrm{{tr}}(P(1 + A)) = {trace}$")

    instance = "(a) $A = I/2$, with $P = 0$ and then $P = I$"
    return [Counterexample(instance, has_logarithm(zero(2)), has_logarithm(identity(2)))]


ERRATA = (F6, F7, F8, G2, G3, G4, G6)
