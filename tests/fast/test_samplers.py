"""The compiled samplers give what the source that the audit checks gives, from one seed."""

from fractions import Fraction

import numpy as np
import pytest

import fermigibbs
from fermigibbs.crosscheck.uncompiled.source import uncompiled
from fermigibbs.fast import structural, walk, words
from fermigibbs.fast.compiled import draws
from fermigibbs.fast.samplers import StructuralSampler, WalkSampler

SOURCE = uncompiled(draws, words, structural, walk)


def drawn(sampler, count):
    return list(sampler.draw(count, np.random.default_rng(5)))


@pytest.mark.parametrize("model", ["kitaev:300,mu=1", "random:200,terms=150,locality=6,degree=3"])
def test_algorithm_4_1(model, monkeypatch):
    h = fermigibbs.load(model)
    sampler = StructuralSampler(h, fermigibbs.beta_max(h, "structural"))
    compiled = drawn(sampler, 30)
    monkeypatch.setattr(structural, "sample_outputs", SOURCE["sample_outputs"])
    for ours, theirs in zip(compiled, drawn(sampler, 30), strict=True):
        assert ours.pairs == theirs.pairs
        assert ours.log_weight == pytest.approx(theirs.log_weight, abs=1e-12)
    assert any(state.log_weight for state in compiled)


def test_the_walk(monkeypatch):
    h = fermigibbs.Hamiltonian.from_terms(3, [(1, (0, 1)), (-1, (1, 2)), (1, (4, 5))])
    sampler = WalkSampler(h, Fraction(1, 100), Fraction(1, 10), 200)
    compiled = drawn(sampler, 200)
    monkeypatch.setattr(walk, "sample_leaves", SOURCE["sample_leaves"])
    assert drawn(sampler, 200) == compiled
    assert len(set(compiled)) > 3


def test_a_walk_longer_than_one_call_goes_on_where_it_stopped():
    h = fermigibbs.load("kitaev:400,mu=1")
    steps = 2 * walk.new_path(h, 2).stretch + 1
    sampler = WalkSampler(h, fermigibbs.beta_max(h, "walk"), Fraction(1, 10), steps)
    first, second = drawn(sampler, 2)
    assert first.pairs and first != second and drawn(sampler, 1) == [first]
