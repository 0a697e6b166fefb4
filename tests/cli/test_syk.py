"""`fermigibbs syk`."""

from fractions import Fraction

import pytest

from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.problem.load import load


def test_the_default_instance_is_certified(cli):
    report = cli("syk", "--json").json
    certificate = report["certificate"]
    low, high = certificate["energy"]
    truth = -DenseGibbs(load(report["hamiltonian"]), Fraction(certificate["beta"])).energy().value
    assert report["gaussian_found"] < Fraction(certificate["bound"]) < low <= truth <= high
    assert report["beta_0"]["promised"] < report["beta_0"]["energy"][0]


@pytest.mark.parametrize(("modes", "q"), [(1, 2), (4, 2), (4, 6), (6, 12)])
def test_a_convex_gaussian_family_gets_no_certificate(cli, modes, q):
    report = cli("syk", "--modes", modes, "--q", q, "--json").json
    assert report["certificate"] is None
    assert report["gaussian_found"] == pytest.approx(report["gaussian_bound"], abs=1e-3)


def test_the_sparse_contrast_as_text(cli):
    run = cli("syk", "--modes", 5, "--q", 4, "--sparse")
    assert run.status == 0
    for words in ("sparse-syk:5", "Corollary 4.10", "beta_0", "not its asymptotic scaling"):
        assert words in run.out


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--modes", 9, "limit of 8"),
        ("--modes", 5, "at least 6 modes"),
        ("--q", 5, "even"),
        ("--seed", -1, "seed"),
    ],
)
def test_refusals(cli, option, value, cause):
    assert cli("syk", option, value).refused(cause)
