"""What `expect` and `log_partition` return."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self, TypeAlias

from fermigibbs.problem.errors import InputError


class _AtBeta:
    """Beta and the method are kept apart from the fields, which are what the JSON holds."""

    __slots__ = ("_beta", "_method")

    @property
    def beta(self) -> Fraction | None:
        """The beta that was used, with "max" resolved."""
        return getattr(self, "_beta", None)

    @property
    def method(self) -> str | None:
        """The method that was used, with "auto" resolved."""
        return getattr(self, "_method", None)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"the result's {name} is past the range of floating point")

    def _at(self, beta: Fraction | None, method: str | None) -> Self:
        object.__setattr__(self, "_method", method)
        object.__setattr__(self, "_beta", beta)
        return self

    def __setstate__(self, state: Any) -> None:
        fields, slots = state if isinstance(state, tuple) else (state, {})
        vars(self._at(slots.get("_beta"), slots.get("_method"))).update(fields)


@dataclass(frozen=True)
class Expectation(_AtBeta):
    """One result of `expect`.

    Attributes:
        observable: The observable, as text.
        value: Its mean.
        error: How far the truth can be from `value`.
        error_kind: "standard error" for a sampled mean, which misses by more than that about
            one time in three; "bound" if the error is proved; "estimate" if it is the series'
            majorant where that is not proved; "rounding" if only floating point contributes.
            Each kind includes the rounding of the observable's constant.
    """

    observable: str
    value: float
    error: float
    error_kind: str


@dataclass(frozen=True)
class LogPartition(_AtBeta):
    """The result of `log_partition`.

    Attributes:
        log_z: log tr exp(-beta H), with H's constant.
        error: How far the truth can be from `log_z`, rounding included.
        proved: Whether `error` is a proved bound rather than an estimate.
        order: The highest power of beta that was summed, or 0 for the dense method.
    """

    log_z: float
    error: float
    proved: bool
    order: int

    @property
    def error_kind(self) -> str:
        """As for an `Expectation`."""
        return "rounding" if self.method == "dense" else "bound" if self.proved else "estimate"


Result: TypeAlias = Expectation | LogPartition


def value_of(result: Result) -> float:
    return result.log_z if isinstance(result, LogPartition) else result.value
