"""Enclosures hold mpmath's values at 120 digits, and are as narrow as asked."""

import operator
from fractions import Fraction
from itertools import product

import mpmath
import pytest

from fermigibbs.reference.enclosure import DEFAULT_RADIUS, Ball, Interval, exp, matrix_exp
from fermigibbs.reference.matrix import Matrix, identity

RADII = [Fraction(1, 10), DEFAULT_RADIUS]
ENDS = [(-3, -1), (-2, 5), (Fraction(1, 3), 4), (2, 2)]
INTERVALS = [Interval(Fraction(low), Fraction(high)) for low, high in ENDS]
A = Matrix.of(2, {(0, 0): (1, 0), (0, 1): (2, -1), (1, 0): (0, 1), (1, 1): (Fraction(-1, 3), 0)})


@pytest.fixture(autouse=True)
def high_precision():
    with mpmath.workdps(120):
        yield


def real(number):
    return mpmath.mpf(number.numerator) / number.denominator


def dense(matrix):
    result = mpmath.zeros(matrix.size)
    for place, parts in matrix.entries():
        result[place] = mpmath.mpc(*map(real, parts))
    return result


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_interval_arithmetic_gives_the_exact_range(operation):
    for a, b in product(INTERVALS, repeat=2):
        if operation is operator.truediv and b.low < 0 < b.high:
            with pytest.raises(ZeroDivisionError):
                operation(a, b)
            continue
        first, second = ([i.low + k * i.width / 4 for k in range(5)] for i in (a, b))
        values = [operation(u, v) for u in first for v in second]
        assert operation(a, b) == Interval(min(values), max(values))


def test_absolute_value_and_membership():
    assert [abs(i) for i in INTERVALS[:3]] == [Interval(1, 3), Interval(0, 5), INTERVALS[2]]
    assert [k for k in range(-5, 9) if k in 1 + 2 * Interval.around(1, 1)] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("radius", RADII)
@pytest.mark.parametrize("x", ["0", "1/192", "-1/3", "1", "12", "-12"])
def test_exp(x, radius):
    enclosure = exp(Fraction(x), radius)
    assert real(enclosure.low) <= mpmath.exp(real(Fraction(x))) <= real(enclosure.high)
    assert enclosure.width <= 2 * radius


@pytest.mark.parametrize("radius", RADII)
@pytest.mark.parametrize("scale", [Fraction(-1, 192), Fraction(3, 2), Fraction(-3, 2)])
def test_matrix_exp(scale, radius):
    ball, truth = matrix_exp(A, scale, radius), mpmath.expm(real(scale) * dense(A))
    distance = max(mpmath.svd_c(truth - dense(ball.centre), compute_uv=False))
    assert distance <= real(ball.radius) <= real(radius)
    assert real(ball.trace.low) <= (truth[0, 0] + truth[1, 1]).real <= real(ball.trace.high)
    assert ball.trace.width <= 4 * radius


def test_ball_arithmetic_is_tight_on_multiples_of_the_identity():
    one = identity(2)
    a, b = Ball(2 * one, Fraction(1, 2)), Ball(3 * one, Fraction(1, 4))
    assert a @ b == Ball(6 * one, Fraction(5, 2) * Fraction(13, 4) - 6)
    assert a - b == Ball(-one, Fraction(3, 4))
    assert a @ (3 * one) == Ball(6 * one, Fraction(3, 2))
    assert a.trace == Interval(3, 5)
