"""Errata of sections 2 to 4. The instances count sites from 0."""

from collections.abc import Callable
from fractions import Fraction

from fermigibbs.crosscheck.model import Counterexample, Outcome, erratum
from fermigibbs.crosscheck.trees import alpha_bound, live_sites, mean_output
from fermigibbs.problem.enumeration import Enumerator
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import convex, majorana, structural, taylor, telescoping
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.printed import REPAIRED, Printed, Reading
from fermigibbs.reference.series import MatrixSeries, Series
from fermigibbs.reference.tree import Tree, series_tree

PAIR = Hamiltonian.from_terms(1, [(1, (0, 1))])
PATH = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (1, 2))])
STAR = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (0, 2)), (1, (0, 3))])


def first_removal(h: Hamiltonian) -> telescoping.Removal:
    return telescoping.removals(h, [0])[0]


def both_ways(switch: Printed, instance: str, run: Callable[[Reading], Outcome]) -> Counterexample:
    """Runs one test on the printed text and on the repair, with every other repair in place."""
    return Counterexample(instance, run(frozenset([switch])), run(REPAIRED))


def _tree(h: Hamiltonian, order: int, N: int = 24, printed: Reading = REPAIRED) -> Tree:
    return series_tree(Parameters(h, Series.beta(order), N, printed))


def _mean_coefficient(h: Hamiltonian, order: int, sites: tuple[int, int], text: Reading) -> Outcome:
    mean = mean_output(_tree(h, order, printed=text))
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
    printed="Step (f) of Algorithm 4.1, and its copies in 5.4 and 5.13, pin two sites of Gamma "
    "that are outside S_j.",
    repair="Pin two sites outside S_{j+1}, so that the site just removed counts. The proofs of 4.3 "
    "and 4.8 already read it that way.",
)
def F1() -> list[Counterexample]:
    def stranded(text: Reading) -> Outcome:
        leaves = _tree(PAIR, 1, printed=text).leaves
        most = max(len(majorana.support(leaf.Gamma)) for leaf in leaves)
        return Outcome(most == 0, f"the last Gamma has up to {most} sites outside S")

    return [
        both_ways(Printed.F1, "H = i g0 g1", lambda text: _mean_coefficient(PAIR, 1, (0, 1), text)),
        both_ways(Printed.F1, "H = i g0 g1", stranded),
    ]


@erratum(
    "F2",
    "The second draw needs an adjoint",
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
    printed="The identity outcome of Lemma 3.2 has Lambda = 0 and beta_1 = 1, so update (ii) sets "
    "alpha = 6R. Zero is Hermitian and is not +-I, so neither (e) nor (g) resets alpha.",
    repair="Step (e) resets when Gamma is zero or not Hermitian. No output changes.",
)
def F3() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        return _alpha_against_bound(_tree(PAIR, 1, 25, text))

    return [both_ways(Printed.F3, "H = i g0 g1", run)]


@erratum(
    "F4",
    "Small N is not covered",
    printed="Lemma 4.8 is stated for N >= 2, though its induction drops a factor 24/N. Corollary "
    "4.4 has no condition on N, though an unnormalised state needs a positive constant.",
    repair="Require N >= 24 in Lemma 4.8, and say 'a real multiple of a Gaussian state' in "
    "Corollary 4.4.",
)
def F4() -> list[Counterexample]:
    h = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), (1, (1, 2, 4, 5))])
    small_N, large_N = (_alpha_against_bound(_tree(h, 2, N)) for N in (2, 24))
    return [
        Counterexample("H = -g0 g1 g2 g3 - g1 g2 g4 g5", small_N, large_N),
        Counterexample("H = i g0 g1", *(_least_weight(_tree(PAIR, 1, N)) for N in (11, 24))),
    ]


@erratum(
    "F5",
    "The input condition lacks the degree",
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


def _first_order_mass(h: Hamiltonian, beta: Fraction) -> Outcome:
    mass = beta * sum(taylor.taylor_terms(first_removal(h), 1).values())
    return Outcome(mass <= Fraction(1, 2), f"beta = {beta} gives order 1 the mass {mass}")


@erratum(
    "F10",
    "The definition of a Hamiltonian is too loose",
    printed="Section 2 lets G_a carry any complex coefficient and have empty support, gives "
    "strings the phase i^(R/2), and describes d as a count of other terms, which can be 0.",
    repair="G_a is +- i^(k/2) times k distinct Majoranas, with k even and 2 <= k <= R, and d is at "
    "least 1. A constant is set aside, and the conditions on beta apply to beta L.",
)
def F10() -> list[Counterexample]:
    strong = Hamiltonian.from_terms(1, [(10, (0, 1))])
    mean = mean_output(_tree(PAIR, 2))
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
    "G1",
    "The bound is applied to the wrong alpha",
    printed="Lemmas 4.9 and 5.10 bound the scalar absorbed in step (g) by Lemma 4.8, which speaks "
    "of alpha after (g) has reset it to 0.",
    repair="State Lemma 4.8 for alpha before step (g). The same induction proves it.",
)
def G1() -> list[Counterexample]:
    absorbing = [(v, s) for v, s in _tree(PAIR, 1, 11).edges() if s.before_g != s.child]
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


@erratum(
    "G5",
    "A uniform draw from an empty set",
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
