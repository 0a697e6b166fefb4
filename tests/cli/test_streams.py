"""Output is written whole or the command fails, whatever the buffering and the encoding."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout

import pytest

from fermigibbs.cli.main import app, main

H = "kitaev:2,mu=1"
MINUS = "\N{MINUS SIGN}1 [0^ 0]"
EXPECT = ["expect", H, "--method", "dense", "--observable", MINUS, "--beta"]
PORT = ["--", sys.executable, "-c", "print('\\N{SNOWMAN}')"]
COMMANDS = [
    ["--help"],
    ["--version"],
    ["audit", "--help"],
    ["audit", "F1"],
    ["audit", "F1", "--json"],
    ["errata"],
    ["errata", "--latex"],
    ["errata", "--json"],
    ["info", H],
    ["convert", H],
    ["law", H, "--order", "1"],
    ["sample", H, "--beta", "max", "--seed", "1", "--samples", "3"],
    [*EXPECT, "1"],
    [*EXPECT, "0:1:3"],
    [*EXPECT, "0:1:3", "--csv"],
    [*EXPECT, "1", "--json"],
    ["logz", H, "--beta", "max"],
    ["syk", "--modes", "2", "--q", "2"],
    ["threshold", "kitaev:6"],
    ["vectors"],
    ["conform", *PORT],
    ["adapter"],
    ["faults", "skipping-rate"],
]


@pytest.fixture(autouse=True)
def quick_commands(monkeypatch):
    """Only the output is tested here, so the slowest commands get their results ready made."""
    from fermigibbs.crosscheck.faults import planting
    from fermigibbs.crosscheck.oracle import vectors

    monkeypatch.setattr(planting, "try_fault", lambda f, **_: planting.Finding(f, [], [], []))
    monkeypatch.setattr(vectors, "vectors_text", lambda: '{"cases": []}\n')


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command with its streams laid out as Python lays them out at its start."""

    def run(arguments, buffered=True, encoding="utf-8", errors="strict", room=None):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b'{"op": "hello"}\n')))
        path, messages = tmp_path / "out", io.TextIOWrapper(io.BytesIO(), encoding, errors)
        with (
            open(path, "wb", -1 if buffered else 0) as file,
            redirect_stdout(io.TextIOWrapper(file, encoding, errors, write_through=not buffered)),
            redirect_stderr(messages),
            pytest.raises(SystemExit) as ended,
        ):
            kept = sys.stdout
            if room is None:
                main(arguments)
            resource = pytest.importorskip("resource")
            before = resource.getrlimit(resource.RLIMIT_FSIZE)
            # The output starts far into its file, so that the limit spares every other file.
            kept.buffer.seek(2**30 - room)
            resource.setrlimit(resource.RLIMIT_FSIZE, (2**30, before[1]))
            try:
                main(arguments)
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, before)
        written = path.read_bytes() if room is None else None
        return ended.value.code or 0, written, messages.buffer.getvalue().decode(encoding)

    return run


def test_every_command_is_listed():
    names = {command.callback.__name__ for command in app.registered_commands}
    assert names <= {arguments[0] for arguments in COMMANDS}


@pytest.mark.parametrize("arguments", COMMANDS, ids=lambda words: ascii(words[:1] + words[-1:]))
def test_output_is_whole_or_the_command_fails(run, arguments):
    status, whole, _ = run(arguments)
    assert whole and run(arguments, buffered=False)[:2] == (status, whole)
    for buffered in (True, False):
        # Losing the end of the last write is the hardest loss to notice.
        cut, _, said = run(arguments, buffered, room=len(whole) - 1)
        assert cut == 3 and "File too large" in said
    for encoding, errors in (("cp1252", "strict"), ("ascii", "surrogateescape")):
        narrow, written, _ = run(arguments, encoding == "ascii", encoding, errors)
        assert narrow == status and written.count(b"\n") == whole.count(b"\n")
        if "--json" in arguments:
            assert json.loads(written) == json.loads(whole)


def test_a_missing_character_is_spelled_out(run):
    wide, narrow = (run([*EXPECT, "1", "--csv"], encoding=e)[1] for e in ("utf-8", "cp1252"))
    assert narrow.decode() == wide.decode().replace("\N{MINUS SIGN}", r"\N{MINUS SIGN}")
    assert len({*map(len, csv.reader(narrow.decode().splitlines()))}) == 1
    status, _, said = run(["info", "\N{SNOWMAN}"], encoding="ascii")
    assert status == 2 and "SNOWMAN" in said


def test_messages_do_not_join_the_results_when_standard_error_is_closed(cli, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert cli("logz", H, "--beta", "max", "--json").json["proved"]


@pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/fd")
def test_a_file_named_by_its_descriptor_is_neither_emptied_nor_overwritten(cli, tmp_path):
    with open(tmp_path / "log", "wb", 0) as log:
        log.write(b"before ")
        cli("conform", "--junit", f"/dev/fd/{log.fileno()}", *PORT)
        log.write(b" after")
    text = (tmp_path / "log").read_text("utf-8")
    assert text.startswith("before <") and text.endswith(" after")


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_does_not_wait_for_the_eigensolver():
    """Here it would never end, and like LAPACK it hears no signal."""
    script = (
        "import signal, threading, numpy\n"
        "from fermigibbs.cli.main import main\n"
        "def endless(_):\n"
        "    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})\n"
        "    print('solving', flush=True)\n"
        "    threading.Event().wait()\n"
        "numpy.linalg.eigh = endless\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "main('logz kitaev:10 --beta 1 --method dense'.split())\n"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"solving\n"
            child.send_signal(signal.SIGINT)
            assert child.wait(60) == 130
        finally:
            child.kill()
