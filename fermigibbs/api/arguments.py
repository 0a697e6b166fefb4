"""Validation of the arguments that several functions share."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeAlias

from fermigibbs.problem.errors import InputError, prefixed, quote
from fermigibbs.problem.numbers import to_integer, to_rational

# A number, or text such as "1/192". A float counts as the decimal that prints it.
Real: TypeAlias = Fraction | float | int | str
# One value, several, or the text FROM:TO:COUNT.
Values: TypeAlias = Real | Iterable[Real]

MOST_POINTS = 1000


def one_of(value: str, allowed: Collection[str], what: str) -> str:
    if value not in allowed:
        raise InputError(f"unknown {what} {quote(value)}; choose from {', '.join(allowed)}")
    return value


def whole_number(value: object, what: str, least: int, most: int | None = None) -> int:
    number = to_integer(value, what)
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise InputError(f"{what} is past the limit of {most:,}")
    return number


def real_number(value: Real, what: str) -> Fraction:
    with prefixed(what):
        number = to_rational(value)
    if abs(number) > 10**200:
        raise InputError(f"{what} is past the limit 1e200")
    return number


def accuracy(epsilon: Real) -> float:
    value = real_number(epsilon, "epsilon")
    if value <= 0:
        raise InputError(f"epsilon must be positive, not {float(value):g}")
    if value < Fraction(1, 10**200):
        raise InputError("epsilon is below the limit 1e-200")
    return float(value)


def is_max(beta: object) -> bool:
    return isinstance(beta, str) and beta.strip() == "max"


def resolve_beta(beta: Real, limit: Fraction | None) -> Fraction:
    """Beta as a nonnegative rational. "max", or the limit rounded to a float, means the limit."""
    if is_max(beta):
        if limit is None:
            raise InputError("beta 'max' has no value: a Hamiltonian with no terms has no limit")
        return limit
    if isinstance(beta, float) and limit is not None and beta == float(limit):
        return limit
    value = real_number(beta, "beta")
    if value < 0:
        raise InputError(f"beta = {float(value):g} is negative")
    return value


class Grid(NamedTuple):
    """The betas or temperatures as given, or the ends of a range with its number of points."""

    given: tuple[Real, ...]
    points: int | None = None
    axis: str = "beta"

    def betas(self, limit: Fraction | None) -> list[Fraction]:
        """Exact values, evenly spaced on the axis. `limit` is what "max" stands for."""
        if self.axis == "beta":
            return self._spread([resolve_beta(value, limit) for value in self.given])
        return [1 / value for value in self._spread(list(map(_temperature, self.given)))]

    def _spread(self, values: list[Fraction]) -> list[Fraction]:
        if self.points is None:
            return values
        first, last = values
        return [first + (last - first) * k / (self.points - 1) for k in range(self.points)]


def _temperature(given: Real) -> Fraction:
    if is_max(given):
        raise InputError("temperature 'max' has no value: the methods' limits are on beta")
    value = real_number(given, "temperature")
    if value < 0:
        raise InputError(f"temperature = {float(value):g} is negative")
    if not value:
        raise InputError("temperature = 0 has no finite beta; give a small positive temperature")
    if value < Fraction(1, 10**200):
        raise InputError("temperature is below the limit 1e-200")
    return value


def _range(text: str, axis: str) -> Grid:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) != 3 or not all(parts):
        raise InputError(f"{axis}: {quote(text)} is not a range FROM:TO:COUNT, such as 0.1:2:20")
    first, last, count = parts
    what = f"the COUNT of the range of {axis}"
    number = real_number(count, what)
    if number.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {quote(count)}")
    return Grid((first, last), whole_number(int(number), what, 2, MOST_POINTS), axis)


def _grid(values: Values, axis: str) -> Grid:
    if isinstance(values, str):
        return _range(values, axis) if ":" in values else Grid((values,), axis=axis)
    if not isinstance(values, Iterable):
        return Grid((values,), axis=axis)
    if isinstance(values, bytes) or getattr(values, "ndim", 1) != 1:
        raise InputError(f"{axis}: {quote(values)} is neither a number nor a list of them")
    listed = tuple(islice(values, MOST_POINTS + 1))
    whole_number(len(listed), f"the number of values of {axis}", 1, MOST_POINTS)
    return Grid(listed, axis=axis)


def parse_grid(beta: Values | None, temperature: Values | None) -> Grid:
    """Refuses whatever it can before the Hamiltonian is read."""
    if beta is not None and temperature is not None:
        raise InputError("give a beta or a temperature, not both")
    if beta is not None:
        grid = _grid(beta, "beta")
    elif temperature is not None:
        grid = _grid(temperature, "temperature")
    else:
        raise InputError("give a beta or a temperature")
    grid.betas(limit=Fraction(0))
    return grid
