"""Rational enclosures with proved remainders, for statements at a real beta."""

from dataclasses import dataclass
from fractions import Fraction
from math import factorial

from fermigibbs.reference.matrix import Matrix
from fermigibbs.reference.series import MatrixSeries

DEFAULT_RADIUS = Fraction(1, 10**30)


@dataclass(frozen=True)
class Interval:
    """The real numbers from `low` to `high`. Arithmetic encloses every possible result."""

    low: Fraction
    high: Fraction

    @staticmethod
    def around(centre: Fraction | int, radius: Fraction | int = 0) -> "Interval":
        """The numbers within `radius` of `centre`."""
        return Interval(Fraction(centre - radius), Fraction(centre + radius))

    def __add__(self, other: "Interval | Fraction | int") -> "Interval":
        other = _as_interval(other)
        return Interval(self.low + other.low, self.high + other.high)

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __sub__(self, other: "Interval | Fraction | int") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval | Fraction | int") -> "Interval":
        other = _as_interval(other)
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(min(corners), max(corners))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: "Interval | Fraction | int") -> "Interval":
        other = _as_interval(other)
        if 0 in other:
            raise ZeroDivisionError("the divisor's enclosure contains zero")
        return self * Interval(1 / other.high, 1 / other.low)

    def __abs__(self) -> "Interval":
        largest = max(-self.low, self.high)
        return Interval(max(self.low, -self.high, Fraction(0)), largest)

    def __contains__(self, value: Fraction | int) -> bool:
        return self.low <= value <= self.high

    @property
    def width(self) -> Fraction:
        return self.high - self.low


def _as_interval(value: Interval | Fraction | int) -> Interval:
    return value if isinstance(value, Interval) else Interval.around(value)


@dataclass(frozen=True)
class Ball:
    """The matrices within `radius` of `centre` in operator norm."""

    centre: Matrix
    radius: Fraction = Fraction(0)

    def __matmul__(self, other: "Ball | Matrix") -> "Ball":
        other = other if isinstance(other, Ball) else Ball(other)
        radius = self.radius * other.norm_bound + self.centre.norm_bound * other.radius
        return Ball(self.centre @ other.centre, radius)

    def __sub__(self, other: "Ball | Matrix") -> "Ball":
        other = other if isinstance(other, Ball) else Ball(other)
        return Ball(self.centre - other.centre, self.radius + other.radius)

    @property
    def norm_bound(self) -> Fraction:
        """An upper bound on the operator norm of every matrix in the ball."""
        return self.centre.norm_bound + self.radius

    @property
    def trace(self) -> Interval:
        """Encloses the real part of the trace."""
        return Interval.around(self.centre.complex_trace[0], self.centre.size * self.radius)


def _taylor_order(norm: Fraction, radius: Fraction) -> tuple[int, Fraction]:
    """An order K whose remainder for exp is within the radius, and that remainder.

    Once K + 2 >= 2 norm, each further term is at most half the last, so the tail is at most twice
    its first term.
    """
    order = 0
    while True:
        remainder = 2 * norm ** (order + 1) / factorial(order + 1)
        if order + 2 >= 2 * norm and remainder <= radius:
            return order, remainder
        order += 1


def exp(x: Fraction, radius: Fraction = DEFAULT_RADIUS) -> Interval:
    """Encloses e^`x`, to within `radius`."""
    order, remainder = _taylor_order(abs(x), radius)
    partial = sum((x**k / factorial(k) for k in range(order + 1)), Fraction(0))
    return Interval.around(partial, remainder)


def matrix_exp(A: Matrix, scale: Fraction, radius: Fraction = DEFAULT_RADIUS) -> Ball:
    """Encloses exp(`scale` `A`) to within `radius` in norm. For exp(-beta H), scale is -beta."""
    order, remainder = _taylor_order(abs(scale) * A.norm_bound, radius)
    return Ball(MatrixSeries.exp(A, order).at(scale), remainder)
