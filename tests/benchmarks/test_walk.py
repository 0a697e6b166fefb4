"""The paper's walk at its limit on beta, with the certified length for epsilon = 1e-3."""

import pytest

import fermigibbs


@pytest.mark.parametrize(
    ("model", "samples"),
    [
        ("kitaev:2,t=1,delta=1/2,mu=1", 20_000),
        ("hubbard:5x5,t=1,U=4", 200),
        ("hubbard:10x10,t=1,U=4", 40),
        ("hubbard:20x25,t=1,U=4", 10),
    ],
    ids=["20000-of-2-modes", "200-of-50-modes", "40-of-200-modes", "10-of-1000-modes"],
)
def test_walk(benchmark, model, samples):
    """The number of runs is random, so several samples are drawn."""
    fermigibbs.sample("kitaev:2", "max", method="walk")
    states = benchmark.pedantic(fermigibbs.sample, (model, "max", samples, 0, "walk"), rounds=1)
    benchmark.extra_info["seconds_per_sample"] = benchmark.stats["median"] / samples
    assert len(states) == samples
