"""A conformance run as text for people, and as JUnit XML."""

import json
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

from fermigibbs.crosscheck.oracle.compare import shown
from fermigibbs.crosscheck.oracle.conform import CaseResult, Conformance, OperationResult
from fermigibbs.crosscheck.oracle.samplers.betting import FALSE_ALARM
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors

_LONGEST_INPUT = 4000
_NOTHING = "nothing could be tested"


def _cut_short(result: CaseResult) -> str:
    needed = result.case["input"]["count"]
    return f"the time ran out after {result.cut_short_at:,} of the {needed:,} samples that it needs"


def _state(result: OperationResult) -> str:
    total, cut = len(result.cases), len(result.inconclusive)
    if result.failures:
        return f"FAILED {len(result.failures)} of {total}" + f", {cut} inconclusive" * bool(cut)
    return f"INCONCLUSIVE {cut} of {total}" if cut else f"passed {total}"


def _operation_lines(result: OperationResult, broken: bool) -> Iterator[str]:
    yield f"{result.op:<20}{_state(result)}"
    for case in result.cases:
        if note := case.case.get("note"):
            yield f"  {case.case['id']}: {note}"
        if seen := case.sensitivity:
            yield (
                f"  {case.case['id']}: {seen.samples:,} samples, false-alarm rate {FALSE_ALARM:g}. "
                f"The smallest bias it could see is about {seen.bias:.2g} in {seen.statistic}, "
                f"or {seen.bias / abs(seen.truth):.1%} of it."
            )
        elif case.cut_short_at is not None:
            yield f"  {case.case['id']}: inconclusive: {_cut_short(case)}"
    if failures := result.failures:
        smallest = failures[0].case
        yield f"  smallest failing case: {smallest['id']}"
        yield f"  input: {shown(smallest['input'], _LONGEST_INPUT)}"
        if copies := smallest.get("copies"):
            yield f"  sent as {copies['count']} disjoint copies, from site {copies['offset']} on"
        yield f"  {failures[0].failure}"
        for flag in () if broken else result.suspects[:4]:
            yield f"  possible mistake, {flag}: {shipped_vectors()['flags'][flag]}"


def _verdict(report: Conformance) -> str:
    if report.passed:
        return "PASSED on these cases"
    if report.failed:
        return "FAILED"
    return "INCONCLUSIVE: " + ("allow more time" if report.operations else _NOTHING)


def as_text(report: Conformance) -> str:
    lines = [f"port: {report.name} ({report.numbers})"] if report.name else []
    for result in report.operations:
        lines += _operation_lines(result, bool(report.broken) and result is report.operations[-1])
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
