"""The integer bounds on exp(-x) behind the certified Gibbs energy."""

from fractions import Fraction

import mpmath
import pytest

from fermigibbs.fast.syk.spectrum import decay_bounds


@pytest.mark.parametrize(("least", "most"), [(0, 0), (1, 1), (3, 50), (400, 401)])
def test_decay_bounds_hold_and_are_tight(least, most):
    low, high = decay_bounds(Fraction(least, 7), Fraction(most, 7))
    with mpmath.workprec(300):
        lightest, heaviest = (2**128 * mpmath.exp(-mpmath.mpf(x) / 7) for x in (most, least))
        assert lightest * (1 - 1e-9) <= low <= lightest
        assert heaviest <= high <= heaviest * (1 + 1e-9)
