"""`fermigibbs logz`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fermigibbs.api.partition import log_partition
from fermigibbs.cli import common


def logz(
    source: common.HamiltonianArgument,
    beta: common.BetaOption,
    epsilon: Annotated[str, typer.Option(help="The largest error to accept.")] = "1e-6",
    as_json: common.JsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
) -> None:
    """Compute log tr exp(-beta H) by the cluster expansion, with a proved error.

    A beta of max is the limit of Corollary 5.3. Far past it the error is an estimate, and is
    marked as one.
    """
    result = log_partition(common.adjusted(source, drop_below, mu), beta, epsilon)
    common.say_what_max_is(beta, result.beta, "Corollary 5.3")
    if as_json:
        common.print_json(asdict(result) | {"beta": str(result.beta)})
        return
    print(f"log Z  {result.log_z!r}")
    print(f"error  {result.error:.3g} ({'proved bound' if result.proved else 'estimate'})")
    print(f"order  {result.order}")
