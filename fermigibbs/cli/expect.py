"""`fermigibbs expect`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fermigibbs.api import expectation
from fermigibbs.cli.common import BetaOption, HamiltonianArgument, JsonOption, print_json

_OBSERVABLE_HELP = "energy, sites such as 0,3, or an operator such as '[0^ 0]'. May be repeated."
_EPSILON_HELP = "The largest error to accept. Without it, the series aims at 1e-6."


def expect(
    source: HamiltonianArgument,
    beta: BetaOption,
    observable: Annotated[list[str], typer.Option(help=_OBSERVABLE_HELP)],
    method: Annotated[str, typer.Option(help=", ".join(expectation.METHODS))] = "series",
    epsilon: Annotated[str | None, typer.Option(help=_EPSILON_HELP)] = None,
    as_json: JsonOption = False,
) -> None:
    """Compute means in the Gibbs state, each with its error.

    The series takes any size at small beta. The dense method takes up to 12 modes at any beta.
    """
    results = expectation.expect(source, beta, observable, method, epsilon=epsilon)
    if as_json:
        print_json({"values": [asdict(result) for result in results]})
        return
    names = [" ".join(result.observable.split()) for result in results]
    width = max(map(len, names))
    for name, result in zip(names, results, strict=True):
        print(f"{name:<{width}}  {result.value!r:>24} +- {result.error:.3g} ({result.error_kind})")
