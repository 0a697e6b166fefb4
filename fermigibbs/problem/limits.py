"""Stated limits on input, each far above real use. docs/formats.md lists them."""

from fractions import Fraction

from fermigibbs.problem.errors import InputError

MAX_MODES = 10_000_000
MAX_TERMS = 20_000_000
MAX_TOTAL_SITES = 100_000_000
MAX_OPERATORS = 10_000
MAX_DIGITS = 1_000
MAX_EXPONENT = 1_000
MAX_NESTING = 20
MAX_FILE_BYTES = 256 * 2**20
MAX_STRINGS_PER_TERM = 2**16
MAX_EXPANSION = 20_000_000
MAX_INTEGRALS = 1_000_000
MAX_TWO_BODY_ENTRIES = 40**4
MAX_HEADER = 1_000_000
MAX_RANDOM_OVERLAPS = 100_000_000
# Cubes of coefficients, and of the beta that goes with them, still fit a float64.
COEFFICIENT_EXPONENT = 100
NEGLIGIBLE = Fraction(1, 10**COEFFICIENT_EXPONENT)
# An imaginary part up to this share of the largest input coefficient is taken for rounding.
ROUNDING_LEVEL = 1e-12

_COEFFICIENT_CEILING = 10**COEFFICIENT_EXPONENT
_DIGIT_CEILING = 10**MAX_DIGITS


def check_count(count: int, limit: int, what: str) -> None:
    """Refuse more than `limit` of `what`, a plural noun."""
    if count > limit:
        shown = f"{count:,}" if count < 10**18 else "over 10^18"
        raise InputError(f"too many {what}: {shown}, and the limit is {limit:,}")


def check_size(terms: int, sites: int) -> None:
    """Refuse too many terms, or too many sites in all of them together."""
    check_count(terms, MAX_TERMS, "terms")
    check_count(sites, MAX_TOTAL_SITES, "sites summed over all terms")


def check_digits(value: Fraction) -> None:
    """Refuse a rational whose numerator or denominator is too long."""
    if abs(value.numerator) >= _DIGIT_CEILING or value.denominator >= _DIGIT_CEILING:
        raise InputError(f"the exact value needs more than the limit of {MAX_DIGITS:,} digits")


def check_coefficient(value: Fraction) -> None:
    """Refuse a coefficient that is too large. A tiny one is dropped once terms are merged."""
    if abs(value.numerator) > value.denominator * _COEFFICIENT_CEILING:
        raise InputError(f"the coefficient's size is above the limit 1e{COEFFICIENT_EXPONENT}")
    check_digits(value)
