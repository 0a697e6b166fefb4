"""Runs a seeded sample of Cosmic Ray's mutants of reference/ and fast/ against the tests.

Everything happens in a scratch copy. Each mutant meets the tests that reach its line, fastest
first, in a forked process: the libraries load once, and the package is imported afresh each time.
"""

import argparse
import compileall
import difflib
import gc
import importlib
import json
import multiprocessing
import os
import random
import resource
import shutil
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256
from itertools import accumulate
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any, NamedTuple

import coverage
import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("reference", "fast")
TESTS = [f"tests/{name}" for name in (*FOLDERS, "properties", "crosscheck", "api", "cli")]
# These run other processes, in which no line is traced.
TESTS += [
    f"--ignore=tests/crosscheck/{name}"
    for name in (
        "formal",
        "report/test_browser.py",
        "oracle/test_conform.py",
        "oracle/test_javascript_port.py",
        "oracle/test_planted_samplers.py",
        "oracle/test_cpp_port.py",
    )
]
LIBRARIES = ("hypothesis.strategies", "numba", "scipy.optimize", "scipy.stats", "sympy", "typer")
# Coverage cannot see compiled code, so the kernel also meets every test that reaches its caller.
COMPILED = ("fast/compiled/", "fast/exact/", "fast/words.py", "fast/structural.py", "fast/walk.py")
KERNEL_CALLERS = {"fast/exact/sampler.py", "fast/samplers.py"}
MEMORY_BYTES = 4 << 30
OUTCOMES = ("killed", "timed out", "survived")

# For each test: its seconds, the lines it reaches in each file, and the digests of those files.
Survey = dict[str, dict[str, Any]]


class Mutant(NamedTuple):
    path: str
    operator: str
    occurrence: int
    lines: range  # Of its statement; empty if that runs on import.

    @property
    def name(self) -> str:
        return f"{self.path} {self.operator} {self.occurrence}"


def digest(path: str) -> str:
    return sha256(Path(path).read_bytes()).hexdigest()[:12] if Path(path).exists() else ""


def read_json(path: Path) -> dict[str, Any]:
    return json.loads(path.read_text()) if path.exists() else {}


def enter_copy(copy: Path) -> None:
    """Copies the project, and puts the copy ahead of the installed package."""
    shutil.rmtree(copy, ignore_errors=True)
    for folder in (*FOLDERS, "crosscheck", "fermigibbs", "tests", "docs", "examples"):
        shutil.copytree(ROOT / folder, copy / folder, symlinks=True)
    for file in ("pyproject.toml", "PROOFS.md", "README.md"):
        shutil.copy2(ROOT / file, copy)
    # Bytecode checked by its timestamp could hide a mutant of the same length.
    compileall.compile_dir(
        copy, quiet=2, force=True, invalidation_mode=PycInvalidationMode.CHECKED_HASH
    )
    os.chdir(copy)
    sys.path.insert(0, str(copy))
    os.environ["PYTHONPATH"] = str(copy)
    for folder in FOLDERS:
        code = f"import fermigibbs.{folder} as m; assert m.__file__.startswith({str(copy)!r})"
        if forked(lambda code=code: exec(code), 60) != 0:
            sys.exit(f"fermigibbs.{folder} is not imported from the copy")


def in_annotation(node: Any) -> bool:
    while parent := node.parent:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and parent.type in ("tfpdef", "annassign")):
            return True
        node = parent
    return False


def statement_lines(node: Any) -> range:
    body = node.search_ancestor("suite")
    if body is None or body.search_ancestor("funcdef") is None:
        return range(0)
    statement = node.search_ancestor("simple_stmt")
    spanned = statement or node.parent
    return range(spanned.start_pos[0], spanned.end_pos[0] + (statement is None))


def mutants(path: str) -> Iterator[Mutant]:
    nodes = list(ast_nodes(get_ast(Path(path).read_text())))
    for name in operator_names():
        if not get_operator(name).arguments():
            operator = get_operator(name)()
            places = (node for node in nodes for _ in operator.mutation_positions(node))
            for occurrence, node in enumerate(places):
                if not in_annotation(node):
                    yield Mutant(path, name, occurrence, statement_lines(node))


