"""Memory is linear in the width of a term, by every method."""

import tracemalloc
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

import fermigibbs
from fermigibbs import Hamiltonian
from fermigibbs.fast import samplers, walk
from fermigibbs.fast.cluster import expansion


def over_a_chain(width):
    """The wide term meets as many others as it has sites."""
    links = [(1, (site, site + 1)) for site in range(width - 1)]
    return Hamiltonian.from_terms(width // 2, [*links, (1, range(width))])


def the_clusters_of_the_wide_term(h):
    sums = expansion.Sums(4, 0.0)
    expansion.Expansion(h).add_log_z(sums, int(np.diff(h.starts).argmax()))


def the_start_of_a_walk(h):
    sampler = samplers.WalkSampler(h, fermigibbs.beta_max(h, "walk"), Fraction(1, 10), 10**12)
    list(islice(sampler.batches(1, np.random.default_rng(0)), 1))


METHODS = {
    "series": (lambda h: fermigibbs.log_partition(h, 1e-9), 100),
    "deep series": (the_clusters_of_the_wide_term, 130),
    "exact": (lambda h: fermigibbs.sample(h, "max", seed=0), 300),
    "estimates": (lambda h: fermigibbs.expect(h, "max", ["energy"], samples=2, seed=0), 300),
    "structural": (lambda h: fermigibbs.sample(h, "max", seed=0, method="structural"), 300),
    "walk": (the_start_of_a_walk, 600),
}


@pytest.mark.parametrize(("method", "width"), METHODS.values(), ids=METHODS)
def test_twice_the_width_takes_about_twice_the_memory(method, width):
    def peak(h):
        tracemalloc.start()
        try:
            method(h)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    method(over_a_chain(6))  # Imports and compilation do not count.
    assert peak(over_a_chain(2 * width)) < 2.5 * peak(over_a_chain(width))


def test_forgetting_wide_sets_of_sites_changes_no_coefficient(monkeypatch):
    kept = expansion.log_z_coefficients(over_a_chain(6), 5, Fraction)
    monkeypatch.setattr(expansion, "_MOST_SITES_KEPT", 0)
    assert expansion.log_z_coefficients(over_a_chain(6), 5, Fraction) == kept and kept[4]


def test_a_walk_that_outgrows_its_rows_gives_the_same_samples(monkeypatch):
    h, widths = Hamiltonian.from_terms(2, [(1, (0, 1, 2, 3))]), []
    sampler = samplers.WalkSampler(h, Fraction(1, 400), Fraction(1, 10), 100)

    def drawn():
        return list(sampler.draw(300, np.random.default_rng(0)))

    def cramped(h, width, usual=walk.new_path):
        widths.append(width)
        path = usual(h, width)
        return path._replace(gammas=path.gammas[:, : 3 + width].copy())

    # One sample in each batch, so that some are given before the first wide string is drawn.
    monkeypatch.setattr(samplers, "batch_size", lambda *_: 1)
    roomy = drawn()
    monkeypatch.setattr(walk, "new_path", cramped)
    assert drawn() == roomy and widths == [2, 4]
