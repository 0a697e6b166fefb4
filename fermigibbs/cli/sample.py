"""`fermigibbs sample`."""

import json
import secrets
import sys
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from fermigibbs.api.arguments import parse_grid, whole_number
from fermigibbs.api.sampling import LIMITS, prepared_sampler, stream, unchanged
from fermigibbs.choice.blocks import entropy_of
from fermigibbs.cli import common
from fermigibbs.cli.files import require_writable, write_file, writing
from fermigibbs.fast.circuits import check_circuit_modes
from fermigibbs.fast.state import MatchingState
from fermigibbs.problem.beta_limits import worded_in
from fermigibbs.problem.errors import InputError, prefixed, quote
from fermigibbs.problem.load import load
from fermigibbs.problem.notices import notify
from fermigibbs.processes import interrupts_deferred

_BYTES_IN_A_WRITE = 1 << 15
_SECONDS_BETWEEN_WRITES = 0.05
# The samples take stream 0 of a seed.
_STREAM_OF_SIGNS = 1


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
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()


def _print_lines(lines: Generator[bytes, None, None]) -> Generator[int, None, None]:
    """Yields how many samples each write held."""
    with closing(lines):
        for batch in _batches(lines):
            _write_whole(b"".join(batch))
            yield len(batch)


def _taken(path: Path) -> InputError:
    return InputError(
        f"{quote(str(path.parent))} already holds a circuit, {quote(path.name)}; "
        "give --qasm a folder with none, so that two runs are not mixed"
    )


def _require_no_other_circuit(first: Path, claimed: bool) -> None:
    with writing(first):
        for path in first.parent.iterdir():
            if path.suffix.lower() == ".qasm" and not (claimed and path == first):
                raise _taken(path)


def _write_first(path: Path, circuit: bytes) -> None:
    """Claims the folder, which another run may have begun to fill since this one started."""
    with writing(path):
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            raise _taken(path) from None
    try:
        _require_no_other_circuit(path, claimed=True)
        write_file(path, circuit)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def _circuit_path(folder: Path, number: int, count: int) -> Path:
    return folder / f"sample-{number:0{len(str(max(count - 1, 0)))}}.qasm"


def _print_with_circuits(
    states: Generator[MatchingState, None, None], folder: Path, count: int, entropy: list[int]
) -> Generator[int, None, None]:
    """Like `_print_lines`, but each line follows its circuit, and Ctrl-C does not part them."""
    signs = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(_STREAM_OF_SIGNS,)))
    with closing(states):
        for number, state in enumerate(states):
            with prefixed(f"sample {number}"):
                circuit = state.purified(signs).to_qasm().encode()
            write = write_file if number else _write_first
            with interrupts_deferred():
                write(_circuit_path(folder, number, count), circuit)
                _write_whole(_line(state))
            yield 1


def _prepare_for_circuits(first: Path, modes: int, method: str) -> None:
    check_circuit_modes(modes)
    _require_no_other_circuit(first, claimed=False)
    require_writable(first)
    if method == "structural":
        notify(
            "these circuits are weighted, and their plain mean is not the Gibbs state: average "
            "with exp(log_weight), from each one's line or comment, or use the exact method"
        )


def sample(
    source: common.HamiltonianArgument,
    beta: common.BetaOption = None,
    temperature: common.TemperatureOption = None,
    samples: Annotated[int, typer.Option(help="How many states to draw.")] = 1,
    seed: common.SeedOption = None,
    method: Annotated[str, typer.Option(help=", ".join(LIMITS))] = "exact",
    epsilon: Annotated[
        str | None, typer.Option(help="The walk's trace distance.  [default: 1e-3]")
    ] = None,
    steps: Annotated[
        str | None, typer.Option(help="The walk's steps in each run.  [default: certified]")
    ] = None,
    qasm: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write an OpenQASM 2 circuit for each sample."),
    ] = None,
    jobs: common.JobsOption = None,
    as_json: common.AlwaysJsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Draw matching states, one JSON object a line."""
    count, done = whole_number(samples, "the number of samples", 0), 0
    grid = parse_grid(beta, temperature)
    if grid.points is not None:
        raise InputError(f"samples are drawn at one {grid.axis}, not over a range")
    wanted = grid.betas(None)[0] if beta is None else beta
    length = int(steps) if steps and steps.isdecimal() and len(steps) < 20 else steps
    seed = secrets.randbits(63) if seed is None else seed
    entropy = entropy_of(seed)
    with common.executor_for(jobs) as executor:
        h = load(source, drop_below=drop_below, mu=mu, spin_order=spin_order)
        with worded_in(grid.axis):
            sampler, value = prepared_sampler(h, wanted, method, epsilon, length)
        if qasm is None:
            writes = _print_lines(stream(sampler, count, entropy, executor, _line))
        else:
            _prepare_for_circuits(_circuit_path(qasm, 0, count), h.modes, method)
            states = stream(sampler, count, entropy, executor, unchanged)
            writes = _print_with_circuits(states, qasm, count, entropy)
        print(f"sampling: beta = {common.limit_text(value)}, seed = {seed}", file=sys.stderr)
        with closing(writes), common.progress_display("samples") as progress:
            for written in writes:
                done += written
                if not sys.stdout.isatty():  # There a bar would overwrite the samples.
                    progress(done, count)
