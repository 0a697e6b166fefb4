"""The interface through which an algorithm asks for a random choice.

An algorithm written against `Chooser` can be sampled, enumerated or replayed from one source.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypeVar

# A float, a rational or a power series in beta: choosers only add and multiply these.
Weight: TypeAlias = Any
Outcome = TypeVar("Outcome")


class Chooser(Protocol):
    """A source of choices. The label says what is being chosen, for records and replays."""

    def coin(self, label: str, probability: Weight) -> bool:
        """True with the given probability."""

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        """An index, drawn with the given probabilities, which sum to one."""

    def uniform(self, label: str, count: int) -> int:
        """One of 0, ..., count - 1, all equally likely."""

    def geometric(self, label: str) -> int:
        """A whole number t >= 1, with probability 2^-t."""

    def call(self, label: str, procedure: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """The outcome of `procedure(*arguments, chooser)`, which has no side effects.

        Naming a subroutine lets an enumeration work out its law once and merge equal outcomes.
        """


@dataclass(frozen=True)
class Repeated:
    """A procedure run again and again until its outcome is not None.

    Passed to `Chooser.call`, it lets an enumeration condition on success instead of looping.
    """

    attempt: Callable[..., Any]

    def __call__(self, *arguments: Any) -> Any:
        while (outcome := self.attempt(*arguments)) is None:
            pass
        return outcome
