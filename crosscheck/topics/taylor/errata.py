"""Errata of sections 2 and 3. The instances count sites from 0."""

from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.topics.shared.counterexamples import (
    PAIR,
    both_ways,
    first_removal,
    small_tree,
)
from fermigibbs.crosscheck.topics.shared.trees import mean_output
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, taylor
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.printed import Printed, Reading
from fermigibbs.reference.series import MatrixSeries


def _first_order_mass(h: Hamiltonian, beta: Fraction) -> Outcome:
    mass = beta * sum(taylor.taylor_terms(first_removal(h), 1).values())
    return Outcome(mass <= Fraction(1, 2), f"beta = {beta} gives order 1 the mass {mass}")


@erratum(
    "F10",
    "The definition of a Hamiltonian is too loose",
    severity=Severity.REMARK,
    place="",
    effect="",
    touches={"algebra": Part.PROOF, "3.1": Part.PROOF},
    printed="Section 2 lets G_a carry any complex coefficient and have empty support, gives "
    "strings the phase i^(R/2), and describes d as a count of other terms, which can be 0.",
    repair="G_a is +- i^(k/2) times k distinct Majoranas, with k even and 2 <= k <= R, and d is at "
    "least 1. A constant is set aside, and the conditions on beta apply to beta L.",
)
def F10() -> list[Counterexample]:
    strong = Hamiltonian.from_terms(1, [(10, (0, 1))])
    mean = mean_output(small_tree(PAIR, 2))
    shifted = MatrixSeries.exp(-(identity(2) + majorana.hamiltonian(PAIR)), 2)

    def matches(candidate: MatrixSeries) -> Outcome:
        found, wanted = (series.trace[1] for series in (candidate, shifted))
        return Outcome(candidate == shifted, f"order 1 has the trace {found} against {wanted}")

    def hermitian(power: int) -> Outcome:
        G = majorana.product(2, (0, 1), power)
        return Outcome(
            G.adjoint == G, f"i^{power} g0 g1 is {'' if G.adjoint == G else 'anti-'}Hermitian"
        )

    return [
        Counterexample(
            "G = 10 i g0 g1 with lambda = 1 and C = 2, so Lemma 3.1 allows the mass 1/2",
            _first_order_mass(strong, Fraction(1, 2)),
            _first_order_mass(strong, 1 / (2 * strong.largest_coefficient)),
        ),
        Counterexample(
            "H = I + i g0 g1, with E[sigma] against exp(-beta H)",
            matches(mean),
            matches(MatrixSeries.exp(-identity(2), 2) @ mean),
        ),
        Counterexample("a term on 2 sites when R = 4", hermitian(2), hermitian(1)),
        Counterexample(
            "H = i g0 g1 with C = 2, where d = 0 puts no limit on beta",
            _first_order_mass(PAIR, Fraction(2)),
            _first_order_mass(PAIR, Fraction(1, 2 * PAIR.degree)),
        ),
    ]


@erratum(
    "G5",
    "A uniform draw from an empty set",
    severity=Severity.REMARK,
    place="",
    effect="",
    touches={"3.3": Part.PROOF},
    printed="The proof of Corollary 3.3 draws uniformly from T_1 or T_2, and either can be empty.",
    repair="Return a null outcome then. Read the index j as the path of terms chosen, and return "
    "its probability mu too, which Lemma 5.12 needs.",
)
def G5() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        try:
            law = Enumerator().law(taylor.sample_word, first_removal(PAIR), 2, text)
        except LookupError as error:
            return Outcome(False, str(error))
        return Outcome(sum(law.values()) == 1, f"the null outcome has probability {law[None]}")

    return [both_ways(Printed.G5, "H = i g0 g1, extending a word of length 1", run)]


ERRATA = (F10, G5)
