"""Thermal means and log Z, at one beta or over a range of temperatures."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any, cast

from fermigibbs.api.arguments import Grid, Real, Values, accuracy, one_of, parse_grid, whole_number
from fermigibbs.api.methods import Question, Sampling
from fermigibbs.api.results import Expectation, LogPartition
from fermigibbs.api.rows import Curve
from fermigibbs.api.sweep import sweep
from fermigibbs.choice.blocks import checked_executor, entropy_of
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.notices import notify_every_time
from fermigibbs.problem.observables import ObservableLike, parse_observables

MEAN_METHODS = ("sample", "series", "dense", "auto")
LOG_Z_METHODS = ("series", "dense", "auto")

_MOST_SAMPLES = 10**12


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


def expect(
    h: Source,
    beta: Real,
    observables: ObservableLike | Iterable[ObservableLike],
    method: str = "sample",
    *,
    epsilon: Real | None = None,
    samples: int | None = None,
    seed: Any = None,
    executor: Executor | None = None,
    spin_order: str | None = None,
) -> list[Expectation]:
    """The Gibbs mean of each observable, with its error.

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature. "max" is `beta_max(h)` for sampling, and as in
            `log_partition` for the series.
        observables: One observable or several. Each is "energy"; sites such as (0, 3) or "0,3",
            for the Hermitian string in that order; or an operator, as an object that `load` takes
            or as OpenFermion's text such as "[0^ 0 1^ 1]".
        method: "sample" averages the exact sampler's local estimates, and "series" is the
            cluster expansion; both take any size at small beta. "dense" diagonalises, for up
            to 12 modes at any beta. "auto" takes the best that can answer, with an estimated error
            only as the last resort, and each result's `method` names it.
        epsilon: The largest error to accept from "series" or "dense". Without it the series
            aims at 1e-6 times the observable's largest coefficient, and refuses a useless error.
        samples: How many estimates "sample" averages for each observable. Without it, 2e7 over
            the observable's number of terms, kept between 100 and 1e6.
        seed: As in `sample`. Each observable has its own stream, so errors are independent.
        executor: As in `sample`.
        spin_order: As in `load`.

    Returns:
        One result for each observable, in order, even if there is only one.
    """
    h = h if spin_order is None else load(h, spin_order=spin_order)
    question = ask_for_means(h, observables, method, epsilon, samples, seed, executor)
    (row,) = sweep(question, Grid((beta,))).rows
    return cast(list[Expectation], list(row.results))


def log_partition(
    h: Source,
    beta: Real,
    epsilon: Real = 1e-6,
    *,
    method: str = "series",
    spin_order: str | None = None,
) -> LogPartition:
    """log tr exp(-beta H) within `epsilon`.

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature. "max" is 1 / (50 R d^2 L), the limit of Corollary 5.3. Larger
            values are taken too; a `Notice` says when the error is only an estimate.
        epsilon: The largest error to accept.
        method: "series" is the cluster expansion (Lemma 5.2). "dense" diagonalises, for up to 12
            modes at any beta. "auto" takes "dense" if it can answer, and otherwise "series".
        spin_order: As in `load`.

    Raises:
        InputError: The accuracy is out of reach. The message names one that can be had.
    """
    h = h if spin_order is None else load(h, spin_order=spin_order)
    (row,) = sweep(ask_for_log_z(h, method, epsilon), Grid((beta,))).rows
    return cast(LogPartition, row.results[0])


def curve(
    h: Source,
    observables: ObservableLike | Iterable[ObservableLike],
    *,
    beta: Values | None = None,
    temperature: Values | None = None,
    method: str = "auto",
    epsilon: Real | None = None,
    samples: int | None = None,
    seed: Any = None,
    executor: Executor | None = None,
    spin_order: str | None = None,
) -> Curve:
    """`expect` or `log_partition` at up to 1,000 values, from one diagonalisation or expansion.

    Args:
        h: Anything that `load` takes.
        observables: As in `expect`, or the one word "logz".
        beta: One value, several, or the text "FROM:TO:COUNT", which includes both ends.
        temperature: 1 / beta in the same forms, in place of `beta`.
        method: As in `expect` or `log_partition`, like the remaining arguments.

    Returns:
        A row for each value. One with no answer has a `refusal`, and there is then a `Notice`.

    Raises:
        InputError: The input is bad, or no value has an answer.
    """
    grid = parse_grid(beta, temperature)
    h = h if spin_order is None else load(h, spin_order=spin_order)
    if isinstance(observables, str) and observables.strip().lower() == "logz":
        if any(option is not None for option in (samples, seed, executor)):
            raise InputError("log Z is never sampled, so it takes no samples, seed or executor")
        question = ask_for_log_z(h, method, 1e-6 if epsilon is None else epsilon)
    else:
        question = ask_for_means(h, observables, method, epsilon, samples, seed, executor)
    found = sweep(question, grid)
    if found.refusal:
        notify_every_time(found.refusal)
    return found
