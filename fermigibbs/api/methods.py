"""What is to be computed at each beta, and the three methods that do it.

Each method keeps what one beta can hand on to the next.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.api.results import Expectation, LogPartition, Result
from fermigibbs.api.sampled_means import default_count, sampled_mean
from fermigibbs.api.samplers import exact_sampler
from fermigibbs.fast.cluster import orders, quantities
from fermigibbs.fast.dense import DenseGibbs, Rounded, Rounding
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.problem.beta_limits import require_within
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.observables import Observable

# Told how many estimates are done, and of how many.
Progress = Callable[[int, int], None]

# What the series aims at, for each unit of an observable's largest coefficient, unless told.
_DEFAULT_ACCURACY = 1e-6


class Sampling(NamedTuple):
    """The sample method's options, and whether the caller set any of them."""

    samples: int | None
    entropy: list[int]
    executor: Executor | None
    chosen: bool


class Question(NamedTuple):
    """The means of the observables, or log Z if there are none."""

    h: Hamiltonian
    observables: list[Observable]
    method: str
    epsilon: float | None
    sampling: Sampling | None = None


class Method(ABC):
    """Answers a question at any of the betas, which go by their row. It refuses by `InputError`."""

    name: str
    activity: str

    def __init__(self, question: Question, betas: list[Fraction]) -> None:
        self.question, self.betas = question, betas

    @abstractmethod
    def check(self, row: int) -> None:
        """Quickly refuses, unless `answer` is known or safely forecast to succeed."""

    @abstractmethod
    def answer(self, row: int) -> list[Result]: ...

    def can_answer(self, row: int) -> bool:
        try:
            self.check(row)
        except InputError:
            return False
        return True


class BySampling(Method):
    name, activity = "sample", "sampling the means"

    def __init__(
        self, question: Question, betas: list[Fraction], options: Sampling, progress: Progress
    ) -> None:
        super().__init__(question, betas)
        self._options, self._progress, self._done = options, progress, 0
        self._counts = [options.samples or default_count(op) for _, op in question.observables]

    @cached_property
    def _total(self) -> int:
        return sum(self._counts) * sum(map(self.can_answer, range(len(self.betas))))

    def least_errors(self) -> list[float]:
        """The standard errors that the pseudo-count alone gives."""
        both = zip(self.question.observables, self._counts, strict=True)
        return [float(operator.largest_coefficient) / count for (_, operator), count in both]

    def check(self, row: int) -> None:
        require_within(self.betas[row], exact_limit(self.question.h), "the sample method")

    def answer(self, row: int) -> list[Result]:
        self.check(row)
        sampler = exact_sampler(self.question.h, self.betas[row])
        entropy, executor = self._options.entropy, self._options.executor
        results: list[Result] = []

        def progress(done: int, _: int) -> None:
            self._progress(self._done + done, self._total)

        for column, (name, operator) in enumerate(self.question.observables):
            count, stream = self._counts[column], row * len(self._counts) + column
            found = sampled_mean(sampler, operator, count, entropy, stream, executor, progress)
            results.append(Expectation(name, *found, "standard error"))
            self._done += count
        return results


class BySeries(Method):
    name = "series"

    def __init__(self, question: Question, betas: list[Fraction]) -> None:
        super().__init__(question, betas)
        self.activity = f"summing the series for {'the means' if question.observables else 'log Z'}"
        self._kept: dict[tuple[int, bool], orders.Kept] = defaultdict(dict)

    @cached_property
    def _quantities(self) -> list[quantities.Quantity]:
        h, beta = self.question.h, self.betas[0]
        means: list[quantities.Quantity] = [
            quantities.Energy(h, beta)
            if operator is h
            else quantities.Mean(h, beta, operator, f"the observable {quote(name)}")
            for name, operator in self.question.observables
        ]
        return means or [quantities.LogZ(h, beta)]

    def _sums(self, row: int, trial: bool) -> list[orders.Approximation]:
        epsilon = self.question.epsilon
        return [
            orders.approximate(
                quantity.at(self.betas[row]),
                epsilon or _DEFAULT_ACCURACY * float(quantity.roots.largest_coefficient),
                insist=bool(epsilon),
                prefer_proof=self.question.method == "auto",
                kept=self._kept[column, trial] if len(self.betas) > 1 else None,
                trial=trial,
            )
            for column, quantity in enumerate(self._quantities)
        ]

    def check(self, row: int) -> None:
        self._sums(row, trial=True)

    def answer(self, row: int) -> list[Result]:
        sums = self._sums(row, trial=False)
        if not self.question.observables:
            return [LogPartition(*sums[0])]
        return [
            Expectation(name, found.value, found.error, "bound" if found.proved else "estimate")
            for (name, _), found in zip(self.question.observables, sums, strict=True)
        ]


class ByDiagonalisation(Method):
    name, activity = "dense", "diagonalising the Hamiltonian"

    def __init__(self, question: Question, betas: list[Fraction]) -> None:
        super().__init__(question, betas)
        self._level_means: dict[int, NDArray[np.float64]] = {}

    @cached_property
    def _diagonalised(self) -> DenseGibbs:
        return DenseGibbs(self.question.h, 0)

    def check(self, row: int) -> None:
        h, epsilon = self.question.h, self.question.epsilon
        rounding = Rounding(h, self.betas[row])
        errors = [
            (f"the observable {quote(name)}", rounding.energy() if op is h else rounding.mean(op))
            for name, op in self.question.observables
        ]
        for name, error in errors or [("log Z", rounding.log_z())]:
            if epsilon is not None and error > epsilon:
                raise InputError(
                    f"an error of {epsilon:g} is out of reach for {name}; "
                    f"what can be had is a rounding error of {1.1 * error:.1e}"
                )

    def _mean(self, state: DenseGibbs, column: int) -> Rounded:
        operator = self.question.observables[column].operator
        if operator is self.question.h:
            return state.energy()
        if len(self.betas) == 1:  # One product of matrices then serves every observable.
            return state.mean(operator)
        if column not in self._level_means:
            self._level_means[column] = state.level_means(operator)
        return state.mean_from_levels(operator, self._level_means[column])

    def answer(self, row: int) -> list[Result]:
        self.check(row)
        state = self._diagonalised.at(self.betas[row])
        if not self.question.observables:
            return [LogPartition(*state.log_z(), proved=False, order=0)]
        return [
            Expectation(name, *self._mean(state, column), "rounding")
            for column, (name, _) in enumerate(self.question.observables)
        ]
