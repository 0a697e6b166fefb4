"""An erratum: a place where the printed text should change, and what that touches."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    """Worst first."""

    ERROR = "error"
    MISPRINT = "misprint"
    REMARK = "remark"


MEANINGS = {
    Severity.ERROR: "What the authors meant needs a real change.",
    Severity.MISPRINT: "What they meant is clear from the text around it.",
    Severity.REMARK: "A convention or an edge case is left implicit.",
}


class Part(StrEnum):
    """What an erratum changes in a claim."""

    # The statement, or an algorithm's text, is wrong as printed.
    STATEMENT = "statement"
    # The statement is true as printed, but a step of its proof fails or is missing.
    PROOF = "proof"
    # A reader gets past it unaided, so it changes no verdict.
    WORDING = "wording"


class Outcome(NamedTuple):
    """Whether a text holds on a counterexample's instance, and what was computed there."""

    holds: bool
    found: str


class Counterexample(NamedTuple):
    instance: str
    printed: Outcome
    repaired: Outcome

    @property
    def reproduced(self) -> bool:
        return self.repaired.holds and not self.printed.holds


Counterexamples = Callable[[], Sequence[Counterexample]]


@dataclass(frozen=True, eq=False)
class Erratum:
    """Its texts, apart from the title, have TeX between dollar signs, and count sites from 1.

    Attributes:
        place: The statement and step, as the paper numbers them.
        printed: The formula or words as printed.
        repair: The same as they should be.
        effect: One line on what that changes.
        touches: The claims in whose own text it lies, by id. Those that only use them are left out.
            The prose that introduces a claim counts as its wording.
        reason: Why the printed text fails, and any details of the repair.
        counterexamples: Computes where the printed text fails and the repair passes. An erratum
            without them was found by reading alone.
    """

    id: str
    title: str
    severity: Severity
    place: str
    printed: str
    repair: str
    effect: str
    touches: Mapping[str, Part]
    reason: str = ""
    counterexamples: Counterexamples | None = None


def erratum(
    id: str,
    title: str,
    *,
    severity: Severity,
    place: str,
    printed: str,
    repair: str,
    effect: str,
    touches: Mapping[str, Part],
    reason: str = "",
) -> Callable[[Counterexamples], Erratum]:
    """Makes a function that computes counterexamples into an `Erratum`."""
    return lambda function: Erratum(
        id, title, severity, place, printed, repair, effect, touches, reason, function
    )


def typo(
    id: str, title: str, *claims: str, place: str, printed: str, repair: str, reason: str = ""
) -> Erratum:
    """A misprint in the wording of these claims, found by reading."""
    touches = dict.fromkeys(claims, Part.WORDING)
    return Erratum(id, title, Severity.MISPRINT, place, printed, repair, "None.", touches, reason)
