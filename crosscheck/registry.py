"""Every claim, in the paper's order."""

import re
from collections.abc import Iterable

from fermigibbs.crosscheck.model import Claim
from fermigibbs.crosscheck.topics.exact import claims as exact
from fermigibbs.crosscheck.topics.partition import claims as partition
from fermigibbs.crosscheck.topics.structural import claims as structural
from fermigibbs.crosscheck.topics.syk import claims as syk
from fermigibbs.crosscheck.topics.taylor import claims as taylor
from fermigibbs.crosscheck.topics.walk import claims as walk
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.quoting import quote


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
ERRATA = {
    erratum.id: erratum
    for erratum in sorted(
        {erratum for claim in CLAIMS for erratum in claim.errata},
        key=lambda erratum: (erratum.id[0], int(erratum.id[1:])),
    )
}


def select(names: Iterable[str]) -> tuple[Claim, ...]:
    """The claims named by id, by section number or by an erratum; all of them if none is named."""
    chosen: set[str] = set()
    for given in names:
        name = re.sub(r"(?i)^\s*(theorem|lemma|corollary|algorithm|section)\s*", "", str(given))
        matches = {
            claim.id
            for claim in CLAIMS
            if name in (claim.id, "own" if claim.own else str(_place(claim)[0]))
            or any(erratum.id == name for erratum in claim.errata)
        }
        if not matches:
            known = ", ".join(claim.id for claim in CLAIMS)
            raise InputError(f"there is no claim {quote(name)}; the claims are {known}")
        chosen |= matches
    return tuple(claim for claim in CLAIMS if claim.id in chosen) or CLAIMS
