"""What an audit found, as data."""

import shlex
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from fermigibbs.crosscheck.erratum import ERRATA, Counterexample
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import Claim, Verdict
from fermigibbs.crosscheck.typeset import plain
from fermigibbs.crosscheck.verdicts import Proof, proof_of, repairs_used, verdict_if_sound


class Status(StrEnum):
    """How a check, an erratum or an audit ended, worst first. Only the first refutes anything."""

    FAILED = "failed"
    PROGRAM_ERROR = "program error"
    SYSTEM_ERROR = "system error"
    PASSED = "passed"


@dataclass(frozen=True)
class Failure:
    """Why a check did not pass, and on which Hamiltonian (as an argument for the command line)."""

    message: str
    instance: str | None = None
    status: Status = Status.FAILED
    traceback: str = ""

    @property
    def is_error(self) -> bool:
        return self.status != Status.FAILED


def _worst(failures: Iterable[Failure | None]) -> Status:
    statuses = (failure.status for failure in failures if failure)
    return min(statuses, key=list(Status).index, default=Status.PASSED)


@dataclass(frozen=True)
class CheckResult:
    """One check's run.

    Attributes:
        instances: How many Hamiltonians it ran on; 1 for a check that brings its own.
        built_in: Whether those were the project's own instances rather than the user's.
        failure: Why it did not pass, be that a failed comparison or an error.
        left_out: Why it did not run, if it did not.
        unexercised: Cases that a user's Hamiltonian never brought about.
    """

    name: str
    description: str
    evidence: Evidence
    tally: Tally
    instances: int
    built_in: bool
    seconds: float
    failure: Failure | None = None
    left_out: str | None = None
    unexercised: tuple[str, ...] = ()


@dataclass(frozen=True)
class ErratumResult:
    id: str
    counterexamples: tuple[Counterexample, ...]
    failure: Failure | None = None

    @property
    def reproduced(self) -> bool:
        return bool(self.counterexamples) and not self.failure

    @property
    def state(self) -> str:
        if self.failure:
            return self.failure.status if self.failure.is_error else "not reproduced"
        return "reproduced" if self.reproduced else "found by reading alone"


@dataclass(frozen=True)
class ClaimResult:
    """One claim's result.

    Attributes:
        checks: None of them if the claim is listed only because an erratum was asked for.
        on_users: Whether the audit was of a user's Hamiltonian.
    """

    claim: Claim
    checks: tuple[CheckResult, ...]
    errata: tuple[ErratumResult, ...]
    on_users: bool = False

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def ran(self) -> tuple[CheckResult, ...]:
        return tuple(result for result in self.checks if not result.left_out)

    @property
    def left_out(self) -> tuple[CheckResult, ...]:
        return tuple(result for result in self.checks if result.left_out)

    @property
    def evidence(self) -> list[Evidence]:
        return [grade for grade in Evidence if any(c.evidence == grade for c in self.ran)]

    @property
    def verdict(self) -> Verdict:
        status = _worst([c.failure for c in self.checks] + [e.failure for e in self.errata])
        if status != Status.PASSED:
            return Verdict.FAILED if status == Status.FAILED else Verdict.ERROR
        content = {check.name for check in self.claim.content}
        tested = any(c.name in content and not c.built_in for c in self.ran)
        if not self.checks or (self.on_users and not tested):
            return Verdict.NOT_CHECKED
        return verdict_if_sound(self.claim)

    @property
    def proof(self) -> Proof | None:
        return proof_of(self.claim)


