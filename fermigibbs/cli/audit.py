"""`fermigibbs audit`."""

from typing import Annotated

import typer

from fermigibbs.api import auditing
from fermigibbs.cli.common import (
    HAMILTONIAN_HELP,
    JsonOption,
    console,
    print_json,
    progress_display,
)
from fermigibbs.problem.processes import usable_cores

_MOST_DEFAULT_JOBS = 4


def audit(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CLAIM]...",
            help="Claims to show in full: ids such as 4.8, a section's number or an erratum.",
        ),
    ] = None,
    hamiltonian: Annotated[str | None, typer.Option(metavar="H", help=HAMILTONIAN_HELP)] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Use more instances, orders and samples.")
    ] = False,
    seed: Annotated[int, typer.Option(min=0, help="Fixes the random choices.")] = 0,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Check the paper's claims and print a verdict for each."""
    from fermigibbs.cli.audit_text import print_audit

    jobs = jobs or min(usable_cores(), _MOST_DEFAULT_JOBS)
    with progress_display("checks", log=thorough) as progress:
        result = auditing.audit(
            claims or (), hamiltonian, thorough=thorough, seed=seed, jobs=jobs, progress=progress
        )
    if as_json:
        print_json(result.to_json())
    else:
        print_audit(console(), result, in_full=bool(claims))
    if not result.passed:
        raise typer.Exit(1)
