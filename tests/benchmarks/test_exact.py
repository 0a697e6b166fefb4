"""The exact sampler, and Algorithm 4.1 beside it, on the square Hubbard lattice: one core, warm."""

import numpy as np
import pytest

import fermigibbs


def hubbard(side):
    return f"hubbard:{side}x{side},t=1,U=4"


def test_numpy_uniform_doubles(benchmark):
    """The yardstick: a million doubles, into memory that already exists."""
    generator, out = np.random.default_rng(0), np.empty(10**6)
    benchmark(generator.random, out=out)
    benchmark.extra_info["ns_per_double"] = benchmark.stats["median"] * 1e9 / len(out)
    assert 0.49 < out.mean() < 0.51


@pytest.mark.parametrize("method", ["exact", "structural"])
@pytest.mark.parametrize("side", [100, 316])
def test_one_sample(benchmark, side, method):
    h, generator = fermigibbs.load(hubbard(side)), np.random.default_rng(0)
    fermigibbs.sample(h, "max", method=method)
    (state,) = benchmark(fermigibbs.sample, h, "max", 1, generator, method)
    benchmark.extra_info["ns_per_site"] = benchmark.stats["median"] * 1e9 / (2 * h.modes)
    assert state.pairs


@pytest.mark.parametrize("side", [10, 316])
def test_a_million_local_estimates(benchmark, side):
    h = fermigibbs.load(hubbard(side))
    fermigibbs.expect(h, "max", (0, 1, 2, 3), samples=2)
    (mean,) = benchmark(fermigibbs.expect, h, "max", (0, 1, 2, 3), samples=10**6, seed=0)
    assert abs(mean.value) > 10 * mean.error


def test_a_million_modes_from_a_new_process(benchmark, peak_bytes):
    peak = benchmark.pedantic(peak_bytes, (hubbard(708), "exact"), rounds=1)
    benchmark.extra_info["peak_rss_mb"] = round(peak / 1e6)
    assert peak > 0
