"""Means of observables in the Gibbs state."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any, NamedTuple

from fermigibbs.api.arguments import Real, one_of, resolve_beta, whole_number
from fermigibbs.api.partition import notify_of_estimate, series_accuracy, series_beta
from fermigibbs.api.results import Expectation
from fermigibbs.api.sampled_means import default_count, sampled_mean
from fermigibbs.api.samplers import exact_sampler
from fermigibbs.choice.blocks import checked_executor, entropy_of
from fermigibbs.fast.cluster import orders, quantities
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.problem.beta_limits import require_within
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.observables import Observable, ObservableLike, parse_observables
from fermigibbs.problem.quoting import quote
from fermigibbs.waits import doing

# What the series aims at, for each unit of an observable's largest coefficient, unless told.
_DEFAULT_ACCURACY = 1e-6
_MOST_SAMPLES = 10**12


class Request(NamedTuple):
    """The arguments of `expect`. Each method gives its own meaning to a beta of "max"."""

    h: Hamiltonian
    beta: Real
    observables: list[Observable]
    epsilon: float | None
    samples: int | None
    seed: Any
    executor: Executor | None
    progress: Callable[[int, int], None]


@doing("sampling the means")
def _by_sampling(request: Request) -> list[Expectation]:
    limit = exact_limit(request.h)
    beta = resolve_beta(request.beta, limit)
    try:
        require_within(beta, limit, "the sample method")
    except InputError as refusal:
        raise InputError(
            f"{refusal}; try the series method, or the dense method on a small system"
        ) from None
    entropy, sampler = entropy_of(request.seed), exact_sampler(request.h, beta)
    counts = [request.samples or default_count(operator) for _, operator in request.observables]
    results: list[Expectation] = []

    def progress(done: int, _: int) -> None:
        request.progress(sum(counts[: len(results)]) + done, sum(counts))

    for stream, (name, operator) in enumerate(request.observables):
        value, error = sampled_mean(
            sampler, operator, counts[stream], entropy, stream, request.executor, progress
        )
        results.append(Expectation(name, value, error, "standard error")._at(beta))
    return results


@doing("summing the series for the means")
def _by_series(request: Request) -> list[Expectation]:
    h, beta = request.h, series_beta(request.h, request.beta)
    results = []
    for name, operator in request.observables:
        if operator is h:
            quantity = quantities.energy(h, beta)
        else:
            quantity = quantities.mean(h, beta, operator, f"the observable {quote(name)}")
        epsilon = request.epsilon or _DEFAULT_ACCURACY * float(operator.largest_coefficient)
        found = orders.approximate(quantity, epsilon, insist=request.epsilon is not None)
        kind = "bound" if found.proved else "estimate"
        results.append(Expectation(name, found.value, found.error, kind)._at(beta))
    if any(result.error_kind == "estimate" for result in results):
        notify_of_estimate(h, beta)
    return results


@doing("diagonalising the Hamiltonian")
def _by_diagonalisation(request: Request) -> list[Expectation]:
    if isinstance(request.beta, str) and request.beta.strip() == "max":
        raise InputError("beta 'max' has no value: the dense method has no limit on beta")
    beta = resolve_beta(request.beta, None)
    state = DenseGibbs(request.h, beta)
    results = []
    for name, operator in request.observables:
        value, error = state.energy() if operator is request.h else state.mean(operator)
        if request.epsilon is not None and error > request.epsilon:
            raise InputError(
                f"an error of {request.epsilon:g} is out of reach for the observable "
                f"{quote(name)}; what can be had is a rounding error of {1.1 * error:.1e}"
            )
        results.append(Expectation(name, value, error, "rounding")._at(beta))
    return results


METHODS: dict[str, Callable[[Request], list[Expectation]]] = {
    "sample": _by_sampling,
    "series": _by_series,
    "dense": _by_diagonalisation,
}


def refuse_unless_sampling(method: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and one_of(method, METHODS, "method") != "sample":
            raise InputError(f"{name} belongs to the sample method, not to the {method} method")


def expect_with_progress(
    source: Source,
    beta: Real,
    observables: ObservableLike | Iterable[ObservableLike],
    method: str,
    epsilon: Real | None,
    samples: int | None,
    seed: Any,
    executor: Executor | None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Expectation]:
    """`expect`, telling `progress` how many estimates are done, and of how many."""
    compute = METHODS[one_of(method, METHODS, "method")]
    refuse_unless_sampling(method, samples=samples, seed=seed, executor=executor)
    if method == "sample" and epsilon is not None:
        raise InputError(
            "epsilon belongs to the series and dense methods; "
            "the sample method's error is set by the number of samples"
        )
    accuracy = None if epsilon is None else series_accuracy(epsilon)
    count = (
        None
        if samples is None
        else whole_number(samples, "the number of samples", 2, _MOST_SAMPLES)
    )
    executor = checked_executor(executor)
    h = load(source)
    listed = parse_observables(h, observables)
    return compute(Request(h, beta, listed, accuracy, count, seed, executor, progress))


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
            to 12 modes at any beta.
        epsilon: The largest error to accept from "series" or "dense". Without it the series
            aims at 1e-6 times the observable's largest coefficient, and gives the best it can.
        samples: How many estimates "sample" averages for each observable. Without it, 2e7 over
            the observable's number of terms, kept between 100 and 1e6.
        seed: As in `sample`. Each observable has its own stream, so errors are independent.
        executor: As in `sample`.

    Returns:
        One result for each observable, in order, even if there is only one.
    """
    return expect_with_progress(h, beta, observables, method, epsilon, samples, seed, executor)
