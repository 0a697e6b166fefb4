"""The counterexamples for the errata of sections 2 and 3."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.erratum import Counterexample, Outcome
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


def G5() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        try:
            law = Enumerator().law(taylor.sample_word, first_removal(PAIR), 2, text)
        except LookupError:
            return Outcome(False, "a term is to be drawn from an empty set")
        return Outcome(sum(law.values()) == 1, f"the null outcome has probability ${law[None]}$")

    return [both_ways(Printed.G5, f"{written(PAIR)}, from $t = 1$ to $t = 2$", run)]


COUNTEREXAMPLES = (F10, G5)
