"""Square matrices over the Gaussian rationals, immutable so that they can be cached."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from sympy import QQ, QQ_I
from sympy.polys.matrices import DomainMatrix

# The real and the imaginary part.
Entry = tuple[Fraction | int, Fraction | int]


def to_fraction(number: Any) -> Fraction:
    """Converts `number`, one of SymPy's rationals."""
    return Fraction(int(number.numerator), int(number.denominator))


def from_fraction(number: Fraction | int) -> Any:
    """Converts `number` to one of SymPy's rationals. A float has no numerator, so none gets in."""
    if isinstance(number, QQ.dtype):
        return number
    # SymPy's rationals are its own, GMP's or FLINT's, and only Python's integers suit all three.
    return QQ.dtype(int(number.numerator), int(number.denominator))


def _gaussian(real: Fraction | int, imaginary: Fraction | int = 0) -> Any:
    return QQ_I.dtype.new(from_fraction(real), from_fraction(imaginary))


class Matrix:
    """A full 2^n by 2^n matrix. `@` multiplies matrices and `*` scales by a rational."""

    def __init__(self, entries: DomainMatrix) -> None:
        self._entries = entries
        self.size: int = entries.shape[0]

    @staticmethod
    def of(size: int, entries: Mapping[tuple[int, int], Entry]) -> "Matrix":
        """The matrix of `size` rows with these `entries` by (row, column), and zeros elsewhere."""
        converted = {place: _gaussian(*entry) for place, entry in entries.items()}
        return Matrix(DomainMatrix.from_dok(converted, (size, size), QQ_I))

    def entries(self) -> Iterator[tuple[tuple[int, int], tuple[Fraction, Fraction]]]:
        """The nonzero entries by (row, column)."""
        for place, entry in self._entries.to_dok().items():
            yield place, (to_fraction(entry.x), to_fraction(entry.y))

    @cached_property
    def _content(self) -> frozenset[Any]:
        return frozenset((place, z.x, z.y) for place, z in self._entries.iter_items())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self is other or (self.size == other.size and self._content == other._content)

    def __hash__(self) -> int:
        return hash(self._content)

    def __bool__(self) -> bool:
        return bool(self._content)

    def __repr__(self) -> str:
        return f"Matrix({self._entries.to_Matrix().tolist()})"

    def __add__(self, other: "Matrix") -> "Matrix":
        return Matrix(self._entries + other._entries)

    def __sub__(self, other: "Matrix") -> "Matrix":
        return Matrix(self._entries - other._entries)

    def __neg__(self) -> "Matrix":
        return self._negative

    @cached_property
    def _negative(self) -> "Matrix":
        return _shared(Matrix(-self._entries))

    def __rmul__(self, scalar: Fraction | int) -> "Matrix":
        return combination(self.size, [(scalar, self)])

    def __matmul__(self, other: "Matrix") -> "Matrix":
        return _product(self, other)

    def times_i(self) -> "Matrix":
        return Matrix(self._entries.scalarmul(_gaussian(0, 1)))

    @cached_property
    def adjoint(self) -> "Matrix":
        """The conjugate transpose."""
        return _shared(Matrix(self._entries.transpose().applyfunc(lambda z: z.new(z.x, -z.y))))

    @cached_property
    def complex_trace(self) -> tuple[Fraction, Fraction]:
        """The real and the imaginary part of the trace."""
        trace = sum(self._entries.diagonal(), QQ_I.zero)
        return to_fraction(trace.x), to_fraction(trace.y)

    @property
    def trace(self) -> Fraction:
        """The trace, which must be real."""
        real, imaginary = self.complex_trace
        if imaginary:
            raise ArithmeticError(f"the trace {real} + {imaginary} i is not real")
        return real

    @cached_property
    def norm_bound(self) -> Fraction:
        """An upper bound on the operator norm: the largest absolute row or column sum."""
        rows, columns = [Fraction(0)] * self.size, [Fraction(0)] * self.size
        for (row, column), (real, imaginary) in self.entries():
            rows[row] += abs(real) + abs(imaginary)
            columns[column] += abs(real) + abs(imaginary)
        return max(rows + columns)

    def kron(self, other: "Matrix") -> "Matrix":
        """The Kronecker product, with `other` as the right factor."""
        blocks = {
            (r * other.size + s, c * other.size + d): y * z
            for (r, c), y in self._entries.to_dok().items()
            for (s, d), z in other._entries.to_dok().items()
        }
        size = self.size * other.size
        return Matrix(DomainMatrix.from_dok(blocks, (size, size), QQ_I))


@lru_cache(maxsize=1 << 14)
def _shared(matrix: Matrix) -> Matrix:
    """An equal matrix met before, if any. One object is compared at once, and keeps its caches."""
    return matrix


@lru_cache(maxsize=1 << 14)
def _product(left: Matrix, right: Matrix) -> Matrix:
    return _shared(Matrix(left._entries.matmul(right._entries)))


@lru_cache
def identity(size: int) -> Matrix:
    """I, with `size` rows: 2^n on n modes."""
    return _shared(Matrix(DomainMatrix.eye(size, QQ_I)))


@lru_cache
def zero(size: int) -> Matrix:
    """The zero operator, with `size` rows: 2^n on n modes."""
    return _shared(Matrix(DomainMatrix.zeros((size, size), QQ_I)))


def combination(size: int, parts: Iterable[tuple[Fraction | int, Matrix]]) -> Matrix:
    """The sum of c A over the pairs (c, A) in `parts`. Each A has `size` rows."""
    sums: dict[tuple[int, int], tuple[Any, Any]] = {}
    for scalar, matrix in parts:
        if matrix.size != size:
            raise ArithmeticError(f"matrices of sizes {size} and {matrix.size} do not mix")
        if c := from_fraction(scalar):
            for place, z in matrix._entries.iter_items():
                x, y = sums.get(place, (0, 0))
                sums[place] = x + c * z.x, y + c * z.y
    entries = {place: QQ_I.dtype.new(x, y) for place, (x, y) in sums.items()}
    return Matrix(DomainMatrix.from_dok(entries, (size, size), QQ_I))
