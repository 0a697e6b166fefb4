"""Every claim, in the paper's order, and every erratum, worst first."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fermigibbs.crosscheck.erratum import Erratum, Part, Severity
from fermigibbs.crosscheck.model import Claim
from fermigibbs.crosscheck.topics.exact import claims as exact
from fermigibbs.crosscheck.topics.partition import claims as partition
from fermigibbs.crosscheck.topics.partition import typos as partition_typos
from fermigibbs.crosscheck.topics.structural import claims as structural
from fermigibbs.crosscheck.topics.structural import errata as structural_errata
from fermigibbs.crosscheck.topics.structural import typos as structural_typos
from fermigibbs.crosscheck.topics.syk import claims as syk
from fermigibbs.crosscheck.topics.syk import errata as syk_errata
from fermigibbs.crosscheck.topics.syk import typos as syk_typos
from fermigibbs.crosscheck.topics.taylor import claims as taylor
from fermigibbs.crosscheck.topics.taylor import errata as taylor_errata
from fermigibbs.crosscheck.topics.taylor import typos as taylor_typos
from fermigibbs.crosscheck.topics.walk import claims as walk
from fermigibbs.crosscheck.topics.walk import errata as walk_errata
from fermigibbs.crosscheck.topics.walk import typos as walk_typos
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
_ERRATA = [
    erratum
    for module in (
        *(taylor_errata, structural_errata, walk_errata, syk_errata),
        *(taylor_typos, structural_typos, partition_typos, walk_typos, syk_typos),
    )
    for erratum in module.ERRATA
]


def _rank(erratum: Erratum) -> tuple[int, int, str, int]:
    """Worst first: by severity, then by the most that it touches."""
    touched = min(map(list(Part).index, erratum.touches.values()), default=len(Part))
    return list(Severity).index(erratum.severity), touched, erratum.id[0], int(erratum.id[1:])


ERRATA = {erratum.id: erratum for erratum in sorted(_ERRATA, key=_rank)}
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
    for given in names:
        name = re.sub(r"(?i)^\s*(theorem|lemma|corollary|algorithm|section)\s*", "", str(given))
        matches = {name.upper()} & ERRATA.keys() or {
            claim.id
            for claim in CLAIMS
            if name in (claim.id, "own" if claim.own else str(_place(claim)[0]))
        }
        if not matches:
            raise InputError(
                f"there is no claim {quote(name)}; the claims are {', '.join(BY_ID)}, "
                "and `fermigibbs errata` lists the errata"
            )
        chosen |= matches
    claims = tuple(claim for claim in CLAIMS if claim.id in chosen or not chosen)
    return Selection(claims, tuple(erratum for id, erratum in ERRATA.items() if id in chosen))
