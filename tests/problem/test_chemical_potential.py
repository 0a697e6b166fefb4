import importlib
import os
import sys
from fractions import Fraction

import numpy as np
import pytest
import typer

from fermigibbs import InputError, Notice, load
from fermigibbs.cli.main import app

FCIDUMP = "&FCI NORB=2 &END\n0.7 1 1 1 1\n0.6 2 2 1 1\n-1.25 1 1 0 0\n0.1 2 1 0 0\n0.7 0 0 0 0\n"


def package(name):
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


@pytest.mark.parametrize("mu", [0, 0.5, -1.25])
def test_against_the_number_operator_of_openfermion(mu):
    of = package("openfermion")
    # At mu = 0.5 the term on mode 0 cancels. Mode 2 has none of its own.
    h = of.FermionOperator("0.5 [0^ 0] + 2 [1^ 1 3^ 3] + 1j [0^ 2] + -1j [2^ 0] + [0 1] + [1^ 0^]")
    assert load(h, mu=mu) == load(h - mu * of.number_operator(4))


def test_on_an_fcidump(cli, tmp_path, jordan_wigner):
    (path := tmp_path / "FCIDUMP").write_text(FCIDUMP)
    algebra = jordan_wigner(4)
    a, n = algebra.a, algebra.n
    hop = a[0].T @ a[2] + a[1].T @ a[3]
    matrix = 0.7 * n[0] @ n[1] + (n[0] + n[1]) @ (0.6 * (n[2] + n[3]) - 1.25 * np.eye(16))
    matrix += 0.1 * (hop + hop.T) + 0.7 * np.eye(16) + sum(n) / 3
    assert algebra.equal(load(path, mu="-1/3"), matrix)
    assert algebra.equal(load(cli("convert", path, "--mu", "-1/3").json), matrix)


def test_it_adds_to_the_mu_of_a_model():
    for model in ("hubbard:3x3", "tv:5"):
        assert load(f"{model},mu=1", mu="1/3") == load(f"{model},mu=4/3")
        assert load(load(f"{model},mu=1"), mu=-1) == load(model)
    ours, own = load("kitaev:3", mu=1), load("kitaev:3,mu=1")
    assert ours.terms == own.terms and ours.constant - own.constant == Fraction(-3, 2)
    assert load("0 [1^ 1]", mu=1) == load("-[0^ 0] - [1^ 1]")


def test_dropping_comes_first():
    with pytest.warns(Notice, match="dropped 1 of 2 terms"):
        h = load("1j (0, 3) + 0.01j (0, 1)", drop_below=0.1, mu=0.002)
    assert h == load("1j (0, 3) - 0.001j (0, 1) - 0.001j (2, 3) - 0.002 ()")


@pytest.mark.parametrize("mu", ["x", float("nan"), 1j, True, "1e101", "1e100"])
def test_refusals(mu):
    with pytest.raises(InputError, match=r"^(the chemical potential mu|H - mu N): "):
        load("tv:4", mu=mu)


COMMANDS = {
    "info": "--json",
    "convert": "",
    "law": "--order 1",
    "sample": "--beta max --samples 400 --seed 1 --method structural",
    "expect": "--beta 1 --method dense --observable energy",
    "logz": "--beta max",
    "threshold": "",
    "audit": "4.8 --jobs 1 --json --hamiltonian",
}


def test_every_command_that_takes_h_has_the_flag():
    commands = typer.main.get_command(app).commands
    names = {name: {option.name for option in commands[name].params} for name in commands}
    take_h = {name for name in names if names[name] & {"source", "hamiltonian"}}
    assert take_h == {name for name in names if "mu" in names[name]} == {*COMMANDS, "conform"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_uses_it(cli, command):
    words = [command, *COMMANDS[command].split()]
    shifted = cli(*words, "[0^ 0]", "--mu", 3)
    assert (shifted.status, shifted.out) == (0, cli(*words, " -2 [0^ 0]", "--mu", 0).out)
    assert shifted.out != cli(*words, "[0^ 0]", "--mu", 0).out


def test_conform_sends_it_to_the_port(cli):
    hello = '{"id": 1, "result": {"numbers": "float", "operations": ["limits"]}}'
    port = ["--", sys.executable, "-c", f"input(); print({hello!r}, flush=True); input()"]
    run = cli("conform", "--hamiltonian", "[0^ 0]", "--mu", 3, *port)
    assert '"terms": [{"coefficient": "-1", "sites": [0, 1]}]' in run.out
