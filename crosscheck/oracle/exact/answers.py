"""The reference's answers to the exact sampler's operations. docs/porting-exact.md defines them."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.oracle.exact.replay import (
    Json,
    Run,
    longest_in,
    proposal_json,
    recorded,
    written,
)
from fermigibbs.crosscheck.oracle.relabelling import on_the_sites_in_use
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference import criterion as formulas
from fermigibbs.reference import exact, majorana
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import zero
from fermigibbs.reference.series import Series, as_series
from fermigibbs.reference.telescoping import Removal

_DIGITS = 10**15


def _within_range(hamiltonian: Json, beta: str, kappa: str) -> Hamiltonian:
    h = read_document(hamiltonian)
    if not 0 < Fraction(kappa) < 1:
        raise InputError(f"kappa = {kappa} is not between 0 and 1")
    if Fraction(beta) < 0 or not formulas.criterion_holds(h, Fraction(kappa), Fraction(beta)):
        raise InputError(f"beta = {beta} is outside the range of kappa = {kappa}")
    return h


def _parameters(hamiltonian: Json, beta: str, kappa: str, order: int) -> exact.Parameters:
    h = _within_range(hamiltonian, beta, kappa)
    return exact.Parameters(h, Series.beta(order), Fraction(kappa))


def _removal(h: Hamiltonian, removed: list[int], site: int) -> Removal:
    return Removal(h, majorana.all_sites(h.modes) - set(removed), site)


def _ends(interval: Interval) -> Json:
    low, high = interval.low * _DIGITS // 1, -(-interval.high * _DIGITS // 1)
    return {"low": str(Fraction(low, _DIGITS)), "high": str(Fraction(high, _DIGITS))}


def _marginal(entries: list[Json], keys: list[str]) -> Json:
    """The law of these keys of an outcome, in an order fixed by their text."""
    merged: dict[str, Json] = {}
    for entry in entries:
        outcome = {key: entry[key] for key in keys}
        total = merged.setdefault(repr(outcome), outcome | {"probability": 0})
        total["probability"] += entry["probability"]
    return [e | {"probability": str(e["probability"])} for _, e in sorted(merged.items())]


def criterion(hamiltonian: Json, beta: str, kappa: str, tolerance: str) -> Json:
    given = _within_range(hamiltonian, beta, kappa), Fraction(kappa)
    limit = formulas.limit_enclosure(*given)
    return {
        "J": str(formulas.J(*given)),
        "W": _ends(formulas.W_enclosure(*given, Fraction(beta))),
        "limit": limit and _ends(limit),
    }


@on_the_sites_in_use
def word_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    length: int,
    compared: list[str],
) -> Json:
    p = _parameters(hamiltonian, beta, kappa, 1)
    law = Enumerator().law(exact.word, p, _removal(p.h, removed, site), length)
    entries = [
        {"string": written(word.Lambda), "budget": word.budget, "probability": chance}
        for word, chance in law.items()
        if word
    ]
    return _marginal(entries, compared)


@on_the_sites_in_use
def proposal_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    gamma: Json,
    longest: int,
    compared: list[str],
) -> Json:
    # Each letter brings one power of beta, so the series' order bounds the total length.
    p = _parameters(hamiltonian, beta, kappa, longest)
    modes = p.h.modes
    Gamma = majorana.product(modes, gamma["sites"], gamma["power"]) if gamma else zero(2**modes)
    law = Enumerator().law(exact.propose, p, _removal(p.h, removed, site), Gamma)
    entries = []
    for proposal, series in law.items():
        coefficients = as_series(series, longest).coefficients
        chance = sum(c * Fraction(beta) ** k for k, c in enumerate(coefficients))
        if proposal.Gamma and chance:
            entries.append(proposal_json(proposal) | {"probability": chance})
    return _marginal(entries, compared)


@on_the_sites_in_use
def exact_run(hamiltonian: Json, beta: str, kappa: str, record: list[Json]) -> Json:
    p = _parameters(hamiltonian, beta, kappa, longest_in(record))
    run: Any = Run(record, recorded)
    sigma = exact.exact_sample(p, run)
    return {"steps": run.steps, "pairs": list(map(list, majorana.pairs_of(sigma)))}


EXACT_ANSWERS: dict[str, Callable[..., Json]] = {
    function.__name__: function for function in (criterion, word_law, proposal_law, exact_run)
}
