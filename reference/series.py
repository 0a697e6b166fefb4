"""Power series in beta, cut at a fixed order, with rational or matrix coefficients.

exp(-beta H) is irrational at a real beta, but each of its coefficients can be compared by `==`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import factorial, prod
from typing import Any, TypeAlias

from sympy import QQ
from sympy.polys.ring_series import rs_log, rs_mul, rs_series_inversion, rs_trunc
from sympy.polys.rings import ring

from fermigibbs.reference.matrix import (
    Matrix,
    combination,
    from_fraction,
    identity,
    to_fraction,
    zero,
)

_RING, _BETA = ring("beta", QQ)

# The value of beta, or of a probability: a rational, or a series when beta is formal.
Scalar: TypeAlias = "Series | Fraction"


class Series:
    """c0 + c1 beta + ... + cK beta^K. It mixes with rationals and with series of the same order."""

    __slots__ = ("_hash", "_polynomial", "order")

    def __init__(self, polynomial: Any, order: int) -> None:
        self._polynomial = polynomial
        self.order = order
        self._hash: int | None = None

    @staticmethod
    def beta(order: int) -> "Series":
        """The inverse temperature as a formal variable, with powers past `order` dropped."""
        return Series(rs_trunc(_BETA, _BETA, order + 1), order)

    @staticmethod
    def of(coefficients: Iterable[Fraction | int]) -> "Series":
        """The series whose `coefficients` are c0, ..., cK."""
        listed = {(k,): from_fraction(c) for k, c in enumerate(coefficients)}
        return Series(_RING.from_dict(listed), len(listed) - 1)

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        return tuple(self[k] for k in range(self.order + 1))

    def __getitem__(self, power: int) -> Fraction:
        return to_fraction(self._polynomial.get((power,), 0))

    def _operand(self, other: "Scalar | int") -> Any:
        if not isinstance(other, Series):
            return from_fraction(other)
        if other.order != self.order:
            raise ArithmeticError(f"series of orders {self.order} and {other.order} do not mix")
        return other._polynomial

    def __add__(self, other: "Scalar | int") -> "Series":
        return Series(self._polynomial + self._operand(other), self.order)

    def __sub__(self, other: "Scalar | int") -> "Series":
        return Series(self._polynomial - self._operand(other), self.order)

    def __rsub__(self, other: Fraction | int) -> "Series":
        return Series(self._operand(other) - self._polynomial, self.order)

    def __mul__(self, other: "Scalar | int") -> "Series":
        operand = self._operand(other)
        if isinstance(other, Series):
            return Series(rs_mul(self._polynomial, operand, _BETA, self.order + 1), self.order)
        return Series(self._polynomial.mul_ground(operand), self.order)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: "Scalar | int") -> "Series":
        return self * (other.inverse() if isinstance(other, Series) else Fraction(1) / other)

    def __rtruediv__(self, other: Fraction | int) -> "Series":
        return self.inverse() * other

    def __pow__(self, exponent: int) -> "Series":
        return _power(self, exponent)

    def inverse(self) -> "Series":
        """1 / self, for a series whose constant term is not zero."""
        return _inverse(self)

    def log(self) -> "Series":
        """The logarithm of a series whose constant term is one."""
        return Series(rs_log(self._polynomial, _BETA, self.order + 1), self.order)

    def __bool__(self) -> bool:
        return bool(self._polynomial)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series | Fraction | int):
            return NotImplemented
        if isinstance(other, Series) and other.order != self.order:
            return False
        return bool(self._polynomial == self._operand(other))

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((frozenset(self._polynomial.items()), self.order))
        return self._hash

    def __repr__(self) -> str:
        return f"{self._polynomial} + O(beta**{self.order + 1})"


@lru_cache(maxsize=1 << 10)
def _power(base: Series, exponent: int) -> Series:
    return prod([base] * exponent, start=Series(_RING.one, base.order))


@lru_cache(maxsize=1 << 10)
def _inverse(series: Series) -> Series:
    return Series(rs_series_inversion(series._polynomial, _BETA, series.order + 1), series.order)


def as_series(value: "Scalar | int", order: int) -> Series:
    """`value` as a series cut after beta^`order`. A rational becomes a constant one."""
    return Series(_RING.one, order) * value


def as_rational(value: "Scalar | int") -> Fraction:
    """Insists that `value` is a number, where a formal beta makes no sense."""
    if isinstance(value, Series):
        raise TypeError(f"a rational is needed here, not the series {value}")
    return Fraction(value)


@dataclass(frozen=True)
class MatrixSeries:
    """A0 + A1 beta + ... + AK beta^K."""

    coefficients: tuple[Matrix, ...]

    @staticmethod
    def constant(matrix: Matrix, order: int) -> "MatrixSeries":
        """The operator `matrix`, free of beta, as a series cut after beta^`order`."""
        return MatrixSeries((matrix,) + (zero(matrix.size),) * order)

    @staticmethod
    def exp(A: Matrix, order: int) -> "MatrixSeries":
        """exp(beta `A`), cut after beta^`order`. With A = -H it is the Boltzmann factor."""
        powers = [identity(A.size)]
        for _ in range(order):
            powers.append(powers[-1] @ A)
        return MatrixSeries(tuple(Fraction(1, factorial(k)) * P for k, P in enumerate(powers)))

    @staticmethod
    def mixture(parts: Iterable[tuple[Scalar, Matrix]], size: int, order: int) -> "MatrixSeries":
        """The sum of p A over the pairs (p, A) in `parts`, to beta^`order`. A has `size` rows."""
        merged: dict[Matrix, Series] = {}
        nothing = as_series(0, order)
        for weight, matrix in parts:
            merged[matrix] = merged.get(matrix, nothing) + weight
        return MatrixSeries(
            tuple(
                combination(size, ((weight[k], matrix) for matrix, weight in merged.items()))
                for k in range(order + 1)
            )
        )

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def size(self) -> int:
        return self.coefficients[0].size

    def __add__(self, other: "MatrixSeries") -> "MatrixSeries":
        both = zip(self.coefficients, other.coefficients, strict=True)
        return MatrixSeries(tuple(A + B for A, B in both))

    def __matmul__(self, other: "MatrixSeries | Matrix") -> "MatrixSeries":
        if isinstance(other, Matrix):
            return MatrixSeries(tuple(A @ other for A in self.coefficients))
        A, B = self.coefficients, other.coefficients
        return MatrixSeries(
            tuple(
                sum((A[j] @ B[k - j] for j in range(k + 1)), zero(self.size))
                for k in range(min(self.order, other.order) + 1)
            )
        )

    def scaled(self, scalar: Scalar) -> "MatrixSeries":
        """The product with `scalar`, a rational or a series in beta."""
        c, A = as_series(scalar, self.order), self.coefficients
        return MatrixSeries(
            tuple(
                combination(self.size, ((c[j], A[k - j]) for j in range(k + 1)))
                for k in range(self.order + 1)
            )
        )

    @property
    def adjoint(self) -> "MatrixSeries":
        return MatrixSeries(tuple(A.adjoint for A in self.coefficients))

    @property
    def trace(self) -> Series:
        return Series.of(A.trace for A in self.coefficients)

    def at(self, beta: Fraction) -> Matrix:
        """The value of the truncated sum at the inverse temperature `beta`."""
        return combination(self.size, ((beta**k, A) for k, A in enumerate(self.coefficients)))
