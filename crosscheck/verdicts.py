"""What the errata and the dependencies say of each claim, once its checks have passed."""

from enum import StrEnum
from functools import cache

from fermigibbs.crosscheck.erratum import ERRATA, Erratum, Part
from fermigibbs.crosscheck.model import Claim, Verdict
from fermigibbs.crosscheck.registry import BY_ID, errata_of

RULE = (
    "The verdict speaks of the statement alone. It holds after repair only if an erratum lies in "
    "the statement itself, or in an algorithm's own text. A statement about an algorithm's run is "
    "read with that algorithm's misprints corrected, and has a star. Each misprint is counted "
    "once, on the algorithm. "
    "A proof needs repair if an erratum lies in one of its own steps or changes what it proves. "
    "It uses a repair if it is sound but rests, directly or not, on a claim whose statement or "
    "proof is repaired. An erratum of wording changes neither."
)
STAR = "* It holds once the algorithms' misprints are corrected."


class Proof(StrEnum):
    AS_PRINTED = "as printed"
    USES_REPAIR = "uses a repair"
    NEEDS_REPAIR = "needs repair"


def _own_repairs(claim: Claim) -> set[Erratum]:
    return {e for e in errata_of(claim) if e.touches[claim.id] != Part.WORDING}


@cache
def repairs_used(claim: Claim) -> tuple[Erratum, ...]:
    """The errata of the claims that this one rests on, directly or not."""
    below = [BY_ID[id] for id in claim.depends_on]
    used = {e for other in below for e in (*_own_repairs(other), *repairs_used(other))}
    return tuple(erratum for erratum in ERRATA.values() if erratum in used)


def verdict_if_sound(claim: Claim) -> Verdict:
    """The verdict when every check passes and every erratum is reproduced."""
    if claim.assumed:
        return Verdict.IMPORTED
    repaired = any(e.touches[claim.id] == Part.STATEMENT for e in errata_of(claim))
    return Verdict.REPAIRED if repaired else Verdict.HOLDS


def starred(claim: Claim, verdict: Verdict) -> str:
    """The verdict as every table shows it."""
    return verdict + "*" * (claim.about_a_run and verdict == Verdict.HOLDS)


def proof_of(claim: Claim) -> Proof | None:
    """None where the paper prints no proof: for an algorithm, an import or a claim of ours."""
    if claim.imported or claim.own or claim.kind == "Algorithm":
        return None
    if _own_repairs(claim):
        return Proof.NEEDS_REPAIR
    return Proof.USES_REPAIR if repairs_used(claim) else Proof.AS_PRINTED
