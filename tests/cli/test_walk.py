import pytest

CHAIN = "kitaev:2,t=1,delta=1/2,mu=1"
WALK = ("--beta", "max", "--method", "walk", "--seed", 3)


def test_the_default_is_the_certified_count_and_needs_no_notice(cli):
    arguments = ("sample", CHAIN, *WALK, "--samples", 300, "--epsilon", "0.01")
    run = cli(*arguments)
    assert "notice" not in run.err
    assert len(run.lines) == 300 and any(line["pairs"] for line in run.lines)
    assert run == cli(*arguments, "--steps", "certified")


def test_a_shorter_walk_says_that_it_is_not_certified(cli):
    run = cli("sample", CHAIN, *WALK, "--steps", 100)
    assert len(run.lines) == 1 and "100 steps in each run, which is not certified" in run.err


def test_fifty_modes(cli):
    lines = cli("sample", "hubbard:5x5,t=1,U=4", *WALK, "--samples", 3).lines
    assert len(lines) == 3
    assert all(0 <= site < 100 for line in lines for pair in line["pairs"] for site in pair)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((CHAIN, *WALK, "--epsilon", "0"), "between 1e-12 and 1"),
        ((CHAIN, *WALK, "--epsilon", "2"), "between 1e-12 and 1"),
        ((CHAIN, *WALK, "--steps", "3"), "at least 16"),
        ((CHAIN, *WALK, "--steps", "many"), "'many'"),
        (("hubbard:200x200,t=1,U=4", *WALK), "hours for each sample"),
        ((CHAIN, *WALK, "--steps", 10**11 + 1), "the limit is 1e+11 steps"),
        (("hubbard:4x4,t=1,U=4", "--beta", "1/50000", "--method", "walk"), "limit 1/51200"),
        ((CHAIN, "--beta", "0", "--epsilon", "0.1"), "belong to the walk"),
    ],
)
def test_bad_input(cli, arguments, cause):
    assert cli("sample", *arguments).refused(cause)
