"""What a check may assert, and the record that it leaves."""

import sys
import zlib
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

import numpy as np

from fermigibbs.reference.enclosure import Interval


class Evidence(StrEnum):
    """The grades of evidence, strongest first."""

    EXACT = "exact"
    ENCLOSURE = "enclosure"
    FLOAT = "float"
    STATISTICAL = "statistical"


class CheckFailedError(AssertionError):
    """An assertion of a check does not hold."""


class InconclusiveError(CheckFailedError):
    """The check is too blunt to decide an assertion. That is our fault, and refutes nothing."""


class OutOfReachError(Exception):
    """A check cannot be run on this Hamiltonian. The message says why."""


@dataclass(frozen=True)
class Slack:
    """The closest that a quantity came to its upper bound."""

    bound: str
    value: float
    limit: float

    @property
    def ratio(self) -> float:
        return self.value / self.limit if self.limit else 0.0


def _brief(value: object, width: int = 240) -> str:
    try:
        text = str(value)
    except ValueError:  # Python limits the digits that it writes.
        return "a value with thousands of digits"
    return text if len(text) <= width else text[: width - 3] + "..."


def _rounded(number: Fraction | float) -> float:
    """The nearest finite float. It is only shown, and decides nothing."""
    try:
        return max(min(float(number), sys.float_info.max), -sys.float_info.max)
    except OverflowError:
        return sys.float_info.max if number > 0 else -sys.float_info.max


def _difference(left: Any, right: Any) -> str:
    """Describes the first place where two laws, series or values differ."""
    if isinstance(left, dict) and isinstance(right, dict):
        key = next(k for k in (*left, *right) if left.get(k) != right.get(k))
        return f"at {_brief(key)}, {_difference(left.get(key), right.get(key))}"
    if hasattr(left, "coefficients") and hasattr(right, "coefficients"):
        for k, (a, b) in enumerate(zip(left.coefficients, right.coefficients, strict=False)):
            if a != b:
                return f"at order {k} in beta, {_difference(a, b)}"
    return f"{_brief(left)} differs from {_brief(right)}"


@dataclass
class Tally:
    """Collects the assertions of one check. Each method raises `CheckFailedError` when false.

    Attributes:
        name: The check's name, which separates its random stream from the others'.
        seed: The audit's seed.
        thorough: Whether the check should take longer to look further.
        assertions: How many assertions were made.
        cases: How often each named case was exercised.
        slack: For each named bound, the closest approach.
        figures: Measured values worth showing, by name.
        plots: Plain data for the report's plots, by name.
    """

    name: str = ""
    seed: int = 0
    thorough: bool = False
    assertions: int = 0
    cases: Counter[str] = field(default_factory=Counter)
    slack: dict[str, Slack] = field(default_factory=dict)
    figures: dict[str, str] = field(default_factory=dict)
    plots: dict[str, Any] = field(default_factory=dict)

    def generator(self) -> np.random.Generator:
        """A fresh copy of this check's random stream, so that one instance can be rerun alone."""
        return np.random.default_rng([self.seed, zlib.crc32(self.name.encode())])

    def met(self, case: str, times: int = 1) -> None:
        """Counts a case as exercised. A false condition for `times` counts nothing."""
        if times:
            self.cases[case] += int(times)

    def require(self, condition: object, statement: str) -> None:
        self.assertions += 1
        if not condition:
            raise CheckFailedError(f"not true: {statement}")

    def equal(self, left: object, right: object, statement: str) -> None:
        self.assertions += 1
        if left != right:
            raise CheckFailedError(f"not true: {statement} ({_difference(left, right)})")

    def at_most(
        self, value: Interval | Fraction | float, limit: Interval | Fraction | float, bound: str
    ) -> None:
        """Asserts value <= limit and records the slack. Overlapping enclosures do not pass."""
        self.assertions += 1
        high = value.high if isinstance(value, Interval) else value
        low = limit.low if isinstance(limit, Interval) else limit
        met = Slack(bound, _rounded(high), _rounded(low))
        if not high <= low:
            least = value.low if isinstance(value, Interval) else value
            most = limit.high if isinstance(limit, Interval) else limit
            found = f"{bound} ({met.value:.9g} against {met.limit:.9g})"
            if least <= most:
                raise InconclusiveError(f"undecided: {found}")
            raise CheckFailedError(f"not true: {found}")
        if bound not in self.slack or met.ratio > self.slack[bound].ratio:
            self.slack[bound] = met

    def close(self, value: float, truth: float, tolerance: float, statement: str) -> None:
        """Asserts |value - truth| <= tolerance."""
        self.at_most(abs(value - truth), tolerance, statement)

    def encloses(self, interval: Interval, value: Interval | Fraction, statement: str) -> None:
        """Asserts that two enclosures of the same number meet, and are narrow enough to tell."""
        gap = interval - value
        self.require(0 in gap, f"{statement} (the two are {_rounded(abs(gap).low):.3g} apart)")
        width = Interval(Fraction(0), gap.width)  # Too much is undecided, rather than false.
        self.at_most(width, Fraction(1, 10**20), f"width of the enclosures for: {statement}")
