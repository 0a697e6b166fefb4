"""The counterexamples for the errata of section 4."""

from fractions import Fraction

from fermigibbs.crosscheck.erratum import Counterexample, Outcome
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


def F1() -> list[Counterexample]:
    def stranded(text: Reading) -> Outcome:
        leaves = small_tree(PAIR, 1, printed=text).leaves
        most = max(len(majorana.support(leaf.Gamma)) for leaf in leaves)
        return Outcome(most == 0, rf"the largest support of $\Gamma_{{2n}}$ has {most} sites")

    return [
        both_ways(Printed.F1, written(PAIR), lambda text: _mean_coefficient(PAIR, 1, (0, 1), text)),
        both_ways(Printed.F1, written(PAIR), stranded),
    ]


def F2() -> list[Counterexample]:
    instance = written(PATH)
    return [both_ways(Printed.F2, instance, lambda text: _mean_coefficient(PATH, 3, (1, 2), text))]


def F3() -> list[Counterexample]:
    def run(text: Reading) -> Outcome:
        return _alpha_against_bound(small_tree(PAIR, 1, 25, text))

    return [both_ways(Printed.F3, written(PAIR), run)]


def F4() -> list[Counterexample]:
    h = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), (1, (1, 2, 4, 5))])
    small_N, large_N = (_alpha_against_bound(small_tree(h, 2, N)) for N in (2, 24))
    return [Counterexample(written(h), small_N, large_N)]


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


def G8() -> list[Counterexample]:
    def leaves_a_positive_factor(how: str, alpha: Fraction) -> Outcome:
        return Outcome(alpha < 1, rf"{how} $\alpha = {alpha}$, with the factor ${1 - alpha}$")

    tree = small_tree(PAIR, 1)
    reached = max(step.before_g.alpha for _, step in tree.edges() if step.before_g != step.child)
    return [
        Counterexample(
            f"{written(PAIR)}, $N = 24$, at step (g)",
            leaves_a_positive_factor("Lemma 4.8 allows", alpha_bound(tree.p, 0)),
            leaves_a_positive_factor("the runs of order 1 reach", reached),
        )
    ]


COUNTEREXAMPLES = (F1, F2, F3, F4, F5, G1, G8)
