"""Means of observables in the Gibbs state."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fermigibbs.api.arguments import Real, one_of, resolve_beta
from fermigibbs.api.observables import Observable, ObservableLike, parse_observables
from fermigibbs.api.partition import notify_of_estimate, series_accuracy, series_beta
from fermigibbs.fast import cluster_orders
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.quoting import quote

# What the series aims at, for each unit of an observable's largest coefficient, unless told.
_DEFAULT_ACCURACY = 1e-6


@dataclass(frozen=True)
class Expectation:
    """One result of `expect`.

    Attributes:
        observable: The observable, as text.
        value: Its mean.
        error: How far the truth can be from `value`.
        error_kind: "bound" if that is proved, "estimate" if it is extrapolated from the last
            orders of the series, and "rounding" if nothing but floating point contributes.
    """

    observable: str
    value: float
    error: float
    error_kind: str


class Request(NamedTuple):
    """The arguments of `expect`. Each method gives its own meaning to a beta of "max"."""

    h: Hamiltonian
    beta: Real
    observables: list[Observable]
    epsilon: float | None


def _by_series(request: Request) -> list[Expectation]:
    h, beta = request.h, series_beta(request.h, request.beta)
    results = []
    for name, operator in request.observables:
        if operator is h:
            quantity = cluster_orders.energy(h, beta)
        else:
            quantity = cluster_orders.mean(h, beta, operator, f"the observable {quote(name)}")
        epsilon = request.epsilon or _DEFAULT_ACCURACY * float(operator.largest_coefficient)
        found = cluster_orders.approximate(quantity, epsilon, insist=request.epsilon is not None)
        kind = "bound" if found.proved else "estimate"
        results.append(Expectation(name, found.value, found.error, kind))
    if any(result.error_kind == "estimate" for result in results):
        notify_of_estimate(h, beta)
    return results


def _by_diagonalisation(request: Request) -> list[Expectation]:
    if isinstance(request.beta, str) and request.beta.strip() == "max":
        raise InputError("beta 'max' has no value: the dense method has no limit on beta")
    state = DenseGibbs(request.h, resolve_beta(request.beta, None))
    results = []
    for name, operator in request.observables:
        value, error = state.energy() if operator is request.h else state.mean(operator)
        if request.epsilon is not None and error > request.epsilon:
            raise InputError(
                f"an error of {request.epsilon:g} is out of reach for the observable "
                f"{quote(name)}; what can be had is a rounding error of {1.1 * error:.1e}"
            )
        results.append(Expectation(name, value, error, "rounding"))
    return results


METHODS: dict[str, Callable[[Request], list[Expectation]]] = {
    "series": _by_series,
    "dense": _by_diagonalisation,
}


def expect(
    h: Source,
    beta: Real,
    observables: ObservableLike | Iterable[ObservableLike],
    method: str = "series",
    *,
    epsilon: Real | None = None,
) -> list[Expectation]:
    """The Gibbs mean of each observable, with its error.

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature. For the series, "max" is as in `log_partition`.
        observables: One observable or several. Each is "energy"; sites such as (0, 3) or "0,3",
            for the Hermitian string in that order; or an operator, as a `Hamiltonian` or as
            OpenFermion's text such as "[0^ 0 1^ 1]".
        method: "series" is the cluster expansion, for any size at small beta. "dense"
            diagonalises, for up to 12 modes at any beta.
        epsilon: The largest error to accept. Without it the series aims at 1e-6 times the
            observable's largest coefficient, and gives the best it can reach.

    Returns:
        One result for each observable, in order, even if there is only one.
    """
    compute = METHODS[one_of(method, METHODS, "method")]
    h = load(h)
    accuracy = None if epsilon is None else series_accuracy(epsilon)
    return compute(Request(h, beta, parse_observables(h, observables), accuracy))
