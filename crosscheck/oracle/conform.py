"""Holds a port against the shipped vectors and the generated cases, or against other cases."""

import json
import math
import time
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import numpy as np

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.oracle.compare import MismatchError, compare, shown
from fermigibbs.crosscheck.oracle.outcomes import CaseResult, Conformance, OperationResult
from fermigibbs.crosscheck.oracle.process import BrokenPortError, RefusedError
from fermigibbs.crosscheck.oracle.samplers import blackbox, planning
from fermigibbs.crosscheck.oracle.samplers.cases import generated_cases, shipped_case
from fermigibbs.crosscheck.oracle.samplers.planning import SAMPLERS
from fermigibbs.crosscheck.oracle.samplers.shrinking import shrunk
from fermigibbs.crosscheck.oracle.shipped import operations, shipped_vectors
from fermigibbs.problem.errors import InputError, quote

# What `--thorough` multiplies the samples by.
THOROUGH = 10
_JUDGED_AT_ONCE = 2_000_000
PROTOCOL = 1
# Takes an operation and its input, and returns the result or raises `RefusedError`.
Port = Callable[[str, Any], Any]


class Options(NamedTuple):
    """How to run the cases.

    Attributes:
        seconds: Cuts each sampler's case short.
        only: Restricts the run to some operations, or to some cases by their ids.
        until_a_failure: Leaves an operation at its first failure, and does not shrink that.
        effort: Multiplies the samples of each case.
        progress: Takes the samples drawn, the samples needed, and what they are for.
    """

    seed: int = 0
    seconds: float | None = None
    only: Collection[str] = ()
    until_a_failure: bool = False
    effort: int = 1
    progress: Callable[[int, int, str], object] = lambda *_: None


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
    """Asks for samples until the case's count, a rejection or the end of the time."""
    trial, deadline, replies = blackbox.Trial(case), math.inf, 0
    seeds = np.random.default_rng([options.seed, *case["id"].encode()])
    try:
        for request, counts in planning.requests(case):
            reply = port(case["op"], request | {"seed": int(seeds.integers(1 << 31))})
            if not counts:
                continue
            trial.add(reply, request["count"])
            replies += 1
            options.progress(trial.drawn, case["input"]["count"], f"for {case['id']}")
            finished, late = trial.drawn >= case["input"]["count"], time.monotonic() >= deadline
            # Judging costs as much as a short reply does, so it is done less and less often.
            if finished or late or replies.bit_count() == 1 or trial.waiting > _JUDGED_AT_ONCE:
                trial.judge()
            if late and not finished:
                return CaseResult(case, drawn=trial.drawn, cut_short=True)
            # The clock starts after the first reply, which may include a compilation.
            if options.seconds is not None:
                deadline = min(deadline, time.monotonic() + options.seconds)
    except MismatchError as error:
        return CaseResult(case, str(error), drawn=trial.drawn)
    return CaseResult(case, sensitivity=trial.sensitivity(), drawn=trial.drawn)


def run_case(port: Port, case: Any, exact: bool, options: Options) -> CaseResult:
    op, given = case["op"], case["input"]
    try:
        if case.get("refused"):
            got = port(op, given | {"seed": 0} if op in SAMPLERS else given)
            return CaseResult(case, f"this input must be refused, but got {shown(got)}")
        if op in SAMPLERS:
            return _sample(port, case, options)
        compare(op, given, case["expected"], port(op, given), exact)
    except RefusedError as error:
        if not case.get("refused"):
            return CaseResult(case, f"refused valid input: {error}")
    except MismatchError as error:
        return CaseResult(case, str(error))
    return CaseResult(case)


def _shrink(port: Port, failures: list[CaseResult], options: Options) -> None:
    """Shrinks the failure that took the least work to see."""

    def work(result: CaseResult) -> float:
        return planning.work_of(result.case, max(result.drawn, 1))

    if not (failed := min((r for r in failures if r.case.get("plan")), key=work, default=None)):
        return
    limits = SAMPLERS[failed.case["op"]]
    allowed = min(max(8 * work(failed), limits.request), max(2 * work(failed), limits.funded))

    def failure_of(plan: planning.Plan) -> CaseResult | None:
        case = plan.case(allowed / THOROUGH, THOROUGH) | {"id": failed.case["id"]}
        result = run_case(port, case, False, options)
        return result if result.failure else None

    # The verdict stands already, also if the port does not survive one of the smaller cases.
    failed.shrunk = failed
    failed.shrunk = shrunk(failed.case["plan"], failure_of) or failed


def standard_cases(op: str, seed: int = 0, effort: int = 1) -> list[Any]:
    """An operation's vectors and generated cases, the cheapest first."""
    cases = [case for case in shipped_vectors()["cases"] if case["op"] == op]
    if op not in SAMPLERS:
        return sorted(cases, key=lambda case: len(json.dumps(case["input"])))
    cases = [*(shipped_case(case, effort) for case in cases), *generated_cases(op, seed, effort)]
    return sorted(cases, key=planning.work_for_each_event)


def _chosen(cases: list[Any], op: str, only: Collection[str]) -> list[Any]:
    named = {name for name in only if operation_of(name) == op}
    if unknown := named - {op} - {case["id"] for case in cases}:
        raise InputError(f"there is no case {quote(min(unknown))}")
    return [case for case in cases if not only or named & {op, case["id"]}]


def operation_of(name: str) -> str:
    """A case's id starts with its operation."""
    return name.partition("-")[0]


def conform(
    port: Port, options: Options, cases_of: Callable[[str, int, int], list[Any]] = standard_cases
) -> Conformance:
    """Runs every case of every operation that the port declares.

    Args:
        cases_of: Gives the cases for an operation, a seed and an effort, or raises
            `OutOfReachError` to leave the operation out.
    """
    report, case = Conformance(options.seed), None
    try:
        report.name, report.numbers, declared = _declaration(port)
        wanted = sorted({*map(operation_of, options.only)}) or declared
        if missing := [op for op in wanted if op not in declared]:
            raise BrokenPortError(f"the port does not declare {', '.join(missing)}")
        for op in (op for op in operations() if op in wanted):
            try:
                cases = _chosen(cases_of(op, options.seed, options.effort), op, options.only)
            except OutOfReachError as reason:
                report.left_out[op] = str(reason)
                continue
            report.operations.append(result := OperationResult(op))
            for case in cases:
                result.cases.append(run_case(port, case, report.numbers == "rational", options))
                if options.until_a_failure and result.cases[-1].failure:
                    break
            else:
                case = None
                _shrink(port, result.failures, options)
    except BrokenPortError as error:
        report.broken = str(error)
        if case:
            report.operations[-1].cases.append(CaseResult(case, report.broken))
    return report
