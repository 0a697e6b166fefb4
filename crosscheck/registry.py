"""Every claim in the paper's order, with the checks and counterexamples that an audit runs."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fermigibbs.crosscheck.erratum import ERRATA, Counterexample, Erratum
from fermigibbs.crosscheck.model import Claim
from fermigibbs.crosscheck.naming import bare_names
from fermigibbs.crosscheck.topics.exact import claims as exact
from fermigibbs.crosscheck.topics.partition import claims as partition
from fermigibbs.crosscheck.topics.structural import claims as structural
from fermigibbs.crosscheck.topics.structural import errata as structural_errata
from fermigibbs.crosscheck.topics.syk import claims as syk
from fermigibbs.crosscheck.topics.syk import errata as syk_errata
from fermigibbs.crosscheck.topics.taylor import claims as taylor
from fermigibbs.crosscheck.topics.taylor import errata as taylor_errata
from fermigibbs.crosscheck.topics.walk import claims as walk
from fermigibbs.crosscheck.topics.walk import errata as walk_errata
from fermigibbs.problem.errors import InputError, quote


def _place(claim: Claim) -> tuple[int, int]:
    """The section and the number within it. This project's own claims come last."""
    if claim.own:
        return 99, 0
    if claim.kind.startswith("Section"):
        return int(claim.kind.split()[1]), 0
    section, number = claim.id.split(".")
    return int(section), int(number)


_TOPICS = (taylor, structural, partition, walk, syk, exact)
_LISTED: list[Claim] = [claim for topic in _TOPICS for claim in topic.CLAIMS]
CLAIMS = tuple(sorted(_LISTED, key=_place))
CHECKS = {check.name: check for claim in CLAIMS for check in claim.checks}
THEOREMS = {name for claim in CLAIMS for name in claim.formal}
# For each erratum that has them, what computes where the printed text fails and the repair passes.
COUNTEREXAMPLES: dict[str, Callable[[], Sequence[Counterexample]]] = {
    function.__name__: function
    for module in (taylor_errata, structural_errata, walk_errata, syk_errata)
    for function in module.COUNTEREXAMPLES
}
BY_ID = {claim.id: claim for claim in CLAIMS}


def errata_of(claim: Claim) -> tuple[Erratum, ...]:
    return tuple(erratum for erratum in ERRATA.values() if claim.id in erratum.touches)


class Selection(NamedTuple):
    """The claims to audit, and the errata that were asked for by name."""

    claims: tuple[Claim, ...]
    errata: tuple[Erratum, ...] = ()


def select(names: Iterable[str]) -> Selection:
    """Claims by id or section number, and errata by id. With no names, every claim."""
    chosen: set[str] = set()
    for name in bare_names(names):
        matches = {name.upper()} & ERRATA.keys() or {
            claim.id
            for claim in CLAIMS
            if name in (claim.id, "own" if claim.own else str(_place(claim)[0]))
        }
        if not matches:
            raise InputError(
                f"there is no claim or erratum {quote(name)}; the claims are {', '.join(BY_ID)}, "
                "and `fermigibbs errata` lists the errata"
            )
        chosen |= matches
    claims = tuple(claim for claim in CLAIMS if claim.id in chosen or not chosen)
    return Selection(claims, tuple(erratum for id, erratum in ERRATA.items() if id in chosen))
