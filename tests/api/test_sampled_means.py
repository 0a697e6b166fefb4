"""The standard errors of `expect`, against diagonalisation."""

from functools import reduce

import numpy as np
import pytest

from fermigibbs import Hamiltonian, beta_max, expect, load
from fermigibbs.api import sampled_means
from fermigibbs.api.sampled_means import Moments, default_count

H = load("hubbard:2,t=1,U=4,mu=1/2")
NAMES = ["energy", "0,5", "[0^ 0]", "[0^ 0 1^ 1]"]


def calibrated(scores):
    """Whether 400 scores look standard normal. Each limit is four of its own deviations."""
    return (
        abs(scores.mean()) < 0.2
        and abs(scores.std() - 1) < 0.142
        and abs(np.mean(np.abs(scores) < 1) - 0.683) < 0.093
        and abs(np.mean(np.abs(scores) < 2) - 0.954) < 0.042
    )


def test_standard_errors_cover_the_truth_as_often_as_they_should(monkeypatch):
    monkeypatch.setattr(sampled_means, "_MOST_IN_A_BLOCK", 1500)
    truths, at_infinity = (
        np.array([found.value for found in expect(H, beta, NAMES, "dense")])
        for beta in (beta_max(H), 0)
    )
    runs = [expect(H, "max", NAMES, samples=4000, seed=seed) for seed in range(400)]
    assert {found.error_kind for found in runs[0]} == {"standard error"}
    values, errors = np.array([[(found.value, found.error) for found in run] for run in runs]).T
    for value, error, truth, hot in zip(values, errors, truths, at_infinity, strict=True):
        scores = (value - truth) / error
        assert calibrated(scores)
        assert not calibrated(scores / 1.4) and not calibrated(scores * 1.4)
        assert not calibrated((value - hot) / error)


def test_moments_merge_to_those_of_the_whole():
    values = np.random.default_rng(0).normal(size=100) + np.arange(100)
    parts = [Moments(len(v), v.mean(), len(v) * v.var()) for v in np.split(values, [1, 30])]
    merged = reduce(Moments.merged, parts, Moments(0, 0.0, 0.0))
    assert merged == pytest.approx((100, values.mean(), 100 * values.var()), rel=1e-12)


def test_a_string_that_was_never_seen_still_has_an_error():
    (found,) = expect(H, "1e-12", Hamiltonian.from_terms(4, [(3, (0, 5))]), samples=1000, seed=0)
    assert (found.value, found.error) == (0, pytest.approx(3 / 1000, rel=1e-3))


def test_a_constant_is_exact():
    (found,) = expect(H, "max", Hamiltonian.from_terms(1, [], constant=2))
    assert (found.value, found.error) == (2, 0)


def test_each_observable_has_its_own_stream():
    runs = [expect(H, "max", ["energy"] * 2, samples=100, seed=seed) for seed in range(400)]
    first, second = np.array([[found.value for found in run] for run in runs]).T
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.2  # Four deviations.
    assert runs[0][:1] == expect(H, "max", "energy", samples=100, seed=0)


def test_the_default_count_falls_with_the_number_of_terms():
    counts = [default_count(load(f"hubbard:{n}x{n},t=1,U=4")) for n in (1, 32, 160)]
    assert counts == [10**6, 2 * 10**7 // 9216, 100]
