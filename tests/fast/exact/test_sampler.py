from fractions import Fraction

import numpy as np
import pytest

from fermigibbs import Hamiltonian, InputError, load
from fermigibbs.fast.exact import workspace
from fermigibbs.fast.exact.criterion import criterion, exact_limit
from fermigibbs.fast.exact.sampler import ExactSampler


def at_limit(source, share=1):
    h = load(source)
    return ExactSampler(h, exact_limit(h) * share)


def test_the_square_hubbard_limit():
    kappa, limit = criterion(load("hubbard:8x8,t=1,U=4"))
    assert kappa == Fraction(67, 100) and round(float(limit), 5) == 0.02397


def test_the_criterion_follows_the_site_that_binds():
    """At small kappa the quartic term binds, and at large kappa the pair."""
    quartic, pair = (1, (0, 1, 2, 3)), (2, (4, 5))
    both = exact_limit(Hamiltonian.from_terms(3, [quartic, pair]))
    grid = np.arange(1, 100) / 100
    allowed = (1 - ((1 + grid) / 2) ** (3 * grid)) / (3 * grid)
    assert float(both) == pytest.approx(max(allowed / np.maximum(grid**-3, 2 / grid)), rel=1e-5)


@pytest.mark.parametrize("scale", ["1e-100", "1e100"])
def test_units_do_not_change_the_samples(scale):
    def drawn(unit):
        h = Hamiltonian.from_terms(2, [(unit, (0, 1)), (unit, (0, 1, 2, 3))])
        return list(at_limit(h).draw(200, np.random.default_rng(1)))

    assert drawn(scale) == drawn(1)


def test_a_term_on_many_sites():
    sampler = at_limit(Hamiltonian.from_terms(500, [(1, range(1000))]))
    assert len(list(sampler.draw(100, np.random.default_rng(0)))) == 100


@pytest.mark.parametrize(
    "sampler",
    [at_limit("hubbard:3x3,t=1,U=4", 0), ExactSampler(Hamiltonian.from_terms(3, []), Fraction(5))],
)
def test_beta_zero_or_no_terms_gives_no_pairs(sampler):
    assert [state.pairs for state in sampler.draw(50, np.random.default_rng(0))] == [()] * 50


def test_past_the_limit_is_refused():
    with pytest.raises(InputError, match="past the limit"):
        next(at_limit("hubbard:2", Fraction(1001, 1000)).draw(1, np.random.default_rng(0)))


def test_batching_does_not_change_the_samples():
    sampler = at_limit("kitaev:30,t=1,delta=1/2,mu=1")
    cramped = workspace.new_workspace(sampler.h)
    batches = sampler.batches(300, np.random.default_rng(2), cramped)
    ((whole, *_),) = sampler.batches(300, np.random.default_rng(2))
    assert np.array_equal(np.concatenate([pairs for pairs, *_ in batches]), whole)


def test_far_below_the_limit_the_work_follows_the_pairs():
    sampler = at_limit("hubbard:100x100,t=1,U=4", Fraction(1, 1000))
    work = workspace.new_workspace(sampler.h)
    pairs = sum(len(p) for p, *_ in sampler.batches(100, np.random.default_rng(0), work))
    assert 0 < work.counters[workspace.PROPOSALS] < 20 * pairs
