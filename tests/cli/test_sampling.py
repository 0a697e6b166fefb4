"""`sample` and `expect --method sample`: options, workers, and being cut short."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

import fermigibbs
from fermigibbs.choice import blocks
from fermigibbs.cli import common

H = "hubbard:4x4,t=1,U=4"
# At the limit, each line of this chain is several times a pipe's 64 KiB.
LONG_LINES = "kitaev:150000,t=0,delta=0,mu=1"


def test_jobs_change_no_output(cli, monkeypatch):
    monkeypatch.setattr(blocks, "_MICROSECONDS_IN_A_BLOCK", 500)
    drawn = cli("sample", H, "--beta", "max", "--samples", 300, "--seed", 1, "--jobs", 2).lines
    assert drawn == [state.to_json() for state in fermigibbs.sample(H, "max", 300, 1)]
    options = ("--observable", "energy", "--samples", 300, "--seed", 1, "--json", "--jobs", 2)
    (row,) = cli("expect", H, "--beta", "max", *options).json["values"]
    assert row == vars(*fermigibbs.expect(H, "max", "energy", samples=300, seed=1))


def test_the_beta_and_seed_that_are_named_repeat_the_run(cli):
    first, second = (cli("sample", H, "--beta", "max", "--samples", 50) for _ in range(2))
    beta, seed = re.fullmatch(r"sampling: beta = (\S+) = \S+, seed = (\d+)\n", first.err).groups()
    assert beta == str(fermigibbs.beta_max(H)) and first.out != second.out
    assert cli("sample", H, "--beta", beta, "--samples", 50, "--seed", seed) == first
    states = map(fermigibbs.MatchingState.from_json, first.out.splitlines())
    assert list(states) == fermigibbs.sample(H, "max", 50, int(seed))


@pytest.mark.parametrize("command", [["sample"], ["expect", "--observable", "energy"]])
def test_only_long_runs_show_progress(cli, monkeypatch, command):
    arguments = (*command, H, "--beta", "0.01", "--samples", 1200, "--seed", 0)
    short = cli(*arguments)
    monkeypatch.setattr(common, "_LOG_EVERY_SECONDS", 0)
    long = cli(*arguments)
    assert short.out == long.out
    assert [line[:9] for line in short.err.splitlines()] == ["sampling:"] * (command == ["sample"])
    assert long.err.endswith("samples: 1,200 of 1,200\n")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--beta 1", f"limit {fermigibbs.beta_max(H)}"),
        ("--beta 1", "of the sample method for this Hamiltonian"),
        ("--beta max --epsilon 0.1", "epsilon belongs to the series"),
        ("--beta max --samples 1", "at least 2"),
        ("--beta max --jobs 0", "at least 1"),
        ("--beta max --method series --samples 10", "samples belongs to the sample method"),
        ("--beta max --method series --jobs 1", "jobs belongs to the sample method"),
        ("--beta 1 --method dense --seed 0", "seed belongs to the sample method"),
    ],
)
def test_expect_refuses(cli, options, cause):
    assert cli("expect", H, "--observable", "energy", *options.split()).refused(cause)


@contextmanager
def endless_run(jobs, **environment):
    """Standard error ends only when every worker has, since they all hold it open."""
    command = [sys.executable, "-m", "fermigibbs", "sample", LONG_LINES, "--beta", "max"]
    with subprocess.Popen(
        [*command, "--samples", str(10**12), "--jobs", str(jobs)],
        bufsize=0,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | environment,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            if process.returncode is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)


def complaints(errors):
    usual = (b"samples: ", b"sampling: ")
    return [line for line in errors.splitlines() if not line.startswith(usual)]


@pytest.mark.parametrize(("jobs", "unbuffered"), [(1, "1"), (2, "")])
def test_ctrl_c_in_the_middle_of_a_line_lets_it_finish(jobs, unbuffered):
    with endless_run(jobs, PYTHONUNBUFFERED=unbuffered) as process:
        start = process.stdout.read(100)
        os.killpg(process.pid, signal.SIGINT)
        time.sleep(0.1)
        rest, errors = process.communicate(timeout=60)
    assert (process.returncode, complaints(errors), rest[-1:]) == (130, [], b"\n")
    for line in (start + rest).splitlines():
        assert len(line) > 3 << 16 and json.loads(line)["pairs"]


def test_a_closed_pipe_stops_the_workers():
    with endless_run(2) as process:
        assert process.stdout.read(10) == b'{"pairs": '
        process.stdout.close()
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, complaints(errors)) == (141, [])


def test_a_temperature_gives_the_samples_of_its_inverse(cli):
    arguments = ("sample", "hubbard:2x2,U=4", "--samples", 50, "--seed", 1)
    assert cli(*arguments, "--temperature", 40).lines == cli(*arguments, "--beta", "1/40").lines


@pytest.mark.parametrize(
    "arguments",
    [
        ["sample"],
        ["sample", "--method", "walk"],
        ["sample", "--method", "structural"],
        ["expect", "--observable", "energy"],
        ["expect", "--observable", "energy", "--method", "series"],
        ["logz"],
    ],
    ids=" ".join,
)
def test_a_refusal_speaks_of_the_quantity_that_was_given(cli, arguments):
    command, *rest = arguments
    by_temperature = cli(command, "hubbard:4x4,U=4", *rest, "--temperature", "1/2")
    assert by_temperature.refused("temperature = 0.5") and "beta" not in by_temperature.err
    by_beta = cli(command, "hubbard:4x4,U=4", *rest, "--beta", 2)
    assert by_beta.refused("beta = 2") and "temperature" not in by_beta.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--temperature", 0], "temperature"),
        (["--temperature", "40:50:3"], "one temperature"),
        (["--temperature", 40, "--beta", "1/40"], "temperature"),
    ],
)
def test_a_bad_temperature_is_refused(cli, arguments, cause):
    assert cli("sample", "hubbard:2x2,U=4", *arguments).refused(cause)
