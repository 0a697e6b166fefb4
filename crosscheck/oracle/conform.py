"""Holds a port against the shipped vectors."""

import json
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fermigibbs.crosscheck.oracle import blackbox
from fermigibbs.crosscheck.oracle.compare import MismatchError, compare, shown
from fermigibbs.crosscheck.oracle.process import BrokenPortError, RefusedError
from fermigibbs.crosscheck.oracle.shipped import operations, shipped_vectors

PROTOCOL = 1
# Takes an operation and its input, and returns the result or raises `RefusedError`.
Port = Callable[[str, Any], Any]

_FIRST_REQUEST = 200
_LARGEST_REQUEST = 100_000
_SECONDS_FOR_A_REQUEST = 1.0


class Options(NamedTuple):
    """`seconds` bounds each sampler's case. `only` restricts the run to some operations."""

    seed: int = 0
    seconds: float = 14.0
    only: Collection[str] = ()


@dataclass
class CaseResult:
    case: Any
    failure: str | None = None
    sensitivity: blackbox.Sensitivity | None = None


@dataclass
class OperationResult:
    op: str
    cases: list[CaseResult] = field(default_factory=list)

    @property
    def failures(self) -> list[CaseResult]:
        """The failed cases, smallest first."""
        return [result for result in self.cases if result.failure]

    @property
    def suspects(self) -> list[str]:
        """The mistakes whose cases all failed. The first explains the most failures."""
        cleared = {flag for r in self.cases if not r.failure for flag in r.case["flags"]}
        named = [flag for r in self.failures for flag in r.case["flags"] if flag not in cleared]
        return sorted(set(named), key=lambda flag: (-named.count(flag), flag))


@dataclass
class Conformance:
    """What a run found. `broken` says why it stopped early, if it did."""

    seed: int
    name: str | None = None
    numbers: str | None = None
    operations: list[OperationResult] = field(default_factory=list)
    broken: str | None = None

    @property
    def passed(self) -> bool:
        return not self.broken and not any(result.failures for result in self.operations)

    @property
    def untested(self) -> list[str]:
        return [op for op in operations() if op not in {result.op for result in self.operations}]

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "port": {"name": self.name, "numbers": self.numbers},
            "seed": self.seed,
            "broken": self.broken,
            "untested": self.untested,
            "operations": [_operation_json(result) for result in self.operations],
        }


def _operation_json(result: OperationResult) -> dict[str, Any]:
    return {
        "op": result.op,
        "passed": not result.failures,
        "cases": len(result.cases),
        "suspects": result.suspects,
        "failures": [
            {key: r.case[key] for key in ("id", "flags", "input")} | {"message": r.failure}
            for r in result.failures
        ],
        "sampling": [
            {"id": r.case["id"], "false_alarm": blackbox.FALSE_ALARM} | r.sensitivity._asdict()
            for r in result.cases
            if r.sensitivity
        ],
    }


def _declaration(port: Port) -> tuple[str, str, list[str]]:
    try:
        hello = port("hello", {"protocol": PROTOCOL})
    except RefusedError as error:
        raise BrokenPortError(f"the port refused hello: {error}") from None
    declared = hello.get("operations") if isinstance(hello, dict) else None
    if not isinstance(declared, list) or not declared:
        raise BrokenPortError(f"the port declares no operations: its hello was {shown(hello)}")
    if unknown := [op for op in declared if op not in operations()]:
        known = ", ".join(operations())
        raise BrokenPortError(f"the port declares the unknown {shown(unknown)}; there are {known}")
    if hello.get("numbers") not in ("rational", "float"):
        raise BrokenPortError('the port does not declare "numbers" as "rational" or "float"')
    name = hello.get("name", "unnamed")
    printable = isinstance(name, str) and name.isprintable() and len(name) <= 100
    return name if printable else shown(name), hello["numbers"], declared


def _sample(port: Port, case: Any, options: Options) -> blackbox.Sensitivity:
    """Asks for ever larger batches, until the case's count or the time is reached."""
    given = case["input"]
    histogram = blackbox.Histogram(given["hamiltonian"]["modes"], case["op"] == "sample_structural")
    seeds = np.random.default_rng([options.seed, *case["id"].encode()])
    size, left, deadline = _FIRST_REQUEST, given["count"], None
    # The clock starts after the first batch, which may include a compilation.
    while left and (deadline is None or time.monotonic() < deadline):
        started, size = time.monotonic(), min(size, left)
        request = given | {"count": size, "seed": int(seeds.integers(1 << 31))}
        histogram.add(port(case["op"], request), size)
        left, deadline = left - size, deadline or time.monotonic() + options.seconds
        if left == given["count"] - size or time.monotonic() - started < _SECONDS_FOR_A_REQUEST / 2:
            size = min(2 * size, _LARGEST_REQUEST)
    return blackbox.judge(histogram, case["expected"])


def run_case(port: Port, case: Any, exact: bool, options: Options) -> CaseResult:
    op, given, sampler = case["op"], case["input"], case["op"].startswith("sample_")
    try:
        if case.get("refused"):
            got = port(op, given | {"seed": 0} if sampler else given)
            return CaseResult(case, f"this input must be refused, but got {shown(got)}")
        if sampler:
            return CaseResult(case, None, _sample(port, case, options))
        compare(op, given, case["expected"], port(op, given), exact)
    except RefusedError as error:
        return CaseResult(case, None if case.get("refused") else f"refused valid input: {error}")
    except MismatchError as error:
        return CaseResult(case, str(error))
    return CaseResult(case)


def conform(port: Port, options: Options) -> Conformance:
    """Runs every case of every operation that the port declares."""
    report, case = Conformance(options.seed), None
    try:
        report.name, report.numbers, declared = _declaration(port)
        if missing := [op for op in options.only if op not in declared]:
            raise BrokenPortError(f"the port does not declare {', '.join(missing)}")
        for op in (op for op in operations() if op in (options.only or declared)):
            report.operations.append(result := OperationResult(op))
            cases = [case for case in shipped_vectors()["cases"] if case["op"] == op]
            for case in sorted(cases, key=lambda case: len(json.dumps(case["input"]))):
                result.cases.append(run_case(port, case, report.numbers == "rational", options))
    except BrokenPortError as error:
        report.broken = str(error)
        if case:
            report.operations[-1].cases.append(CaseResult(case, report.broken))
    return report
