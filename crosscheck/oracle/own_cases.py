"""Cases on the porter's own Hamiltonian, for `conform --hamiltonian`."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.instances import at_most
from fermigibbs.crosscheck.oracle.answers import ANSWERS, Json
from fermigibbs.crosscheck.oracle.cases import ROOT
from fermigibbs.crosscheck.oracle.exact import own as exact
from fermigibbs.crosscheck.oracle.runs import made_up_run
from fermigibbs.crosscheck.oracle.samplers.own import OWN_SAMPLERS
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian

_RUNS = 12
_MEANS = 6
_MOST_OVERLAPS = 100_000_000
_TERMS_FOR_ORDER_2 = 6
# The Hamiltonian goes with every request, and one sample has to fit in a reply's line.
_TOO_LARGE_TO_SEND = at_most(500_000, 1_000_000, "the protocol")


class Row(NamedTuple):
    """The largest H that the reference answers in seconds, and the inputs that go with H."""

    modes: int
    terms: int
    inputs: Callable[[Hamiltonian], Iterator[Json]]


def _removals(h: Hamiltonian) -> Iterator[Json]:
    """Each site in turn, as the samplers meet them, and then the last site first."""
    for site in range(2 * h.modes):
        yield {"removed": list(range(site)), "site": site}
    yield {"removed": [], "site": 2 * h.modes - 1}


def _taylor_terms(h: Hamiltonian) -> Iterator[Json]:
    return (removal | {"t": t} for removal, t in product(_removals(h), (1, 2, 3)))


def _steps(h: Hamiltonian) -> Iterator[Json]:
    source = random.Random(0)
    for _ in range(_RUNS):
        moves = made_up_run(h, 24, lambda k: int(source.random() * k))
        yield {"N": 24, "node": ROOT, "choices": [move.choice for move in moves]}


def _truncated(h: Hamiltonian, t_max: int) -> Json:
    return {"beta": str(walk_limit(h) or 1), "t_max": t_max}


def _gibbs_means(h: Hamiltonian) -> Iterator[Json]:
    beta = structural_limit(h) or Fraction(1)
    # A share of the largest mean, since a series cannot reach a fixed tolerance on every H.
    tolerance = beta * (h.largest_coefficient or 1) / 100_000
    given = {"beta": str(beta), "tolerance": str(tolerance)}
    strings = [sites for _, sites in h.terms[:: 1 + len(h) // _MEANS]] or [(0, 1)]
    return (given | {"sites": list(sites)} for sites in strings)


ROWS = {
    "limits": Row(500_000, 1_000_000, lambda h: iter([{}])),
    "taylor_terms": Row(4, 24, _taylor_terms),
    "steps": Row(4, 24, _steps),
    "draw_law": Row(4, 24, lambda h: (_truncated(h, 2) | removal for removal in _removals(h))),
    "step_law": Row(6, 40, lambda h: iter([_truncated(h, 1) | {"node": ROOT}])),
    "leaf_law": Row(4, 24, lambda h: iter([{"order": 2 if len(h) <= _TERMS_FOR_ORDER_2 else 1}])),
    "log_z_coefficients": Row(6, 40, lambda h: iter([{"order": 4}])),
    "gibbs_mean": Row(6, 40, _gibbs_means),
    "criterion": Row(6, 40, exact.criteria),
    "word_law": Row(4, 24, exact.word_laws),
    "proposal_law": Row(4, 24, exact.proposal_laws),
    "exact_run": Row(4, 24, exact.runs),
}


def own_cases(h: Hamiltonian, op: str) -> list[Json]:
    """An operation's cases on `h`. Raises `OutOfReachError` with the reason if there are none."""
    if op not in ROWS and op not in OWN_SAMPLERS:
        raise OutOfReachError("it has no cases on a given Hamiltonian; the vectors test it")
    if reason := _TOO_LARGE_TO_SEND(h):
        raise OutOfReachError(reason)
    h = replace(h, constant=Fraction(0))  # The protocol has no constant, and no state shows it.
    if op in OWN_SAMPLERS:
        cases = [OWN_SAMPLERS[op](h)]
    elif reason := at_most(ROWS[op].modes, ROWS[op].terms, "the reference")(h):
        raise OutOfReachError(reason)
    elif len(h) * h.degree > _MOST_OVERLAPS:
        raise OutOfReachError(f"the reference counts at most {_MOST_OVERLAPS:,} overlaps of terms")
    else:
        inputs = [{"hamiltonian": h.to_json()} | given for given in ROWS[op].inputs(h)]
        cases = [{"input": given, "expected": ANSWERS[op](**given)} for given in inputs]
    return [
        {"id": f"{op}-own-{number}", "op": op, "flags": []} | case
        for number, case in enumerate(cases, start=1)
    ]
