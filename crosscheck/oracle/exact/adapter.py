"""Serves the exact sampler's deterministic operations from its kernel's source, uncompiled."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from fermigibbs.choice.enumeration import TooManyBranchesError
from fermigibbs.crosscheck.oracle.exact.replay import Json, longest_in
from fermigibbs.crosscheck.uncompiled.exact import Kernel
from fermigibbs.crosscheck.uncompiled.exact_replay import ReplayedKernel, written
from fermigibbs.fast.exact.criterion import LARGEST_RATIO, largest_ratio, site_couplings, weights
from fermigibbs.fast.exact.tables import build_tables
from fermigibbs.fast.exact.workspace import new_workspace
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


def _kernel(hamiltonian: Json, beta: str, kappa: str, longest: int) -> Kernel:
    h, _, _ = _within_range(hamiltonian, beta, kappa)
    tables = build_tables(h, to_rational(beta), to_rational(kappa), longest)
    return Kernel(h, tables, _MOST_BRANCHES)


def _law(enumeration: Callable[..., dict[Any, Any]], *arguments: Any) -> dict[Any, Any]:
    try:
        return enumeration(*arguments)
    except TooManyBranchesError as error:
        raise InputError(f"this law has {error}; ask for shorter words") from None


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
    kernel = _kernel(hamiltonian, beta, kappa, 1)
    return [
        {"string": written(string), "budget": budget, "probability": chance}
        for (budget, string), chance in _law(kernel.words, removed, site, length).items()
        if string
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
    kernel = _kernel(hamiltonian, beta, kappa, longest)
    string = gamma and String(gamma["power"], gamma["sites"])
    return [
        {"gamma": written(new), "pair": pair, "probability": chance}
        for (new, pair), chance in _law(kernel.proposals, removed, site, string).items()
        if new
    ]


def exact_run(hamiltonian: Json, beta: str, kappa: str, record: list[Json]) -> Json:
    kernel = _kernel(hamiltonian, beta, kappa, longest_in(record))
    return ReplayedKernel(kernel.tables, new_workspace(kernel.h)).sample(record)


EXACT_OPERATIONS: dict[str, Callable[..., Json]] = {
    function.__name__: function for function in (criterion, word_law, proposal_law, exact_run)
}
