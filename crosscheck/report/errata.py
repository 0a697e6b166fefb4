"""The errata as the generated part of docs/errata.md, and the parts that every form shares."""

import re
from collections.abc import Iterable, Iterator

from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.erratum import ERRATA, Erratum, grouped
from fermigibbs.crosscheck.registry import BY_ID, COUNTEREXAMPLES


def anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def markdown_items(entries: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"- **{label}:** {typeset.markdown(text)}" for label, text in entries)


def counterexample_entries(erratum: Erratum) -> Iterator[tuple[str, str]]:
    """Runs its counterexamples, and gives their texts with labels."""
    for example in COUNTEREXAMPLES.get(erratum.id, list)():
        outcomes = (f"{label}: {found}." for label, found in erratum.outcomes(example).items())
        yield "Example", " ".join([f"{example.instance}.", *outcomes])


def errata_page() -> Iterator[str]:
    for heading, meaning, errata in grouped(ERRATA.values()):
        yield f"## {heading}"
        yield meaning
        for erratum in errata:
            touched = ", ".join(
                f"[{id}](../PROOFS.md{anchor(BY_ID[id].heading)}) ({part})"
                for id, part in erratum.touches.items()
            )
            entries = [*erratum.entries.items(), *counterexample_entries(erratum)]
            yield f"### {erratum.id}: {erratum.title}"
            kind = f"- **Kind:** {erratum.severity}. It touches {touched}."
            yield f"{markdown_items(entries)}\n{kind}"
