"""Every claim, in the paper's order."""

import re
from collections.abc import Iterable

from fermigibbs.crosscheck.claims import exact, partition, sampling, structural, syk, taylor
from fermigibbs.crosscheck.model import Claim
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


CLAIMS = tuple(
    sorted(
        (
            *taylor.CLAIMS,
            *structural.CLAIMS,
            *partition.CLAIMS,
            *sampling.CLAIMS,
            *syk.CLAIMS,
            *exact.CLAIMS,
        ),
        key=_place,
    )
)
CHECKS = {check.name: check for claim in CLAIMS for check in claim.checks}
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
