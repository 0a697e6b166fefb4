import subprocess
import sys
from fractions import Fraction

import pytest

import fermigibbs

HUBBARD = "hubbard:4x4,t=1,U=4"
PAIR = '{"format":"fermigibbs.hamiltonian/1","modes":1,"terms":[{"coefficient":1,"sites":[0,1]}]}'
COMMAND = [sys.executable, "-m", "fermigibbs"]


def test_info_gives_the_papers_limits(cli):
    info = cli("info", HUBBARD, "--json").json
    assert (info["modes"], info["terms"], info["locality"], info["degree"]) == (32, 144, 4, 16)
    assert (info["beta_max"]["structural"], info["beta_max"]["walk"]) == ("1/3072", "1/51200")


def test_law_has_the_boltzmann_mean(cli):
    leaves = cli("law", PAIR, "--order", 3, "--json").json["leaves"]
    signs = {(): 0, ((0, 1),): 1, ((1, 0),): -1}

    def mean(value):
        return [
            sum(
                value(leaf) * Fraction(leaf["weight"]) * Fraction(leaf["probability"][k])
                for leaf in leaves
            )
            for k in range(4)
        ]

    assert mean(lambda leaf: 1) == [1, 0, Fraction(1, 2), 0]
    assert mean(lambda leaf: signs[tuple(map(tuple, leaf["pairs"]))]) == [0, -1, 0, Fraction(-1, 6)]


def test_structural_samples_are_seeded_and_weighted(cli):
    arguments = ("sample", PAIR, "--beta", "max", "--samples", 200, "--method", "structural")
    lines = cli(*arguments, "--seed", 1).lines
    assert lines == cli(*arguments, "--seed", 1).lines != cli(*arguments, "--seed", 2).lines
    assert len(lines) == 200 and all(
        set(line) == {"pairs", "modes", "log_weight"} for line in lines
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("sample", HUBBARD, "--beta", "1/3000", "--method", "structural"), "limit 1/3072"),
        (("sample", HUBBARD, "--beta", "-1"), "negative"),
        (("sample", HUBBARD, "--beta", "hot"), "'hot'"),
        (("sample", HUBBARD, "--beta", "0", "--method", "magic"), "unknown method"),
        (("sample", HUBBARD, "--beta", "0", "--samples", "-1"), "at least 0"),
        (("law", HUBBARD), "limit of 6"),
        (("law", PAIR, "--order", "99"), "limit of 8"),
        (("info", "missing.json"), "cannot read"),
        (("info", PAIR.replace("[0,1]", "[0]")), "term 1"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, cause):
    assert cli(*arguments).refused(cause)


@pytest.mark.parametrize("arguments", [["--help"], ["info", HUBBARD]])
def test_light_commands_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "fermigibbs.problem" in imported
    assert not [name for name in ("sympy", "numba", "matplotlib") if f" {name}" in imported]


def test_a_closed_pipe_ends_quietly():
    command = [*COMMAND, "sample", PAIR, "--beta", "max", "--samples", "100000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.readline().startswith(b"sampling: ")
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_max_is_spelt_out_for_each_method(cli):
    arguments = ("expect", HUBBARD, "--beta", "max", "--observable", "0,1,2,3", "--json")
    sampled, series = cli(*arguments), cli(*arguments, "--method", "series")
    assert sampled.json["beta"] == cli("info", HUBBARD, "--json").json["beta_max"]["exact"]
    assert series.json["beta"] == "1/51200" and "1/51200" in series.err


def test_bracketed_sites_have_two_readings_and_are_refused(cli):
    assert cli("expect", HUBBARD, "--beta", 0, "--observable", "(0,1,2,3)").refused("brackets")


def test_info_points_out_rounding_residue(cli, tmp_path):
    (tmp_path / "h.txt").write_text("0.5j (0, 1) +\n1e-17j (1, 2)\n")
    assert "below 1e-12 of the largest: 1" in cli("info", tmp_path / "h.txt").err
    assert cli("info", HUBBARD).err == ""


def test_absurd_counts_are_refused(cli):
    arguments = ("--beta", 0, "--observable", "energy", "--samples", 10**15)
    assert cli("expect", HUBBARD, *arguments).refused("past the limit")
    with pytest.raises(fermigibbs.InputError, match="iter_samples"):
        fermigibbs.sample(HUBBARD, 0, 10**15)
