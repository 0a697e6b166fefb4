"""Theorem 4.2: E[sigma] = exp(-beta H). Theorem 5.11: the walk's mean is the Gibbs state.

The mean is first computed exactly, order by order in beta. Then the compiled samplers are run. Each
sampled example raises a false alarm with probability at most 1e-6, wherever it stops: the test bets
against the true means, and Ville's inequality bounds its winnings.
"""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import exp

import numpy as np
from hypothesis import strategies as st

from fermigibbs.api.samplers import exact_sampler, structural_sampler, walk_sampler
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.oracle.samplers.betting import Bets, Statistic, threshold
from fermigibbs.crosscheck.oracle.samplers.output_law import output_law
from fermigibbs.crosscheck.topics.shared.bridge import fast_branches, reference_branches
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.fast.state import tally_of
from fermigibbs.reference import majorana, partition, structural, telescoping
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.locality import structural_limit, walk_limit
from fermigibbs.reference.series import MatrixSeries, Series
from fermigibbs.reference.tree import series_tree

from .inputs import Ns, choices, run_on_both_sides, small_hamiltonians
from .searching import met, search

EPSILON = Fraction(1, 10**5)
MOST_SAMPLES = 10**8
SAMPLED = {"share": st.sampled_from([1, 1, Fraction(2, 3)]), "seed": st.integers(0, 2**32)}


@search(100, h=small_hamiltonians(max_terms=3), N=Ns)
def test_the_mean_of_all_runs_is_exact_order_by_order(h, N):
    order = 4 if len(h) == 2 else 3  # A missing adjoint first shows at order 3.
    tree = series_tree(Parameters(h, Series.beta(order), N))
    setting, enumerator = fast.Setting(h, tree.p.beta, N), Enumerator(order, keep_tail=True)
    for node, chance in tree.nodes():
        if node.S:
            branches = fast_branches(enumerator, setting, node, chance)
            assert branches == reference_branches(tree.steps[node])
    outputs = ((chance, leaf.sigma) for leaf, chance in tree.leaves.items())
    mean = MatrixSeries.mixture(outputs, 2**h.modes, order)
    assert mean == MatrixSeries.exp(-majorana.hamiltonian(h), order)


@search(200, h=small_hamiltonians(max_terms=5), N=Ns, random=choices, needs=["Gamma is not zero"])
def test_the_mean_of_one_iteration_is_exact_at_any_node(h, N, random):
    """Lemma 4.7's induction, which reaches nodes of far higher order than the whole tree does."""
    nodes = [i.node for i in run_on_both_sides(h, structural_limit(h, N), N, random)]
    node = random.choice([node for node in nodes if node.Gamma] or nodes)
    p, enumerator = Parameters(h, Series.beta(3), N), Enumerator(3, keep_tail=True)
    branches = fast_branches(enumerator, fast.Setting(h, p.beta, N), node)
    assert branches == reference_branches(enumerator.law(structural.step, p, node))
    children = ((chance, child.operator) for (_, child), chance in branches.items())
    M = telescoping.M(structural.next_removal(h, node), 3)
    assert MatrixSeries.mixture(children, M.size, 3) == M @ node.operator @ M.adjoint
    met("Gamma is not zero", node.Gamma)


def means(h, beta, weighted=False):
    """The reference's mean of each product of up to three terms, and how a sample shows it."""
    S, supports = majorana.all_sites(h.modes), [{*sites} for _, sites in h.terms]
    products = {tuple(sorted(a ^ b ^ c)) for a, b, c in combinations([*supports, set(), set()], 3)}
    strings = sorted(products | {()})
    Z = partition.z_enclosure(h, S, beta) if weighted else 1
    for sites, mean in zip(strings, partition.mean_enclosure(h, S, strings, beta), strict=True):
        yield sites, (mean * Z).low, lambda x, s=sites: exp(x.log_weight or 0) * x.expectation(s)


def frequencies(h, beta, N, weighted):
    """The probability of each matching: p, or with weights q."""
    law = Counter()
    for (pairs, weight), chance in output_law(h, beta, N, cut=1e-12).chances.items():
        law[pairs] += chance * (weight if weighted else 1)
    for pairs, mass in law.items():
        yield pairs, mass / law.total(), lambda state, pairs=pairs: state.pairs == pairs


def assert_converges(sampler, truths, control, seed, slack=1e-7):
    """Samples until the truths at `control` times beta are rejected. Those at beta never are.

    The slack covers the branches that `output_law` leaves out, and the walk's epsilon.
    """
    generator, bound = np.random.default_rng(seed), 2 ** len(sampler.h)  # No weight is larger.
    tables = truths(sampler.beta), truths(control * sampler.beta)
    right, wrong = (
        Bets(
            [
                Statistic(str(name), *((float(x) + s) / bound for s in (-slack, slack)), -1)
                for name, x, _ in table
            ]
        )
        for table in tables
    )
    while not wrong.rejection(threshold(len(tables[1]))):
        assert right.samples < MOST_SAMPLES, "the control was not rejected, so this cannot fail"
        batch = max(5000, right.samples // 3)
        seen = tally_of(sampler.h.modes, sampler.batches(batch, generator))
        for bets, table in zip((right, wrong), tables, strict=True):
            rows = [
                (k, f(x) / bound, n) for k, (*_, f) in enumerate(table) for x, n in seen.items()
            ]
            bets.add(*zip(*rows, strict=True), batch)
        assert right.rejection(threshold(len(tables[0]))) is None


@search(40, h=small_hamiltonians(max_terms=3), **SAMPLED)
def test_algorithm_4_1_converges(h, share, seed):
    def truths(beta):
        return [*means(h, beta, weighted=True), *frequencies(h, beta, 24, weighted=False)]

    sampler = structural_sampler(h, share * structural_limit(h))
    assert_converges(sampler, truths, Fraction(4, 5), seed)


@search(30, h=small_hamiltonians(max_modes=3, max_terms=3), **SAMPLED)
def test_the_walk_converges(h, share, seed):
    def truths(beta):
        return [*means(h, beta), *frequencies(h, beta, 25, weighted=True)]

    sampler = walk_sampler(h, share * walk_limit(h), EPSILON, None)
    assert_converges(sampler, truths, Fraction(1, 3), seed, slack=2 * float(EPSILON))


@search(40, h=small_hamiltonians(max_terms=4), **SAMPLED)
def test_the_exact_sampler_converges(h, share, seed):
    """This sampler is the project's own. Its matchings depend on kappa, but its means do not."""
    sampler = exact_sampler(h, share * exact_limit(h))
    assert_converges(sampler, lambda beta: [*means(h, beta)], Fraction(4, 5), seed)
