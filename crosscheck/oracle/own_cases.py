"""Cases on the porter's own Hamiltonian, for `conform --hamiltonian`."""

import json
from dataclasses import replace
from fractions import Fraction
from random import Random

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.instances import at_most
from fermigibbs.crosscheck.oracle.answers import ANSWERS
from fermigibbs.crosscheck.oracle.inputs import WITH_A_HAMILTONIAN, draw_input
from fermigibbs.crosscheck.oracle.protocol import Json
from fermigibbs.crosscheck.oracle.samplers.own import own_sampler_case
from fermigibbs.crosscheck.oracle.samplers.planning import SAMPLERS
from fermigibbs.problem.hamiltonian import Hamiltonian

# The Hamiltonian goes with every request, and one sample has to fit in a reply's line.
_TOO_LARGE_TO_SEND = at_most(500_000, 1_000_000, "the protocol")
_MOST_OVERLAPS = 100_000_000


def _deterministic(h: Hamiltonian, op: str, random: Random) -> list[Json]:
    if not (inputs := WITH_A_HAMILTONIAN.get(op)):
        raise OutOfReachError("it has no cases on a given Hamiltonian; the vectors test it")
    if reason := at_most(inputs.modes, inputs.terms, "the reference")(h):
        raise OutOfReachError(reason)
    if len(h) * h.degree > _MOST_OVERLAPS:
        raise OutOfReachError(f"the reference counts at most {_MOST_OVERLAPS:,} overlaps of terms")
    drawn = (draw_input(op, h, random) for _ in range(inputs.draws))
    distinct = {json.dumps(given): given for given in drawn}.values()
    return [{"input": given, "expected": ANSWERS[op](**given)} for given in distinct]


def own_cases(h: Hamiltonian, op: str, seed: int = 0, effort: int = 1) -> list[Json]:
    """An operation's cases on `h`. Raises `OutOfReachError` with the reason if there are none."""
    if reason := _TOO_LARGE_TO_SEND(h):
        raise OutOfReachError(reason)
    h = replace(h, constant=Fraction(0), spin_order="unknown")  # The protocol carries neither.
    random = Random(f"{seed} {op}")
    cases = [own_sampler_case(op, h, effort)] if op in SAMPLERS else _deterministic(h, op, random)
    return [
        {"id": f"{op}-own-{number}", "op": op, "flags": []} | case
        for number, case in enumerate(cases, start=1)
    ]
