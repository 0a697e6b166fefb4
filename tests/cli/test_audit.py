import json
import re
import shlex
from pathlib import Path

import pytest

from fermigibbs.crosscheck import runner
from fermigibbs.crosscheck.conclusion import conclusion_if_sound
from fermigibbs.crosscheck.erratum import ERRATA, Counterexample, Outcome
from fermigibbs.crosscheck.evidence import Tally
from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.results import CheckResult, ErratumResult, Failure
from fermigibbs.crosscheck.uncompiled.structural import SOURCE

DIMER = "(-1+0j) (0, 1, 2, 3) +\n0.5j (0, 3) +\n-0.25j (1, 3)"


def test_json_keeps_the_statement_apart_from_its_proof(cli):
    (claim,) = cli("audit", "5.9", "--json").json["claims"]
    assert (claim["id"], claim["verdict"], claim["proof"]) == ("5.9", "holds", "needs repair")
    assert [(e["id"], e["reproduced"]) for e in claim["errata"]] == [("G4", True)]
    for check in claim["checks"]:
        assert check["passed"] and check["instances"] > 1 and check["evidence"] == "enclosure"


def test_one_claim_is_shown_with_its_counterexample_and_slack(cli):
    run = cli("audit", "5.9")
    assert run.status == 0
    for part in ("statement", "counterexample", "as printed, fails", "slack", "did not recheck"):
        assert part in " ".join(run.out.split())


def test_an_openfermion_file_replaces_the_built_in_instances(cli, tmp_path):
    path = tmp_path / "[bold]my h.txt"
    path.write_text(DIMER)
    (claim,) = cli("audit", "4.7", "--hamiltonian", path, "--json").json["claims"]
    assert claim["verdict"] == "holds"
    assert all(not check["built_in"] and check["assertions"] for check in claim["checks"])


def test_a_large_hamiltonian_gets_the_sparse_checks_and_is_told_the_rest(cli):
    result = cli("audit", "4.3", "4.7", "--hamiltonian", "hubbard:6x6,t=1,U=4", "--json").json
    sparse, dense_only = result["claims"]
    assert [check["name"] for check in sparse["checks"]] == ["invariants_along_runs"]
    assert "too large" in sparse["left_out"][0]["reason"]
    assert dense_only["verdict"] == "not checked"


def test_a_failure_prints_a_command_that_repeats_it(cli, monkeypatch):
    monkeypatch.setitem(SOURCE, "sign", lambda row: 1)
    run = cli("audit", "4.7", "--hamiltonian", "kitaev:1,mu=1")
    assert run.status == 1
    (command,) = [line for line in run.out.splitlines() if "repeat:" in line]
    again = cli(*shlex.split(command)[2:], "--json")
    assert again.status == 1
    failures = [c["failure"] for c in json.loads(again.out)["claims"][0]["checks"] if c["failure"]]
    assert failures[0]["instance"] in run.out


def test_workers_give_the_serial_result(cli):
    arguments = ("audit", "3", "--hamiltonian", "kitaev:2,t=1,delta=1/2,mu=1", "--json")
    assert cli(*arguments, "--jobs", 2).json == cli(*arguments, "--jobs", 1).json


def test_an_unknown_claim_is_refused(cli):
    assert cli("audit", "9.9").refused("no claim or erratum '9.9'")


@pytest.mark.parametrize("words", [["Lemma", "6.2"], ["lemma 6.2"], ["6.2"]])
def test_a_claim_may_be_named_as_the_paper_names_it(cli, words):
    assert [claim["id"] for claim in cli("audit", *words, "--json").json["claims"]] == ["6.2"]


def test_an_audit_that_reaches_nothing_says_so(cli):
    run = cli("audit", "Lemma 5.17", "--hamiltonian", "hubbard:8x8")
    assert "out of reach" in run.out and "Checked on" not in run.out


@pytest.mark.parametrize(
    ("claim", "model"),
    [("5.6", "kitaev:1,mu=1"), ("6.6", "kitaev:1,mu=1"), ("1.1", "hubbard:4x4,t=1,U=4")],
)
def test_checks_that_miss_a_claims_content_on_h_do_not_make_it_hold(cli, claim, model):
    run = cli("audit", claim, "--hamiltonian", model, "--json", "--strict")
    result = json.loads(run.out)
    assert result["claims"][0]["checks"] and result["claims"][0]["verdict"] == "not checked"
    assert result["passed"] and run.status == 1 and claim in run.err