def forked(work: Callable[[], int | None], seconds: float) -> int | None:
    """The exit status of `work` in a process of its own, or None if it ran out of time."""

    def limited() -> None:
        os.setsid()
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with open("../pytest.log", "w") as log:
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
        sys.exit(work())

    process = multiprocessing.get_context("fork").Process(target=limited)
    process.start()
    try:
        process.join(seconds)
        return process.exitcode
    finally:
        with suppress(ProcessLookupError):  # Also ends any workers that a test started.
            os.killpg(process.pid, signal.SIGKILL)
        process.join()


def processor_seconds() -> float:
    """With those of finished children. A busy machine then changes no mutant's choice of tests."""
    return time.process_time() + os.times().children_user


def run_pytest(arguments: list[str], plugin: object) -> int:
    options = ["-q", "--assert=plain", "--tb=line", "--disable-warnings", "-p", "no:cacheprovider"]
    return int(pytest.main([*options, *arguments], plugins=[plugin]))


class Surveyor:
    """A pytest plugin that times each test that is new or changed, and records what it reaches."""

    def __init__(self, file: Path) -> None:
        self.file, self.survey = file, read_json(file)
        self.tracer = coverage.Coverage(data_file=None, include=[f"{f}/*" for f in FOLDERS])

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        collected = {item.nodeid for item in items}
        self.survey = {
            test: record
            for test, record in self.survey.items()
            if test in collected and all(digest(p) == d for p, d in record["digests"].items())
        }
        items[:] = [item for item in items if item.nodeid not in self.survey]

    def pytest_runtest_logstart(self) -> None:
        # A cached result would hide the lines behind it.
        for name, module in list(sys.modules.items()):
            if name.startswith("fermigibbs."):
                for value in vars(module).values():
                    if hasattr(value, "cache_clear"):
                        value.cache_clear()
        self.tracer.start()
        self.passed, self.started = True, processor_seconds()

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.passed &= report.passed

    def pytest_runtest_logfinish(self, nodeid: str) -> None:
        seconds = processor_seconds() - self.started
        self.tracer.stop()
        data = self.tracer.get_data()
        lines = {os.path.relpath(f): data.lines(f) for f in data.measured_files() if data.lines(f)}
        self.tracer.erase()
        if self.passed:
            digests = {path: digest(path) for path in (*lines, nodeid.split("::")[0])}
            self.survey[nodeid] = {"seconds": seconds, "lines": lines, "digests": digests}
        if len(self.survey) % 100 == 0:  # A run that is cut short goes on from here.
            self.pytest_sessionfinish()

    def pytest_sessionfinish(self) -> None:
        self.file.write_text(json.dumps(self.survey))


class InOrder:
    """A pytest plugin that runs the given tests in the given order, each with a time limit."""

    def __init__(self, tests: list[str], survey: Survey, spare_seconds: float) -> None:
        self.tests, self.survey, self.spare_seconds = tests, survey, spare_seconds

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        # Processor time, so that a busy machine times nothing out. The signal ends the process.
        limit = self.spare_seconds + 3 * self.survey[nodeid]["seconds"]
        signal.setitimer(signal.ITIMER_PROF, limit)

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        # A test whose name holds a computed value can be renamed by the mutant.
        items[:] = [by_name[test] for test in self.tests if test in by_name]


def tests_for(mutant: Mutant, survey: Survey, budget: float) -> list[str]:
    """The tests that may see the mutant, up to the one that uses up the budget.

    Test files take turns, so that the many quick tests of one do not crowd out the others. Tests
    that make Numba compile the mutant come last, and have a budget of their own.
    """
    source = Path(mutant.path)
    own_tests, compiled = (
        f"tests/{source.parent}/test_{source.name}",
        mutant.path.startswith(COMPILED),
    )
    groups: tuple[dict[str, float], dict[str, float]] = ({}, {})
    spent_by_file: dict[tuple[str, bool], float] = defaultdict(float)
    for test in sorted(survey, key=lambda test: survey[test]["seconds"]):
        file, lines = test.split("::")[0], survey[test]["lines"]
        compiles = compiled and bool(KERNEL_CALLERS & lines.keys())
        reached = [
            line for line in lines.get(mutant.path, []) if line in mutant.lines or not mutant.lines
        ]
        if reached or compiles or file == own_tests:
            spent_by_file[file, compiles] += survey[test]["seconds"]
            groups[compiles][test] = spent_by_file[file, compiles]

    chosen = []
    for turns in groups:
        tests = sorted(turns, key=turns.__getitem__)
        starts = accumulate((survey[test]["seconds"] for test in tests), initial=0)
        chosen += [test for test, start in zip(tests, starts, strict=False) if start < budget]
    return chosen


