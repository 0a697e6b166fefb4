"""`fermigibbs audit`."""

import os
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from fermigibbs.api import auditing
from fermigibbs.cli import common
from fermigibbs.cli.ending import BUG
from fermigibbs.cli.files import require_writable, write_file
from fermigibbs.problem.errors import InputError
from fermigibbs.processes import usable_cores
from fermigibbs.system import SYSTEM_FAILED

_MOST_DEFAULT_JOBS = 4


def _refuse_to_overwrite(html: Path, hamiltonian: str) -> None:
    source = os.path.expanduser(hamiltonian)
    if os.path.isfile(source) and os.path.isfile(html) and os.path.samefile(source, html):
        raise InputError("--html names the Hamiltonian's own file, which the report would replace")


def _recheck_proofs() -> str:
    """Returns the version of Coq."""
    from fermigibbs.crosscheck.formal import prover
    from fermigibbs.crosscheck.registry import THEOREMS

    try:
        with prover.scratch_copy() as folder:
            print("rechecking the Coq proofs, which takes a few minutes", file=sys.stderr)
            return prover.prove(folder, THEOREMS).coq
    except prover.NotProvedError as error:
        print(f"the proofs FAILED: {error}", file=sys.stderr)
        raise typer.Exit(1) from None


def audit(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CLAIM]...",
            help="Claims to show in full, such as Lemma 4.8, a section's number or an erratum.",
        ),
    ] = None,
    hamiltonian: Annotated[
        str | None, typer.Option(metavar="H", help=common.HAMILTONIAN_HELP)
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Use more instances, orders and samples.")
    ] = False,
    seed: Annotated[int, typer.Option(min=0, help="Fixes the random choices.")] = 0,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use.")] = None,
    as_json: common.JsonOption = False,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the report, as one self-contained page."),
    ] = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Also recheck the Coq proofs, in a few minutes.")
    ] = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Show every claim and erratum in full.")
    ] = False,
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Exit 1 if a claim that H should test is left out."),
    ] = False,
) -> None:
    """Check the paper's claims and print a verdict for each."""
    from fermigibbs.cli.audit_text import print_audit
    from fermigibbs.crosscheck.naming import bare_names
    from fermigibbs.crosscheck.registry import select
    from fermigibbs.crosscheck.results import Status

    require_writable(html)
    if html and hamiltonian:
        _refuse_to_overwrite(html, hamiltonian)
    common.require_hamiltonian(hamiltonian, drop_below, mu, spin_order)
    h = None if hamiltonian is None else common.adjusted(hamiltonian, drop_below, mu, spin_order)
    jobs = jobs or min(usable_cores(), _MOST_DEFAULT_JOBS)
    select(claims or ())  # A mistyped claim is refused before the proofs are built.
    coq = _recheck_proofs() if prove else None
    with common.progress_display("checks") as progress:
        result = auditing.audit(
            claims or (), h, thorough=thorough, seed=seed, jobs=jobs, progress=progress
        )
    result = replace(result, rechecked_by=coq)
    if html:
        from fermigibbs.crosscheck.report.page import render

        # The page is sent to others, who have no use for the folder that it was written to.
        command = f"{result.command(claims or ())} --html {shlex.quote(html.name)}"
        write_file(html, render(result, command))
    if as_json:
        common.print_json(result.to_json())
    else:
        print_audit(common.console(), result, in_full=verbose or bool(claims))
    unchecked = result.unchecked(bare_names(claims or ())) if strict else []
    if unchecked:
        print(f"not checked on this Hamiltonian: {', '.join(unchecked)}", file=sys.stderr)
    for name, (failure, _) in result.failures.items():
        if failure.is_error:
            print(f"{failure.traceback}error in {name}: {failure.message}", file=sys.stderr)
    statuses = {Status.FAILED: 1, Status.PROGRAM_ERROR: BUG, Status.SYSTEM_ERROR: SYSTEM_FAILED}
    if unchecked or not result.passed:
        raise typer.Exit(statuses.get(result.status, 1))
