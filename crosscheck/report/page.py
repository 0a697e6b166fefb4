"""Fills the report's template. Everything is escaped, except the markup that this package makes."""

import inspect
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fermigibbs.crosscheck import typeset, verdicts
from fermigibbs.crosscheck.conclusion import PAPER, conclusion_of, counted
from fermigibbs.crosscheck.erratum import ERRATA, grouped
from fermigibbs.crosscheck.model import Claim, Verdict, cited_name
from fermigibbs.crosscheck.report import coq_text, terms
from fermigibbs.crosscheck.report.graph import dependency_graph
from fermigibbs.crosscheck.report.plots import draw_plots
from fermigibbs.crosscheck.results import Audit, Status


class _Look(NamedTuple):
    """A verdict's CSS class, and the sign that tells it apart without colour."""

    style: str
    sign: str
    meaning: str


_LOOKS = {
    Verdict.HOLDS: _Look("holds", "✓", "the statement needs no change, and every check passed"),
    Verdict.REPAIRED: _Look("repaired", "Δ", "the statement is repaired, and every check passed"),
    Verdict.IMPORTED: _Look("imported", "†", "the paper takes it from elsewhere without proof"),
    Verdict.FAILED: _Look("failed", "✗", "a check failed, or an erratum was not reproduced"),
    Verdict.ERROR: _Look("error", "!", "this program could not complete a check or an erratum"),
    Verdict.NOT_CHECKED: _Look("unchecked", "?", "no check of its content ran on the Hamiltonian"),
    None: _Look("absent", "-", "used by a claim here, but not audited in this run"),
}
_EXTENTS = {
    "proved": _Look("proved", "●", "Coq proves all of it, at every size"),
    "in part": _Look("partly", "◐", "Coq proves some of its clauses"),
    "": _Look("checked", "○", "it is at most checked, on finitely many instances"),
}


def _in_coq(claim: Claim) -> list[tuple[str, coq_text.Sentence]]:
    names = (*claim.programs, *(f"{theorem}_statement" for theorem in claim.formal))
    return [found for name in names for found in coq_text.definitions(name)]


def _in_reference(claim: Claim) -> dict[str, str]:
    """The source of each of its functions in reference/, by name."""
    named = {cited_name(function): function for function in claim.code}
    return {name: inspect.getsource(f) for name, f in named.items() if name.startswith("reference")}


def render(audit: Audit, command: str) -> bytes:
    """The page, in UTF-8. It records `command` as the way to make it again."""
    paper = [result for result in audit.audited if not result.claim.own]
    own = [result for result in audit.audited if result.claim.own]
    environment = Environment(
        loader=PackageLoader("fermigibbs.crosscheck.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=counted, typeset=typeset.html, linked=terms.with_links)
    page = environment.get_template("report.html").render(
        audit=audit,
        command=command,
        conclusion=conclusion_of(audit),
        rule=verdicts.RULE,
        repairs_used=verdicts.repairs_used,
        starred=verdicts.starred,
        star=verdicts.STAR,
        paper=PAPER,
        terms=terms.TERMS,
        in_coq=_in_coq,
        in_reference=_in_reference,
        trusted=coq_text.trusted_files(),
        extents=_EXTENTS,
        erratum_groups=list(grouped(ERRATA[result.id] for result in audit.errata)),
        groups=[("The paper's claims", paper), ("This project's own claims", own)],
        alarm="" if audit.passed else "failed" if audit.status == Status.FAILED else "error",
        audited={result.id for result in audit.audited},
        checks_run=len({check.name for result in audit.claims for check in result.ran}),
        looks=_LOOKS,
        graph=dependency_graph(audit) if audit.audited else None,
        errata=ERRATA,
        plots=list(draw_plots(audit)),
    )
    # A file's name need not be valid Unicode.
    return page.encode("utf-8", "backslashreplace")
