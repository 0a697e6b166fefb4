"""The errata: places where the printed text should change, and what each touches."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple


class Consequence(StrEnum):
    """What follows if the printed text is taken literally, worst first."""

    ALGORITHM = "algorithm"
    STATEMENT = "statement"
    PROOF = "proof"
    CONVENTION = "convention"
    TYPO = "typo"


# Each group's heading, and what its errata have in common.
_GROUPS = {
    Consequence.ALGORITHM: ("Changes to an algorithm", "Run as printed, an algorithm goes wrong."),
    Consequence.STATEMENT: ("Changes to a statement", "As printed, a statement is false."),
    Consequence.PROOF: ("Changes to a proof", "The statement stands, but a step needs mending."),
    Consequence.CONVENTION: ("Conventions", "A convention that the results need is left implicit."),
    Consequence.TYPO: ("Typos", "A reader gets past these unaided."),
}


class Severity(StrEnum):
    """The kind of slip, which need not say how much follows from it."""

    # A statement is false as its authors wrote it, or an argument needs a real change.
    ERROR = "error"
    # What they meant is clear from the text around it.
    MISPRINT = "misprint"
    # A step, a convention or an edge case is left implicit.
    REMARK = "remark"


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
        has_counterexample: Whether its topic computes one. If not, it was found by reading alone.
        only_too_weak: Whether its counterexample shows only that the printed step does not give
            what the proof needs, and not that it is false.
    """

    id: str
    title: str
    consequence: Consequence
    severity: Severity
    touches: Mapping[str, Part]
    place: str
    printed: str
    repair: str
    reason: str = ""
    effect: str = "None."
    has_counterexample: bool = False
    only_too_weak: bool = False

    @property
    def matters(self) -> bool:
        """Whether it changes an algorithm or a statement, or calls for a new argument."""
        changes = self.consequence in (Consequence.ALGORITHM, Consequence.STATEMENT)
        return changes or self.severity == Severity.ERROR

    @property
    def entries(self) -> dict[str, str]:
        """Its texts by their labels."""
        texts = {
            "Where": self.place,
            "Printed": self.printed,
            "Should be": self.repair,
            "Why": self.reason,
            "Effect": self.effect,
        }
        return {label: text for label, text in texts.items() if text}

    def outcomes(self, example: Counterexample) -> dict[str, str]:
        """What the printed text and the repair give on a counterexample, by their labels."""
        bad, good = ("is not enough", "is enough") if self.only_too_weak else ("fails", "passes")
        both = {"As printed": example.printed, "Repaired": example.repaired}
        return {f"{text}, {good if x.holds else bad}": x.found for text, x in both.items()}


def grouped(errata: Iterable[Erratum]) -> Iterator[tuple[str, str, list[Erratum]]]:
    """Each group's heading, meaning and errata. These must come in the order of `ERRATA`."""
    for consequence, group in groupby(errata, lambda erratum: erratum.consequence):
        yield *_GROUPS[consequence], list(group)


def _read(id: str, given: dict[str, Any]) -> Erratum:
    texts = {key: " ".join(x.split()) for key, x in given.items() if isinstance(x, str)}
    fields: dict[str, Any] = given | texts
    fields["consequence"] = Consequence(given["consequence"])
    fields["severity"] = Severity(given["severity"])
    fields["touches"] = {claim: Part(part) for claim, part in given["touches"].items()}
    return Erratum(id, **fields)


# The texts are data, so that printing them loads none of the algebra.
_STORED = tomllib.loads(Path(__file__).with_name("errata.toml").read_text(encoding="utf-8"))
ERRATA = {id: _read(id, given) for id, given in _STORED.items()}
