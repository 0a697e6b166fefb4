from fractions import Fraction

import pytest
from scipy.linalg import expm

from fermigibbs.crosscheck.model import small
from fermigibbs.problem.load import load

DIMER = "hubbard:2,t=1,U=4"


@pytest.mark.parametrize("unit", ["1", "1e-6", "1e6"])
def test_the_dimer_in_any_units(cli, unit):
    source = f"hubbard:2,t={unit},U={4 * Fraction(unit)}"
    beta = cli("threshold", source, "--json").json["beta"]
    assert beta.pop("matching") * float(unit) == pytest.approx(0.3116, abs=5e-5)
    assert beta.pop("gaussian") * float(unit) == pytest.approx(1.746, abs=5e-4)
    assert beta == cli("info", source, "--json").json["beta_max"]


def test_the_printed_witness_separates(cli, jordan_wigner):
    witness, matrices = cli("threshold", DIMER, "--json").json["witness"], jordan_wigner(4)
    terms = witness["operator"]["terms"]
    W = sum(int(term["coefficient"]) * matrices.string(term["sites"]) for term in terms)
    H = sum(float(c) * matrices.string(sites) for c, sites in load(DIMER).terms)

    def mean(beta):
        weights = expm(-beta * H)
        return ((W @ weights).trace() / weights.trace()).real

    beta = float(Fraction(witness["beta"]))
    assert mean(beta * (1 - 1e-6)) < int(witness["bound"]) < mean(beta)


def test_a_sector_of_tiny_weight_still_counts(cli):
    terms = load(DIMER).terms
    for shift in (1000, -1000):
        beta = cli("threshold", small(4, *terms, (shift, tuple(range(8)))), "--json").json["beta"]
        assert (beta["matching"], beta["gaussian"]) == pytest.approx((0.31161, 1.74568), rel=1e-4)


@pytest.mark.parametrize(
    "source",
    [
        small(1, (1, (0, 1))),
        small(2, (1, (0, 1, 2, 3))),
        small(4, ("1e6", (0, 1)), (1, (0, 1, 2, 3)), ("1e-6", (2, 3, 4, 5))),
        "hubbard:2,t=0,U=4,mu=1/3",
        "hubbard:2,t=1,U=0",
        "tv:5,t=0,V=2",
    ],
)
def test_commuting_pairs_approach_the_boundary_and_never_cross(cli, source):
    found = cli("threshold", source, "--json").json
    assert (found["beta"]["matching"], found["beta"]["gaussian"], found["witness"]) == (None,) * 3
    assert found["scan"]["matching"]["ended"] in ("settled", "precision")


def test_no_terms(cli):
    found = cli("threshold", small(9), "--json").json
    assert list(found["beta"].values()) == [None] * 5
    assert all(note.startswith("never leaves") for note in found["notes"].values())


def test_three_modes_are_always_convex_gaussian(cli):
    found = cli("threshold", small(3, (1, (0, 1, 2, 3)), (1, (0, 4))), "--json").json
    assert found["beta"]["matching"] > Fraction(found["beta"]["exact"])
    assert found["beta"]["gaussian"] is None
    assert "up to 3 modes" in found["notes"]["gaussian"]


def test_an_idle_fifth_mode_keeps_the_matching_threshold(cli):
    found = cli("threshold", small(5, *load(DIMER).terms), "--json").json
    assert found["beta"]["matching"] == pytest.approx(0.3116126, abs=1e-6)
    assert found["witness"]["matching_states"] == 133_651


def test_a_large_system_gets_the_proved_limits_and_a_note(cli):
    found = cli("threshold", "hubbard:30x30", "--json").json
    assert [value is None for value in found["beta"].values()] == [False] * 3 + [True] * 2
    assert all(note.startswith("not computed") for note in found["notes"].values())


def test_the_text_says_how_beta_was_scanned(cli):
    text = cli("threshold", DIMER).out
    assert all(part in text for part in ("1/768", "0.311613", "1.74568", "scanned", "5,937"))


@pytest.mark.parametrize(
    ("h", "matching", "gaussian"),
    [
        (small(1), "never leaves", "never leaves"),
        ("kitaev:1,mu=2", "none found", "never leaves"),
        ("hubbard:4x4", "not computed", "not computed"),
        ("kitaev:6", "not computed", "never leaves"),
    ],
)
def test_the_text_says_none_found_only_after_a_scan(cli, h, matching, gaussian):
    lines = cli("threshold", h).out.splitlines()
    assert f"matching    {matching}" in lines and f"gaussian    {gaussian}" in lines
