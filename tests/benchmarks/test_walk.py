"""The paper's walk at its limit on beta, with the default steps for epsilon = 1e-3."""

import pytest

import fermigibbs


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
@pytest.mark.parametrize(
    ("model", "samples"),
    [("kitaev:2,t=1,delta=1/2,mu=1", 20_000), ("hubbard:5x5,t=1,U=4", 10)],
    ids=["20000-of-2-modes", "10-of-50-modes"],
)
def test_walk(benchmark, model, samples):
    states = benchmark.pedantic(fermigibbs.sample, (model, "max", samples, 0, "walk"), rounds=1)
    assert len(states) == samples
