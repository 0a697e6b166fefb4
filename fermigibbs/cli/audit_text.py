"""An audit's result as text for people."""

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from fermigibbs.crosscheck.conclusion import conclusion_of
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.model import Verdict
from fermigibbs.crosscheck.results import Audit, CheckResult, ClaimResult, ErratumResult
from fermigibbs.crosscheck.typeset import plain
from fermigibbs.crosscheck.verdicts import STAR, repairs_used, starred

_STYLES = {
    Verdict.HOLDS: "green",
    Verdict.REPAIRED: "yellow",
    Verdict.IMPORTED: "cyan",
    Verdict.FAILED: "bold red",
    Verdict.ERROR: "bold magenta",
    Verdict.NOT_CHECKED: "dim",
}


def _verdict(result: ClaimResult) -> Text:
    return Text(starred(result.claim, result.verdict), _STYLES[result.verdict])


def _say(screen: Console, indent: int, label: str, text: str) -> None:
    line = Text.assemble((f"{label}: " if label else "", "dim"), text)
    for wrapped in line.wrap(screen, max(20, screen.width - indent)):
        wrapped.rstrip()
        screen.print(Padding.indent(wrapped, indent))


def _failures(screen: Console, audit: Audit) -> None:
    for name, (failure, command) in audit.failures.items():
        _say(screen, 0, failure.status.upper(), f"{name}: {failure.message}")
        if failure.instance:
            screen.print(f"  instance: {failure.instance}", soft_wrap=True)
        screen.print(f"  repeat: {command}\n", soft_wrap=True)


def _extent(audit: Audit, check: CheckResult) -> str:
    if audit.hamiltonian:
        where = "built-in instances" if check.built_in else "your Hamiltonian"
    else:
        where = f"{check.instances} Hamiltonians" if check.instances > 1 else "built-in instances"
    return f"{check.evidence}, {check.tally.assertions:,} assertions on {where}"


def _erratum(screen: Console, found: ErratumResult) -> None:
    erratum = ERRATA[found.id]
    state = found.state.upper() if found.failure else found.state
    screen.print(f"{erratum.id}: {erratum.title} - {erratum.severity}, {state}", style="bold")
    for label, text in erratum.entries.items():
        _say(screen, 2, label.lower(), plain(text))
    for example in found.counterexamples:
        _say(screen, 2, "counterexample", plain(example.instance))
        for label, text in erratum.outcomes(example).items():
            _say(screen, 4, label.lower(), plain(text))
    screen.print()


def _check(screen: Console, audit: Audit, check: CheckResult) -> None:
    state = check.failure.status.upper() if check.failure else "passed"
    _say(screen, 2, f"check {check.name}", f"{state}; {_extent(audit, check)}")
    _say(screen, 4, "", plain(check.description))
    if cases := sorted(check.tally.cases.items()):
        _say(screen, 4, "cases", ", ".join(f"{case} ({count:,})" for case, count in cases))
    if check.unexercised:
        _say(screen, 4, "not exercised", ", ".join(check.unexercised))
    for slack in check.tally.slack.values():
        _say(screen, 4, "slack", f"{slack.bound}: {slack.value:.4g} against {slack.limit:.4g}")
    for name, figure in check.tally.figures.items():
        _say(screen, 4, name, figure)


def _claim(screen: Console, audit: Audit, result: ClaimResult, shown: dict[str, str]) -> None:
    """`shown` has the claim under which each check was already described."""
    claim = result.claim
    origin = " (this project's claim)" if claim.own else ""
    screen.print(Text.assemble((claim.heading + origin, "bold"), " - ", _verdict(result)))
    _say(screen, 2, "statement", plain(claim.statement))
    if starred(claim, result.verdict) != result.verdict:
        _say(screen, 2, "", STAR)
    _say(screen, 2, "idea", plain(claim.idea))
    _say(screen, 2, "depends on", ", ".join(claim.depends_on) or "nothing")
    if result.proof:
        _say(screen, 2, "printed proof", result.proof)
    if result.errata:
        own = (f"{e.id} ({ERRATA[e.id].touches[claim.id]})" for e in result.errata)
        _say(screen, 2, "errata", ", ".join(own))
    if used := repairs_used(claim):
        _say(screen, 2, "repairs that it rests on", ", ".join(erratum.id for erratum in used))
    if claim.formal:
        _say(screen, 2, f"proved in Coq ({', '.join(claim.formal)})", plain(claim.covers))
    _say(screen, 2, "on trust", plain(claim.trust))
    for check in result.ran:
        if shown.setdefault(check.name, claim.id) == claim.id:
            _check(screen, audit, check)
        else:
            _say(screen, 2, f"check {check.name}", f"see {shown[check.name]}")
    for check in result.left_out:
        _say(screen, 2, "left out", f"{check.name}: {check.left_out}")
    if result.verdict == Verdict.NOT_CHECKED:
        _say(screen, 2, "not checked", "no check of its own content ran on your Hamiltonian")
    screen.print()


def _table(screen: Console, heading: str, results: list[ClaimResult]) -> None:
    rows = [(r.id, r.claim.title, _verdict(r), str(r.proof or ""), r.claim.proved) for r in results]
    proof = "printed proof" if any(result.proof for result in results) else ""
    table = Table("claim", heading, "statement", proof, "in Coq", box=None, pad_edge=False)
    for column in table.columns:
        column.no_wrap = True
    # The titles give way, so that each claim takes one line on any screen.
    others = sum(max(len(row[k]) for row in rows) + 2 for k in (0, 2)) + len(proof) + 11
    table.columns[1].max_width = max(12, screen.width - others)
    for row in rows:
        table.add_row(*row)
    screen.print(table)
    screen.print()


def print_audit(screen: Console, audit: Audit, *, in_full: bool) -> None:
    """Prints the claims and errata in full if asked, then the verdicts and the conclusion."""
    if in_full:
        shown: dict[str, str] = {}
        for result in audit.audited:
            _claim(screen, audit, result, shown)
        for erratum in audit.errata:
            _erratum(screen, erratum)
    for own, heading in ((False, "from the paper"), (True, "this project's own")):
        results = [result for result in audit.audited if result.claim.own == own]
        if results and len(audit.audited) > 1:
            _table(screen, heading, results)
    _failures(screen, audit)
    conclusion = conclusion_of(audit)
    screen.print(conclusion.headline, style="bold")
    if len(audit.audited) == 1:
        _say(screen, 0, "", conclusion.extent)
        return
    for paragraph in conclusion.details:
        _say(screen, 0, "", paragraph)
    for erratum_id in conclusion.errata:
        listed = ERRATA[erratum_id]
        _say(screen, 2, "", f"{listed.id:<3} {listed.title}")
    if not in_full:
        screen.print()
        _say(
            screen,
            0,
            "",
            "More: `fermigibbs audit 4.8`, `audit --verbose` and `fermigibbs errata`.",
        )
