"""Plants a fault in a temporary copy of the package, and sees what catches it."""

import shutil
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.model import Fault
from fermigibbs.crosscheck.oracle.conform import Options, conform
from fermigibbs.crosscheck.oracle.process import PortProcess
from fermigibbs.crosscheck.registry import CHECKS
from fermigibbs.crosscheck.results import Status
from fermigibbs.system import SYSTEM_FAILED, SystemFailureError

_BESIDE = ("reference", "fast", "crosscheck")
_SECONDS = 600
_KILLED = -9
_RUN_IN_COPY = (
    "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); "
    "runpy.run_module(sys.argv.pop(1), run_name='__main__')"
)


class Finding(NamedTuple):
    """What happened under a fault.

    Attributes:
        checks: Those in which a comparison failed.
        errors: Those that crashed or could not decide, which does not count as catching it.
        operations: Those on which `conform` failed.
    """

    fault: Fault
    checks: list[str]
    errors: list[str]
    operations: list[str]

    @property
    def missed(self) -> list[str]:
        """What should have caught it and did not."""
        expected = [*self.fault.checks.split(), *filter(None, [self.fault.op])]
        return [name for name in expected if name not in (*self.checks, *self.operations)]


def _folder(package: str) -> Path:
    return Path(import_module(package).__path__[0])


def copy_package(folder: Path) -> Path:
    """Copies the package into `folder`, whether or not its symlinks are real."""
    copy = folder / "fermigibbs"
    shutil.copytree(_folder("fermigibbs"), copy, ignore=shutil.ignore_patterns(*_BESIDE))
    for name in _BESIDE:
        shutil.copytree(_folder(f"fermigibbs.{name}"), copy / name)
    return copy


def faulty_source(fault: Fault) -> str:
    top, _, rest = fault.file.partition("/")
    source = (_folder(f"fermigibbs.{top}") / rest).read_text(encoding="utf-8")
    if source.count(fault.old) != 1:
        raise LookupError(f"{fault.file} does not hold the text of {fault.name} exactly once")
    changed = source.replace(fault.old, fault.new)
    compile(changed, fault.file, "exec")  # A syntax error would be "caught" by everything.
    return changed


def _require_system_held(status: int | None, errors: bytes) -> None:
    """A run that the machine cut short has neither caught the fault nor missed it."""
    if status == _KILLED:
        raise SystemFailureError("a worker process was killed, perhaps for lack of memory")
    if status == SYSTEM_FAILED:
        cause = errors.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("error: ")
        raise SystemFailureError(f"in the temporary copy of the package: {cause}")


def try_fault(fault: Fault, everything: bool = False) -> Finding:
    """Runs the checks and the operation that the fault names, or else all of them."""
    with tempfile.TemporaryDirectory(prefix="fermigibbs-fault-") as folder:
        copy = copy_package(Path(folder))
        (copy / fault.file).write_text(faulty_source(fault), encoding="utf-8")
        python = [sys.executable, "-c", _RUN_IN_COPY, folder]

        names = [*CHECKS, *ERRATA] if everything else fault.checks.split()
        command = [*python, "fermigibbs.crosscheck.faults.probe", *names]
        try:
            probe = subprocess.run(command, capture_output=True, timeout=_SECONDS)
            _require_system_held(probe.returncode, probe.stderr)
            printed = probe.stdout
        except subprocess.TimeoutExpired as late:
            printed = late.stdout or b""

        operations = []
        if fault.op or (everything and fault.unseen):
            only = [fault.op] if fault.op and not everything else []
            with PortProcess([*python, "fermigibbs", "adapter"], _SECONDS) as port:
                report = conform(port, Options(only=only, until_a_failure=True))
                _require_system_held(*port.ending())
            operations = [r.op for r in report.operations if r.failures and not report.broken]
    ended = dict(zip(names, printed.decode().splitlines(), strict=False))
    failed = [name for name in names if ended.get(name) == Status.FAILED]
    # A check has no line if the process crashed, or ran out of time, before its end.
    errors = [name for name in names if ended.get(name) not in (Status.FAILED, Status.PASSED)]
    return Finding(fault, failed, errors, operations)
