"""Errata of section 4. The instances count sites from 0."""

from fractions import Fraction

from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.topics.shared.counterexamples import (
    PAIR,
    PATH,
    STAR,
    both_ways,
    first_removal,
    small_tree,
)
from fermigibbs.crosscheck.topics.shared.trees import alpha_bound, live_sites, mean_output
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, majorana, structural
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.printed import Printed, Reading
from fermigibbs.reference.series import MatrixSeries
from fermigibbs.reference.tree import Tree


def _mean_coefficient(h: Hamiltonian, order: int, sites: tuple[int, int], text: Reading) -> Outcome:
    mean = mean_output(small_tree(h, order, printed=text))
    boltzmann = MatrixSeries.exp(-majorana.hamiltonian(h), order)
    found, wanted = (majorana.coefficient(s.coefficients[order], sites) for s in (mean, boltzmann))
    where = f"the coefficient of beta^{order} i g{sites[0]} g{sites[1]}"
    return Outcome(
        mean == boltzmann, f"{where} is {found} in E[sigma] and {wanted} in exp(-beta H)"
    )


def _alpha_against_bound(tree: Tree) -> Outcome:
    met = {(node.alpha, alpha_bound(tree.p, live_sites(node))) for node, _ in tree.nodes()}
    alpha, bound = max(met, key=lambda pair: (pair[0] / pair[1], pair))
    return Outcome(alpha <= bound, f"with N = {tree.p.N}, alpha reaches {alpha} against {bound}")


def _least_weight(tree: Tree) -> Outcome:
    weight = min(leaf.sigma.trace / leaf.sigma.size for leaf in tree.leaves)
    return Outcome(weight > 0, f"with N = {tree.p.N}, the least tr(sigma) / 2^n is {weight}")


@erratum(
    "F1",
    "Pinning comes one step late",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={
        "1.1": Part.PROOF,
        "1.2": Part.PROOF,
        "4.1": Part.STATEMENT,
        "4.2": Part.PROOF,
        "4.3": Part.PROOF,
        "4.5": Part.PROOF,
        "4.7": Part.PROOF,
        "5.4": Part.STATEMENT,
        "5.7": Part.PROOF,
        "5.11": Part.PROOF,
        "5.13": Part.STATEMENT,
    },
    printed="Step (f) of Algorithm 4.1, and its copies in 5.4 and 5.13, pin two sites of Gamma "
    "that are outside S_j.",
    repair="Pin two sites outside S_{j+1}, so that the site just removed counts. The proofs of 4.3 "
    "and 4.8 already read it that way.",
)
def F1() -> list[Counterexample]:
    def stranded(text: Reading) -> Outcome:
        leaves = small_tree(PAIR, 1, printed=text).leaves
        most = max(len(majorana.support(leaf.Gamma)) for leaf in leaves)
        return Outcome(most == 0, f"the last Gamma has up to {most} sites outside S")

    return [
        both_ways(Printed.F1, "H = i g0 g1", lambda text: _mean_coefficient(PAIR, 1, (0, 1), text)),
        both_ways(Printed.F1, "H = i g0 g1", stranded),
    ]


@erratum(
    "F2",
    "The second draw needs an adjoint",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={
        "1.1": Part.PROOF,
        "1.2": Part.PROOF,
        "4.1": Part.STATEMENT,
        "4.2": Part.PROOF,
        "4.7": Part.PROOF,
        "5.7": Part.PROOF,
        "5.11": Part.PROOF,
        "5.13": Part.STATEMENT,
    },
    printed="Step (c) takes its draw from the same distribution as step (b), whose mean is M. The "
    "formula beside it asks for the mean M^dag.",
    repair="Draw Lambda from that distribution and use its adjoint as Lambda_2. The difference "
    "first shows at order 3 in beta.",
)
def F2() -> list[Counterexample]:
    instance = "H = i g0 g1 + i g1 g2"
    return [both_ways(Printed.F2, instance, lambda text: _mean_coefficient(PATH, 3, (1, 2), text))]


