"""Fills the report's template. Everything is escaped, except the SVG that `plots` returns."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fermigibbs.crosscheck.model import Erratum, Verdict
from fermigibbs.crosscheck.registry import ERRATA
from fermigibbs.crosscheck.report.graph import dependency_graph
from fermigibbs.crosscheck.report.plots import draw_plots
from fermigibbs.crosscheck.results import Audit, ClaimResult, ErratumResult


class _Look(NamedTuple):
    """A verdict's CSS class, and the sign that tells it apart without colour."""

    style: str
    sign: str
    meaning: str


_LOOKS = {
    Verdict.HOLDS: _Look("holds", "✓", "every check passed, with no repair"),
    Verdict.REPAIRED: _Look("repaired", "Δ", "every check passed, with its errata's repairs"),
    Verdict.IMPORTED: _Look("imported", "†", "the paper takes it from elsewhere without proof"),
    Verdict.FAILED: _Look("failed", "✗", "a check failed, or an erratum was not reproduced"),
    Verdict.NOT_CHECKED: _Look("unchecked", "?", "the Hamiltonian is out of its checks' reach"),
    None: _Look("absent", "○", "used by a claim here, but not audited in this run"),
}
_PREDICATES = {
    Verdict.FAILED: ("failed", "failed"),
    Verdict.HOLDS: ("holds", "hold"),
    Verdict.REPAIRED: ("holds after repair", "hold after repair"),
    Verdict.IMPORTED: ("is imported", "are imported"),
    Verdict.NOT_CHECKED: ("was not checked", "were not checked"),
}


class _ShownErratum(NamedTuple):
    text: Erratum
    result: ErratumResult
    claims: list[str]


def _errata(audit: Audit) -> list[_ShownErratum]:
    """Each erratum once, however many claims it touches."""
    found = {erratum.id: erratum for result in audit.claims for erratum in result.errata}
    return [
        _ShownErratum(text, found[id], [r.id for r in audit.claims if text in r.claim.errata])
        for id, text in ERRATA.items()
        if id in found
    ]


def _counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _outcome(results: Sequence[ClaimResult], owner: str) -> str:
    counts = Counter(result.verdict for result in results)
    *first, last = (_counted(counts[v], *words) for v, words in _PREDICATES.items() if counts[v])
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"of {_counted(len(results), 'claim')} from {owner}, {listed}"


def render(audit: Audit, command: str) -> bytes:
    """The page, in UTF-8. It records `command` as the way to make it again."""
    paper = [result for result in audit.claims if not result.claim.own]
    own = [result for result in audit.claims if result.claim.own]
    groups = [(paper, "the paper"), (own, "this project")]
    outcome = "; ".join(_outcome(results, owner) for results, owner in groups if results)
    environment = Environment(
        loader=PackageLoader("fermigibbs.crosscheck.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["counted"] = _counted
    page = environment.get_template("report.html").render(
        audit=audit,
        command=command,
        outcome=outcome[0].upper() + outcome[1:],
        groups=[("The paper's claims", paper), ("This project's own claims", own)],
        failed=[result for result in audit.claims if result.verdict == Verdict.FAILED],
        audited={result.id for result in audit.claims},
        checks_run=len({check.name for result in audit.claims for check in result.ran}),
        looks=_LOOKS,
        graph=dependency_graph(audit),
        errata=_errata(audit),
        plots=list(draw_plots(audit)),
    )
    # A file's name need not be valid Unicode.
    return page.encode("utf-8", "backslashreplace")
