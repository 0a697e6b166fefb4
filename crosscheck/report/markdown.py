"""Writes the parts of PROOFS.md and docs/faults.md that come from the code. `make proofs` runs it.

A part lies between `<!-- generated: NAME -->` and `<!-- end -->`. The rest is written directly.
"""

import re
import sys
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

from fermigibbs.crosscheck.erratum import Erratum
from fermigibbs.crosscheck.evidence import Evidence
from fermigibbs.crosscheck.faults.catalogue import caught_table, unseen_table
from fermigibbs.crosscheck.model import Check, Claim, cited_name
from fermigibbs.crosscheck.registry import CLAIMS, errata_of
from fermigibbs.crosscheck.report.errata import errata_page
from fermigibbs.crosscheck.verdicts import verdict_if_sound

_PART = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _plain(text: str) -> str:
    """Keeps formulas from being read as Markdown."""
    return re.sub(r"([*|]|_(?=\{)|<(?=[A-Za-z]))", r"\\\1", text)


def _wrapped(text: str, indent: str = "") -> str:
    # A line that starts with one of these signs would begin a list or a quotation.
    glued = re.sub(r" ([-+>]=?|\d+[.)]) ", "\0\\1 ", text)
    wrapper = textwrap.TextWrapper(
        100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(glued).replace("\0", " ")


def _anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _erratum_heading(erratum: Erratum) -> str:
    return f"{erratum.id}: {erratum.title}"


def _errata_links(claim: Claim) -> str:
    return ", ".join(f"[{e.id}]({_anchor(_erratum_heading(e))})" for e in errata_of(claim))


def _verdicts(own: bool) -> Iterator[str]:
    rows = ["| Claim | | Verdict | In Coq | Evidence | Errata |", "|---|---|---|---|---|---|"]
    for claim in CLAIMS:
        if claim.own == own:
            grades = (g for g in Evidence if any(check.evidence == g for check in claim.checks))
            link = f"[{claim.id}]({_anchor(claim.heading)})"
            cells = (
                link,
                _plain(claim.title),
                verdict_if_sound(claim),
                claim.proved,
                ", ".join(grades),
            )
            rows.append(f"| {' | '.join(cells)} | {_errata_links(claim)} |")
    yield "\n".join(rows)


def _home(check: Check) -> Claim:
    """The claim under which a shared check is described: the most specific that leads with it."""
    citing = [claim for claim in CLAIMS if check in claim.checks]
    return min(citing, key=lambda claim: (claim.kind == "Theorem", claim.checks.index(check)))


def _claims(own: bool) -> Iterator[str]:
    for claim in CLAIMS:
        if claim.own != own:
            continue
        yield f"### {claim.heading}"
        yield _wrapped(_plain(claim.statement))
        lines = [f"**Idea.** {_plain(claim.idea)}"]
        if claim.depends_on:
            lines.append(f"**Depends on** {', '.join(claim.depends_on)}.")
        if claim.code:
            lines.append(f"**Code.** {', '.join(f'`{cited_name(f)}`' for f in claim.code)}.")
        for check in claim.checks:
            first = _home(check)
            what = _plain(check.description) if first is claim else f"See {first.id}."
            lines.append(f"**Check** `{cited_name(check.function)}` ({check.evidence}). {what}")
        if claim.formal:
            names = ", ".join(f"`{name}`" for name in claim.formal)
            lines.append(f"**Proved in Coq** as {names}. {_plain(claim.covers)}")
        lines.append(f"**On trust.** {_plain(claim.trust)}")
        if errata_of(claim):
            lines.append(f"**Errata.** {_errata_links(claim)}.")
        yield "\n".join(_wrapped(f"- {line}", "  ") for line in lines)


_PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "verdicts": lambda: _verdicts(own=False),
    "own_verdicts": lambda: _verdicts(own=True),
    "claims": lambda: _claims(own=False),
    "own_claims": lambda: _claims(own=True),
    "errata": errata_page,
    "caught": caught_table,
    "unseen": unseen_table,
}


def refreshed(document: str) -> str:
    """The document with every generated part written anew."""
    return _PART.sub(lambda m: m[1] + "\n" + "\n\n".join(_PARTS[m[2]]()) + "\n\n" + m[3], document)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        path.write_text(refreshed(path.read_text(encoding="utf-8")), encoding="utf-8")