@erratum(
    "F3",
    "A zero Gamma keeps its alpha",
    severity=Severity.ERROR,
    place="",
    effect="",
    touches={"4.8": Part.STATEMENT, "5.1": Part.PROOF},
    printed="The identity outcome of Lemma 3.2 has Lambda = 0 and beta_1 = 1, so update (ii) sets "
    "alpha = 6R. Zero is Hermitian and is not +-I, so neither (e) nor (g) resets alpha.",
    repair="Step (e) resets when Gamma is zero or not Hermitian. No output changes.",
)
def F3() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        return _alpha_against_bound(small_tree(PAIR, 1, 25, text))

    return [both_ways(Printed.F3, "H = i g0 g1", run)]


@erratum(
    "F4",
    "Small N is not covered",
    severity=Severity.ERROR,
    place="",
    effect="",
    touches={"4.4": Part.PROOF, "4.8": Part.PROOF},
    printed="Lemma 4.8 is stated for N >= 2, though its induction drops a factor 24/N. Corollary "
    "4.4 has no condition on N, though an unnormalised state needs a positive constant.",
    repair="Require N >= 24 in Lemma 4.8, and say 'a real multiple of a Gaussian state' in "
    "Corollary 4.4.",
)
def F4() -> list[Counterexample]:
    h = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), (1, (1, 2, 4, 5))])
    small_N, large_N = (_alpha_against_bound(small_tree(h, 2, N)) for N in (2, 24))
    return [
        Counterexample("H = -g0 g1 g2 g3 - g1 g2 g4 g5", small_N, large_N),
        Counterexample("H = i g0 g1", *(_least_weight(small_tree(PAIR, 1, N)) for N in (11, 24))),
    ]


@erratum(
    "F5",
    "The input condition lacks the degree",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"4.1": Part.STATEMENT},
    printed="Algorithm 4.1 accepts any beta <= 1/(2NR).",
    repair="Require beta <= 1/(2NRd), as Theorem 4.2 does.",
)
def F5() -> list[Counterexample]:
    def coldest_accepted(text: Reading) -> Outcome:
        for beta in (Fraction(1, 96), Fraction(1, 192)):
            p = Parameters(STAR, beta, 24, text)
            try:
                structural.require_input_condition(p)
            except InputError:
                continue
            left = convex.convex_law(p, first_removal(STAR), 2)[convex.identity_draw(p)]
            assert isinstance(left, Fraction)
            found = f"beta = {beta} is accepted, and orders 1 and 2 have probability {1 - left}"
            return Outcome(left >= 0, found)
        return Outcome(False, "no beta is accepted")

    return [both_ways(Printed.F5, "H = i g0 g1 + i g0 g2 + i g0 g3, N = 24", coldest_accepted)]


@erratum(
    "G1",
    "The bound is applied to the wrong alpha",
    severity=Severity.REMARK,
    place="",
    effect="",
    touches={"4.8": Part.PROOF, "4.9": Part.PROOF, "5.1": Part.PROOF, "5.10": Part.PROOF},
    printed="Lemmas 4.9 and 5.10 bound the scalar absorbed in step (g) by Lemma 4.8, which speaks "
    "of alpha after (g) has reset it to 0.",
    repair="State Lemma 4.8 for alpha before step (g). The same induction proves it.",
)
def G1() -> list[Counterexample]:
    absorbing = [(v, s) for v, s in small_tree(PAIR, 1, 11).edges() if s.before_g != s.child]
    least = min(step.child.sigma.trace / node.sigma.trace for node, step in absorbing)

    def explains(when: str, alpha: Fraction) -> Outcome:
        found = f"alpha {when} (g) is at most {alpha}, and the least scalar absorbed is {least}"
        return Outcome(least >= 1 - alpha, found)

    return [
        Counterexample(
            "H = i g0 g1 with N = 11, testing the inference 'scalar >= 1 - alpha'",
            explains("after", max(step.child.alpha for _, step in absorbing)),
            explains("before", max(step.before_g.alpha for _, step in absorbing)),
        )
    ]


ERRATA = (F1, F2, F3, F4, F5, G1)
