"""Errata of section 4."""

from fractions import Fraction

from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.topics.shared.counterexamples import (
    PAIR,
    PATH,
    STAR,
    both_ways,
    first_removal,
    small_tree,
    string_tex,
    written,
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
    power = r"\beta" + f"^{order}" * (order > 1)
    return Outcome(
        mean == boltzmann,
        rf"the coefficient of ${power} \, {string_tex(sites)}$ is ${found}$ in "
        rf"$\mathbb{{E}}[\sigma]$ and ${wanted}$ in $e^{{-\beta H}}$",
    )


def _alpha_against_bound(tree: Tree) -> Outcome:
    met = {(node.alpha, alpha_bound(tree.p, live_sites(node))) for node, _ in tree.nodes()}
    alpha, bound = max(met, key=lambda pair: (pair[0] / pair[1], pair))
    found = rf"with $N = {tree.p.N}$, $\alpha$ reaches ${alpha}$ where the bound is ${bound}$"
    return Outcome(alpha <= bound, found)


@erratum(
    "F1",
    "The algorithms pin a pair of sites one iteration late",
    severity=Severity.MISPRINT,
    place="Algorithm 4.1, step (f); Algorithms 5.4 and 5.13, step 6; proof of Lemma 4.3",
    printed=r"$k, l \in S_j^c$",
    repair=r"$k, l \in S_{j+1}^c$, which is $(S')^c$ in Algorithms 5.4 and 5.13",
    effect=r"Run as printed, Algorithm 4.1 misses $\mathbb{E}[\sigma] = e^{-\beta H}$ at first "
    r"order in $\beta$.",
    touches={
        "4.1": Part.STATEMENT,
        "4.3": Part.PROOF,
        "5.4": Part.STATEMENT,
        "5.13": Part.STATEMENT,
    },
    reason=r"The site just removed must count as pinnable. Otherwise $H = i\gamma_1\gamma_2$ never "
    "has its pair pinned. The overview, the proof of Lemma 4.8 and the second half of the proof of "
    "Lemma 4.3 already use $S_{j+1}$. The first half uses $S_j$, and goes through with $S_{j+1}$.",
)
def F1() -> list[Counterexample]:
    def stranded(text: Reading) -> Outcome:
        leaves = small_tree(PAIR, 1, printed=text).leaves
        most = max(len(majorana.support(leaf.Gamma)) for leaf in leaves)
        return Outcome(most == 0, rf"the largest support of $\Gamma_{{2n}}$ has {most} sites")

    return [
        both_ways(Printed.F1, written(PAIR), lambda text: _mean_coefficient(PAIR, 1, (0, 1), text)),
        both_ways(Printed.F1, written(PAIR), stranded),
    ]


@erratum(
    "F2",
    "The second draw is not from the same distribution as the first",
    severity=Severity.MISPRINT,
    place="Algorithm 4.1, step (c); Algorithm 5.13, step 3",
    printed=r'$I + \beta_2 \Lambda_2$ is drawn "from the same distribution" as '
    r"$I + \beta_1 \Lambda_1$.",
    repair=r"$I + \beta_2 \Lambda_2$ is the adjoint of an independent draw from that distribution.",
    effect=r"Followed literally, the words can make $\mathbb{E}[\sigma]$ wrong at third order in "
    r"$\beta$.",
    touches={"4.1": Part.STATEMENT, "5.13": Part.STATEMENT},
    reason=r"The formula in that step, $\mathbb{E}[I + \beta_2 \Lambda_2] = M^\dagger$, is the "
    "intended one, and the proofs use it. Only the words disagree: the same distribution has the "
    "mean $M$, which need not be Hermitian.",
)
def F2() -> list[Counterexample]:
    instance = written(PATH)
    return [both_ways(Printed.F2, instance, lambda text: _mean_coefficient(PATH, 3, (1, 2), text))]


@erratum(
    "F3",
    "The bound on alpha fails when Gamma is zero",
    severity=Severity.ERROR,
    place="Lemmas 4.8 and 5.1, through step (e) of Algorithm 4.1",
    printed=r"The bounds on $\alpha_j$ are stated for every $j$, and step (e) sets "
    r"$\alpha_{j+1} \leftarrow 0$ only if $\Gamma_{j+1}$ is not Hermitian.",
    repair=r"Step (e) also sets $\alpha_{j+1} \leftarrow 0$ if $\Gamma_{j+1} = 0$, as does step 5 "
    r"of Algorithms 5.4 and 5.13. Or state both lemmas for $\Gamma_j \ne 0$.",
    effect=r"Both lemmas are false as printed. No output changes, since this $\alpha$ multiplies "
    "zero.",
    touches={"4.8": Part.STATEMENT, "5.1": Part.STATEMENT},
    reason=r"Lemma 3.2 writes the identity as $I + (N\mathcal{R})^0 \cdot 0$, so that draw has "
    r"$\Lambda_1 = 0$ and $\beta_1 = 1$, and update (ii) sets $\alpha_{j+1} = 6\mathcal{R}$. Zero "
    r"is Hermitian and is not $\pm I$, so neither step (e) nor step (g) resets it.",
)
def F3() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        return _alpha_against_bound(small_tree(PAIR, 1, 25, text))

    return [both_ways(Printed.F3, written(PAIR), run)]


@erratum(
    "F4",
    "Lemma 4.8 needs N to be at least 24",
    severity=Severity.ERROR,
    place="Lemma 4.8, its hypothesis and the induction",
    printed=r"$N \ge 2$",
    repair=r"$N \ge 24$",
    effect=r"The lemma is false at $N = 2$. The paper uses it only with $N \ge 24$.",
    touches={"4.8": Part.STATEMENT},
    reason=r"The induction assumes $\alpha_j \le (1 - 1/\mathcal{R})^{|T_j| - b_j}$, without the "
    r"factor $24/N$. With that factor, updates (iv), (v) and (vii) give $(24/N)^2$, which is at "
    r"most $24/N$ only if $N \ge 24$.",
)
def F4() -> list[Counterexample]:
    h = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), (1, (1, 2, 4, 5))])
    small_N, large_N = (_alpha_against_bound(small_tree(h, 2, N)) for N in (2, 24))
    return [Counterexample(written(h), small_N, large_N)]


