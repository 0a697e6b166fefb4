"""A conformance run as text for people, and as JUnit XML."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

from fermigibbs.crosscheck.oracle.compare import shown
from fermigibbs.crosscheck.oracle.outcomes import CaseResult, Conformance, OperationResult
from fermigibbs.crosscheck.oracle.samplers.betting import FALSE_ALARM
from fermigibbs.crosscheck.oracle.samplers.planning import HISTORIES, SAMPLERS
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors

_LONGEST_INPUT = 4000
_NOTHING = "nothing could be tested"


def _cut_short(result: CaseResult) -> str:
    needed = result.case["input"]["count"]
    return f"the time ran out after {result.drawn:,} of the {needed:,} samples that it needs"


def _state(result: OperationResult) -> str:
    total, cut = len(result.cases), len(result.inconclusive)
    if result.failures:
        return f"FAILED {len(result.failures)} of {total}" + f", {cut} inconclusive" * bool(cut)
    return f"INCONCLUSIVE {cut} of {total}" if cut else f"passed {total}"


def _percent(share: float | None) -> str:
    return (
        "no first-order mean" if share is None else f"{share:.1%}" if share < 1 else f"{share:.0%}"
    )


def _meaning_of_a_pass(result: OperationResult) -> Iterator[str]:
    seen = [case.sensitivity for case in result.cases if case.sensitivity]
    yield (
        f"Cases that tested the law: {len(seen)}, with {sum(s.samples for s in seen):,} samples. "
        f"Each raises a false alarm with probability at most {FALSE_ALARM:g}. Refusals and cases "
        f"too short to say anything of the law: {sum(c.passed for c in result.cases) - len(seen)}."
    )
    reach = result.reach
    if first := reach["first_order"]:
        yield (
            f"A bias in a strong term's mean would show from {_percent(first['best'])} in the best "
            f"case, and from {_percent(first['median'])} in the median one."
        )
    if weakest := reach["weakest_term"]:
        yield f"A missing term would show down to {weakest['best']:.2g} of the strongest."
    if distance := reach["total_variation"]:
        yield (
            f"A change in the law of the pairs would show from a total variation of "
            f"{distance['best']:.2g} in the best case, and of {distance['median']:.2g} in the "
            "median one."
        )
    if covered := result.covered:
        yield "Covered, each with the least bias in a strong term's mean that would show:"
    for trait, values in covered.items():
        yield f"  {trait}: " + ", ".join(f"{v} ({_percent(bias)})" for v, bias in values.items())
    if missed := result.not_covered:
        yield "Not covered: " + "; ".join(f"{trait}: {', '.join(v)}" for trait, v in missed.items())


def _failure_lines(result: OperationResult, report: Conformance) -> Iterator[str]:
    original = next((r for r in result.failures if r.shrunk), result.failures[0])
    smallest = original.shrunk or original
    yield f"smallest failing case: {original.case['id']}" + ", shrunk" * (smallest is not original)
    yield f"input: {shown(smallest.case['input'], _LONGEST_INPUT)}"
    if (copies := smallest.case.get("copies")) and copies != {"count": 1, "offset": 0}:
        yield f"sent as {copies['count']} disjoint copies, from site {copies['offset']} on"
    if (history := smallest.case.get("history", HISTORIES[0])) != HISTORIES[0]:
        yield f"sent with {history}"
    yield str(smallest.failure)
    for flag in () if report.broken and result is report.operations[-1] else result.suspects:
        yield f"possible mistake, {flag}: {shipped_vectors()['flags'][flag]}"
    if command := report.repeating(original):
        yield f"to repeat it: {command}"


def _operation_lines(result: OperationResult, report: Conformance) -> Iterator[str]:
    lines = [f"{r.case['id']}: {r.case['note']}" for r in result.cases if "note" in r.case]
    lines += [f"{r.case['id']}: inconclusive: {_cut_short(r)}" for r in result.inconclusive]
    if result.failures:
        lines += _failure_lines(result, report)
    elif result.op in SAMPLERS:
        for line in _meaning_of_a_pass(result):
            lines += textwrap.wrap(line, 98, subsequent_indent="    " * line.startswith(" "))
    yield f"{result.op:<20}{_state(result)}"
    yield from (f"  {line}" for line in lines)


def _verdict(report: Conformance) -> str:
    if report.passed:
        return "PASSED on these cases"
    if report.failed:
        return "FAILED"
    return "INCONCLUSIVE: " + ("allow more time" if report.operations else _NOTHING)


def as_text(report: Conformance) -> str:
    lines = [f"port: {report.name} ({report.numbers})"] if report.name else []
    for result in report.operations:
        lines += _operation_lines(result, report)
    lines += [f"{op:<20}left out: {reason}" for op, reason in report.left_out.items()]
    if report.broken:
        lines.append(f"stopped: {report.broken}")
    elif untested := [op for op in report.untested if op not in report.left_out]:
        lines.append(f"not tested: {', '.join(untested)}")
    return "\n".join([*lines, _verdict(report)])


def as_junit(report: Conformance) -> bytes:
    """Messages hold a port's text only as escaped JSON, so they are always legal in XML."""
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="fermigibbs conform")

    def case(op: str, name: str) -> ElementTree.Element:
        return ElementTree.SubElement(suite, "testcase", classname=op, name=name)

    def inconclusive(element: ElementTree.Element, why: str) -> None:
        """An error, because CI takes a skipped test for a success."""
        ElementTree.SubElement(element, "error", type="inconclusive", message=why)

    protocol = case("protocol", "replies")
    if report.broken:
        ElementTree.SubElement(protocol, "failure", message=report.broken)
    elif not report.operations:
        inconclusive(protocol, _NOTHING)
    for result in report.operations:
        for r in result.cases:
            element = case(result.op, r.case["id"])
            if r.failure:
                given = json.dumps(r.case["input"])
                ElementTree.SubElement(element, "failure", message=r.failure).text = given
            elif not r.passed:
                inconclusive(element, _cut_short(r))
    for op, reason in report.left_out.items():
        ElementTree.SubElement(case(op, op), "skipped", message=reason)

    tags = Counter(element.tag for element in suite.iter())
    names = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for element in (root, suite):
        element.attrib |= {name: str(tags[tag]) for name, tag in names.items()}
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
