"""Arguments and output that the commands share."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from fermigibbs.api.arguments import MOST_POINTS, whole_number
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import Source, load
from fermigibbs.processes import worker_pool
from fermigibbs.waits import QUIET_SECONDS

HAMILTONIAN_HELP = (
    "A file, - for standard input, a model such as hubbard:8x8,t=1,U=4, "
    "or an operator such as '[0^ 1] + [1^ 0]'."
)
HamiltonianArgument = Annotated[str, typer.Argument(metavar="H", help=HAMILTONIAN_HELP)]
BetaOption = Annotated[
    str | None,
    typer.Option(help="The inverse temperature: 1/192, 0.01, 1e-3, or max for the limit."),
]
TemperatureOption = Annotated[str | None, typer.Option(help="1 / beta, in place of --beta.")]
BetasOption = Annotated[
    str | None,
    typer.Option(
        help="The inverse temperature: 1/192, 0.01, 1e-3, or max for the limit. FROM:TO:COUNT "
        f"gives up to {MOST_POINTS:,} evenly spaced values, with both ends."
    ),
]
TemperaturesOption = Annotated[
    str | None, typer.Option(help="1 / beta, in place of --beta: one value, or FROM:TO:COUNT.")
]
CsvOption = Annotated[bool, typer.Option("--csv", help="Print CSV instead of text.")]
PlotOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also draw the values with error bars: .svg, .png or .pdf."),
]
DropBelowOption = Annotated[
    str | None,
    typer.Option(
        metavar="SIZE", help="Drop the terms of H below this size, and report their total weight."
    ),
]
MuOption = Annotated[
    str | None, typer.Option(help="A chemical potential: H becomes H - mu N, for the number N.")
]
SpinOrderOption = Annotated[
    str | None,
    typer.Option(
        metavar="interleaved|blocked|none",
        help="Declare that point p has the modes 2p and 2p + 1, p and n/2 + p, or p alone.",
    ),
]
JobsOption = Annotated[
    int | None,
    typer.Option(help="Processes to sample in. Results do not depend on it.  [default: 1]"),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
AlwaysJsonOption = Annotated[bool, typer.Option("--json", help="The output is JSON anyway.")]
SeedOption = Annotated[int | None, typer.Option(min=0, help="Fixes the random choices.")]

_MOST_JOBS = 1024
_LOG_EVERY_SECONDS = 5 * QUIET_SECONDS


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def console(*, stderr: bool = False) -> Console:
    """A console that prints text as it is: nothing in it is read as markup."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 100
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def adjusted(source: str, drop_below: str | None, mu: str | None, spin_order: str | None) -> Source:
    """H after the options that go with it. With none it is not read yet, so other faults show."""
    if drop_below is mu is spin_order is None:
        return source
    return load(source, drop_below=drop_below, mu=mu, spin_order=spin_order)


def require_hamiltonian(hamiltonian: str | None, *options: str | None) -> None:
    if hamiltonian is None and any(option is not None for option in options):
        raise InputError("each of --drop-below, --mu and --spin-order needs --hamiltonian")


def executor_for(jobs: int | None) -> AbstractContextManager[Executor | None]:
    """The pool that `--jobs` asks for, or None to work in this process."""
    if jobs is None or whole_number(jobs, "the number of jobs", 1, _MOST_JOBS) == 1:
        return nullcontext()
    return worker_pool(jobs)


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def exact_text(value: Fraction | None) -> str | None:
    return None if value is None else str(value)


def print_table(lines: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def limit_text(value: Fraction | None) -> str:
    return "no limit" if value is None else f"{value} = {float(value):.4g}"


@contextmanager
def progress_display(what: str) -> Iterator[Callable[..., None]]:
    """Yields a function of (done, total, detail) that shows progress on standard error.

    Short runs show nothing. A terminal gets a bar; anything else an occasional line.
    """
    screen = console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=screen, transient=True, redirect_stdout=False)
    task = bar.add_task(what)
    due = time.monotonic() + (QUIET_SECONDS if screen.is_terminal else _LOG_EVERY_SECONDS)

    def show(done: int, total: int, detail: str = "") -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        if screen.is_terminal:
            bar.update(task, completed=done, total=total)
            bar.start()
            due = time.monotonic() + 0.1
        else:
            print(f"{what}: {done:,} of {total:,} {detail}".rstrip(), file=sys.stderr, flush=True)
            due = time.monotonic() + _LOG_EVERY_SECONDS

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()
