"""An audit's result as text for people."""

from collections import Counter
from collections.abc import Iterable

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from fermigibbs.crosscheck.evidence import Slack
from fermigibbs.crosscheck.model import Verdict
from fermigibbs.crosscheck.results import Audit, CheckResult, ClaimResult, ErratumResult

_STYLES = {
    Verdict.HOLDS: "green",
    Verdict.REPAIRED: "yellow",
    Verdict.IMPORTED: "cyan",
    Verdict.FAILED: "bold red",
    Verdict.NOT_CHECKED: "dim",
}


def _verdict(result: ClaimResult) -> Text:
    return Text(str(result.verdict), _STYLES[result.verdict])


def _say(screen: Console, indent: int, label: str, text: str) -> None:
    line = Text.assemble((f"{label}: " if label else "", "dim"), text)
    for wrapped in line.wrap(screen, max(20, screen.width - indent)):
        wrapped.rstrip()
        screen.print(Padding.indent(wrapped, indent))


def _measurements(screen: Console, indent: int, checks: Iterable[CheckResult]) -> None:
    """The cases met and the closest approach to each bound, over some checks."""
    cases: Counter[str] = Counter()
    closest: dict[str, Slack] = {}
    for check in checks:
        cases |= check.tally.cases  # Checks that read one tree meet the same cases.
        for bound, slack in check.tally.slack.items():
            closest[bound] = max(closest.get(bound, slack), slack, key=lambda s: s.ratio)
    if cases:
        listed = ", ".join(f"{case} ({count:,})" for case, count in sorted(cases.items()))
        _say(screen, indent, "cases", listed)
    for slack in closest.values():
        _say(screen, indent, "slack", f"{slack.bound}: {slack.value:.4g} against {slack.limit:.4g}")


def _problems(screen: Console, audit: Audit, result: ClaimResult) -> None:
    for check in result.checks:
        if check.left_out:
            _say(screen, 2, "left out", f"{check.name}: {check.left_out}")
        if check.unexercised:
            _say(screen, 2, "not exercised", f"{check.name}: {', '.join(check.unexercised)}")
        if failure := check.failure:
            _say(screen, 2, "FAILED", f"{check.name}: {failure.message}")
            if failure.instance:
                screen.print(f"  instance: {failure.instance}", soft_wrap=True)
            screen.print(
                f"  repeat: {audit.command([result.id], failure.instance)}", soft_wrap=True
            )
    for erratum in result.errata:
        if not erratum.reproduced:
            _say(
                screen, 2, "FAILED", f"erratum {erratum.id} is not reproduced {erratum.error or ''}"
            )
            screen.print(f"  repeat: {audit.command([result.id])}", soft_wrap=True)


def _extent(audit: Audit, check: CheckResult) -> str:
    if audit.hamiltonian:
        where = "built-in instances" if check.built_in else "your Hamiltonian"
    else:
        where = f"{check.instances} Hamiltonians" if check.instances > 1 else "built-in instances"
    return f"{check.evidence}, {check.tally.assertions:,} assertions on {where}"


def _erratum(screen: Console, result: ClaimResult, found: ErratumResult) -> None:
    erratum = next(erratum for erratum in result.claim.errata if erratum.id == found.id)
    state = "reproduced" if found.reproduced else "NOT REPRODUCED"
    _say(screen, 2, f"erratum {erratum.id}", f"{erratum.title} ({state})")
    _say(screen, 4, "as printed", erratum.printed)
    _say(screen, 4, "repair", erratum.repair)
    for example in found.counterexamples:
        _say(screen, 4, "counterexample", example.instance)
        for label, outcome in (("as printed", example.printed), ("repaired", example.repaired)):
            _say(screen, 6, f"{label}, {'passes' if outcome.holds else 'fails'}", outcome.found)


def _claim(screen: Console, audit: Audit, result: ClaimResult, in_full: bool) -> None:
    claim = result.claim
    origin = " (this project's claim)" if claim.own else ""
    screen.print(Text.assemble((claim.heading + origin, "bold"), " - ", _verdict(result)))
    if in_full:
        _say(screen, 2, "statement", claim.statement)
        _say(screen, 2, "idea", claim.idea)
        _say(screen, 2, "depends on", ", ".join(claim.depends_on) or "nothing")
        if claim.formal:
            _say(screen, 2, f"proved in Coq ({', '.join(claim.formal)})", claim.covers)
        _say(screen, 2, "on trust", claim.trust)
        for check in result.ran:
            state = "FAILED" if check.failure else "passed"
            _say(screen, 2, f"check {check.name}", f"{state}; {_extent(audit, check)}")
            _say(screen, 4, "", check.description)
            _measurements(screen, 4, [check])
            for name, figure in check.tally.figures.items():
                _say(screen, 4, name, figure)
        for found in result.errata:
            _erratum(screen, result, found)
    else:
        for check in result.ran:
            _say(screen, 2, check.name, _extent(audit, check))
        _measurements(screen, 2, result.ran)
    _problems(screen, audit, result)
    screen.print()


def _summary(screen: Console, heading: str, results: list[ClaimResult]) -> None:
    table = Table(
        "claim", heading, "verdict", "in Coq", "evidence", "errata", box=None, pad_edge=False
    )
    for column in (0, 2, 3):
        table.columns[column].no_wrap = True
    table.columns[4].max_width, table.columns[5].max_width = 18, 8
    for result in results:
        evidence = ", ".join(result.evidence)
        if result.left_out:
            evidence += f" ({len(result.left_out)} left out)"
        errata = " ".join(erratum.id for erratum in result.errata)
        cells = (
            result.claim.title,
            _verdict(result),
            result.claim.proved,
            evidence.strip(),
            errata,
        )
        table.add_row(result.id, *cells)
    screen.print(table)
    screen.print()


def print_audit(screen: Console, audit: Audit, *, in_full: bool) -> None:
    """Prints each claim, then the table of verdicts."""
    for result in audit.claims:
        _claim(screen, audit, result, in_full)
    for own, heading in ((False, "from the paper"), (True, "this project's own")):
        results = [result for result in audit.claims if result.claim.own == own]
        if results and len(audit.claims) > 1:
            _summary(screen, heading, results)
    counts = Counter(result.verdict for result in audit.claims)
    totals = ", ".join(f"{verdict}: {counts[verdict]}" for verdict in Verdict if counts[verdict])
    extent = audit.extent
    if set(counts) == {Verdict.NOT_CHECKED}:
        extent = "This Hamiltonian is out of reach of their checks."
    _say(screen, 0, "", f"{totals}. {extent}")
    if not in_full:
        _say(screen, 0, "", "`fermigibbs audit 4.8` shows one claim in full, with its errata.")
