import json
import shlex

from fermigibbs.crosscheck.topics.shared.uncompiled import SOURCE

DIMER = "(-1+0j) (0, 1, 2, 3) +\n0.5j (0, 3) +\n-0.25j (1, 3)"


def test_json_has_the_documented_shape(cli):
    (claim,) = cli("audit", "4.5", "--json").json["claims"]
    assert (claim["id"], claim["verdict"]) == ("4.5", "holds after repair")
    assert [(e["id"], e["reproduced"]) for e in claim["errata"]] == [("F1", True)]
    for check in claim["checks"]:
        assert check["passed"] and check["instances"] > 1 and check["evidence"] == "exact"


def test_one_claim_is_shown_with_its_counterexample_and_slack(cli):
    run = cli("audit", "4.8")
    assert run.status == 0
    for part in ("statement", "counterexample", "as printed, fails", "slack", "not proved"):
        assert part in run.out


def test_an_openfermion_file_replaces_the_built_in_instances(cli, tmp_path):
    path = tmp_path / "[bold]my h.txt"
    path.write_text(DIMER)
    (claim,) = cli("audit", "4.7", "--hamiltonian", path, "--json").json["claims"]
    assert claim["verdict"] == "holds after repair"
    assert all(not check["built_in"] and check["assertions"] for check in claim["checks"])


def test_a_large_hamiltonian_gets_the_sparse_checks_and_is_told_the_rest(cli):
    result = cli("audit", "4.3", "4.7", "--hamiltonian", "hubbard:6x6,t=1,U=4", "--json").json
    sparse, dense_only = result["claims"]
    assert [check["name"] for check in sparse["checks"]] == ["invariants_along_runs"]
    assert "too large" in sparse["left_out"][0]["reason"]
    assert dense_only["verdict"] == "not checked"


def test_a_failure_prints_a_command_that_repeats_it(cli, monkeypatch):
    monkeypatch.setitem(SOURCE, "sign", lambda row: 1)
    run = cli("audit", "4.7")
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
    assert cli("audit", "9.9").refused("no claim '9.9'")


def test_an_audit_that_reaches_nothing_says_so(cli):
    run = cli("audit", "Lemma 5.17", "--hamiltonian", "hubbard:8x8")
    assert "out of reach" in run.out and "Checked on" not in run.out
