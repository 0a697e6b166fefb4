import sys

import pytest

H = "kitaev:2,mu=1"


def test_the_last_value_is_used_with_a_notice(cli):
    run = cli("logz", "--beta", "1e-4", H, "--beta=1e-3", "--json")
    assert run.err == "notice: --beta was given 2 times; only the last, '1e-3', is used\n"
    assert run.json == cli("logz", H, "--beta", "1e-3", "--json").json


@pytest.mark.parametrize("options", ["--observable energy --observable 0,1", "--json --json"])
def test_no_notice_when_nothing_is_lost(cli, options):
    run = cli("expect", H, "--beta", 1, "--method=dense", "--observable=0,3", *options.split())
    assert (run.status, run.err) == (0, "")


def test_the_options_of_a_port_are_its_own(cli):
    port = [sys.executable, "-c", "", "--seed", 1, "--seed", 2]
    run = cli("conform", "--seed", 1, "--timeout", 9, "--timeout", 8, "--", *port)
    assert run.err == "notice: --timeout was given 2 times; only the last, '8', is used\n"
