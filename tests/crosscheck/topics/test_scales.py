"""The checks of sections 5 and 6 do not depend on the unit of energy."""

from fractions import Fraction

import pytest
from hypothesis import assume, example, given

from fermigibbs import Hamiltonian
from fermigibbs.crosscheck.evidence import CheckFailedError
from fermigibbs.crosscheck.registry import CHECKS
from fermigibbs.crosscheck.runner import Instance, Scope, run_check
from fermigibbs.crosscheck.strategies import hamiltonians
from fermigibbs.crosscheck.topics.walk.condition_checks import spread
from fermigibbs.problem.limits import MAX_DIGITS, NEGLIGIBLE
from fermigibbs.reference.enclosure import Interval


def checks_of(topic):
    return [c for c in CHECKS.values() if c.family and f".{topic}." in c.function.__module__]


def at_both_ends(h):
    sizes = [*map(abs, h.values)]
    for factor in (NEGLIGIBLE / min(sizes), 1 / (NEGLIGIBLE * max(sizes))):
        yield Hamiltonian.from_terms(h.modes, [(factor * c, sites) for c, sites in h.terms])


def outcome(check, h):
    result = run_check(check, Scope(instance=Instance("H", h)))
    assert result.failure is None and result.left_out is None, check.name
    return result.tally.assertions, result.tally.cases


def assert_scale_is_immaterial(check, h):
    expected = outcome(check, h)
    for scaled in at_both_ends(h):
        assert len(scaled) == len(h) and outcome(check, scaled) == expected


def anticommuting(first, second):
    return Hamiltonian.from_terms(2, [(first, (0, 1)), (second, (1, 2))])


BOTH_ENDS_AT_ONCE = anticommuting(1 / NEGLIGIBLE, -NEGLIGIBLE)


@given(hamiltonians())
@example(BOTH_ENDS_AT_ONCE)
def test_the_checks_of_section_6(h):
    assume(len(h))
    for check in checks_of("syk"):
        assert_scale_is_immaterial(check, h)


def test_the_checks_of_section_6_with_the_most_digits():
    longest = 10**MAX_DIGITS - 1
    h = Hamiltonian.from_terms(1, [(Fraction(longest - 1, longest), (0, 1))])
    for check in checks_of("syk"):
        assertions, _ = outcome(check, h)
        assert assertions


@pytest.mark.parametrize("check", checks_of("walk"), ids=lambda check: check.name)
def test_the_checks_of_section_5(check):
    assert_scale_is_immaterial(check, anticommuting(3, Fraction(-3, 2)))


@pytest.mark.parametrize("value", [Fraction(0), Fraction(-1), Interval.around(0, 1)])
def test_a_ratio_that_is_not_positive_fails_its_check(value):
    with pytest.raises(CheckFailedError, match="not true"):
        spread(Fraction(1), value)
