"""Runs the checks and errata of a set of claims."""

import gc
import sys
import time
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, as_completed
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib.metadata import version
from itertools import chain
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from fermigibbs.choice.enumeration import NotAProbabilityError
from fermigibbs.choice.single_paths import ReplayError
from fermigibbs.crosscheck.erratum import ERRATA, Erratum
from fermigibbs.crosscheck.evidence import (
    CheckFailedError,
    InconclusiveError,
    OutOfReachError,
    Tally,
)
from fermigibbs.crosscheck.model import Check
from fermigibbs.crosscheck.registry import CHECKS, CLAIMS, COUNTEREXAMPLES, Selection
from fermigibbs.crosscheck.results import (
    Audit,
    CheckResult,
    ClaimResult,
    ErratumResult,
    Failure,
    Status,
)
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.processes import worker_pool
from fermigibbs.system import system_failure

# Told the number of checks and errata finished, their total, and the name of the last.
Progress = Callable[[int, int, str], None]
_Named = tuple[str, CheckResult | ErratumResult]

# Up to this many checks finish sooner than workers start.
_FEW = 8

# These report comparisons too: a step's weights are no probability law, or one side cannot make the
# choices that the other made.
_REFUTATIONS = (CheckFailedError, NotAProbabilityError, ReplayError)

built_in_instance = lru_cache(maxsize=64)(load)


class Instance(NamedTuple):
    """A Hamiltonian, and the command-line argument that names it."""

    source: str
    h: Hamiltonian


class Scope(NamedTuple):
    seed: int = 0
    thorough: bool = False
    instance: Instance | None = None


def _instances(check: Check, scope: Scope) -> Sequence[Instance | None]:
    if check.family is None:
        return [None]
    if scope.instance is None:
        sources = check.family.default + (check.family.extra if scope.thorough else ())
        return [Instance(source, built_in_instance(source)) for source in sources]
    if reason := check.family.refusal(scope.instance.h):
        raise OutOfReachError(reason)
    return [scope.instance]


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Rare garbage collections and one BLAS thread.

    Rescanning the millions of objects in an exact tree can triple a check's time, and threads that
    wait for a busy core can cost more still.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000, 1000, 1000)
    try:
        with threadpool_limits(1):
            yield
    finally:
        gc.set_threshold(*thresholds)


def _failure(error: Exception, instance: Instance | None = None) -> Failure:
    """Only a comparison can fail a claim. Any other exception is our error, or the system's."""
    source = instance.source if instance else None
    if cause := system_failure(error):
        return Failure(cause, source, Status.SYSTEM_ERROR)
    if isinstance(error, InconclusiveError):
        return Failure(str(error), source, Status.PROGRAM_ERROR)
    if isinstance(error, _REFUTATIONS):
        return Failure(str(error), source)
    trace = "".join(traceback.format_exception(error))
    return Failure(f"{type(error).__name__}: {error}", source, Status.PROGRAM_ERROR, trace)


@_undisturbed()
def run_check(check: Check, scope: Scope) -> CheckResult:
    """Runs a check on its instances, up to the first failure or error."""
    tally = Tally(check.name, scope.seed, scope.thorough)
    built_in = check.family is None or scope.instance is None
    started = time.perf_counter()
    count, instance, failure, left_out = 0, None, None, None
    try:
        for instance in _instances(check, scope):
            count += 1
            check.function(tally, *([instance.h] if instance else []))
    except Exception as error:
        if isinstance(error, OutOfReachError) and not built_in:
            count, left_out = 0, str(error)
        else:
            failure = _failure(error, instance)

    unexercised = tuple(case for case in check.needs if not tally.cases[case])
    if failure or left_out:
        unexercised = ()
    elif built_in and (unexercised or not tally.assertions):
        unmet = ", ".join(unexercised) or "an assertion"
        failure = Failure(f"vacuous: never met {unmet}", status=Status.PROGRAM_ERROR)
    elif not tally.assertions:
        count, left_out, unexercised = 0, "this Hamiltonian gives it nothing to test", ()
    seconds = time.perf_counter() - started
    described = (check.name, check.description, check.evidence)
    return CheckResult(*described, tally, count, built_in, seconds, failure, left_out, unexercised)


