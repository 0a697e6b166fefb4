"""The audit's other checks on generated Hamiltonians, and the strategies that ports may use."""

from contextlib import suppress
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

from fermigibbs.crosscheck.evidence import Evidence, OutOfReachError, Tally
from fermigibbs.crosscheck.generated import generate
from fermigibbs.crosscheck.registry import CHECKS
from fermigibbs.crosscheck.strategies import betas, hamiltonians, kinds

# A statistical check needs far more samples than a property test can afford.
DETERMINISTIC = [c for c in CHECKS.values() if c.family and c.evidence != Evidence.STATISTICAL]
# tests/properties searches the claims of these far harder.
SEARCHED = ("structural.", "taylor.checks", "taylor.lattice_checks", "walk.condition_checks")
MODULES = {check.function.__module__.split(".topics.")[1] for check in DETERMINISTIC}
OVERLAPPING = st.builds(generate, kinds(), st.integers(2, 3), st.integers(2, 3), st.randoms())


@pytest.mark.parametrize("module", sorted(m for m in MODULES if not m.startswith(SEARCHED)))
def test_checks_hold_on_random_hamiltonians(module):
    assertions = []

    @given(OVERLAPPING)
    def holds(h):
        for check in DETERMINISTIC:
            if check.function.__module__.endswith(f".{module}") and not check.family.refusal(h):
                with suppress(OutOfReachError):
                    check.function(tally := Tally(check.name), h)
                    assertions.append(tally.assertions)

    holds()
    assert sum(map(bool, assertions)) >= 3


def supports(h):
    return [set(sites) for _, sites in h.terms]


def pairs_of_pairs(h):
    return combinations([sites for _, sites in h.terms if len(sites) == 2], 2)


SHAPES = {
    "no terms": lambda h: len(h) == 0,
    "one term": lambda h: len(h) == 1,
    "mixed locality": lambda h: len({len(s) for s in supports(h)}) > 1,
    "a negative coefficient": lambda h: min(h.values, default=0) < 0,
    "anticommuting terms": lambda h: any(len(a & b) % 2 for a, b in combinations(supports(h), 2)),
    "crossing pairs": lambda h: any(a < c < b < d for (a, b), (c, d) in pairs_of_pairs(h)),
    "nested pairs": lambda h: any(a < c < d < b for (a, b), (c, d) in pairs_of_pairs(h)),
    "an idle site": lambda h: 0 < len(set(h.sites)) < 2 * h.modes,
    "no idle site": lambda h: h.modes > 1 and len(set(h.sites)) == 2 * h.modes,
}
SEARCH = settings(max_examples=3000, derandomize=True, phases=["generate"], database=None)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_strategy_reaches(shape):
    assert SHAPES[shape](find(hamiltonians(), SHAPES[shape], settings=SEARCH))


@pytest.mark.parametrize("end", [0, Fraction(1, 96)])
def test_betas_reach_both_ends(end):
    assert find(betas(Fraction(1, 96)), lambda beta: beta == end, settings=SEARCH) == end
