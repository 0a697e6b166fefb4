"""An operator written out on the command line."""

import math

import pytest


@pytest.mark.parametrize("text", ["-1 [0^ 0]", "-[0^ 0]", "-0.5 () - 0.5j (0, 1)"])
@pytest.mark.parametrize("place", [0, 2, 3, 6])
def test_a_leading_minus_sign_is_no_option(cli, text, place):
    words = ["--beta", 2, "--json", "--method=dense", "--mu", "-1/4"]
    words.insert(place, text)
    run = cli("logz", *words)
    assert (run.status, run.err) == (0, "")
    assert run.json["log_z"] == pytest.approx(math.log(1 + math.exp(2 * 0.75)), abs=1e-13)


def test_the_value_of_an_option_stays_as_typed(cli):
    options = ["--beta", 1, "--method", "dense", "--json", "--observable", "-2 [0^ 0]"]
    (found,) = cli("expect", *options, "-1 [0^ 0]").json["values"]
    assert found["observable"] == "-2 [0^ 0]"
    assert found["value"] == pytest.approx(-2 / (1 + math.exp(-1)), abs=1e-13)


def test_a_file_after_two_dashes_keeps_its_name(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-h(1).txt").write_text("[2^ 2]\n")
    assert cli("info", "--json", "--", "-h(1).txt").json["modes"] == 3


@pytest.mark.parametrize("word", ["-x", "--observable=[0^ 0]"])
def test_an_unknown_option_is_still_named(cli, word):
    run = cli("info", "kitaev:2", word)
    assert run.status == 2 and "No such option" in run.err
