"""Validation of the arguments that several functions share."""

from collections.abc import Collection
from fractions import Fraction
from typing import TypeAlias

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.numbers import to_integer, to_rational

# A number, or text such as "1/192". A float counts as the decimal that prints it.
Real: TypeAlias = Fraction | float | int | str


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
    try:
        number = to_rational(value)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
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
