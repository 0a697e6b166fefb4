"""The rule, on the claims where a reading of the paper settles the answer."""

from dataclasses import replace

import pytest

from fermigibbs.crosscheck.model import Claim
from fermigibbs.crosscheck.registry import BY_ID, CLAIMS
from fermigibbs.crosscheck.verdicts import proof_of, repairs_used, verdict_if_sound


@pytest.mark.parametrize(
    "id",
    [
        "1.1",
        "1.2",
        "1.3",
        "3.3",
        "4.9",
        "4.10",
        "5.6",
        "5.8",
        "5.9",
        "5.10",
        "5.11",
        "5.15",
        "5.16",
        "6.1",
        "6.3",
    ],
)
def test_a_statement_that_is_true_as_printed_holds(id):
    assert verdict_if_sound(BY_ID[id]) == "holds"


@pytest.mark.parametrize(
    ("id", "verdict", "proof"),
    [
        ("6.2", "holds", "as printed"),
        ("4.6", "holds", "uses a repair"),
        ("5.17", "holds", "uses a repair"),
        ("5.16", "holds", "needs repair"),
        ("4.8", "holds after repair", "needs repair"),
        ("4.1", "holds after repair", None),
        ("5.5", "holds", None),
        ("6.4", "holds", None),
        ("tree-walk", "holds", None),
    ],
)
def test_statement_and_proof(id, verdict, proof):
    assert (verdict_if_sound(BY_ID[id]), proof_of(BY_ID[id])) == (verdict, proof)


def test_a_cited_result_is_imported_until_coq_proves_all_of_it():
    lemma = BY_ID["6.4"]
    assert "Herasymenko" in lemma.idea
    as_written = Claim(**vars(lemma))
    for unproved in (replace(as_written, formal=()), replace(lemma, covers="One clause.")):
        assert verdict_if_sound(unproved) == "imported"


def test_coq_proves_each_cited_result_and_its_source_is_credited():
    cited = {claim.id: claim for claim in CLAIMS if claim.imported}
    assert not any(claim.assumed for claim in CLAIMS) and set(cited) == {"5.2", "5.5", "6.4"}
    assert all("Bakshi" in cited[id].idea for id in ("5.2", "5.5"))


def test_a_repair_reaches_along_the_dependencies_and_no_further():
    used = {id: {erratum.id for erratum in repairs_used(BY_ID[id])} for id in ("1.1", "1.2")}
    assert {"F1", "F2", "F3"} <= used["1.1"] < used["1.2"]
    assert "G2" in used["1.2"] - used["1.1"]
