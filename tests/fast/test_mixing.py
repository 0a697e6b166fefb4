"""The walk's step counts, against the formulas that PROOFS.md states."""

from fractions import Fraction

import pytest

from fermigibbs.fast import mixing


@pytest.mark.parametrize(("modes", "relaxation", "steps"), [(1, 54, 162), (5, 726, 2175)])
def test_the_default_count_is_6_times_depth_plus_1_squared_times_a_log(modes, relaxation, steps):
    assert mixing.calibrated_relaxation(modes) == relaxation
    assert mixing.default_steps(modes, Fraction(1, 10)) == steps


def test_the_certified_relaxation_is_8_g_times_depth_squared_times_c_squared():
    assert mixing.certified_relaxation(2, 25) == 160_000
    assert mixing.certified_relaxation(2, 25, 16000) == 1_280_000_000
