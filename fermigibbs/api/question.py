"""What is to be computed at each beta, with its options checked."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any, NamedTuple

from fermigibbs.api.arguments import Real, accuracy, one_of, whole_number
from fermigibbs.choice.blocks import checked_executor, entropy_of
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.observables import Observable, ObservableLike, parse_observables

MEAN_METHODS = ("sample", "series", "dense", "auto")
LOG_Z_METHODS = ("series", "dense", "auto")

_MOST_SAMPLES = 10**12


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


def refuse_unless_sampling(method: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and one_of(method, MEAN_METHODS, "method") not in ("sample", "auto"):
            raise InputError(f"{name} belongs to the sample method, not to the {method} method")


def ask_for_means(
    source: Source,
    observables: ObservableLike | Iterable[ObservableLike],
    method: str,
    epsilon: Real | None,
    samples: int | None,
    seed: Any,
    executor: Executor | None,
) -> Question:
    one_of(method, MEAN_METHODS, "method")
    refuse_unless_sampling(method, samples=samples, seed=seed, executor=executor)
    if method == "sample" and epsilon is not None:
        raise InputError(
            "epsilon belongs to the series and dense methods; "
            "the sample method's error is set by the number of samples"
        )
    largest = None if epsilon is None else accuracy(epsilon)
    if samples is not None:
        samples = whole_number(samples, "the number of samples", 2, _MOST_SAMPLES)
    executor = checked_executor(executor)
    h = load(source)
    listed = parse_observables(h, observables)
    if largest is not None:  # A standard error is no promise, so sampling cannot meet an epsilon.
        return Question(h, listed, method, largest)
    chosen = any(option is not None for option in (samples, seed, executor))
    return Question(h, listed, method, None, Sampling(samples, entropy_of(seed), executor, chosen))


def ask_for_log_z(source: Source, method: str, epsilon: Real) -> Question:
    one_of(method, LOG_Z_METHODS, "method")
    largest = accuracy(epsilon)
    return Question(load(source), [], method, largest)
