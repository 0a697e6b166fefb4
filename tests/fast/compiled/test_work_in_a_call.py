"""A kernel hears no Ctrl-C, so the work in each of its calls is bounded, on a dense H too."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest

from fermigibbs import beta_max, load
from fermigibbs.fast import structural, walk
from fermigibbs.fast.compiled import terms
from fermigibbs.fast.exact import kernel, workspace
from fermigibbs.fast.exact.sampler import ExactSampler
from fermigibbs.fast.samplers import StructuralSampler, WalkSampler

DENSE = load("syk:6")
# Each site is in this many terms, and a step may read them all.
AT_A_SITE = comb(11, 3)
WORK = 200_000


def watched(monkeypatch, module, name, counter):
    """Lowers the bound, and lists how far each call moves the counter."""
    real, moved = getattr(module, name), []

    def spy(*arguments):
        before = counter(*arguments)
        result = real(*arguments)
        moved.append(abs(counter(*arguments) - before))
        return result

    monkeypatch.setattr(terms, "WORK_IN_A_CALL", WORK)
    monkeypatch.setattr(module, name, spy)
    return moved


def proposals(rng, tables, work, *_):
    return work.counters[workspace.PROPOSALS]


def drawn(sampler, count):
    return list(sampler.draw(count, np.random.default_rng(0)))


@pytest.mark.parametrize(("operator", "count"), [(DENSE, 200), (load("[0^ 0]"), 5000)])
def test_estimates_are_cut_between_and_within_themselves(monkeypatch, operator, count):
    sampler = ExactSampler(DENSE, beta_max(DENSE))
    whole = sampler.estimates(operator, count, np.random.default_rng(0))
    moved = watched(monkeypatch, kernel, "estimate", proposals)
    assert np.array_equal(sampler.estimates(operator, count, np.random.default_rng(0)), whole)
    assert whole.any() and max(moved) * AT_A_SITE <= WORK < sum(moved) * AT_A_SITE


def test_the_exact_sampler(monkeypatch):
    sampler = ExactSampler(DENSE, beta_max(DENSE))
    whole = drawn(sampler, 1000)
    moved = watched(monkeypatch, kernel, "sample", proposals)
    assert drawn(sampler, 1000) == whole
    assert max(moved) * AT_A_SITE <= WORK < sum(moved) * AT_A_SITE


def test_algorithm_4_1(monkeypatch):
    sampler = StructuralSampler(DENSE, beta_max(DENSE, "structural"))
    whole = drawn(sampler, 1000)

    def steps(*arguments):
        ends = arguments[-2]
        seen.append(2 * DENSE.modes * len(ends))
        return 0

    seen = []
    watched(monkeypatch, structural, "sample_outputs", steps)
    assert drawn(sampler, 1000) == whole
    assert max(seen) * AT_A_SITE <= WORK < sum(seen) * AT_A_SITE


def test_the_walk(monkeypatch):
    def left(rng, setting, factors, scratch, path, steps, *_):
        return path.counters[walk.LEFT] or steps

    sampler = WalkSampler(DENSE, beta_max(DENSE, "walk"), Fraction(1, 10), 10**5)
    moved = watched(monkeypatch, walk, "sample_leaves", left)
    drawn(sampler, 1)
    # The call that ends a run seems to move the counter all the way back.
    within = [steps for steps in moved if steps < 10**5 / 2]
    assert within and 0 < max(within) * AT_A_SITE <= 2 * WORK


def test_a_block_for_a_worker_is_smaller_on_a_dense_hamiltonian():
    dense, sparse = (ExactSampler(h, beta_max(h)) for h in (DENSE, load("kitaev:6")))
    assert dense.cost > sparse.cost and dense.estimate_cost(DENSE) > sparse.estimate_cost(DENSE)