@erratum(
    "F5",
    "The input condition of Algorithm 4.1 lacks the degree",
    severity=Severity.MISPRINT,
    place="Algorithm 4.1, its input",
    printed=r"$\beta \le 1/(2N\mathcal{R})$",
    repair=r"$\beta \le 1/(2N\mathcal{R}d)$",
    effect="None on Theorem 4.2, which has the right condition.",
    touches={"4.1": Part.STATEMENT},
    reason="Steps (b) and (c) rest on Lemma 3.2, which needs the factor $d$. Without it the "
    "probabilities in those steps can add up to more than 1.",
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
            found = rf"$\beta = {beta}$ is accepted, and $t = 1, 2$ have probability ${1 - left}$"
            return Outcome(left >= 0, found)
        return Outcome(False, r"no $\beta$ is accepted")

    return [both_ways(Printed.F5, f"{written(STAR)}, $N = 24$", coldest_accepted)]


@erratum(
    "G1",
    "The bound on alpha is used before step (g) but stated after it",
    severity=Severity.REMARK,
    place="Lemmas 4.8 and 5.1, as the proofs of Lemmas 4.9 and 5.10 use them",
    printed=r"The lemmas bound $\alpha_j = \alpha_j^{(g)}$.",
    repair=r"They bound $\alpha_j^{(f)}$ as well.",
    effect="None on Lemmas 4.9 and 5.10. The same induction proves the stronger bound.",
    touches={"4.8": Part.PROOF, "4.9": Part.PROOF, "5.1": Part.PROOF, "5.10": Part.PROOF},
    reason=r"Step (g) multiplies $\sigma$ by $1 \pm \alpha_j^{(f)}$ and then sets $\alpha_j = 0$, "
    r"so a bound on $\alpha_j$ says nothing of that factor.",
)
def G1() -> list[Counterexample]:
    absorbing = [(v, s) for v, s in small_tree(PAIR, 1).edges() if s.before_g != s.child]
    least = min(step.child.sigma.trace / node.sigma.trace for node, step in absorbing)

    def explains(when: str, alpha: Fraction) -> Outcome:
        found = rf"{when} step (g), $\alpha \le {alpha}$, and the least factor is ${least}$"
        return Outcome(least >= 1 - alpha, found)

    return [
        Counterexample(
            rf"{written(PAIR)}, $N = 24$, and the inference that a factor is at least $1 - \alpha$",
            explains("after", max(step.child.alpha for _, step in absorbing)),
            explains("before", max(step.before_g.alpha for _, step in absorbing)),
        )
    ]


ERRATA = (F1, F2, F3, F4, F5, G1)
