"""Running the audit."""

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from fermigibbs.api.arguments import whole_number
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import Source, load

if TYPE_CHECKING:
    from fermigibbs.crosscheck.results import Audit

# Past this many terms, a Hamiltonian with no name is not spelt out in a command.
_MOST_TERMS_INLINE = 200


def audit(
    claims: str | Iterable[str] = (),
    hamiltonian: Source | None = None,
    *,
    thorough: bool = False,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[int, int, str], None] | None = None,
    spin_order: str | None = None,
) -> "Audit":
    """Runs the checks and errata of the claims.

    Args:
        claims: Ids such as "4.8", section numbers or errata ids. None means all. An erratum's id
            runs its counterexamples alone.
        hamiltonian: Replaces the built-in instances of every check that takes a Hamiltonian.
        thorough: Adds instances, orders and samples.
        seed: Fixes every random choice.
        jobs: How many processes to use.
        progress: Told the number of checks done, their total and the name of the last.
        spin_order: As in `load`, for `hamiltonian`.

    Returns:
        An object with `passed`, `status`, `claims` (each with `id`, `verdict` and `proof`) and
        `to_json()`. An exception inside a check is not raised, and is reported there as an error.
    """
    from fermigibbs.crosscheck.model import as_argument
    from fermigibbs.crosscheck.registry import select
    from fermigibbs.crosscheck.runner import Instance, Scope, run_audit

    chosen = select([claims] if isinstance(claims, str) else claims or ())
    instance = None
    if hamiltonian is not None:
        h = load(hamiltonian, spin_order=spin_order)
        if isinstance(hamiltonian, str | os.PathLike) and hamiltonian != "-":
            instance = Instance(os.fsdecode(hamiltonian), h)
        else:
            instance = Instance(as_argument(h) if len(h) <= _MOST_TERMS_INLINE else "-", h)
    elif spin_order is not None:
        raise InputError("spin_order needs a hamiltonian")
    scope = Scope(whole_number(seed, "the seed", 0), thorough, instance)
    return run_audit(chosen, scope, progress, whole_number(jobs, "the number of jobs", 1, 1024))
