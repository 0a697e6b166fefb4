"""The errata as the generated part of docs/errata.md, and the parts that every form shares."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.erratum import MEANINGS, Erratum, Severity
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.registry import BY_ID


def by_severity(errata: Iterable[Erratum]) -> Iterator[tuple[Severity, list[Erratum]]]:
    """The errata must come worst first."""
    for severity, group in groupby(errata, lambda erratum: erratum.severity):
        yield severity, list(group)


def section_title(severity: Severity) -> str:
    return f"{severity.capitalize()}s"


def entries(erratum: Erratum) -> dict[str, str]:
    """An erratum's texts by their labels, still with TeX."""
    texts = {
        "Where": erratum.place,
        "Printed": erratum.printed,
        "Should be": erratum.repair,
        "Why": erratum.reason,
        "Effect": erratum.effect,
    }
    return {label: text for label, text in texts.items() if text}


def markdown_item(label: str, text: str) -> str:
    return f"- **{label}:** {typeset.markdown(text)}"


def _claim_link(id: str) -> str:
    anchor = re.sub(r"[^\w\- ]", "", BY_ID[id].heading.lower()).replace(" ", "-")
    return f"[{id}](../PROOFS.md#{anchor})"


def _items(erratum: Erratum) -> Iterator[str]:
    for label, text in entries(erratum).items():
        yield markdown_item(label, text)
    touched = (f"{_claim_link(id)} ({part})" for id, part in erratum.touches.items())
    yield f"- **Touches:** {', '.join(touched)}"
    for example in erratum.counterexamples() if erratum.counterexamples else ():
        yield markdown_item("Counterexample", example.instance)
        yield f"  - As printed: {typeset.markdown(example.printed.found)}."
        yield f"  - Repaired: {typeset.markdown(example.repaired.found)}."


def errata_page() -> Iterator[str]:
    """Runs every counterexample."""
    for severity, errata in by_severity(ERRATA.values()):
        yield f"## {section_title(severity)}"
        yield MEANINGS[severity]
        for erratum in errata:
            yield f"### {erratum.id}: {erratum.title}"
            yield "\n".join(_items(erratum))
