"""Follows every branch of a random procedure, with its exact probability."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Outcome, Repeated, Weight
from fermigibbs.choice.rationals import is_quick, plain, quick

_Options = Iterable[tuple[Any, Weight]]


class NotAProbabilityError(ArithmeticError):
    """A procedure asked for a choice whose rational weights are not a probability law."""

    def __init__(self, label: str, probabilities: Sequence[Weight]) -> None:
        listed = ", ".join(map(str, probabilities))
        super().__init__(f"the choice {label!r} has the probabilities {listed}")
        self.probabilities = probabilities


class TooManyBranchesError(Exception):
    """An enumeration went past its allowance."""


class Enumerator:
    """Computes laws by running a procedure once for each path through its choices.

    A branch whose weight is zero is not followed. With beta as a truncated power series, that
    prunes everything beyond the series' order.

    Args:
        horizon: A geometric choice is followed through t = 1, ..., horizon.
        keep_tail: Whether t = horizon + 1 stands in for all larger t, with their whole mass. That
            is exact when they all lead to the same outcome. Otherwise the mass is left out.
        allowance: The most paths to follow in all, or None for no limit.
    """

    def __init__(
        self, horizon: int = 0, *, keep_tail: bool = False, allowance: int | None = None
    ) -> None:
        self.orders = [(t, Fraction(1, 2**t)) for t in range(1, horizon + 1)]
        if keep_tail:
            self.orders.append((horizon + 1, Fraction(1, 2**horizon)))
        self.paths = 0
        self._allowance = allowance
        self._subroutines: dict[Any, dict[Any, Weight]] = {}

    def law(
        self, procedure: Callable[..., Outcome], *arguments: Any, weight: Weight = Fraction(1)
    ) -> dict[Outcome, Weight]:
        """Maps each outcome of `procedure(*arguments, chooser)` to `weight` times its chance."""
        weights: dict[Outcome, list[Weight]] = {}
        pending: list[tuple[tuple[Any, ...], Weight]] = [((), quick(weight))]
        while pending:
            self.paths += 1
            if self._allowance is not None and self.paths > self._allowance:
                raise TooManyBranchesError(f"more than {self._allowance:,} branches")
            path = _Path(self, pending)
            try:
                outcome = procedure(*arguments, path)
            except _DeadEndError:
                continue
            weights.setdefault(outcome, []).append(path.weight)
        totals = ((outcome, sum(rest, first)) for outcome, (first, *rest) in weights.items())
        return {outcome: plain(total) for outcome, total in totals if total}

    def subroutine(self, procedure: Callable[..., Outcome], *arguments: Any) -> dict[Any, Weight]:
        """Like `law`, but remembered."""
        key = (procedure, *[frozenset(a) if type(a) is set else a for a in arguments])
        law = self._subroutines.get(key)
        if law is None:
            if isinstance(procedure, Repeated):
                law = _given_success(self.subroutine(procedure.attempt, *arguments))
            else:
                law = self.law(procedure, *arguments)
            self._subroutines[key] = law
        return law


def _given_success(law: dict[Any, Weight]) -> dict[Any, Weight]:
    successes = {outcome: chance for outcome, chance in law.items() if outcome is not None}
    total = sum(successes.values())
    return {outcome: chance / total for outcome, chance in successes.items()}


class _DeadEndError(Exception):
    """Every option of a choice has weight zero."""


def _validated(label: str, probabilities: Sequence[Weight]) -> _Options:
    listed = [*map(quick, probabilities)]
    if all(map(is_quick, listed)) and (min(listed) < 0 or sum(listed) != 1):
        raise NotAProbabilityError(label, [*map(plain, listed)])
    return enumerate(listed)


def _sides(label: str, probability: Weight) -> _Options:
    heads = quick(probability)
    return _validated(label, (1 - heads, heads))


def _equally_likely(count: int) -> _Options:
    return ((k, quick(1) / count) for k in range(count))


class _Path:
    """A chooser that retraces a pending path, then extends it and queues the alternatives."""

    def __init__(
        self, enumerator: Enumerator, pending: list[tuple[tuple[Any, ...], Weight]]
    ) -> None:
        self._answers, self.weight = pending.pop()
        self._position = 0
        self._enumerator = enumerator
        self._pending = pending

    def _choose(self, options: Callable[..., _Options], *arguments: Any) -> Any:
        """The options are worked out only where the path is new."""
        if self._position == len(self._answers):
            branches = [
                ((*self._answers, answer), weight)
                for answer, probability in options(*arguments)
                if probability and (weight := self.weight * probability)
            ]
            if not branches:
                raise _DeadEndError
            self._answers, self.weight = branches[0]
            self._pending.extend(reversed(branches[1:]))
        self._position += 1
        return self._answers[self._position - 1]

    def coin(self, label: str, probability: Weight) -> bool:
        return bool(self._choose(_sides, label, probability))

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        return int(self._choose(_validated, label, probabilities))

    def uniform(self, label: str, count: int) -> int:
        return int(self._choose(_equally_likely, count))

    def geometric(self, label: str) -> int:
        return int(self._choose(lambda: self._enumerator.orders))

    def call(self, label: str, procedure: Callable[..., Outcome], *arguments: Any) -> Outcome:
        outcome: Outcome = self._choose(
            lambda: self._enumerator.subroutine(procedure, *arguments).items()
        )
        return outcome
