"""`fermigibbs expect`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fermigibbs.api import expectation
from fermigibbs.cli import common

_OBSERVABLE_HELP = "energy, sites such as 0,3, or an operator such as '[0^ 0]'. May be repeated."
_EPSILON_HELP = "The largest error to accept from series or dense. The series aims at 1e-6."
_SAMPLES_HELP = "Estimates for each observable.  [default: 2e7 / its terms, from 100 to 1e6]"


def expect(
    source: common.HamiltonianArgument,
    beta: common.BetaOption,
    observable: Annotated[list[str], typer.Option(help=_OBSERVABLE_HELP)],
    method: Annotated[str, typer.Option(help=", ".join(expectation.METHODS))] = "sample",
    epsilon: Annotated[str | None, typer.Option(help=_EPSILON_HELP)] = None,
    samples: Annotated[int | None, typer.Option(help=_SAMPLES_HELP)] = None,
    seed: common.SeedOption = None,
    jobs: common.JobsOption = None,
    as_json: common.JsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
) -> None:
    """Compute means in the Gibbs state, each with its error.

    Sampling and the series take any size at small beta. The dense method takes up to 12 modes
    at any beta.
    """
    expectation.refuse_unless_sampling(method, jobs=jobs)
    h = common.adjusted(source, drop_below, mu)
    with common.executor_for(jobs) as executor, common.progress_display("samples") as progress:
        results = expectation.expect_with_progress(
            h, beta, observable, method, epsilon, samples, seed, executor, progress
        )
    value = results[0].beta
    limit_of = "the exact sampler" if method == "sample" else "Corollary 5.3"
    common.say_what_max_is(beta, value, limit_of)
    if as_json:
        common.print_json({"beta": str(value), "values": [asdict(result) for result in results]})
        return
    names = [" ".join(result.observable.split()) for result in results]
    width = max(map(len, names))
    for name, result in zip(names, results, strict=True):
        print(f"{name:<{width}}  {result.value!r:>24} +- {result.error:.3g} ({result.error_kind})")
