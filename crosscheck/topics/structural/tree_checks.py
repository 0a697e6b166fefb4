"""Section 4 at every node of the reference's enumerated tree."""

from fractions import Fraction

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared import trees
from fermigibbs.crosscheck.topics.shared.bridge import matrix_to_string
from fermigibbs.crosscheck.topics.shared.trees import order_of, tree_of
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, structural, telescoping
from fermigibbs.reference.majorana import support
from fermigibbs.reference.series import MatrixSeries, Series
from fermigibbs.reference.tree import Tree, leaf_law, merged_children

EVERY_UPDATE = tuple(f"update ({update})" for update in structural.UPDATES)
PINNED = "pinned pair"
ABSORBED = "scalar absorbed in (g)"


def count_branches(tally: Tally, tree: Tree) -> None:
    """Counts the steps that did something: an update counts only if it left Gamma nonzero."""
    for node, step in tree.edges():
        tally.met(f"update ({step.update})", bool(step.before_g.Gamma))
        tally.met(PINNED, step.before_g.sigma != node.sigma)
        tally.met(ABSORBED, step.before_g != step.child)


@check(Evidence.EXACT, DENSE, needs=[PINNED, "site of Gamma outside S", "site taken out of turn"])
def supports_stay_apart(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node, the pinned sites avoid $S$ and $\Gamma$, and at most one site of $\Gamma$ is
    outside $S$."""
    for node, _ in tree_of(tally, h).nodes():
        T, P = support(node.Gamma), support(node.sigma)
        tally.require(not (node.S | T) & P, "the pinned sites avoid S and T")
        tally.at_most(len(T - node.S), 1, "|T - S| <= 1")
        tally.met(PINNED, bool(P))
        tally.met("site of Gamma outside S", bool(T - node.S))
        if node.S:
            tally.met("site taken out of turn", structural.next_removal(h, node).i != min(node.S))


@check(Evidence.EXACT, DENSE, needs=["two pairs", "crossing pairs", "nested pairs"])
def sigma_is_a_matching_state(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node, $\sigma$ equals a real number times the product of $I + i\gamma_k\gamma_l$
    over disjoint pairs."""
    for sigma in {node.sigma for node, _ in tree_of(tally, h).nodes()}:
        pairs = majorana.pairs_of(sigma)
        sites = [site for pair in pairs for site in pair]
        tally.equal(len(set(sites)), len(sites), "the pairs are disjoint")
        rebuilt = sigma.trace / sigma.size * majorana.matching_product(h.modes, pairs)
        tally.equal(sigma, rebuilt, "sigma is a multiple of a matching state")
        if len(pairs) > 1:
            (_, b), (c, d) = map(sorted, pairs[:2])
            tally.met("two pairs")
            tally.met("crossing pairs", c < b < d)
            tally.met("nested pairs", d < b)


@check(Evidence.EXACT, DENSE, needs=["Gamma nonzero before the last step"])
def final_gamma_is_zero(tally: Tally, h: Hamiltonian) -> None:
    r"""Every leaf has $S$ empty, $\Gamma = 0$ and $\alpha = 0$."""
    tree = tree_of(tally, h)
    for leaf in tree.leaves:
        tally.require(not leaf.S and not leaf.Gamma and not leaf.alpha, "the leaf is finished")
    tally.met("Gamma nonzero before the last step", sum(bool(v.Gamma) for v in tree.levels[-2]))


@check(Evidence.EXACT, DENSE, needs=["Gamma nonzero beside a pinned pair"])
def operator_is_hermitian(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node, $\Gamma$ is zero or a Hermitian string, it commutes with $\sigma$, and
    $(I + \alpha\Gamma)\sigma$ is Hermitian."""
    for node, _ in tree_of(tally, h).nodes():
        string = matrix_to_string(node.Gamma)
        tally.equal(node.Gamma.adjoint, node.Gamma, "Gamma is Hermitian")
        tally.require(majorana.commute(node.Gamma, node.sigma), "Gamma commutes with sigma")
        tally.equal(node.operator.adjoint, node.operator, "(I + alpha Gamma) sigma is Hermitian")
        tally.met("Gamma nonzero beside a pinned pair", bool(string and support(node.sigma)))


@check(Evidence.EXACT, DENSE, needs=[*EVERY_UPDATE, PINNED, ABSORBED])
def one_step_identity(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node, one iteration has mean $M (I + \alpha\Gamma)\sigma M^\dagger$. Both sides are
    multiplied by the chance of reaching the node and compared to the order of the tree."""
    tree = tree_of(tally, h)
    order = order_of(tree)
    for node, reach in tree.nodes():
        if node.S:
            children = merged_children(tree.steps[node].items())
            parts = ((chance, child.operator) for child, chance in children.items())
            M = telescoping.M(structural.next_removal(h, node), order)
            expected = M @ MatrixSeries.mixture([(reach, node.operator)], M.size, order) @ M.adjoint
            tally.equal(MatrixSeries.mixture(parts, M.size, order), expected, "the one-step mean")
    count_branches(tally, tree)


@check(Evidence.EXACT, DENSE, needs=[*EVERY_UPDATE, PINNED, "tree to order 4 or more"])
def mean_is_boltzmann(tally: Tally, h: Hamiltonian) -> None:
    r"""The leaves' probabilities sum to 1, and $\mathbb{E}[\sigma] = e^{-\beta H}$ order by order
    in $\beta$."""
    tree = tree_of(tally, h)
    tally.equal(sum(tree.leaves.values()), 1, "the probabilities sum to 1")
    boltzmann = MatrixSeries.exp(-majorana.hamiltonian(h), order_of(tree))
    tally.equal(trees.mean_output(tree), boltzmann, "E[sigma] = exp(-beta H)")
    tally.met("tree to order 4 or more", order_of(tree) >= 4)
    count_branches(tally, tree)


@check(Evidence.EXACT, DENSE, needs=[*EVERY_UPDATE, ABSORBED])
def alpha_is_bounded(tally: Tally, h: Hamiltonian) -> None:
    r"""On every enumerated step with $N = 24$, $\alpha$ before step (g) lies between 0 and
    $(24/N)(1 - 1/\mathcal{R})^{\lvert T \cap S\rvert}$."""
    tree = tree_of(tally, h)
    points = tally.plots.setdefault("alpha against its bound", [])
    for alpha, live in {
        (step.before_g.alpha, trees.live_sites(step.before_g)) for _, step in tree.edges()
    }:
        tally.require(alpha >= 0, "alpha is not negative")
        tally.at_most(alpha, trees.alpha_bound(tree.p, live), "alpha <= (24/N) (1 - 1/R)^|T and S|")
        points.append((float(trees.alpha_bound(tree.p, live)), float(alpha)))
    points.sort()
    count_branches(tally, tree)


@check(Evidence.EXACT, DENSE, needs=["weight below 1"])
def traces_are_nonnegative(tally: Tally, h: Hamiltonian) -> None:
    r"""With $N = 24$, no scalar absorbed in step (g) is negative, nor is any node's trace."""
    tree = tree_of(tally, h)
    for node, step in tree.edges():
        trace, imaginary = step.child.sigma.complex_trace
        tally.require(trace >= 0 and not imaginary, "tr sigma >= 0")
        loss = 1 - trace / node.sigma.trace
        tally.at_most(loss, 1, "share of the trace lost in one step <= 1")
        tally.met("weight below 1", loss > 0)


@check(Evidence.EXACT, DENSE, needs=["weights matter"])
def gibbs_state_is_the_mixture(tally: Tally, h: Hamiltonian) -> None:
    r"""Rebuilt from the pairs and weights that `law` prints, the mixture with
    $q = p\,\mathrm{tr}(\sigma)/Z$ equals the Gibbs state as a power series. Without the weights it
    is maximally mixed."""
    tree = tree_of(tally, h)
    order, size = order_of(tree), 2**h.modes
    boltzmann = MatrixSeries.exp(-majorana.hamiltonian(h), order)
    weighted, unweighted = [], []
    for pairs, weight, probability in leaf_law(tree, order):
        rho = Fraction(1, size) * majorana.matching_product(h.modes, pairs)
        p = Series.of(probability)
        weighted.append((p * (weight * size) / boltzmann.trace, rho))
        unweighted.append((p, rho))
        tally.require(weight >= 0 and next(c for c in probability if c) > 0, "q >= 0 at small beta")
    gibbs = boltzmann.scaled(boltzmann.trace.inverse())
    tally.equal(MatrixSeries.mixture(weighted, size, order), gibbs, "the mixture is rho_beta")
    mixed = MatrixSeries.constant(gibbs.coefficients[0], order)
    tally.equal(MatrixSeries.mixture(unweighted, size, order), mixed, "unweighted, it is I / 2^n")
    tally.met("weights matter", gibbs != mixed)
