"""Means of observables in the Gibbs state."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any, cast

from fermigibbs.api.arguments import Real
from fermigibbs.api.grid import Grid
from fermigibbs.api.question import ask_for_means
from fermigibbs.api.results import Expectation
from fermigibbs.api.sweep import sweep
from fermigibbs.problem.load import Source
from fermigibbs.problem.observables import ObservableLike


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
            to 12 modes at any beta. "auto" takes the best that can answer, and each result's
            `method` names it.
        epsilon: The largest error to accept from "series" or "dense". Without it the series
            aims at 1e-6 times the observable's largest coefficient, and gives the best it can.
        samples: How many estimates "sample" averages for each observable. Without it, 2e7 over
            the observable's number of terms, kept between 100 and 1e6.
        seed: As in `sample`. Each observable has its own stream, so errors are independent.
        executor: As in `sample`.

    Returns:
        One result for each observable, in order, even if there is only one.
    """
    question = ask_for_means(h, observables, method, epsilon, samples, seed, executor)
    (row,) = sweep(question, Grid((beta,))).rows
    return cast(list[Expectation], list(row.results))
