from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.numbers import parse_rational, to_rational


@pytest.mark.parametrize(
    ("value", "numerator", "denominator"),
    [
        ("1/192", 1, 192),
        (" -1 / 3 ", -1, 3),
        ("0.01", 1, 100),
        ("1e-3", 1, 1000),
        ("1.0D-3", 1, 1000),
        ("\N{MINUS SIGN}.5", -1, 2),
        ("+2.E+1", 20, 1),
        (0.1, 1, 10),
        (np.float32(0.1), 1, 10),
        (np.float64(0.1), 1, 10),
        (np.int8(-3), -3, 1),
        (Decimal("0.3"), 3, 10),
    ],
)
def test_exact_values(value, numerator, denominator):
    assert to_rational(value) == Fraction(numerator, denominator)


@settings(derandomize=True)
@given(st.floats(allow_nan=False, allow_infinity=False), st.fractions())
def test_round_trips(number, fraction):
    assert to_rational(number) == Fraction(repr(number))
    assert parse_rational(str(fraction)) == fraction


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        *[(text, "not a number") for text in ("", ".", "1e", "1/2/3", "0x10", "1,5", "--1")],
        *[(value, "not finite") for value in ("nan", float("-inf"), np.float32("nan"))],
        *[(value, "not a real number") for value in (True, np.True_, None, 1j, [1])],
        ("1/0", "divides by zero"),
        ("1e999999999", "exponent"),
        pytest.param("9" * 5000, "digits", id="long"),
    ],
)
def test_refusals(value, cause):
    with pytest.raises(InputError, match=cause):
        to_rational(value)
