"""With no quiet seconds every step speaks at once, so nothing here depends on the clock."""

import logging
import os
import subprocess
import sys
import threading

import pytest

import fermigibbs
from fermigibbs import waits
from fermigibbs.processes import worker_pool

H = "kitaev:2,t=1,delta=1/2,mu=1"
ENERGY = f"expect {H} --beta 1/1000 --observable energy"
KERNEL = """
from fermigibbs import waits
from fermigibbs.fast.compiled.compiler import entry, inner

@inner
def one():
    return 1

@entry
def run():
    return one()

with waits.told_to(print):
    run()
"""


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(waits, "QUIET_SECONDS", 0)
    monkeypatch.setenv("_FERMIGIBBS_QUIET_SECONDS", "0")


def test_a_step_speaks_while_it_is_still_running(monkeypatch):
    monkeypatch.setattr(waits, "QUIET_SECONDS", 1e-3)
    said, spoken = [], threading.Event()
    with waits.told_to(lambda what: (said.append(what), spoken.set())), waits.doing("100%s"):
        assert spoken.wait(60)
    assert said == ["100%s"]


def test_a_quick_step_is_silent_and_leaves_no_thread():
    said, before = [], set(threading.enumerate())
    with waits.told_to(said.append), pytest.raises(KeyError), waits.doing("failing"):
        raise KeyError
    assert said == [] and set(threading.enumerate()) <= before


@pytest.mark.parametrize(
    ("command", "steps"),
    [
        (f"info {H}", ["loading", "limits on beta"]),
        (f"{ENERGY} --method dense", ["diagonalising"]),
        (f"{ENERGY} --method series --json", ["series"]),
        (f"{ENERGY} --samples 10 --seed 1", ["sampling"]),
        (f"logz {H} --beta max", ["series for log Z"]),
        (f"sample {H} --beta max --seed 1 --samples 3", ["limit on beta", "first samples"]),
        (f"law {H} --order 1", ["tree of Algorithm 4.1 to order 1"]),
        ("syk --modes 2 --q 4", ["spectrum", "certificate", "best Gaussian state"]),
        ("threshold hubbard:2,U=4", ["hull", "witness", "four-mode criterion"]),
    ],
)
def test_a_command_names_its_steps_and_changes_nothing_else(cli, monkeypatch, command, steps):
    quick = cli(*command.split())
    monkeypatch.setattr(waits, "QUIET_SECONDS", 0)
    slow = cli(*command.split())
    lines = slow.err.splitlines(keepends=True)
    said = "".join(line for line in lines if line.startswith("working: "))
    rest = "".join(line for line in lines if not line.startswith("working: "))
    assert [step for step in steps if step not in said] == []
    assert quick == (0, slow.out, rest) and slow.status == 0


@pytest.mark.parametrize(
    ("steps", "time"), [(10**7, None), (55 * 10**7, "7 seconds"), (10**11, "22 minutes")]
)
def test_a_long_walk_gives_its_time_beforehand(monkeypatch, caplog, steps, time):
    monkeypatch.setattr(waits, "QUIET_SECONDS", 2)
    with caplog.at_level(logging.INFO, "fermigibbs"):
        fermigibbs.iter_samples(H, "max", method="walk", steps=steps)
    said = [message for message in caplog.messages if "walk takes" in message]
    assert said == ([f"the walk takes roughly {time} for each sample, on average"] if time else [])


def test_python_is_silent_until_asked_even_after_a_command(cli, impatient, caplog, capsys):
    assert "loading" in cli("info", H).err
    fermigibbs.load(H)
    assert caplog.messages == [] and capsys.readouterr() == ("", "")
    with caplog.at_level(logging.INFO):
        fermigibbs.load(H)
    assert caplog.messages == ["loading the Hamiltonian"]


def test_workers_say_a_thing_once_between_them(impatient, capfd):
    said = []
    with waits.told_to(said.append), worker_pool(2) as pool:
        assert len(list(pool.map(fermigibbs.load, [H] * 4))) == 4
    assert said == ["loading the Hamiltonian"] and not capfd.readouterr().err


def test_a_kernel_speaks_when_it_compiles_and_not_when_it_loads(impatient, tmp_path):
    (tmp_path / "tiny.py").write_text(KERNEL)
    names = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, str(tmp_path / "tiny.py")]
    said = [subprocess.check_output(command, env=names, text=True) for _ in range(2)]
    assert said == ["compiling __main__.run; later runs load it from disk\n", ""]
