"""`fermigibbs conform` on real processes, well and badly behaved."""

import json
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

FERMIGIBBS = [sys.executable, "-m", "fermigibbs"]
HELLO = """
import json, subprocess, sys, time
def hello(**changes):
    request = json.loads(sys.stdin.readline())
    result = {"name": "toy", "numbers": "float", "operations": ["adjoint"]} | changes
    print(json.dumps({"id": request["id"], "result": result}), flush=True)
def helper():
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    open(sys.argv[1], "w").write(str(child.pid))
"""


def port(body, *arguments):
    return ["--", sys.executable, "-S", "-c", HELLO + body, *map(str, arguments)]


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def gone(pid_file):
    try:
        return psutil.Process(int(Path(pid_file).read_text())).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_adapter_passes_everything(cli, tmp_path):
    junit = tmp_path / "out" / "junit.xml"
    report = cli(
        "conform", "--json", "--junit", junit, "--timeout", 120, "--", *FERMIGIBBS, "adapter"
    ).json
    assert report["passed"] and report["untested"] == []
    seen = [entry for result in report["operations"] for entry in result["sampling"]]
    assert len(seen) >= 200 and all(entry["bias"] > 0 for entry in seen)
    suite = ElementTree.parse(junit).getroot()
    cases = sum(result["cases"] for result in report["operations"])
    assert (suite.get("tests"), suite.get("failures")) == (str(cases + 1), "0")


def test_too_few_samples_do_not_pass(cli):
    run = cli(
        "conform", "--only", "sample_walk-3", "--seconds", "1e-9", "--", *FERMIGIBBS, "adapter"
    )
    assert run.status == 1 and "INCONCLUSIVE" in run.out and "mistake" not in run.out


def test_a_wrong_port_is_shown_its_smallest_case(cli):
    body = """
hello()
for line in sys.stdin:
    request = json.loads(line)
    string = request["input"]["string"]
    string["power"] = -string["power"] % 4
    print(json.dumps({"id": request["id"], "result": string}), flush=True)
"""
    run = cli("conform", *port(body))
    assert run.status == 1
    assert '"sites": [0, 1]}' in run.out and "possible mistake, adjoint-reversal" in run.out


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("time.sleep(60)", "no whole line within"),
        ("hello(); time.sleep(60)", "no whole line within"),
        ("hello(); sys.exit('out of \\x1b cheese')", "exited with status 1"),
        ("hello(); import os; os.kill(os.getpid(), 9)", "killed by signal 9"),
        ("import os; os.close(1); time.sleep(60)", "no whole line within|closed its output"),
        ("while True: sys.stdout.write('x' * 99999)", "flooded"),
        ("while True: print('{}')", "instead of a reply"),
        ("while True: sys.stderr.write('x' * 99999)", "no whole line within"),
        ("sys.stdout.buffer.write(b'\\xff\\x00<&\\n')", "not JSON"),
        ("print('[' * 100000)", "not JSON"),
        ("print('{\"id\": 1}')", "neither a result nor an error"),
        ("hello(operations=[])", "declares no operations"),
        ("hello(operations=['fly', {}])", "unknown"),
        ("hello(numbers='big')", "numbers"),
    ],
)
def test_a_broken_port_fails_clearly_and_leaves_no_process(cli, tmp_path, body, message):
    pid, junit = tmp_path / "pid", tmp_path / "junit.xml"
    timeout = 1 if "within" in message else 30
    started = port("helper()\n" + body, pid)
    run = cli("conform", "--json", "--junit", junit, "--timeout", timeout, *started)
    report = json.loads(run.out)
    assert run.status == 1 and not report["passed"]
    assert any(part in report["broken"] for part in message.split("|"))
    assert report["broken"].isprintable()
    assert ElementTree.parse(junit).getroot().get("failures") != "0"
    assert eventually(lambda: gone(pid))


def test_terminating_the_driver_ends_the_port(tmp_path):
    pid = tmp_path / "pid"
    with subprocess.Popen(
        [*FERMIGIBBS, "conform", *port("helper(); time.sleep(60)", pid)]
    ) as driver:
        assert eventually(lambda: pid.exists() and pid.read_text())
        driver.terminate()
    assert eventually(lambda: gone(pid))


def test_bad_arguments(cli):
    assert cli("conform", "--", "no-such-port").refused("cannot start")
    assert cli("conform", "--only", "fly", "--", "true").refused("unknown operation")
    assert cli("conform", "--only", "adjoint-99", *port("hello()")).refused("no case 'adjoint-99'")
    assert cli("conform", "--timeout", "nan", "--", "true").refused("must be positive")
