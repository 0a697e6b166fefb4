"""The SYK models."""

from math import comb

import numpy as np
import pytest
from scipy import stats

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.models.catalogue import build_model
from fermigibbs.problem.models.syk import ROUNDING


@pytest.mark.parametrize(("modes", "q"), [(1, 2), (4, 4), (5, 10), (8, 12)])
def test_every_string_has_a_rounded_coupling(modes, q):
    h = build_model(f"syk:{modes},q={q}")
    assert (h.modes, len(h), h.locality, h.constant) == (modes, comb(2 * modes, q), q, 0)
    assert all(value / ROUNDING % 2 == 1 for value in h.values)


def test_the_couplings_are_standard_normal():
    """The variance may miss 1 by four standard errors, which is 2.4%."""
    J = np.concatenate([build_model(f"syk:8,q=12,seed={seed}").coefficients for seed in range(30)])
    assert stats.kstest(J, "norm").pvalue > 1e-4
    assert abs(np.mean(J**2) - 1) < 4 * np.sqrt(2 / len(J))


@pytest.mark.parametrize("name", ["syk:4", "sparse-syk:40"])
def test_the_seed_fixes_the_draw(name):
    assert build_model(f"{name},seed=3") == build_model(f"{name},seed=3") != build_model(name)


@pytest.mark.parametrize("modes", [3, 7, 2000])
@pytest.mark.parametrize(("q", "layers"), [(2, 1), (4, 3), (6, 2)])
def test_sparse_degree_is_bounded_at_every_size(modes, q, layers):
    h = build_model(f"sparse-syk:{modes},q={q},layers={layers}")
    assert h.degree <= max(1, q * (layers - 1))
    assert {len(sites) for _, sites in h.terms} == {q}
    assert 2 * modes // q <= len(h) <= layers * (2 * modes // q)
    assert modes < 2000 or len(h) > 0.99 * layers * (2 * modes // q)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("syk:4,q=3", "even"),
        ("syk:4,q=0", "at least 2"),
        ("syk:4,q=10", "at least 5 modes"),
        ("syk:100,q=12", "too many terms"),
        ("syk:10000000,q=10000", "too many terms"),
        ("syk:99999999999", "too many modes"),
        ("sparse-syk:4,layers=0", "layers"),
        ("sparse-syk:4,layers=1e30", "too many terms"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        build_model(name)
