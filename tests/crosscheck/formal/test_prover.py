"""The checks around the proofs. `make prove` checks the proofs themselves."""

import re
import shutil
import subprocess
from pathlib import Path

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
        assert re.search(rf"Theorem {name}\b[^.]* : {name}_statement( \w+)+\.", TRUSTED["Theorems"])
    assert all(bool(claim.formal) == bool(claim.covers) for claim in CLAIMS)


def test_a_theorem_is_named_for_its_statement():
    for claim in CLAIMS:
        if claim.formal and claim.id[0].isdigit():
            assert claim.formal[0] == f"{claim.kind}_{claim.id}".lower().replace(".", "_")


def test_the_statements_can_be_read_with_no_proof_open():
    for name, text in TRUSTED.items():
        imports = re.findall(r"From FermiGibbs Require (?:Import )?([^.]*)", text)
        assert name in ("Theorems", "NumbersExist") or set(" ".join(imports).split()) <= set(
            TRUSTED
        )
    assert not re.search(
        r"\b(Admitted|admit|Axiom|Parameter|Conjecture)\b", "".join(FILES.values())
    )


@needs_coq
def test_no_file_has_the_name_of_a_library():
    where = subprocess.run(["coqc", "-where"], capture_output=True, text=True, check=True).stdout
    libraries = {path.stem for path in Path(where.strip()).rglob("*.vo")}
    assert "boolp" in libraries and not libraries & {path.stem for path in FILES}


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


THEOREMS_V = "trusted/Theorems.v"
EXAMPLES_V = "proofs/examples/Examples.v"
EXISTENCE_V = "trusted/NumbersExist.v"
THEOREM = "Theorem only (n : nat) : 0 < n -> n <> 0.\n"
EXISTENCE = "Theorem complex_numbers_exist : inhabited bool.\n"
EXAMPLE = "From FermiGibbs Require Numbers Theorems.\nExample only_applies "
APPLIED = ": 1 <> 0. Proof. exact (Theorems.only 1 (le_n 1)). Qed.\n"
SOUND = {
    "trusted/Numbers.v": "Definition complex_numbers := bool.",
    THEOREMS_V: THEOREM + "Proof. destruct 1; discriminate. Qed.",
    EXAMPLES_V: EXAMPLE + APPLIED,
    EXISTENCE_V: EXISTENCE + "Proof. exact (inhabits true). Qed.",
    "proofs/common/Helper.v": "",
    "versions/mathcomp1.v": "",
    "versions/mathcomp2.v": "",
}
CHANGES = {
    "a wrong proof": ({THEOREMS_V: THEOREM + "Proof. exact I. Qed."}, "Theorems.v"),
    "a warning": ({"proofs/Loud.v": "Hint Resolve I."}, "Loud.v"),
    "an axiom named Closed": (
        {THEOREMS_V: "Axioms Closed : False.\n" + THEOREM + "Proof. destruct Closed. Qed."},
        "rest on Theorems.Closed",
    ),
    "a module that masks an admitted theorem": (
        {
            THEOREMS_V: THEOREM + "Admitted.",
            EXAMPLES_V: SOUND[EXAMPLES_V] + "Module Theorems. Definition only := I. End Theorems.",
        },
        "Theorems.only, which is not allowed",
    ),
    "a stray twin of a trusted file": ({"Numbers.v": ""}, "Numbers.v, trusted/Numbers.v"),
    "a contradictory hypothesis": (
        {THEOREMS_V: THEOREM.replace("->", "-> n < 0 ->") + "Proof. inversion 2. Qed."},
        "Examples.v",
    ),
    "an example that does not use its theorem": (
        {EXAMPLES_V: EXAMPLE + ": 0 < 1. Proof. auto. Qed.\nDefinition other := Theorems.only."},
        "no example only_applies uses Theorems.only",
    ),
    "an example with a hypothesis": (
        {EXAMPLES_V: EXAMPLE + "(C : Numbers.complex_numbers) (absurd : False) " + APPLIED},
        "takes an argument or a hypothesis",
    ),
    "complex numbers that are only assumed": (
        {EXISTENCE_V: EXISTENCE + "Admitted."},
        "complex_numbers_exist, which is not allowed",
    ),
}


@pytest.fixture
def recheck(cli, tmp_path, monkeypatch):
    """Runs `audit --prove` on a tiny development, with some of its files replaced."""
    real = ("Makefile", "_CoqProject", "harness/Unconditional.v")
    files = SOUND | {name: (prover.SOURCES / name).read_text(encoding="utf-8") for name in real}

    def run(changes):
        for name, text in (files | changes).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text + "\n", encoding="utf-8")
        result = cli("audit", "4.5", "--prove")
        return result.status, " ".join((result.out + result.err).split())

    monkeypatch.setattr(prover, "SOURCES", tmp_path)
    monkeypatch.setattr(vector_goals, "source", lambda: "")
    monkeypatch.setattr("fermigibbs.crosscheck.registry.THEOREMS", {"only"})
    return run


@needs_coq
def test_audit_prove_accepts_a_sound_development(recheck):
    status, said = recheck({})
    assert status == 0 and "This run rechecked the proofs" in said, said


@needs_coq
@pytest.mark.parametrize("name", CHANGES)
def test_audit_prove_refuses(recheck, name):
    changes, reason = CHANGES[name]
    status, said = recheck(changes)
    assert status == 1 and reason in said, said


def test_a_trusted_file_says_that_complex_numbers_exist():
    assert "Theorem complex_numbers_exist : inhabited complex_numbers." in TRUSTED["NumbersExist"]
