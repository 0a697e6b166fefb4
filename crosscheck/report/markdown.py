"""Writes the parts of the README, PROOFS.md and docs/ that come from the code, for `make proofs`.

A part lies between `<!-- generated: NAME -->` and `<!-- end -->`. The rest is written directly.
"""

import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from fermigibbs.crosscheck.conclusion import conclusion_if_sound
from fermigibbs.crosscheck.erratum import ERRATA, Erratum
from fermigibbs.crosscheck.evidence import Evidence
from fermigibbs.crosscheck.faults.catalogue import caught_table, unseen_table
from fermigibbs.crosscheck.model import Check, Claim, cited_name
from fermigibbs.crosscheck.registry import CLAIMS, errata_of
from fermigibbs.crosscheck.report.errata import anchor, errata_page
from fermigibbs.crosscheck.report.terms import TERMS
from fermigibbs.crosscheck.typeset import markdown
from fermigibbs.crosscheck.verdicts import (
    RULE,
    STAR,
    proof_of,
    repairs_used,
    starred,
    verdict_if_sound,
)

_PART = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _wrapped(text: str, indent: str = "") -> str:
    # A line that starts with one of these signs would begin a list or a quotation.
    glued = re.sub(r" ([-+>]=?|\d+[.)]) ", "\0\\1 ", text)
    # GitHub ends a formula at the end of a line.
    glued = re.sub(r"\$`.*?`\$", lambda formula: formula[0].replace(" ", "\0"), glued)
    wrapper = textwrap.TextWrapper(
        100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(glued).replace("\0", " ")


def _errata_links(errata: Iterable[Erratum]) -> str:
    return ", ".join(f"[{e.id}](docs/errata.md{anchor(f'{e.id}: {e.title}')})" for e in errata)


def _conclusion() -> Iterator[str]:
    conclusion = conclusion_if_sound()
    yield _wrapped(f"**{conclusion.headline}** {conclusion.counts.replace(' (*)', '')}")
    yield _wrapped(conclusion.extent)


def _errata_that_matter() -> Iterator[str]:
    conclusion = conclusion_if_sound()
    link = "[model-found](#who-made-this)"
    yield _wrapped(conclusion.severities.replace("model-found", link))
    listed = (ERRATA[id] for id in conclusion.errata)
    yield "\n".join(f"- {_errata_links([e])}: {markdown(e.title)}" for e in listed)


def _verdicts(own: bool) -> Iterator[str]:
    columns = ["Claim", "", "Statement", "Printed proof", "In Coq", "Evidence", "Errata"]
    rows = [columns, ["---"] * len(columns)]
    for claim in CLAIMS:
        if claim.own == own:
            grades = (g for g in Evidence if any(check.evidence == g for check in claim.checks))
            rows.append(
                [
                    f"[{claim.id}]({anchor(claim.heading)})",
                    markdown(claim.title),
                    markdown(starred(claim, verdict_if_sound(claim))),
                    proof_of(claim) or "",
                    claim.proved or "no",
                    ", ".join(grades),
                    _errata_links(errata_of(claim)),
                ]
            )
    # This project's claims have no printed proof, and so no errata.
    shown = ([*row[:3], *row[4:6]] if own else row for row in rows)
    yield "\n".join(f"| {' | '.join(row)} |" for row in shown)
    if not own:
        yield markdown(STAR)


def _terms() -> Iterator[str]:
    items = (f"- **{name}.** {markdown(meaning)}" for name, meaning in TERMS.values())
    yield "\n".join(_wrapped(item, "  ") for item in items)


def _home(check: Check) -> Claim:
    """The claim under which a shared check is described: the most specific that leads with it."""
    citing = [claim for claim in CLAIMS if check in claim.checks]
    return min(citing, key=lambda claim: (claim.kind == "Theorem", claim.checks.index(check)))


def _claims(own: bool) -> Iterator[str]:
    for claim in CLAIMS:
        if claim.own != own:
            continue
        yield f"### {claim.heading}"
        yield _wrapped(markdown(claim.statement))
        lines = [f"**Idea.** {markdown(claim.idea)}"]
        if claim.depends_on:
            lines.append(f"**Depends on** {', '.join(claim.depends_on)}.")
        if claim.code:
            lines.append(f"**Code.** {', '.join(f'`{cited_name(f)}`' for f in claim.code)}.")
        for check in claim.checks:
            first = _home(check)
            what = markdown(check.description) if first is claim else f"See {first.id}."
            lines.append(f"**Check** `{cited_name(check.function)}` ({check.evidence}). {what}")
        if claim.formal:
            names = ", ".join(f"`{name}`" for name in claim.formal)
            lines.append(f"**Proved in Coq** as {names}. {markdown(claim.covers)}")
        lines.append(f"**On trust.** {markdown(claim.trust)}")
        if errata := errata_of(claim):
            links = (f"{_errata_links([e])} ({e.touches[claim.id]})" for e in errata)
            lines.append(f"**Errata.** {', '.join(links)}.")
        if used := repairs_used(claim):
            lines.append(f"**Rests on the repairs** {', '.join(e.id for e in used)}.")
        yield "\n".join(_wrapped(f"- {line}", "  ") for line in lines)


_PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "conclusion": _conclusion,
    "errata_that_matter": _errata_that_matter,
    "rule": lambda: iter([_wrapped(RULE)]),
    "verdicts": lambda: _verdicts(own=False),
    "own_verdicts": lambda: _verdicts(own=True),
    "claims": lambda: _claims(own=False),
    "own_claims": lambda: _claims(own=True),
    "errata": errata_page,
    "terms": _terms,
    "caught": caught_table,
    "unseen": unseen_table,
}


def refreshed(document: str) -> str:
    """The document with every generated part written anew."""
    return _PART.sub(lambda m: m[1] + "\n" + "\n\n".join(_PARTS[m[2]]()) + "\n\n" + m[3], document)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        path.write_text(refreshed(path.read_text(encoding="utf-8")), encoding="utf-8")
