"""The structural sampler as a user calls it. Its law is checked in crosscheck/."""

from fractions import Fraction
from functools import partial
from math import isfinite

import pytest

import fermigibbs

sample = partial(fermigibbs.sample, method="structural")


def test_the_seed_fixes_the_samples():
    draw = partial(sample, "kitaev:200", "max")
    states = draw(samples=20, seed=1)
    assert len(set(states)) > 1
    assert draw(samples=20, seed=1) == states
    assert draw(samples=5, seed=1) == states[:5]
    assert draw(samples=20, seed=2) != states


def test_beta_zero_gives_the_maximally_mixed_state():
    states = sample("kitaev:200", 0, samples=20, seed=1)
    assert states == [fermigibbs.MatchingState(200, [], 0.0)] * 20


@pytest.mark.parametrize("model", ["hubbard:40x40", "kitaev:3000,mu=1"])
def test_thousands_of_modes_give_matchings_with_finite_weights(model):
    states = sample(model, "max", samples=5, seed=0)
    assert any(state.pairs for state in states)
    for state in states:
        sites = [site for pair in state.pairs for site in pair]
        assert len(set(sites)) == len(sites)
        assert all(0 <= site < 2 * state.modes for site in sites)
        assert isfinite(state.log_weight)


def test_a_beta_just_past_the_limit_is_refused():
    h = fermigibbs.Hamiltonian.from_terms(1, [(-3, (0, 1))])
    limit = Fraction(1, 2 * 24 * 2 * 1 * 3)
    assert len(sample(h, limit, seed=0)) == 1
    with pytest.raises(fermigibbs.InputError, match="past the limit"):
        sample(h, limit + Fraction(1, 10**40))
