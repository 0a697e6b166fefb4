"""What a run of `conform` found, and its JSON."""

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from statistics import median
from typing import Any

from fermigibbs.crosscheck.oracle.samplers.betting import FALSE_ALARM
from fermigibbs.crosscheck.oracle.samplers.blackbox import Sensitivity
from fermigibbs.crosscheck.oracle.samplers.cases import TRAITS
from fermigibbs.crosscheck.oracle.samplers.planning import SAMPLERS
from fermigibbs.crosscheck.oracle.shipped import operations


@dataclass
class CaseResult:
    """One case's outcome.

    Attributes:
        drawn: The samples that a sampler gave.
        cut_short: Whether the time ran out, which leaves the case inconclusive.
        shrunk: The smallest failure found from this one, if it was the one to be shrunk.
    """

    case: Any
    failure: str | None = None
    sensitivity: Sensitivity | None = None
    drawn: int = 0
    cut_short: bool = False
    shrunk: "CaseResult | None" = None

    @property
    def passed(self) -> bool:
        return not self.failure and not self.cut_short


@dataclass
class OperationResult:
    op: str
    cases: list[CaseResult] = field(default_factory=list)

    @property
    def failures(self) -> list[CaseResult]:
        """The failed cases, cheapest first."""
        return [result for result in self.cases if result.failure]

    @property
    def inconclusive(self) -> list[CaseResult]:
        return [result for result in self.cases if result.cut_short]

    @property
    def passed(self) -> bool:
        return all(result.passed for result in self.cases)

    @property
    def suspects(self) -> list[str]:
        """The mistakes whose vectors all failed, and are at least half of those that did."""
        if self.op in SAMPLERS:
            return []
        cleared = {flag for result in self.cases if result.passed for flag in result.case["flags"]}
        failed = [r for r in self.failures if not r.case.get("refused")] or self.failures
        named = Counter(flag for r in failed for flag in r.case["flags"] if flag not in cleared)
        most = max([*named.values(), len(failed) / 2])
        return sorted(flag for flag, count in named.items() if count == most)

    @property
    def reach(self) -> dict[str, dict[str, float] | None]:
        """The best and the median of each figure, without the short cases that try a place."""
        long = (result for result in self.cases if "place" not in result.case.get("covers", ()))
        seen = [result.sensitivity._asdict() for result in long if result.sensitivity]
        names = ("first_order", "weakest_term", "total_variation")
        figures = {name: [s[name] for s in seen if s[name] is not None] for name in names}
        return {
            name: {"best": min(x), "median": median(x)} if x else None
            for name, x in figures.items()
        }

    @property
    def covered(self) -> dict[str, dict[str, float | None]]:
        """For each trait on which the law was tested, the best `first_order` of such a case."""
        seen = [(r.case.get("covers", {}), r.sensitivity) for r in self.cases if r.sensitivity]
        best: dict[str, dict[str, float | None]] = {}
        for trait, values in TRAITS.items():
            for value in values:
                if biases := [s.first_order for traits, s in seen if traits.get(trait) == value]:
                    best.setdefault(trait, {})[value] = min(biases, key=lambda bias: bias or inf)
        return best

    @property
    def not_covered(self) -> dict[str, list[str]]:
        """The traits on which the generated cases, if any ran, did not test the law."""
        covered, generated = self.covered, any("covers" in result.case for result in self.cases)
        missed = {t: [v for v in TRAITS[t] if v not in covered.get(t, ())] for t in TRAITS}
        return {trait: values for trait, values in missed.items() if values and generated}


@dataclass
class Conformance:
    """What a run found.

    Attributes:
        broken: Why it stopped early, if it did.
        command: The words of its command line, with `--` before the port's, and without `--only`.
    """

    seed: int
    name: str | None = None
    numbers: str | None = None
    operations: list[OperationResult] = field(default_factory=list)
    broken: str | None = None
    left_out: dict[str, str] = field(default_factory=dict)
    command: Sequence[str] = ()

    def repeating(self, result: CaseResult) -> str | None:
        """The command that runs this case alone."""
        before, after = self.command[:2], self.command[2:]
        return shlex.join([*before, "--only", result.case["id"], *after]) if after else None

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
            "operations": [_operation_json(result, self) for result in self.operations],
        }


def _failure_json(result: CaseResult) -> dict[str, Any]:
    shown = ("id", "flags", "input", "copies", "history")
    return {key: result.case[key] for key in shown if key in result.case} | {
        "message": result.failure
    }


def _operation_json(result: OperationResult, report: Conformance) -> dict[str, Any]:
    return {
        "op": result.op,
        "passed": result.passed,
        "cases": len(result.cases),
        "suspects": result.suspects,
        "failures": [
            _failure_json(r)
            | {"repeat": report.repeating(r), "shrunk": r.shrunk and _failure_json(r.shrunk)}
            for r in result.failures
        ],
        "inconclusive": [
            {"id": r.case["id"], "samples": r.drawn, "needed": r.case["input"]["count"]}
            for r in result.inconclusive
        ],
        "sampling": [
            {"id": r.case["id"], "false_alarm": FALSE_ALARM}
            | r.sensitivity._asdict()
            | ({"note": r.case["note"]} if "note" in r.case else {})
            for r in result.cases
            if r.sensitivity
        ],
        "reach": result.reach,
        "covered": result.covered,
        "not_covered": result.not_covered,
    }
