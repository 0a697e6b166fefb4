"""Serves the exact sampler's deterministic operations from its kernel's source, uncompiled."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator, TooManyBranchesError
from fermigibbs.crosscheck.oracle.exact.kernel_replay import ReplayedKernel, proposed, written
from fermigibbs.crosscheck.oracle.exact.replay import Json, longest_in
from fermigibbs.crosscheck.topics.shared.plain_source import plain_source, read_string, write_string
from fermigibbs.fast.exact import kernel
from fermigibbs.fast.exact import workspace as layout
from fermigibbs.fast.exact.criterion import LARGEST_RATIO, largest_ratio, site_couplings, weights
from fermigibbs.fast.exact.tables import Tables, build_tables
from fermigibbs.fast.exact.workspace import Workspace, new_workspace
from fermigibbs.fast.strings import String
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.numbers import to_rational
from fermigibbs.problem.readers.native import read_document

_MOST_BRANCHES = 20_000
_ROUNDING = 1e-13


def _within_range(
    hamiltonian: Json, beta: str, kappa: str
) -> tuple[Hamiltonian, Fraction, float | None]:
    """The Hamiltonian, J and this kappa's limit."""
    h, k = read_document(hamiltonian), to_rational(kappa)
    if not 0 < k < 1:
        raise InputError("kappa must be above 0 and below 1")
    sizes = np.array([abs(term.coefficient) for term in h.terms], dtype=object)
    J, m = site_couplings(h, weights(sizes, np.diff(h.starts), k)).max(), k * (h.locality - 1)
    limit = float(largest_ratio(float(k), float(m)) / (m * J)) if J else None
    coldest = min(limit * (1 + _ROUNDING), LARGEST_RATIO / (m * J)) if limit else np.inf
    if not 0 <= to_rational(beta) <= coldest:
        raise InputError(f"beta = {beta} is not between 0 and {float(coldest):.6g}")
    return h, Fraction(J), limit


def _start(hamiltonian: Json, beta: str, kappa: str, longest: int) -> tuple[Tables, Workspace]:
    h, _, _ = _within_range(hamiltonian, beta, kappa)
    return build_tables(h, to_rational(beta), to_rational(kappa), longest), new_workspace(h)


def _law(draw: Callable[[Chooser], Any]) -> dict[Any, Fraction]:
    """The law without its outcome None."""
    try:
        law = Enumerator(allowance=_MOST_BRANCHES).law(draw)
    except TooManyBranchesError as error:
        raise InputError(f"this law has {error}; ask for shorter words") from None
    return {outcome: chance for outcome, chance in law.items() if outcome}


def criterion(hamiltonian: Json, beta: str, kappa: str, tolerance: str) -> Json:
    h, J, limit = _within_range(hamiltonian, beta, kappa)
    # W is read from the tables that the sampler uses, which refuse a beta rounded past the limit.
    below = min(float(to_rational(beta)), limit * (1 - _ROUNDING)) if limit else 0.0
    busy = build_tables(h, below, float(to_rational(kappa))).busy
    return {"J": J, "W": float(2 / (2 - busy)), "limit": limit}


def word_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    length: int,
    compared: Json,
) -> Json:
    (tables, work), word = _start(hamiltonian, beta, kappa, 1), plain_source(kernel)["word"]
    work.gone[[*removed, site]], row = 1, work.strings[0, layout.WORD]

    def draw(chooser: Chooser) -> Any:
        budget = word(chooser, tables, work, site, length, row)
        return (read_string(row), int(budget)) if budget >= 0 else None

    return [
        {"string": written(string), "budget": budget, "probability": chance}
        for (string, budget), chance in _law(draw).items()
    ]


def proposal_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    gamma: Json,
    longest: int,
    compared: Json,
) -> Json:
    (tables, work), source = _start(hamiltonian, beta, kappa, longest), plain_source(kernel)
    work.gone[[*removed, site]], work.frames[0, layout.SITE] = 1, site
    write_string(work.strings[0, layout.GAMMA], gamma and String(gamma["power"], gamma["sites"]))
    urn = source["first_length"]

    def split(length: int, chooser: Chooser) -> Any:
        return urn(chooser, tables, length)

    # As a subroutine, the urn's 2^length paths are followed only once.
    source["first_length"] = lambda chooser, _, length: chooser.call("split", split, length)

    def draw(chooser: Chooser) -> Any:
        # The kernel skips zero proposals at Gamma = 0: busy = 2w / (1 + w) for the others' w.
        if not gamma and not chooser.coin("fresh", tables.busy / (2 - tables.busy)):
            return None
        source["propose"](chooser, tables, work, 0)
        new, pair = proposed(work, 0)
        return new and (new, pair)

    return [
        {"gamma": written(new), "pair": pair, "probability": chance}
        for (new, pair), chance in _law(draw).items()
    ]


def exact_run(hamiltonian: Json, beta: str, kappa: str, record: list[Json]) -> Json:
    return ReplayedKernel(*_start(hamiltonian, beta, kappa, longest_in(record))).sample(record)


EXACT_OPERATIONS: dict[str, Callable[..., Json]] = {
    function.__name__: function for function in (criterion, word_law, proposal_law, exact_run)
}
