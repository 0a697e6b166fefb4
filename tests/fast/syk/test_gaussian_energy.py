"""The search for the best Gaussian state."""

import numpy as np
import pytest

from fermigibbs.crosscheck.topics.shared.closed_forms import pfaffian
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.fast.syk.gaussian_energy import WickForm, best_found
from fermigibbs.problem.load import load


@pytest.mark.parametrize(
    ("source", "ground_state_is_gaussian"),
    [("syk:4,q=2", True), ("syk:4,q=6", True), ("syk:6,q=12", True), ("syk:5,q=6", False)],
)
def test_the_search_returns_a_pure_state_and_its_energy(source, ground_state_is_gaussian):
    h = load(source)
    form = WickForm(h)
    found, C = best_found(form, np.random.default_rng(0), 4)
    assert np.abs(C @ C + np.eye(len(C))).max() <= 1e-10
    energy = -sum(float(J) * pfaffian(C[np.ix_(sites, sites)]) for J, sites in h.terms)
    assert abs(found - energy) <= 1e-9 and found <= form.bound
    ground = -DenseGibbs(h, 1e6).energy().value
    assert (abs(found - ground) <= 1e-4) == ground_state_is_gaussian
