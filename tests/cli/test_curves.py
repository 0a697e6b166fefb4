"""Ranges, `--csv` and `--plot` on `expect` and `logz`."""

import csv
import io
import json
import sys

import matplotlib
import pytest

import fermigibbs

DIMER = "hubbard:2,t=1,U=4"
COMMANDS = {"energy": ["expect", DIMER, "--observable", "energy"], "logz": ["logz", DIMER]}
each_command = pytest.mark.parametrize("what", COMMANDS)


@each_command
def test_every_form_has_a_row_for_each_value(cli, what):
    command = [*COMMANDS[what], "--method", "auto", "--temperature"]
    rows = cli(*command, "1/2:3/2:3", "--json").json["rows"]
    assert [(row["temperature"], row["beta"]) for row in rows] == [
        ("1/2", "2"),
        ("1", "1"),
        ("3/2", "2/3"),
    ]
    text = cli(*command, "1/2:3/2:3").out.splitlines()[1:]
    table = cli(*command, "1/2:3/2:3", "--csv").out
    assert table == fermigibbs.curve(DIMER, what, temperature="1/2:3/2:3").to_csv()
    for row, line, cells in zip(rows, text, list(csv.reader(io.StringIO(table)))[1:], strict=True):
        single = cli(*command, row["temperature"], "--json").json
        assert row == single | {"temperature": row["temperature"], "refusal": None}
        value = row["log_z"] if what == "logz" else row["values"][0]["value"]
        assert line.split()[1:3] == cells[2:4] == ["dense", repr(value)]
    assert cli(*command, 1).out.endswith("by the dense method\n")


def test_the_json_of_one_beta_has_only_its_released_keys(cli):
    means = cli(*COMMANDS["energy"], "--beta", 1, "--method", "dense", "--json").json
    log_z = cli(*COMMANDS["logz"], "--beta", "max", "--json").json
    assert list(means) == ["beta", "values"]
    assert list(log_z) == ["log_z", "error", "proved", "order", "beta"]


def test_unanswered_values_keep_their_rows_and_fail_the_command(cli, tmp_path):
    options = ("--beta", "0:2:3", "--samples", 100, "--plot", tmp_path / "new/a.png")
    run = cli(*COMMANDS["energy"], *options, "--json")
    first, *others = json.loads(run.out)["rows"]
    assert run.status == 2 and "no answer at 2 of 3 values, beta = 1, 2" in run.err
    assert (first["method"], first["temperature"], first["refusal"]) == ("sample", None, None)
    assert [(row["values"], "past the limit" in row["refusal"]) for row in others] == [
        ([], True)
    ] * 2
    assert (tmp_path / "new/a.png").read_bytes().startswith(b"\x89PNG")
    assert cli(*COMMANDS["energy"], *options[:4]).out.count("no answer") == 2


def test_max_as_an_end_is_spelt_out_once(cli):
    run = cli("logz", DIMER, "--beta", "max:0:3")
    assert run.status == 0 and run.err.count("1/3200") == 1


@pytest.mark.parametrize(("name", "start"), [("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_a_picture_is_the_same_on_every_run(cli, tmp_path, monkeypatch, name, start):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    command = ["logz", DIMER, "--beta", "0:1:3", "--method", "dense", "--plot", tmp_path / name]
    assert cli(*command).status == 0
    first = (tmp_path / name).read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        assert cli(*command).status == 0
    assert first.startswith(start) and (tmp_path / name).read_bytes() == first


@pytest.mark.parametrize("command", [["logz"], ["expect", "--observable", "energy"]])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "give a beta or a temperature"),
        ("--beta 1 --temperature 1", "not both"),
        ("--temperature 0", "no finite beta"),
        ("--temperature 0:1:3", "no finite beta"),
        ("--temperature 1:-1:2", "temperature = -1 is negative"),
        ("--temperature 1e-300", "below the limit"),
        ("--temperature 1:max:3", "limits are on beta"),
        ("--beta -1:1:3", "negative"),
        ("--beta 0:1", "not a range FROM:TO:COUNT"),
        ("--beta 0::3", "not a range FROM:TO:COUNT"),
        ("--beta 0:x:3", "'x' is not a number"),
        ("--beta 0:1:0.1", "must be a whole number"),
        ("--beta 0:1:1", "at least 2"),
        ("--beta 0:1:1001", "limit of 1,000"),
        ("--beta 1 --csv --json", "exclude each other"),
        ("--beta 1 --plot a.txt", ".svg, .png, .pdf"),
        ("--beta 1 --plot file/a.svg", "cannot write"),
    ],
)
def test_bad_options_are_refused_before_h_is_read(
    cli, monkeypatch, tmp_path, command, options, cause
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    assert cli(*command, "no-such-model", *options.split()).refused(cause)


@each_command
@pytest.mark.parametrize("method", ["dense", "auto"])
def test_max_needs_a_method_with_a_limit(cli, what, method):
    assert cli(*COMMANDS[what], "--beta", "0:max:3", "--method", method).refused("has no value")
