from fractions import Fraction

import pytest

from fermigibbs import load
from fermigibbs.fast import mixing

CHAIN = "kitaev:2,t=1,delta=1/2,mu=1"
WALK = ("--beta", "max", "--method", "walk", "--seed", 3)


def test_the_default_count_says_that_it_is_not_certified(cli):
    run = cli("sample", CHAIN, *WALK, "--samples", 300, "--epsilon", "0.01")
    assert "not certified" in run.err
    assert len(run.lines) == 300 and all(set(line) == {"pairs"} for line in run.lines)
    assert any(line["pairs"] for line in run.lines)
    assert run == cli("sample", CHAIN, *WALK, "--samples", 300, "--epsilon", "0.01")


def test_the_certified_count_runs_on_one_mode_with_no_notice(cli):
    run = cli("sample", "kitaev:1,mu=1", *WALK, "--steps", "certified", "--epsilon", 1)
    assert len(run.lines) == 1 and "notice" not in run.err


def test_fifty_modes(cli):
    (line,) = cli("sample", "hubbard:5x5,t=1,U=4", *WALK, "--epsilon", "0.5").lines
    assert all(0 <= site < 100 for pair in line["pairs"] for site in pair)


def test_the_counts_grow_with_the_logarithm_of_the_accuracy():
    h, beta = load(CHAIN), Fraction(1, 10**4)
    coarse, fine = Fraction(1, 10**3), Fraction(1, 10**6)
    assert 1 < mixing.default_steps(2, fine) / mixing.default_steps(2, coarse) < 2
    assert 1 < mixing.certified_steps(h, beta, fine) / mixing.certified_steps(h, beta, coarse) < 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((CHAIN, *WALK, "--epsilon", "0"), "between 1e-12 and 1"),
        ((CHAIN, *WALK, "--epsilon", "2"), "between 1e-12 and 1"),
        ((CHAIN, *WALK, "--steps", "3"), "at least 16"),
        ((CHAIN, *WALK, "--steps", "many"), "'many'"),
        (("hubbard:32x32,t=1,U=4", *WALK), "limit of 500"),
        (("hubbard:4x4,t=1,U=4", "--beta", "1/50000", "--method", "walk"), "limit 1/51200"),
        ((CHAIN, "--beta", "0", "--epsilon", "0.1"), "belong to the walk"),
    ],
)
def test_bad_input(cli, arguments, cause):
    assert cli("sample", *arguments).refused(cause)
