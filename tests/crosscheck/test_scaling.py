"""The units of H, and its constant, change no verdict."""

from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fermigibbs import Hamiltonian, audit
from fermigibbs.crosscheck.evidence import Evidence
from fermigibbs.crosscheck.registry import CHECKS
from fermigibbs.crosscheck.runner import Instance, Scope, run_check
from fermigibbs.problem.limits import COEFFICIENT_EXPONENT

LARGEST = Fraction(10**COEFFICIENT_EXPONENT)
SMALLEST = Fraction(1000, 999) / LARGEST
ON_A_HAMILTONIAN = [check for check in CHECKS.values() if check.family]
TOPICS = sorted({check.function.__module__.split(".")[3] for check in ON_A_HAMILTONIAN})

SUPPORTS = [(0, 1), (1, 2), (0, 1, 2, 3), (0, 2), (2, 3), (1, 3), (0, 3)]
COEFFICIENTS = st.sampled_from([1, -1]).flatmap(
    lambda sign: st.fractions(Fraction(1, 9), 9, max_denominator=9).map(lambda c: sign * c)
)
TERMS = st.lists(
    st.tuples(COEFFICIENTS, st.sampled_from(SUPPORTS)),
    min_size=1,
    max_size=2,
    unique_by=lambda term: term[1],
)
CONSTANTS = st.sampled_from([LARGEST, 0, -LARGEST, SMALLEST])


def rescaled(terms, exponent, constant):
    """The terms times 10^exponent, or as near to that as the accepted range allows."""
    sizes = [abs(c) for c, _ in terms]
    factor = min(max(Fraction(10) ** exponent, SMALLEST / min(sizes)), LARGEST / max(sizes))
    h = Hamiltonian.from_terms(2, [(factor * c, sites) for c, sites in terms], constant)
    assert len(h) == len(terms)
    return h


def outcome(check, h):
    """Whether it ran, and for an exact check how much it asserted. It must not fail or crash."""
    result = run_check(check, Scope(instance=Instance("H", h)))
    assert result.failure is None, (check.name, result.failure)
    return result.left_out, check.evidence == Evidence.EXACT and result.tally.assertions


@pytest.mark.parametrize("topic", TOPICS)
def test_scaling_h_changes_no_verdict(topic):
    checks = [c for c in ON_A_HAMILTONIAN if f".{topic}." in c.function.__module__]

    @settings(max_examples=settings().max_examples // 3)
    @given(TERMS, st.just(200) | st.integers(1, 200), CONSTANTS, CONSTANTS)
    @example([(1, (0, 1)), (Fraction(-1, 2), (1, 2))], 200, 0, LARGEST)
    def holds(terms, exponent, beside_large, beside_small):
        plain = Hamiltonian.from_terms(2, terms)
        expected = {check.name: outcome(check, plain) for check in checks}
        assert not all(left_out for left_out, _ in expected.values())
        for h in rescaled(terms, exponent, beside_large), rescaled(terms, -exponent, beside_small):
            assert {check.name: outcome(check, h) for check in checks} == expected

    holds()


def test_every_check_passes_with_terms_at_both_ends_of_the_range():
    h = Hamiltonian.from_terms(2, [(SMALLEST, (0, 1, 2, 3)), (LARGEST, (2, 3))], LARGEST)
    assert sum(not outcome(check, h)[0] for check in ON_A_HAMILTONIAN) > len(ON_A_HAMILTONIAN) / 2


@pytest.mark.parametrize(("claim", "size"), [("3.1", "1e80"), ("6.5", "1e-99")])
def test_the_audit_concludes_as_at_scale_one(claim, size):
    scaled, plain = (audit(claim, f"{c} [0^ 0]").claims[0].verdict for c in (size, 1))
    assert scaled == plain != "failed"
