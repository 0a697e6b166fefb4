"""`fermigibbs sample`."""

import json
from typing import Annotated

import typer

from fermigibbs.api.sampling import iter_samples
from fermigibbs.cli.common import BetaOption, HamiltonianArgument, SeedOption


def sample(
    source: HamiltonianArgument,
    beta: BetaOption,
    samples: Annotated[int, typer.Option(help="How many states to draw.")] = 1,
    seed: SeedOption = None,
    method: Annotated[str, typer.Option(help="walk or structural.")] = "structural",
    epsilon: Annotated[
        str | None, typer.Option(help="The walk's trace distance.  [default: 1e-3]")
    ] = None,
    steps: Annotated[
        str | None, typer.Option(help="The walk's steps for each look: a number, or certified.")
    ] = None,
) -> None:
    """Draw matching states, one JSON object a line."""
    count = int(steps) if steps and steps.isdecimal() and len(steps) < 20 else steps
    for state in iter_samples(source, beta, samples, seed, method, epsilon=epsilon, steps=count):
        print(json.dumps(state.to_json()))