def try_mutant(mutant: Mutant, survey: Survey, budget: float) -> dict[str, str]:
    path, tests = Path(mutant.path), tests_for(mutant, survey, budget)
    source, stamp = path.read_text(), path.stat()
    mutated = mutate_code(source, get_operator(mutant.operator)(), mutant.occurrence)
    diff = "\n".join(list(difflib.unified_diff(source.split("\n"), mutated.split("\n"), n=0))[2:])
    result = {"diff": diff.replace("\n\n", "\n"), "digest": digest(mutant.path)}
    if not tests:
        return {"outcome": "survived", "log": "no test reaches it", **result}

    def work() -> int:
        plugin = InOrder(tests, survey, spare_seconds=60 if mutant.path.startswith(COMPILED) else 5)
        return run_pytest(["-x", *sorted({test.split("::")[0] for test in tests})], plugin)

    path.write_text(mutated)
    try:
        status = forked(work, 600 + 10 * sum(survey[test]["seconds"] for test in tests))
    finally:
        path.write_text(source)
        os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    log = Path("../pytest.log").read_text()[-400:]
    if status in (pytest.ExitCode.INTERNAL_ERROR, pytest.ExitCode.NO_TESTS_COLLECTED):
        sys.exit(f"no test judged {mutant.name}:\n{log}")
    outcome = {0: "survived", None: "timed out", -signal.SIGPROF: "timed out"}.get(status, "killed")
    return {"outcome": outcome, "log": log, **result}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="such as fast/walk.py; both folders by default")
    parser.add_argument("--fraction", type=float, default=0.015, help="of the mutants to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--budget", type=float, default=20, help="test seconds a mutant")
    parser.add_argument("--scratch", type=Path, default=ROOT / "build" / "mutation")
    parser.add_argument("--keep", nargs="*", choices=OUTCOMES, default=[], help="not run again")
    options = parser.parse_args()

    scratch = options.scratch.resolve()
    os.environ.update(
        HYPOTHESIS_PROFILE="unshrunk",
        NUMBA_CACHE_DIR=str(scratch / "numba"),
        OPENBLAS_NUM_THREADS="1",
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
    )
    known = [str(p.relative_to(ROOT)) for f in FOLDERS for p in sorted((ROOT / f).rglob("*.py"))]
    if unknown := set(options.files) - set(known):
        parser.error(f"not in reference/ or fast/: {', '.join(sorted(unknown))}")
    enter_copy(scratch / "mutated-copy")
    for library in LIBRARIES:
        importlib.import_module(library)
    gc.freeze()

    status = forked(lambda: run_pytest(TESTS, Surveyor(scratch / "survey.json")), 10_000)
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
        print(f"Left out, as they fail unmutated:\n{(scratch / 'pytest.log').read_text()}")
        if status != pytest.ExitCode.TESTS_FAILED:
            sys.exit(1)
    survey = read_json(scratch / "survey.json")

    # Each mutant has its own draw, so adding a file leaves the others' sample as it was.
    everything = [mutant for path in options.files or known for mutant in mutants(path)]
    draws = {m: random.Random(f"{options.seed} {m.name}").random() for m in everything}
    sample = sorted((m for m in everything if draws[m] < options.fraction), key=draws.__getitem__)
    results = read_json(scratch / "results.json")
    for count, mutant in enumerate(sample, 1):
        earlier = results.get(mutant.name, {})
        if earlier.get("outcome") not in options.keep or earlier["digest"] != digest(mutant.path):
            started = time.perf_counter()
            results[mutant.name] = try_mutant(mutant, survey, options.budget)
            (scratch / "results.json").write_text(json.dumps(results, indent=1))
            outcome, seconds = results[mutant.name]["outcome"], time.perf_counter() - started
            print(f"{count}/{len(sample)} {outcome} {seconds:.1f}s {mutant.name}", file=sys.stderr)

    for mutant in sorted(sample, key=lambda m: m.name):
        if results[mutant.name]["outcome"] == "survived":
            print(f"{mutant.name}\n{results[mutant.name]['diff']}\n")
    for folder in FOLDERS:
        counts = Counter(results[m.name]["outcome"] for m in sample if m.path.startswith(folder))
        total = sum(m.path.startswith(folder) for m in everything)
        tally = ", ".join(f"{counts[outcome]} {outcome}" for outcome in OUTCOMES)
        print(f"{folder}/: {counts.total()} of {total} mutants: {tally}")


if __name__ == "__main__":
    main()
