"""Choosers that follow one path: sampled, recorded or replayed."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fermigibbs.choice.chooser import Chooser, Outcome, Weight
from fermigibbs.problem.errors import InputError

# Label -> the answers given under it, in order. A subroutine's labels read "caller/label".
Script = dict[str, list[int]]


class ReplayError(InputError):
    """A procedure cannot follow the recorded choices."""


class Sampled:
    """Makes each choice at random, with its stated probability."""

    def __init__(self, seed: Any) -> None:
        self._next = np.random.default_rng(seed).random

    def coin(self, label: str, probability: Weight) -> bool:
        return bool(self._next() < probability)

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        remaining = self._next()
        for index, probability in enumerate(probabilities):
            remaining -= probability
            if remaining < 0:
                return index
        # Rounding left a sliver past the last option.
        return max(index for index, probability in enumerate(probabilities) if probability)

    def uniform(self, label: str, count: int) -> int:
        return int(self._next() * count)

    def geometric(self, label: str) -> int:
        t = 1
        while self._next() < 0.5:
            t += 1
        return t

    def call(self, label: str, procedure: Callable[..., Outcome], *arguments: Any) -> Outcome:
        return procedure(*arguments, self)


class Equalised(Sampled):
    """Takes any possible choice about as often as any other, so as to reach rare branches."""

    def coin(self, label: str, probability: Weight) -> bool:
        return super().coin(label, 2 / 3 if 0 < probability < 1 else probability)

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        possible = [index for index, probability in enumerate(probabilities) if probability]
        return possible[self.uniform(label, len(possible))]


class Recording:
    """Passes on another chooser's answers and keeps them in `script`."""

    def __init__(self, source: Chooser, script: Script | None = None, prefix: str = "") -> None:
        self.script: Script = {} if script is None else script
        self._source = source
        self._prefix = prefix

    def _keep(self, label: str, answer: int) -> int:
        self.script.setdefault(self._prefix + label, []).append(int(answer))
        return answer

    def coin(self, label: str, probability: Weight) -> bool:
        return bool(self._keep(label, self._source.coin(label, probability)))

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        return self._keep(label, self._source.pick(label, probabilities))

    def uniform(self, label: str, count: int) -> int:
        return self._keep(label, self._source.uniform(label, count))

    def geometric(self, label: str) -> int:
        return self._keep(label, self._source.geometric(label))

    def call(self, label: str, procedure: Callable[..., Outcome], *arguments: Any) -> Outcome:
        inner = Recording(self._source, self.script, f"{self._prefix}{label}/")
        return procedure(*arguments, inner)


class Replayed:
    """Answers from a script. Answers that nobody asks for are left unused.

    Args:
        script: Recorded answers by label.
        outcomes: Subroutines, by label, whose outcome is given outright instead of being run.
    """

    def __init__(
        self, script: Mapping[str, Sequence[int]], outcomes: Mapping[str, Any] | None = None
    ) -> None:
        self.load(script, outcomes)

    def load(
        self, script: Mapping[str, Sequence[int]], outcomes: Mapping[str, Any] | None = None
    ) -> None:
        """Starts on another script, such as that of the next step."""
        self._answers = {label: deque(answers) for label, answers in script.items()}
        self._outcomes = outcomes or {}
        self._prefix = ""
        self.labels_used: set[str] = set()

    def _answer(self, label: str, possible: Callable[[int], object]) -> int:
        name = self._prefix + label
        if not self._answers.get(name):
            raise ReplayError(f"the recorded choices have no answer for {name!r}")
        answer = self._answers[name].popleft()
        self.labels_used.add(name)
        if not possible(answer):
            raise ReplayError(f"the recorded answer {answer} for {name!r} is impossible here")
        return answer

    def coin(self, label: str, probability: Weight) -> bool:
        return bool(self._answer(label, lambda heads: probability if heads else 1 - probability))

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        return self._answer(label, lambda k: 0 <= k < len(probabilities) and probabilities[k])

    def uniform(self, label: str, count: int) -> int:
        return self._answer(label, lambda k: 0 <= k < count)

    def geometric(self, label: str) -> int:
        return self._answer(label, lambda t: t >= 1)

    def call(self, label: str, procedure: Callable[..., Outcome], *arguments: Any) -> Outcome:
        if label in self._outcomes:
            given: Outcome = self._outcomes[label]
            return given
        outer = self._prefix
        self._prefix = f"{outer}{label}/"
        outcome = procedure(*arguments, self)
        self._prefix = outer
        return outcome