def test_strict_passes_when_every_claim_is_checked(cli):
    assert cli("audit", "5.9", "--hamiltonian", "kitaev:1,mu=1", "--strict").status == 0


def test_an_erratum_is_shown_once_and_runs_no_check(cli, monkeypatch):
    monkeypatch.delattr("fermigibbs.crosscheck.runner.run_check")
    run = cli("audit", "f2", "--strict")
    assert run.status == 0 and run.out.count("F2") == 1 and "as printed, fails" in run.out
    result = cli("audit", "F2", "--json").json
    assert [erratum["id"] for erratum in result["errata"]] == ["F2"]
    assert {claim["verdict"] for claim in result["claims"]} == {"not checked"}


@pytest.fixture
def instant(monkeypatch):
    """Every check passes at once, and every erratum is reproduced."""
    example = Counterexample("an instance", Outcome(False, "wrong"), Outcome(True, "right"))

    def passed(check, scope):
        built_in = scope.instance is None or check.family is None
        return CheckResult(check.name, check.description, check.evidence, Tally(), 1, built_in, 0.0)

    monkeypatch.setattr(runner, "run_check", passed)
    monkeypatch.setattr(runner, "run_erratum", lambda e: ErratumResult(e.id, (example,)))


def test_the_default_output_is_short_and_concludes_as_the_readme_does(cli, instant):
    out = cli("audit", "--jobs", 1).out
    assert len(out.splitlines()) <= 85 and "$" not in out
    readme = " ".join((Path(__file__).parents[2] / "README.md").read_text("utf-8").split())
    conclusion = conclusion_if_sound()
    readme = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", readme).replace("\\", "")
    for sentence in (conclusion.headline, conclusion.counts, conclusion.severities):
        assert sentence in " ".join(out.split()) and sentence.replace(" (*)", "") in readme
    verbose = cli("audit", "--jobs", 1, "--verbose").out
    assert all(verbose.count(f"\n{id}: ") == 1 for id in ERRATA) and "$" not in verbose


def test_strict_can_pass_on_the_whole_paper(cli, instant):
    result = cli("audit", "--hamiltonian", "kitaev:1,mu=1", "--strict", "--jobs", 1, "--json").json
    unchecked = {claim["id"] for claim in result["claims"] if claim["verdict"] == "not checked"}
    assert unchecked == {claim.id for claim in CLAIMS if not claim.content}


def test_json_report_and_proofs_page_give_each_claim_the_same_status(cli, instant, tmp_path):
    result = cli("audit", "--jobs", 1, "--json", "--html", tmp_path / "page.html").json
    page = (tmp_path / "page.html").read_text("utf-8")
    proofs = (Path(__file__).parents[2] / "PROOFS.md").read_text("utf-8")
    for claim in result["claims"]:
        verdict = claim["verdict"] + "*" * (claim["about_a_run"] and claim["verdict"] == "holds")
        (row,) = [line for line in proofs.splitlines() if line.startswith(f"| [{claim['id']}]")]
        cells = [cell.strip().replace("\\", "") for cell in row.split("|")]
        shown = re.search(rf'<td><a href="#claim-{claim["id"]}">.*?</tr>', page, re.S)[0]
        assert verdict in cells and f"</span> {verdict}</span>" in shown, row
        proved = claim["in_coq"] == "proved"
        assert ("proved" in cells) == ("</span> proved</span>" in shown) == proved, row


def test_an_erratum_that_is_not_reproduced_takes_the_conclusion_away(cli, instant, monkeypatch):
    monkeypatch.setattr(
        runner, "run_erratum", lambda e: ErratumResult(e.id, (), Failure("planted"))
    )
    for arguments in ([], ["F2"]):
        run = cli("audit", *arguments, "--jobs", 1)
        assert (
            run.status == 1
            and "FAILED" in run.out
            and "theorems" not in run.out.split("FAILED")[-1]
        )
