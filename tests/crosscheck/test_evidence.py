"""The machinery that decides whether a check passed."""

from fractions import Fraction

import numpy as np
import pytest

from fermigibbs.crosscheck.evidence import CheckFailedError, Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.runner import Scope, run_check
from fermigibbs.crosscheck.statistics import Estimate, judge, standard_controls
from fermigibbs.reference.enclosure import Interval


def test_an_enclosure_too_wide_to_decide_does_not_pass():
    with pytest.raises(CheckFailedError, match="undecided"):
        Tally().at_most(Interval.around(1, Fraction(1, 10)), Fraction(1), "bound")
    with pytest.raises(CheckFailedError, match="width"):
        Tally().encloses(Interval.around(1, Fraction(1, 10)), Fraction(1), "value")


def test_nan_is_within_no_bound():
    with pytest.raises(CheckFailedError):
        Tally().close(float("nan"), 0.0, 1.0, "value")


def test_slack_is_the_closest_approach():
    tally = Tally()
    for value, limit in [(1, 10), (3, 4), (5, 100)]:
        tally.at_most(value, limit, "bound")
    assert (tally.slack["bound"].value, tally.slack["bound"].limit) == (3, 4)


def test_a_check_that_misses_a_needed_case_is_vacuous():
    @check(Evidence.EXACT, DENSE, needs=["a pair"])
    def lazy(tally, h):
        tally.require(True, "nothing")

    assert run_check(lazy, Scope()).failure.message == "vacuous: never met a pair"


def test_a_check_that_asserts_nothing_is_vacuous():
    assert (
        "vacuous" in run_check(check(Evidence.EXACT)(lambda tally: None), Scope()).failure.message
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bound_is_decided_beyond_the_range_of_floats(sign):
    tally, low, high = Tally(), *sorted(sign * Fraction(10**400 + k) for k in (0, 1))
    tally.at_most(low, high, "bound")
    assert np.isfinite([tally.slack["bound"].value, tally.slack["bound"].limit]).all()
    with pytest.raises(CheckFailedError, match="not true"):
        tally.at_most(high, low, "bound")
    with pytest.raises(CheckFailedError, match="not true"):
        tally.equal(low**20, high**20, "numbers too long to print")


def test_a_statistical_test_too_weak_for_its_controls_fails():
    values = np.random.default_rng(0).normal(0.01, 1, (1000, 1))
    estimate = Estimate.of(values)
    with pytest.raises(CheckFailedError, match="too weak to reject the control 'maximally mixed'"):
        judge(Tally(), estimate, [0.01], standard_controls(estimate, [0.01], [0.009]))
