"""Holds a port against the shipped vectors, or against other cases."""

import json
import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.oracle import hints
from fermigibbs.crosscheck.oracle.compare import MismatchError, compare, shown
from fermigibbs.crosscheck.oracle.process import BrokenPortError, RefusedError
from fermigibbs.crosscheck.oracle.samplers import blackbox
from fermigibbs.crosscheck.oracle.samplers.betting import FALSE_ALARM
from fermigibbs.crosscheck.oracle.samplers.samples import SampleError
from fermigibbs.crosscheck.oracle.shipped import operations, shipped_vectors

PROTOCOL = 1
# Takes an operation and its input, and returns the result or raises `RefusedError`.
Port = Callable[[str, Any], Any]


class Options(NamedTuple):
    """How to run the cases.

    Attributes:
        seconds: Cuts each sampler's case short.
        only: Restricts the run to some operations.
        until_a_failure: Leaves an operation at its first failure.
        progress: Takes the samples drawn, the samples needed, and what they are for.
    """

    seed: int = 0
    seconds: float | None = None
    only: Collection[str] = ()
    until_a_failure: bool = False
    progress: Callable[[int, int, str], object] = lambda *_: None


@dataclass
class CaseResult:
    """`cut_short_at` counts the samples of a case that is inconclusive."""

    case: Any
    failure: str | None = None
    sensitivity: blackbox.Sensitivity | None = None
    symptom: str | None = None
    cut_short_at: int | None = None

    @property
    def passed(self) -> bool:
        return not self.failure and self.cut_short_at is None


@dataclass
class OperationResult:
    op: str
    cases: list[CaseResult] = field(default_factory=list)

    @property
    def failures(self) -> list[CaseResult]:
        """The failed cases, smallest first."""
        return [result for result in self.cases if result.failure]

    @property
    def inconclusive(self) -> list[CaseResult]:
        return [result for result in self.cases if result.cut_short_at is not None]

    @property
    def passed(self) -> bool:
        return all(result.passed for result in self.cases)

    @property
    def suspects(self) -> list[str]:
        return hints.suspects(
            (r.case["flags"] for r in self.cases if r.passed),
            [(r.case["flags"], r.symptom) for r in self.failures],
        )


@dataclass
class Conformance:
    """What a run found. `broken` says why it stopped early, if it did."""

    seed: int
    name: str | None = None
    numbers: str | None = None
    operations: list[OperationResult] = field(default_factory=list)
    broken: str | None = None
    left_out: dict[str, str] = field(default_factory=dict)

    @property
    def failed(self) -> bool:
        return bool(self.broken) or any(result.failures for result in self.operations)

    @property
    def passed(self) -> bool:
        return not self.broken and bool(self.operations) and all(r.passed for r in self.operations)

    @property
    def untested(self) -> list[str]:
        return [op for op in operations() if op not in {result.op for result in self.operations}]

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "inconclusive": not (self.passed or self.failed),
            "port": {"name": self.name, "numbers": self.numbers},
            "seed": self.seed,
            "broken": self.broken,
            "untested": self.untested,
            "left_out": [{"op": op, "reason": reason} for op, reason in self.left_out.items()],
            "operations": [_operation_json(result) for result in self.operations],
        }


def _operation_json(result: OperationResult) -> dict[str, Any]:
    return {
        "op": result.op,
        "passed": result.passed,
        "cases": len(result.cases),
        "suspects": result.suspects,
        "failures": [
            {key: r.case[key] for key in ("id", "flags", "input", "copies") if key in r.case}
            | {"message": r.failure}
            for r in result.failures
        ],
        "inconclusive": [
            {"id": r.case["id"], "samples": r.cut_short_at, "needed": r.case["input"]["count"]}
            for r in result.inconclusive
        ],
        "sampling": [
            {"id": r.case["id"], "false_alarm": FALSE_ALARM}
            | r.sensitivity._asdict()
            | ({"note": r.case["note"]} if "note" in r.case else {})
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


def _sample(port: Port, case: Any, options: Options) -> CaseResult:
    """Asks for batches until the case's count, a rejection or the end of the time."""
    trial, deadline = blackbox.Trial(case), math.inf
    seeds = np.random.default_rng([options.seed, *case["id"].encode()])
    while trial.size:
        if time.monotonic() >= deadline:
            return CaseResult(case, cut_short_at=trial.drawn)
        batch = {"count": trial.size, "seed": int(seeds.integers(1 << 31))}
        trial.add(port(case["op"], trial.request | batch))
        options.progress(trial.drawn, trial.count, f"for {case['id']}")
        # The clock starts after the first batch, which may include a compilation.
        if options.seconds is not None:
            deadline = min(deadline, time.monotonic() + options.seconds)
    return CaseResult(case, sensitivity=trial.sensitivity())


def run_case(port: Port, case: Any, exact: bool, options: Options) -> CaseResult:
    op, given, sampler = case["op"], case["input"], case["op"].startswith("sample_")
    try:
        if case.get("refused"):
            got = port(op, given | {"seed": 0} if sampler else given)
            return CaseResult(case, f"this input must be refused, but got {shown(got)}")
        if sampler:
            return _sample(port, case, options)
        compare(op, given, case["expected"], port(op, given), exact)
    except RefusedError as error:
        if not case.get("refused"):
            symptom = "refused" if sampler else None
            return CaseResult(case, f"refused valid input: {error}", symptom=symptom)
    except SampleError as error:
        return CaseResult(case, str(error), symptom=error.symptom)
    except MismatchError as error:
        return CaseResult(case, str(error), symptom="malformed" if sampler else None)
    return CaseResult(case)


def shipped_cases(op: str) -> list[Any]:
    return [case for case in shipped_vectors()["cases"] if case["op"] == op]


def conform(
    port: Port, options: Options, cases_of: Callable[[str], list[Any]] = shipped_cases
) -> Conformance:
    """Runs every case of every operation that the port declares.

    Args:
        cases_of: Gives an operation's cases, or raises `OutOfReachError` to leave it out.
    """
    report, case = Conformance(options.seed), None
    try:
        report.name, report.numbers, declared = _declaration(port)
        if missing := [op for op in options.only if op not in declared]:
            raise BrokenPortError(f"the port does not declare {', '.join(missing)}")
        for op in (op for op in operations() if op in (options.only or declared)):
            try:
                cases = cases_of(op)
            except OutOfReachError as reason:
                report.left_out[op] = str(reason)
                continue
            report.operations.append(result := OperationResult(op))
            for case in sorted(cases, key=lambda case: len(json.dumps(case["input"]))):
                result.cases.append(run_case(port, case, report.numbers == "rational", options))
                if options.until_a_failure and result.cases[-1].failure:
                    break
    except BrokenPortError as error:
        report.broken = str(error)
        if case:
            report.operations[-1].cases.append(CaseResult(case, report.broken, symptom="broken"))
    return report
