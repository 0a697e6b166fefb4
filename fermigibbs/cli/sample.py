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
    method: Annotated[str, typer.Option(help="structural")] = "structural",
) -> None:
    """Draw matching states, one JSON object a line."""
    for state in iter_samples(source, beta, samples, seed, method):
        print(json.dumps(state.to_json()))