@dataclass(frozen=True)
class Audit:
    """The result of an audit.

    Attributes:
        claims: One result per claim, in the paper's order.
        hamiltonian: The user's Hamiltonian as an argument for the command line, if there was one.
        errata: Each erratum that was run, once and worst first.
        rechecked_by: The version of Coq that rechecked the proofs in this run, if one did.
    """

    claims: tuple[ClaimResult, ...]
    seed: int
    thorough: bool
    hamiltonian: str | None
    version: str
    errata: tuple[ErratumResult, ...] = ()
    rechecked_by: str | None = None

    @property
    def failures(self) -> dict[str, tuple[Failure, str]]:
        """Each check and erratum that did not pass, by name, with a command that repeats it."""
        found: dict[str, tuple[Failure, str]] = {}
        for result in self.claims:
            for check in result.checks:
                if check.failure and check.name not in found:
                    command = self.command([result.id], check.failure.instance)
                    found[check.name] = check.failure, command
        return found | {e.id: (e.failure, self.command([e.id])) for e in self.errata if e.failure}

    @property
    def status(self) -> Status:
        return _worst(failure for failure, _ in self.failures.values())

    @property
    def passed(self) -> bool:
        return self.status == Status.PASSED

    @property
    def audited(self) -> tuple[ClaimResult, ...]:
        """The claims that were asked for."""
        return tuple(result for result in self.claims if result.checks)

    def unchecked(self, named: Collection[str]) -> list[str]:
        """The claims that were not checked. One that no Hamiltonian can test counts if named."""
        missed = (result for result in self.audited if result.verdict == Verdict.NOT_CHECKED)
        return [result.id for result in missed if result.claim.content or result.id in named]

    def citing(self, check: str) -> list[str]:
        """The ids of the claims for which the named check ran."""
        return [result.id for result in self.claims if any(c.name == check for c in result.ran)]

    def command(self, claims: Iterable[str] = (), instance: str | None = None) -> str:
        """The shell command that repeats this audit, or a part of it on one instance."""
        words = ["fermigibbs", "audit", *claims, "--seed", str(self.seed)]
        if self.thorough:
            words.append("--thorough")
        if self.rechecked_by and not instance:
            words.append("--prove")
        if source := instance or self.hamiltonian:
            words += ["--hamiltonian", source]
        return shlex.join(words)

    def to_json(self) -> dict[str, Any]:
        """What `fermigibbs audit --json` prints."""
        return {
            "version": self.version,
            "seed": self.seed,
            "thorough": self.thorough,
            "hamiltonian": self.hamiltonian,
            "passed": self.passed,
            "status": str(self.status),
            "proofs_rechecked": self.rechecked_by is not None,
            "claims": [self._claim_json(result) for result in self.claims],
            "errata": [_erratum_json(e) for e in self.errata if ERRATA[e.id].has_counterexample],
        }

    def _claim_json(self, result: ClaimResult) -> dict[str, Any]:
        by_reading = [e for e in result.errata if not ERRATA[e.id].has_counterexample]
        return {
            "id": result.id,
            "title": result.claim.title,
            "source": "project" if result.claim.own else "paper",
            "verdict": str(result.verdict),
            "proof": result.proof and str(result.proof),
            "repairs_used": [erratum.id for erratum in repairs_used(result.claim)],
            "about_a_run": result.claim.about_a_run,
            "in_coq": result.claim.proved or None,
            "formal": list(result.claim.formal),
            "formal_covers": plain(result.claim.covers) or None,
            "depends_on": list(result.claim.depends_on),
            "checks": [self._check_json(result.id, check) for check in result.ran],
            "left_out": [{"name": c.name, "reason": c.left_out} for c in result.left_out],
            "errata": [_erratum_json(e) for e in result.errata if e not in by_reading],
            "errata_by_reading": [e.id for e in by_reading],
        }

    def _check_json(self, claim: str, result: CheckResult) -> dict[str, Any]:
        failure = result.failure and {
            "message": result.failure.message,
            "instance": result.failure.instance,
            "command": self.command([claim], result.failure.instance),
        }
        return {
            "name": result.name,
            "evidence": str(result.evidence),
            "instances": result.instances,
            "passed": not failure,
            "built_in": result.built_in,
            "assertions": result.tally.assertions,
            "cases": dict(sorted(result.tally.cases.items())),
            "unexercised": list(result.unexercised),
            "slack": [vars(slack) for slack in result.tally.slack.values()],
            "figures": result.tally.figures,
            **_failure_or_error(result.failure, failure),
        }


def _failure_or_error(failure: Failure | None, described: object) -> dict[str, object]:
    key = "error" if failure and failure.is_error else "failure"
    return {"failure": None, "error": None, key: described}


def _erratum_json(result: ErratumResult) -> dict[str, Any]:
    return {
        "id": result.id,
        "severity": str(ERRATA[result.id].severity),
        "reproduced": result.reproduced,
        "counterexamples": [
            {
                "instance": plain(c.instance),
                "printed": plain(c.printed.found),
                "repaired": plain(c.repaired.found),
            }
            for c in result.counterexamples
        ],
        **_failure_or_error(result.failure, result.failure and result.failure.message),
    }
