"""Errata of sections 2 and 3."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.topics.shared.counterexamples import (
    PAIR,
    both_ways,
    first_removal,
    small_tree,
    written,
)
from fermigibbs.crosscheck.topics.shared.trees import mean_output
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, taylor
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.printed import Printed, Reading
from fermigibbs.reference.series import MatrixSeries


def _first_order_mass(h: Hamiltonian, beta: Fraction) -> Outcome:
    mass = beta * sum(taylor.taylor_terms(first_removal(h), 1).values())
    return Outcome(mass <= Fraction(1, 2), rf"$\beta = {beta}$ gives $\sum_j c_{{j,1}} = {mass}$")


@erratum(
    "F10",
    "The definition of a Hamiltonian leaves three conventions open",
    severity=Severity.REMARK,
    place="Section 2, the definition of locality and degree",
    printed=r"$H = \sum_a \lambda_a G_a$ with $|\mathrm{supp}(G_a)|$ even and at most "
    r'$\mathcal{R}$. The degree $d$ counts "other terms" in words, and $G_a$ too in the formula.',
    repair=r"$G_a = \pm i^{k/2} \gamma_{i_1} \cdots \gamma_{i_k}$ with $k$ even and "
    r"$2 \le k \le \mathcal{R}$, and one of the two counts for $d$.",
    effect="None on any statement. The two counts give values of $d$ that differ by 1.",
    touches={"algebra": Part.WORDING},
    reason=r"A string may have any complex coefficient, but Lemma 3.1 needs $\|G_a\| = 1$. Its "
    r"support may be empty, but Section 3 needs $H^{\emptyset} = 0$. The proofs work with either "
    r"count, given $d \ge 1$. We follow the words, so Theorem 5.11 reaches "
    r"$\beta = 1/51200$ on the square Hubbard lattice with $t = 1$ and $U = 4$, where the formula "
    "gives $1/57800$.",
)
def F10() -> list[Counterexample]:
    strong = Hamiltonian.from_terms(1, [(10, (0, 1))])
    mean = mean_output(small_tree(PAIR, 2))
    shifted = MatrixSeries.exp(-(identity(2) + majorana.hamiltonian(PAIR)), 2)

    def matches(candidate: MatrixSeries) -> Outcome:
        found, wanted = (series.trace[1] for series in (candidate, shifted))
        return Outcome(candidate == shifted, f"order 1 has the trace ${found}$ against ${wanted}$")

    return [
        Counterexample(
            r"$G = 10 i\gamma_1\gamma_2$ with $\lambda = 1$ and $C = 2$, so that Lemma 3.1 claims "
            r"$\sum_j c_{j,1} \le 1/2$; the repair moves the 10 into $\beta$",
            _first_order_mass(strong, Fraction(1, 2)),
            _first_order_mass(strong, 1 / (2 * strong.largest_coefficient)),
        ),
        Counterexample(
            r"$H = I + i\gamma_1\gamma_2$, with $\mathbb{E}[\sigma]$ against $e^{-\beta H}$; the "
            "repair sets the constant aside",
            matches(mean),
            matches(MatrixSeries.exp(-identity(2), 2) @ mean),
        ),
    ]


@erratum(
    "G5",
    "The sampler of Corollary 3.3 can meet an empty set",
    severity=Severity.REMARK,
    place="Proof of Corollary 3.3, the inductive step",
    printed="Draw $a$ uniformly from $T_{1,j}$ with probability $P$, and otherwise from $T_2$.",
    repair="The same, with a null outcome if the set chosen is empty.",
    effect=r"None on the statement: $\mu_{j,t} \ge c_{j,t} C^t$ still holds.",
    touches={"3.3": Part.PROOF},
    reason=r"For $H = i\gamma_1\gamma_2$, the set $T_{1,j}$ is always empty. The index $j$ is best "
    r"read as the sequence of terms chosen, so that the sampler can also return $\mu_{j,t}$, "
    "which Lemma 5.12 needs.",
)
def G5() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        try:
            law = Enumerator().law(taylor.sample_word, first_removal(PAIR), 2, text)
        except LookupError:
            return Outcome(False, "a term is to be drawn from an empty set")
        return Outcome(sum(law.values()) == 1, f"the null outcome has probability ${law[None]}$")

    return [both_ways(Printed.G5, f"{written(PAIR)}, from $t = 1$ to $t = 2$", run)]


ERRATA = (F10, G5)
