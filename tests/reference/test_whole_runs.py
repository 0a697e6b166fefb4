"""The outputs of the reference's whole algorithms, which the audit follows a step at a time."""

from fractions import Fraction
from unittest import mock

import pytest

from fermigibbs import Hamiltonian, InputError
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Equalised, Recording, Replayed, Sampled
from fermigibbs.fast import mixing
from fermigibbs.fast.truncation import t_max_for
from fermigibbs.reference import locality, majorana, sample_tree, structural, truncation, walk
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.matrix import combination, identity
from fermigibbs.reference.series import MatrixSeries, Series
from fermigibbs.reference.tree import series_tree

SYSTEMS = {
    "one mode": Hamiltonian.from_terms(1, [(3, (0, 1))]),
    "two modes": Hamiltonian.from_terms(2, [(2, (0, 1)), (-3, (1, 3))]),
    "three modes": Hamiltonian.from_terms(3, [(-2, (0, 1, 2, 5)), (1, (2, 4))]),
}
every_system = pytest.mark.parametrize("h", SYSTEMS.values(), ids=SYSTEMS)


def matching_state_of(sigma):
    product = majorana.matching_product(majorana.modes_of(sigma), majorana.pairs_of(sigma))
    return Fraction(1, sigma.size) * product


@every_system
def test_theorem_4_2(h, monkeypatch):
    """Every output is a positive multiple of a matching state, and their mean is exp(-beta H)."""
    order, step = (1 if h.modes > 2 else 2), structural.step

    def child(p, node, chooser):
        return step(p, node, chooser).child

    # As a subroutine, each iteration has its equal outcomes merged, which keeps the paths few.
    monkeypatch.setattr(
        structural,
        "step",
        lambda p, node, chooser: structural.Step("", node, chooser.call("step", child, p, node)),
    )
    p = Parameters(h, Series.beta(order))
    law = Enumerator(order, keep_tail=True).law(structural.structural_algorithm, p)
    for sigma in law:
        assert sigma.trace > 0 and sigma == sigma.trace * matching_state_of(sigma)
    mean = MatrixSeries.mixture(((c, sigma) for sigma, c in law.items()), 2**h.modes, order)
    assert mean == MatrixSeries.exp(-majorana.hamiltonian(h), order)


@every_system
def test_theorem_5_11_given_that_the_walk_finds_the_law_q(h):
    """Every output is a matching state, and their mean is within epsilon of the Gibbs state."""
    beta, epsilon, order = locality.walk_limit(h), Fraction(1, 10**5), 2
    leaves = series_tree(truncation.parameters(h, Series.beta(order))).leaves
    assert len({leaf.sigma.trace for leaf in leaves}) > 2, "the weights must differ"
    run = (
        t_max_for(epsilon, h.modes),
        Parameters(h, beta, 25),
        mixing.certified_steps(h, beta, epsilon),
        chooser := Replayed({}),
    )
    parts = []
    for leaf, chance in leaves.items():
        with mock.patch.object(walk, "look", side_effect=[None, leaf]) as look:
            state = walk.sample_gibbs_state(h, beta, epsilon, chooser)
        assert look.call_args_list == [mock.call(*run)] * 2
        assert state == matching_state_of(leaf.sigma)
        p_v = sum(c * beta**k for k, c in enumerate(chance.coefficients))
        parts.append((p_v * leaf.sigma.trace, state))

    size = 2**h.modes
    boltzmann = sample_tree.boltzmann_enclosure(h, majorana.all_sites(h.modes), beta)
    Z = sum(q_hat for q_hat, _ in parts)
    assert size * (boltzmann - combination(size, parts)).norm_bound / Z < epsilon
    assert (boltzmann - Z / size * identity(size)).norm_bound / Z > 10 * epsilon


@every_system
def test_a_run_of_the_walk_gives_the_leaf_at_which_it_ends(h):
    p, found = truncation.parameters(h, locality.walk_limit(h)), set()
    for seed in range(12):
        chooser, vertex, steps = Recording(Equalised(seed)), (structural.root(h),), 0
        # The walk is stopped at a leaf for even seeds, and a step before it for odd ones.
        while (after := walk.move(2, p, vertex, chooser))[-1].S:
            vertex, steps = after, steps + 1
        seen = walk.look(2, p, steps + 1 - seed % 2, Replayed(chooser.script))
        assert seen == (None if seed % 2 else after[-1])
        found.add(seen)
    assert len(found) > 1


def test_the_whole_walk_on_two_modes():
    h, chooser = SYSTEMS["two modes"], Recording(Sampled(0))
    beta, epsilon = locality.walk_limit(h), Fraction(1)
    state = walk.sample_gibbs_state(h, beta, epsilon, chooser)
    assert state == matching_state_of(state)
    runs, rest = divmod(len(chooser.script["stay"]), mixing.certified_steps(h, beta, epsilon))
    assert runs and not rest


@pytest.mark.parametrize(("share", "cause"), [(-1, "negative"), (1 + Fraction(1, 10**40), "past")])
def test_the_walk_refuses_a_bad_beta_before_any_choice(share, cause):
    # R = 4, d = 2 and L = 3.
    h = Hamiltonian.from_terms(2, [(1, (0, 1)), (-3, (0, 1, 2, 3)), (2, (2, 3))])
    with pytest.raises(InputError, match=cause):
        walk.sample_gibbs_state(h, share * Fraction(1, 50 * 4 * 4 * 3), Fraction(1), Replayed({}))


def test_the_whole_algorithm_takes_one_step_for_each_site():
    h, chooser = Hamiltonian.from_terms(3, [(1, (4, 5))]), Recording(Sampled(0))
    structural.structural_algorithm(Parameters(h, Fraction(1, 1000)), chooser)
    assert len(chooser.script["update"]) == 6


def test_the_walks_estimate_on_two_separate_terms():
    h = Hamiltonian.from_terms(2, [(2, (0, 1)), (-3, (2, 3))])
    p, root = Parameters(h, Fraction(1, 300)), structural.root(h)
    first, second = (1 + x + x**2 / 2 for x in (Fraction(1, 45_000), Fraction(1, 20_000)))
    assert walk.estimate(p, root) == 4 * first * second
    assert walk.estimate(p, root._replace(S=root.S - {0})) == 4 * second
