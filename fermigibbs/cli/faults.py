"""`fermigibbs faults`."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Annotated

import typer

from fermigibbs.api.arguments import one_of
from fermigibbs.cli.common import JsonOption, print_json
from fermigibbs.processes import usable_cores
from fermigibbs.waits import doing

_EVERYTHING_HELP = "Run the whole audit and all of conform under each fault: a minute or more each."
_LABELS = {"errors": "crashed or undecided", "missed": "MISSED BY"}


def faults(
    names: Annotated[list[str] | None, typer.Argument(metavar="[FAULT]...")] = None,
    everything: Annotated[bool, typer.Option("--everything", help=_EVERYTHING_HELP)] = False,
    as_json: JsonOption = False,
) -> None:
    """Plant mistakes in a copy of the package, and print which checks catch each."""
    from fermigibbs.crosscheck.faults.catalogue import FAULTS
    from fermigibbs.crosscheck.faults.planting import try_fault

    chosen = [FAULTS[one_of(name, FAULTS, "fault")] for name in names or FAULTS]
    rows = []
    pool = ThreadPoolExecutor(usable_cores())
    try:
        with doing("running the checks under each planted fault"):
            for found in pool.map(partial(try_fault, everything=everything), chosen):
                caught = {
                    "audit": found.checks,
                    "conform": found.operations,
                    "errors": found.errors,
                    "missed": found.missed,
                }
                rows.append({"name": found.fault.name, "mistake": found.fault.mistake} | caught)
                if not as_json:
                    print(f"{found.fault.name}: {found.fault.mistake}")
                    for label, catchers in caught.items():
                        if catchers:
                            print(f"  {_LABELS.get(label, label)}: {', '.join(catchers)}")
                    if found.fault.unseen and not found.operations:
                        print(f"  conform: not seen. {found.fault.unseen}")
    finally:
        pool.shutdown(cancel_futures=True)
    missed = sum(bool(row["missed"]) for row in rows)
    if as_json:
        print_json({"passed": not missed, "faults": rows})
    else:
        print(
            f"{len(rows) - missed} of {len(rows)} faults were caught by all that should catch them."
        )
    if missed:
        raise typer.Exit(1)
