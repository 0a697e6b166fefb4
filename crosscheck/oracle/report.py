"""A conformance run as text for people, and as JUnit XML."""

import json
from collections.abc import Iterator
from xml.etree import ElementTree

from fermigibbs.crosscheck.oracle.blackbox import FALSE_ALARM
from fermigibbs.crosscheck.oracle.conform import Conformance, OperationResult
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors


def _operation_lines(result: OperationResult, broken: bool) -> Iterator[str]:
    failures, total = result.failures, len(result.cases)
    state = f"FAILED {len(failures)} of {total}" if failures else f"passed {total}"
    yield f"{result.op:<20}{state}"
    for case in result.cases:
        if seen := case.sensitivity:
            yield (
                f"  {case.case['id']}: {seen.samples:,} samples, false-alarm rate {FALSE_ALARM:g}. "
                f"The smallest bias it could see is about {seen.bias:.2g} in {seen.statistic}, "
                f"or {seen.bias / abs(seen.truth):.1%} of it."
            )
    if failures:
        yield f"  smallest failing case: {failures[0].case['id']}"
        yield f"  input: {json.dumps(failures[0].case['input'])}"
        yield f"  {failures[0].failure}"
        for flag in () if broken else result.suspects[:4]:
            yield f"  possible mistake, {flag}: {shipped_vectors()['flags'][flag]}"


def as_text(report: Conformance) -> str:
    lines = [f"port: {report.name} ({report.numbers})"] if report.name else []
    for result in report.operations:
        lines += _operation_lines(result, bool(report.broken) and result is report.operations[-1])
    if report.broken:
        lines.append(f"stopped: {report.broken}")
    elif report.untested:
        lines.append(f"not tested: {', '.join(report.untested)}")
    return "\n".join([*lines, "PASSED on these cases" if report.passed else "FAILED"])


def as_junit(report: Conformance) -> bytes:
    """Messages hold a port's text only as escaped JSON, so they are always legal in XML."""
    rows = [("protocol", "replies", report.broken, "")]
    rows += [
        (result.op, r.case["id"], r.failure, json.dumps(r.case["input"]))
        for result in report.operations
        for r in result.cases
    ]
    counts = {"tests": str(len(rows)), "failures": str(sum(bool(row[2]) for row in rows))}
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name="fermigibbs conform")
    for op, name, failure, given in rows:
        element = ElementTree.SubElement(suite, "testcase", classname=op, name=name)
        if failure:
            ElementTree.SubElement(element, "failure", message=failure).text = given
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
