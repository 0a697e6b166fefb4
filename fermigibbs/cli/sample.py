"""`fermigibbs sample`."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Annotated

import typer

from fermigibbs.api.arguments import whole_number
from fermigibbs.api.limits import LIMITS
from fermigibbs.api.sampling import prepared_sampler, stream
from fermigibbs.choice.blocks import entropy_of
from fermigibbs.cli import common
from fermigibbs.fast.state import MatchingState
from fermigibbs.processes import interrupts_deferred

_BYTES_IN_A_WRITE = 1 << 15
_SECONDS_BETWEEN_WRITES = 0.05


def _line(state: MatchingState) -> bytes:
    return json.dumps(state.to_json()).encode() + b"\n"


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    """Groups lines that come quickly. The first, and any that was slow to come, goes at once."""
    batch: list[bytes] = []
    size, due = 0, time.monotonic()
    for line in lines:
        batch.append(line)
        size += len(line)
        if size >= _BYTES_IN_A_WRITE or time.monotonic() >= due:
            yield batch
            batch, size, due = [], 0, time.monotonic() + _SECONDS_BETWEEN_WRITES
    if batch:
        yield batch


def _write_whole(data: bytes) -> None:
    with interrupts_deferred():
        rest = memoryview(data)
        while rest:  # A signal cuts an unbuffered write short.
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()


def sample(
    source: common.HamiltonianArgument,
    beta: common.BetaOption,
    samples: Annotated[int, typer.Option(help="How many states to draw.")] = 1,
    seed: common.SeedOption = None,
    method: Annotated[str, typer.Option(help=", ".join(LIMITS))] = "exact",
    epsilon: Annotated[
        str | None, typer.Option(help="The walk's trace distance.  [default: 1e-3]")
    ] = None,
    steps: Annotated[
        str | None, typer.Option(help="The walk's steps for each look.  [default: certified]")
    ] = None,
    jobs: common.JobsOption = None,
    as_json: common.AlwaysJsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
) -> None:
    """Draw matching states, one JSON object a line."""
    count, done = whole_number(samples, "the number of samples", 0), 0
    length = int(steps) if steps and steps.isdecimal() and len(steps) < 20 else steps
    with common.executor_for(jobs) as executor:
        sampler = prepared_sampler(
            common.adjusted(source, drop_below, mu), beta, method, epsilon, length
        )
        lines = stream(sampler, count, entropy_of(seed), executor, _line)
        with closing(lines), common.progress_display("samples") as progress:
            for batch in _batches(lines):
                _write_whole(b"".join(batch))
                done += len(batch)
                if not sys.stdout.isatty():  # There a bar would overwrite the samples.
                    progress(done, count)
