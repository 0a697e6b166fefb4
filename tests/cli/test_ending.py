"""Failures of the system give one line and the status 3, and bugs the status 4."""

import errno
import multiprocessing
import os
import subprocess
import sys
from contextlib import contextmanager
from subprocess import PIPE

import pytest

from fermigibbs import processes
from fermigibbs.cli import files
from fermigibbs.crosscheck import runner
from fermigibbs.crosscheck.faults import planting
from fermigibbs.crosscheck.faults.catalogue import FAULTS
from fermigibbs.system import SystemFailureError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/full and rlimits")

H = "kitaev:2,mu=1"
FULL = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def complaint(errors):
    """What is left after `sample` has named its beta and seed."""
    return errors.partition("\n")[2] if errors.startswith("sampling: ") else errors


def failed(run, cause):
    return run.status == 3 and complaint(run.err).count("\n") == 1 and cause in run.err


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def command(arguments, **streams):
    words = [sys.executable, "-m", "fermigibbs", *arguments.split()]
    return subprocess.run(words, text=True, timeout=60, **streams)


@contextmanager
def files_limited_to(size):
    """Writes fail partway, as they do on a full disk."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    "arguments", ["--help", f"info {H} --json", f"sample {H} --beta max --method structural"]
)
def test_full_standard_output(arguments):
    with open("/dev/full", "w") as full:
        run = command(arguments, stdout=full, stderr=PIPE)
    assert (run.returncode, complaint(run.stderr)) == (3, "error: No space left on device\n")


def test_the_status_survives_a_full_standard_error():
    with open("/dev/full", "w") as full:
        assert command(f"info {H}", stdout=full, stderr=full).returncode == 3


def test_help_into_a_closed_pipe_is_not_a_failed_check():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        run = command("info --help", stdout=pipe, stderr=PIPE)
    assert (run.returncode, run.stderr) == (141, "")


@pytest.mark.parametrize("option", ["--html", "--junit", "--output"])
def test_a_failed_write_keeps_the_old_file(cli, tmp_path, monkeypatch, option):
    old = tmp_path / "vectors.schema.json"
    old.write_text("old")
    arguments = {
        "--html": ["audit", "3.1", "--html", old],
        "--junit": ["conform", "--junit", old, "--", sys.executable, "-c", ""],
        "--output": ["vectors", "--output", tmp_path],
    }
    monkeypatch.setattr(os, "fsync", raising(FULL))
    assert failed(cli(*arguments[option]), "': No space left")
    assert old.read_text() == "old" and list(tmp_path.iterdir()) == [old]


@pytest.mark.parametrize("renaming", [True, False])
def test_a_file_is_written_whole_or_not_at_all(tmp_path, monkeypatch, renaming):
    if not renaming:
        monkeypatch.setattr(files, "_replace", raising(OSError(errno.EACCES, "")))
    old, link = tmp_path / "old", tmp_path / "link"
    old.write_text("old")
    old.chmod(0o640)
    link.symlink_to(old)
    with pytest.raises(SystemFailureError), files_limited_to(10):
        files.write_file(link, bytes(100))
    assert old.read_text() == "old"
    for content in (b"longer", b"x"):
        files.write_file(link, content)
        assert old.read_bytes() == content and old.stat().st_mode & 0o777 == 0o640
    assert link.is_symlink() and len(list(tmp_path.iterdir())) == 2


def test_no_room_for_the_faulty_copy(cli):
    with files_limited_to(1000):
        run = cli("faults", next(iter(FAULTS)))
    assert failed(run, "File too large")


@pytest.mark.parametrize("child", ["probe", "adapter"])
@pytest.mark.parametrize(
    ("end", "cause"),
    [("os.kill(os.getpid(), 9)", "killed"), ("os.write(2, b'no room'); os._exit(3)", "no room")],
)
def test_a_fault_is_not_missed_because_its_run_was_cut_short(cli, monkeypatch, child, end, cause):
    script = f"import os, sys\nif any(w.endswith('{child}') for w in sys.argv[2:]): {end}"
    monkeypatch.setattr(planting, "_RUN_IN_COPY", script)
    assert failed(cli("faults", next(name for name in FAULTS if FAULTS[name].op)), cause)


@pytest.mark.parametrize(
    "arguments",
    [
        f"sample {H} --beta max --method structural",
        f"expect {H} --beta max --method sample --observable energy",
        "audit",
    ],
)
def test_a_killed_worker(cli, monkeypatch, arguments):
    submit, others = processes._Pool.submit, set(multiprocessing.active_children())

    def submit_and_kill(*args):
        future = submit(*args)
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        return future

    monkeypatch.setattr(processes._Pool, "submit", submit_and_kill)
    assert failed(cli(*arguments.split(), "--jobs", 2), "worker process ended")


def test_running_out_of_memory():
    script = (
        "import resource\n"
        "from fermigibbs.cli.main import main\n"
        "used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()\n"
        "resource.setrlimit(resource.RLIMIT_AS, (used + (20 << 20),) * 2)\n"
        "main(['info', 'hubbard:500x500'])\n"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (3, "error: out of memory\n")


@pytest.mark.parametrize(("error", "cause"), [(MemoryError(), "memory"), (FULL, "No space")])
def test_an_audit_does_not_blame_the_claim(cli, monkeypatch, error, cause):
    monkeypatch.setattr(runner, "_instances", raising(error))
    run = cli("audit", "4.8", "--jobs", 1)
    assert run.status == 3 and cause in run.err and "Traceback" not in run.err
    assert "SYSTEM ERROR" in run.out and "FAILED" not in run.out
    monkeypatch.setitem(runner.COUNTEREXAMPLES, "F1", raising(error))
    assert runner.run_erratum(runner.ERRATA["F1"]).failure.status == "system error"


@pytest.mark.parametrize("error", [KeyError("odd"), EOFError("odd"), FileNotFoundError("odd")])
def test_a_bug_keeps_its_traceback(cli, monkeypatch, error):
    monkeypatch.setattr("fermigibbs.api.auditing.audit", raising(error))
    run = cli("audit")
    assert run.status == 4 and "Traceback" in run.err and type(error).__name__ in run.err
