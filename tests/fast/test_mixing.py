"""The walk's step counts, as docs/proofs.md states them."""

from fractions import Fraction

from fermigibbs import beta_max, load
from fermigibbs.fast import mixing


def steps(model, epsilon=Fraction(1, 1000)):
    return mixing.certified_steps(load(model), beta_max(model, "walk"), epsilon)


def test_the_counts_that_the_docs_give():
    assert steps("kitaev:2,t=1,delta=1/2,mu=1") == 1_806
    assert steps("hubbard:5x5,t=1,U=4") == 1_277_436


def test_the_count_grows_as_n_squared_times_a_logarithm():
    small, large = steps("hubbard:50,t=1,U=4"), steps("hubbard:5000,t=1,U=4")
    assert 10**4 < large / small < 1.3 * 10**4


def test_the_count_grows_with_the_logarithm_of_the_accuracy():
    assert 1.5 < steps("kitaev:2", Fraction(1, 10**6)) / steps("kitaev:2") < 2


def test_the_papers_constants_cost_625_times_8000():
    assert mixing.certified_relaxation(2, 1) == 192
    assert mixing.certified_relaxation(2, 25, 16000) == 192 * 625 * 8000
