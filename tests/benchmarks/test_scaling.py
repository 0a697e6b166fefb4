"""One result of each method on Hubbard rings, for the plot in docs/performance.md."""

import numpy as np
import pytest

import fermigibbs
from fermigibbs.choice.single_paths import Sampled
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.structural import structural_algorithm

SIZES = {
    "exact": [4, 12, 100, 1000, 10**4, 10**5, 10**6],
    "structural": [4, 12, 100, 1000, 10**4, 10**5, 10**6],
    "walk": [4, 12, 50, 100, 300, 1000],
}


def ring(modes):
    return fermigibbs.load(f"hubbard:{modes // 2},t=1,U=4")


@pytest.mark.parametrize(("method", "modes"), [(m, n) for m in SIZES for n in SIZES[m]])
def test_sampler(benchmark, method, modes):
    benchmark.extra_info.update(curve=method, modes=modes)
    arguments = (ring(modes), "max", 1, np.random.default_rng(0), method)
    (state,) = benchmark.pedantic(fermigibbs.sample, arguments, rounds=5, warmup_rounds=1)
    assert state.modes == modes


@pytest.mark.parametrize("modes", [4, 6, 8, 10])
def test_reference(benchmark, modes):
    benchmark.extra_info.update(curve="reference", modes=modes)
    h = ring(modes)
    arguments = (Parameters(h, fermigibbs.beta_max(h, "structural")), Sampled(0))
    assert benchmark.pedantic(structural_algorithm, arguments, rounds=1).trace > 0


@pytest.mark.parametrize("modes", [4, 6, 8, 10, 12])
def test_diagonalisation_through_openfermion(benchmark, modes):
    openfermion = pytest.importorskip("openfermion")
    benchmark.extra_info.update(curve="openfermion", modes=modes)
    operator = openfermion.fermi_hubbard(modes // 2, 1, 1, 4, particle_hole_symmetry=True)

    def gibbs_state():
        levels, vectors = np.linalg.eigh(openfermion.get_sparse_operator(operator).toarray().real)
        weights = np.exp(-0.02 * levels)
        return (vectors * (weights / weights.sum())) @ vectors.T

    assert np.trace(benchmark.pedantic(gibbs_state, rounds=1)) == pytest.approx(1)