@_undisturbed()
def run_erratum(erratum: Erratum) -> ErratumResult:
    if not erratum.has_counterexample:
        return ErratumResult(erratum.id, ())
    try:
        examples = tuple(COUNTEREXAMPLES[erratum.id]())
    except Exception as error:
        return ErratumResult(erratum.id, (), _failure(error))
    reproduced = examples and all(example.reproduced for example in examples)
    return ErratumResult(erratum.id, examples, None if reproduced else Failure("not reproduced"))


@_undisturbed()
def _run_named(names: Sequence[str], scope: Scope) -> list[_Named]:
    return [
        (name, run_check(CHECKS[name], scope) if name in CHECKS else run_erratum(ERRATA[name]))
        for name in names
    ]


def _lost(name: str, scope: Scope, error: BrokenExecutor) -> CheckResult | ErratumResult:
    """The result for a check or erratum whose worker died."""
    if name in ERRATA:
        return ErratumResult(name, (), _failure(error))
    check = CHECKS[name]
    instance = scope.instance if check.family else None
    described = (name, check.description, check.evidence)
    return CheckResult(*described, Tally(name), 0, not instance, 0.0, _failure(error, instance))


def _run_all(batches: Sequence[Sequence[str]], scope: Scope, jobs: int) -> Iterator[_Named]:
    waiting = list(chain.from_iterable(batches))
    if min(jobs, len(batches)) <= 1:
        for name in waiting:
            yield from _run_named([name], scope)
        return
    with suppress(BrokenExecutor), worker_pool(min(jobs, len(batches))) as pool:
        # The last batch may compile the kernel, and should not be left to run alone.
        futures = [pool.submit(_run_named, batch, scope) for batch in reversed(batches)]
        for done in as_completed(futures):
            for name, result in done.result():
                waiting.remove(name)
                yield name, result
    # A worker that dies ends the others. The rest run singly, to tell which check is the cause.
    while waiting:
        with worker_pool(1) as pool:
            pool.submit(int).result()  # If no worker can even start, the audit ends here.
            try:
                while waiting:
                    name = waiting.pop(0)
                    yield from pool.submit(_run_named, [name], scope).result()
            except BrokenExecutor as error:
                yield name, _lost(name, scope, error)


@contextmanager
def _forgetting(instance: Instance | None) -> Iterator[None]:
    """Empties the checks' caches afterwards, if a caller's Hamiltonian has been through them."""
    try:
        yield
    finally:
        if instance is not None:
            for name, module in list(sys.modules.items()):
                if name.startswith(("fermigibbs.reference.", "fermigibbs.crosscheck.topics.")):
                    for value in vars(module).values():
                        if hasattr(value, "cache_clear"):
                            value.cache_clear()


def run_audit(
    chosen: Selection, scope: Scope, progress: Progress | None = None, jobs: int = 1
) -> Audit:
    """Audits the claims. A check or erratum that several of them cite runs once."""
    # Checks of one module share cached trees, so they go to the same worker.
    batches: dict[str, dict[str, None]] = defaultdict(dict)
    for claim in chosen.claims:
        for check in claim.checks:
            batches[check.function.__module__][check.name] = None
    ids = {claim.id for claim in chosen.claims}
    errata = [e for e in ERRATA.values() if e in chosen.errata or ids & e.touches.keys()]
    for erratum in errata:
        if erratum.has_counterexample:
            batches[COUNTEREXAMPLES[erratum.id].__module__][erratum.id] = None
    total = sum(map(len, batches.values()))

    checked: dict[str, CheckResult] = {}
    shown: dict[str, ErratumResult] = {}
    listed = [list(batch) for batch in batches.values()]
    with _forgetting(scope.instance), _undisturbed():
        for name, result in _run_all(listed, scope, jobs if total > _FEW else 1):
            if isinstance(result, CheckResult):
                checked[name] = result
            else:
                shown[name] = result
            if progress:
                progress(len(checked) + len(shown), total, name)

    found = tuple(shown.get(erratum.id, ErratumResult(erratum.id, ())) for erratum in errata)
    results = tuple(
        ClaimResult(
            claim,
            tuple(checked[check.name] for check in claim.checks if claim.id in ids),
            tuple(result for result in found if claim.id in ERRATA[result.id].touches),
            scope.instance is not None,
        )
        for claim in CLAIMS
        if claim.id in ids or any(claim.id in erratum.touches for erratum in chosen.errata)
    )
    source = scope.instance.source if scope.instance else None
    return Audit(results, scope.seed, scope.thorough, source, version("fermigibbs"), found)
