"""The checks around the proofs. `make prove` checks the proofs themselves."""

import re
import shutil

import pytest

from fermigibbs.crosscheck.formal import prover, vector_goals
from fermigibbs.crosscheck.formal.__main__ import AS_PRINTED
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors
from fermigibbs.crosscheck.registry import CLAIMS, THEOREMS

FILES = {path: path.read_text(encoding="utf-8") for path in prover.SOURCES.rglob("*.v")}
TRUSTED = {path.stem: text for path, text in FILES.items() if path.parent.name == "trusted"}
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")


def test_claims_statements_and_theorems_match_one_for_one():
    stated = re.findall(r"^Definition (\w+)_statement", "".join(TRUSTED.values()), re.M)
    assert set(stated) == set(prover.listed_theorems()) == THEOREMS
    for name in stated:
        assert re.search(rf"Theorem {name}\b[^.]* : {name}_statement \w+\.", TRUSTED["Theorems"])
    assert all(bool(claim.formal) == bool(claim.covers) for claim in CLAIMS)


def test_a_theorem_is_named_for_its_statement():
    for claim in CLAIMS:
        if claim.formal and claim.id[0].isdigit():
            assert claim.formal == (f"{claim.kind}_{claim.id}".lower().replace(".", "_"),)


def test_the_statements_can_be_read_with_no_proof_open():
    for name, text in TRUSTED.items():
        imports = re.findall(r"From FermiGibbs Require (?:Import )?([^.]*)", text)
        assert name == "Theorems" or set(" ".join(imports).split()) <= set(TRUSTED)
    assert not re.search(
        r"\b(Admitted|admit|Axiom|Parameter|Conjecture)\b", "".join(FILES.values())
    )


def test_the_goals_cover_every_operation_and_the_printed_texts_fit():
    source = vector_goals.source()
    for op in vector_goals.GOALS:
        count = sum(case["op"] == op for case in shipped_vectors()["cases"])
        assert source.count(f"Example {op}_") >= 0.8 * count > 0
    assert all(TRUSTED["Programs"].count(repaired) == 1 for repaired, _ in AS_PRINTED.values())


def test_without_coq_the_audit_says_what_to_install(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("audit", "6.2", "--prove").refused("apt-get install")


def test_the_audit_says_that_it_did_not_recheck(cli):
    assert "did not recheck" in " ".join(cli("audit", "6.2").out.split())
    report = cli("audit", "6.2", "--json").json
    assert not report["proofs_rechecked"] and report["claims"][0]["formal"] == ["lemma_6_2"]


def test_a_cited_theorem_must_be_among_those_checked():
    with pytest.raises(prover.NotProvedError, match="not checked: lemma_9_9"):
        prover.prove(prover.SOURCES, ["lemma_4_8", "lemma_9_9"])


@pytest.fixture
def tiny_development(tmp_path, monkeypatch):
    def write(proof):
        (tmp_path / "trusted").mkdir()
        (tmp_path / "trusted/Theorems.v").write_text(f"Theorem only : 1 = 1.\n{proof}\n")
        names = ["only_applies", *prover.ALLOWED]
        (tmp_path / "Instance.v").write_text("".join(f"Definition {n} := I.\n" for n in names))
        for name in ("Examples", "ExactExamples"):
            (tmp_path / f"{name}.v").touch()

    monkeypatch.setattr(prover, "SOURCES", tmp_path)
    monkeypatch.setattr(vector_goals, "source", lambda: "")
    monkeypatch.setattr("fermigibbs.crosscheck.registry.THEOREMS", {"only"})
    return write


@needs_coq
@pytest.mark.parametrize(
    ("proof", "status", "said"),
    [
        ("Proof. reflexivity. Qed.", 0, "This run rechecked the proofs"),
        ("Admitted.", 1, "rest on only"),
        ("Proof. Axiom cheat : False. destruct cheat. Qed.", 1, "rest on cheat"),
        ("Proof. exact I. Qed.", 1, "Theorems.v"),
    ],
)
def test_audit_prove_accepts_only_a_closed_proof(cli, tiny_development, proof, status, said):
    tiny_development(proof)
    run = cli("audit", "4.5", "--prove")
    assert run.status == status and said in " ".join((run.out + run.err).split())
