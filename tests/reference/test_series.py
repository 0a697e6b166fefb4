"""Truncated series against SymPy's symbolic expressions and closed forms."""

from fractions import Fraction
from math import factorial

import pytest
import sympy

from fermigibbs.reference.majorana import X, Y, Z
from fermigibbs.reference.matrix import identity, zero
from fermigibbs.reference.series import MatrixSeries, Series, as_series

ORDER = 4
x = sympy.Symbol("x")


def taylor(expression):
    values = (expression.diff(x, k).subs(x, 0) / factorial(k) for k in range(ORDER + 1))
    return tuple(Fraction(int(value.p), int(value.q)) for value in values)


@pytest.mark.parametrize(
    "formula",
    [
        lambda b: (1 + 2 * b) * (3 - b**2) + b,
        lambda b: (b - Fraction(1, 3)) ** 7,
        lambda b: (1 - b) / (2 + b + b**3),
        lambda b: (b**0 + b) / 3 - b**2,
    ],
)
def test_arithmetic(formula):
    assert formula(Series.beta(ORDER)).coefficients == taylor(formula(x))


def test_log():
    b = Series.beta(ORDER)
    assert (1 + 3 * b - b**2).log().coefficients == taylor(sympy.log(1 + 3 * x - x**2))


def test_powers_past_the_order_vanish():
    b = Series.beta(ORDER)
    assert b**ORDER and not (b ** (ORDER + 1))
    assert not Series.beta(0)


def test_equality_sees_the_last_coefficient_and_the_order():
    assert Series.of([1, 0, 0]) == as_series(1, 2) == 1
    assert hash(Series.of([1, 0, 0])) == hash(as_series(1, 2))
    assert Series.of([1, 0, Fraction(1, 10**40)]) != 1
    assert Series.of([1, 0]) != Series.of([1, 0, 0])


def test_orders_do_not_mix():
    with pytest.raises(ArithmeticError, match="orders 2 and 3"):
        _ = Series.beta(2) * Series.beta(3)


def test_exponential_is_cosh_plus_sinh():
    A = 3 * X + 4 * Y  # Its square is 25 I.
    cosh, sinh = Series.of(taylor(sympy.cosh(5 * x))), Series.of(taylor(sympy.sinh(5 * x) / 5))
    series = MatrixSeries.exp(A, ORDER)
    assert series == MatrixSeries.mixture([(cosh, identity(2)), (sinh, A)], 2, ORDER)
    assert series.trace == 2 * cosh
    assert series @ MatrixSeries.exp(-A, ORDER) == MatrixSeries.constant(identity(2), ORDER)


def test_products_keep_the_order_of_their_factors():
    product = MatrixSeries.exp(X, 3) @ MatrixSeries.exp(Y, 2)
    assert product.coefficients == (identity(2), X + Y, identity(2) + Z.times_i())
    assert product.adjoint.coefficients[2] == identity(2) - Z.times_i()
    assert (MatrixSeries.exp(X, 1) @ Y).coefficients == (Y, Z.times_i())


def test_scaling_by_an_exponential_shifts_the_exponent():
    scaled = MatrixSeries.exp(Z, ORDER).scaled(Series.of(taylor(sympy.exp(2 * x))))
    assert scaled == MatrixSeries.exp(Z + 2 * identity(2), ORDER)


def test_a_mixture_adds_the_weights_of_equal_matrices():
    b = Series.beta(2)
    mixture = MatrixSeries.mixture([(b, X), (Fraction(2), Z), (b, X)], 2, 2)
    assert mixture.coefficients == (2 * Z, 2 * X, zero(2))
    assert (mixture + mixture).at(Fraction(1, 3)) == 4 * Z + Fraction(4, 3) * X
