"""`fermigibbs vectors`, `conform` and `adapter`."""

import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from fermigibbs.api.arguments import one_of
from fermigibbs.cli.common import (
    HAMILTONIAN_HELP,
    AlwaysJsonOption,
    DropBelowOption,
    JsonOption,
    MuOption,
    SpinOrderOption,
    print_json,
    progress_display,
    require_hamiltonian,
)
from fermigibbs.cli.files import require_writable, write_file
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import load
from fermigibbs.waits import doing

_TERMINATED = 143


def vectors(
    output: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Write vectors.json and its schema there."),
    ] = None,
    as_json: AlwaysJsonOption = False,
) -> None:
    """Compute the test vectors for ports from the reference, and print them as JSON."""
    from fermigibbs.crosscheck.oracle.shipped import SCHEMA, VECTORS, shipped_text
    from fermigibbs.crosscheck.oracle.vectors import vectors_text

    compute = doing("computing the vectors from the reference")(vectors_text)
    if output is None:
        sys.stdout.buffer.write(compute().encode())
        return
    write_file(output / SCHEMA, shipped_text(SCHEMA).encode())
    write_file(output / VECTORS, compute().encode())


def conform(
    command: Annotated[list[str], typer.Argument(metavar="-- COMMAND...", help="Starts the port.")],
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="OP", help="Test this operation, or the case with this id. May be repeated."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="Fixes the samplers' cases and seeds.")] = 0,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Draw ten times the samples.")
    ] = False,
    seconds: Annotated[
        float | None,
        typer.Option(help="The most time for each sampler's case. One cut short is inconclusive."),
    ] = None,
    timeout: Annotated[float, typer.Option(help="The most seconds for one reply.")] = 30,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    as_json: JsonOption = False,
    hamiltonian: Annotated[
        str | None,
        typer.Option(metavar="H", help=f"Test on this instead of the vectors. {HAMILTONIAN_HELP}"),
    ] = None,
    drop_below: DropBelowOption = None,
    mu: MuOption = None,
    spin_order: SpinOrderOption = None,
) -> None:
    """Test a port, in any language, that speaks JSON Lines on standard input and output."""
    from fermigibbs.crosscheck.oracle import conform as driver
    from fermigibbs.crosscheck.oracle.process import PortProcess
    from fermigibbs.crosscheck.oracle.report import as_junit, as_text
    from fermigibbs.crosscheck.oracle.shipped import operations

    if not ((seconds is None or seconds > 0) and timeout > 0):
        raise InputError("--seconds and --timeout must be positive")
    require_hamiltonian(hamiltonian, drop_below, mu, spin_order)
    for name in only or ():
        one_of(driver.operation_of(name), operations(), "operation")
    require_writable(junit)
    cases_of: Callable[[str, int, int], list[Any]] = driver.standard_cases
    if hamiltonian is not None:
        from fermigibbs.crosscheck.oracle.own_cases import own_cases

        h = load(hamiltonian, drop_below=drop_below, mu=mu, spin_order=spin_order)
        cases_of = partial(own_cases, h)
    # The port has a process group of its own, so a signal that ends us has to reach the clean-up.
    ending = (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM))
    before = {number: signal.getsignal(number) for number in ending}
    try:
        for number in before:
            signal.signal(number, lambda *_: sys.exit(_TERMINATED))
        with (
            PortProcess(command, timeout) as port,
            doing("testing the port"),
            progress_display("samples") as progress,
        ):
            effort = driver.THOROUGH if thorough else 1
            options = driver.Options(seed, seconds, only or (), effort=effort, progress=progress)
            report = driver.conform(port, options, cases_of)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    given = {"seed": seed, "hamiltonian": hamiltonian, "drop-below": drop_below, "mu": mu}
    given["spin-order"] = spin_order
    flags = [f"--{name}={value}" for name, value in given.items() if value is not None]
    report.command = ["fermigibbs", "conform", *flags, *["--thorough"] * thorough, "--", *command]
    if junit:
        write_file(junit, as_junit(report))
    if as_json:
        print_json(report.to_json())
    else:
        print(as_text(report))
    if not report.passed:
        raise typer.Exit(1)


def adapter() -> None:
    """Serve this package's fast side through the port protocol."""
    from fermigibbs.crosscheck.oracle.adapter import serve

    for reply in serve(sys.stdin.buffer):
        print(reply, flush=True)
