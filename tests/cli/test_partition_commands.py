"""`logz` and `expect`, from the command line and from Python."""

import math

import numpy as np
import pytest

import fermigibbs
from fermigibbs.crosscheck.topics.shared import closed_forms

DIMER = "hubbard:2,t=1,U=4,mu=1/2"


def test_logz_of_a_large_lattice_is_proved(cli):
    result = cli("logz", "hubbard:32x32", "--beta", "max", "--json").json
    assert result["proved"] and result["error"] <= 1e-6
    # Order 2 is half the sum of the squared coefficients: 1 + 8/4 for each point.
    second = 1024 * 1.5 / 51200**2
    assert abs(result["log_z"] - 2048 * math.log(2) - second) <= result["error"] < second / 100


def test_logz_includes_the_constant():
    result = fermigibbs.log_partition("hubbard:50,t=0,U=4,mu=1", "1/200", 1e-10)
    assert (
        abs(result.log_z - 50 * closed_forms.hubbard_atom(4, 1, 1 / 200).log_z)
        <= result.error
        <= 1e-10
    )


def test_logz_without_terms_or_at_beta_zero():
    empty = fermigibbs.Hamiltonian.from_terms(3, [], constant=2)
    assert fermigibbs.log_partition(empty, 5).log_z == 3 * math.log(2) - 10
    assert fermigibbs.log_partition(DIMER, 0).log_z == 4 * math.log(2)


def test_an_estimate_is_flagged(cli):
    run = cli("logz", "hubbard:4", "--beta", "0.1", "--epsilon", "1e-4", "--json")
    truth = fermigibbs.log_partition("hubbard:4", 0.1, method="dense").log_z
    assert not run.json["proved"] and "notice" in run.err and "estimate" in run.err
    assert abs(run.json["log_z"] - truth) <= run.json["error"] <= 1e-4


def test_series_and_dense_agree(cli):
    names = ["energy", "0,5", "5,0", "[0^ 0]", "[0^ 0 1^ 1]", "0.5j (0, 1)"]
    options = [word for name in names for word in ("--observable", name)]
    series, dense = (
        cli("expect", DIMER, "--beta", "0.005", *options, "--method", m, "--json").json["values"]
        for m in ("series", "dense")
    )
    assert [row["observable"] for row in series] == names
    assert series[1]["value"] == -series[2]["value"]
    for ours, truth in zip(series, dense, strict=True):
        assert (ours["error_kind"], truth["error_kind"]) == ("bound", "rounding")
        assert abs(ours["value"] - truth["value"]) <= ours["error"] + truth["error"] < 1e-6
        assert abs(truth["value"]) > 1e-4


def test_operators_mean_what_they_do_in_second_quantisation():
    atom = closed_forms.hubbard_atom(4, 1, 0.5)
    found = fermigibbs.expect("hubbard:1,mu=1", 0.5, ["[0^ 0] + [1^ 1]", "[0^ 0 1^ 1]"], "dense")
    assert [r.value for r in found] == pytest.approx([atom.density, atom.double_occupancy])


STRING = fermigibbs.Hamiltonian.from_terms(3, [(1, (0, 5))])


@pytest.mark.parametrize("bare", ["0,5", " 0 5 ", (0, 5), [0, 5], np.array([0, 5]), STRING])
def test_one_observable_may_be_bare(bare):
    (listed,), (alone,) = (
        fermigibbs.expect(DIMER, "max", given, "series") for given in ([(0, 5)], bare)
    )
    assert alone.value == listed.value != 0


@pytest.mark.parametrize("bad", [[], None, 3, {0, 5}, [(0, 1.5)], [(0, 5), 3], b"0,5"])
def test_python_refuses_what_is_no_observable(bad):
    with pytest.raises(fermigibbs.InputError, match="observable"):
        fermigibbs.expect(DIMER, "max", bad)


def test_text_output(cli):
    assert "(proved bound)" in cli("logz", DIMER, "--beta", "max").out
    assert (
        "(bound)"
        in cli("expect", DIMER, "--beta", "max", "--observable", "energy", "--method", "series").out
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("logz hubbard:32x32 --beta max --epsilon 1e-20", "can be had is a proved error of"),
        ("logz hubbard:4x4 --beta 1e200", "no accuracy is in reach"),
        ("logz hubbard:2 --beta max --epsilon 0", "must be positive"),
        ("logz hubbard:2 --beta max --epsilon nan", "not finite"),
        ("logz hubbard:2 --beta -1", "negative"),
        ("expect hubbard:2 --beta max --observable 0,1 --method dense", "no limit on beta"),
        ("expect hubbard:4x4 --beta 1 --observable 0,1 --method dense", "at most 12 modes"),
        ("expect hubbard:2 --beta 1 --observable 0,1 --method dense --epsilon 1e-30", "rounding"),
        ("expect hubbard:2 --beta 1 --observable 0,1 --method magic", "unknown method"),
        ("expect hubbard:2 --beta 9 --observable 0,1 --method series", "no accuracy is in reach"),
        ("expect hubbard:2 --beta max --observable 0,1,2", "odd"),
        ("expect hubbard:2 --beta max --observable 0,0", "repeats"),
        ("expect hubbard:2 --beta max --observable 0,8", "out of range"),
        ("expect hubbard:2 --beta max --observable 1j(0,9)", "H has only 4"),
        ("expect hubbard:2 --beta max --observable (0,1)", "Hermitian"),
        ("expect hubbard:2 --beta max --observable heat", "give energy"),
    ],
)
def test_bad_input_is_refused(cli, arguments, cause):
    assert cli(*arguments.split()).refused(cause)
