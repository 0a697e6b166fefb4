import inspect
import json
import re
import shlex
import subprocess
import sys
from dataclasses import replace
from html import unescape

import matplotlib

from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.report.page import render
from fermigibbs.crosscheck.typeset import html
from fermigibbs.crosscheck.uncompiled.structural import SOURCE

ONE_TERM = "random:2,terms=1,locality=2,degree=1,seed=0"


def part(page, id):
    """The text of an element that holds no other of its kind."""
    inner = re.search(rf'<(\w+) id="{id}"[^>]*>(.*?)</\1>', page, re.DOTALL)[2]
    return " ".join(unescape(re.sub("<[^>]+>", "", inner)).split())


def test_html_goes_with_json_and_its_command_makes_the_same_page(cli, tmp_path, monkeypatch):
    path = tmp_path / "new" / "a b.html"
    run = cli("audit", "4.8", "--hamiltonian", ONE_TERM, "--seed", 3, "--html", path, "--json")
    page = path.read_text(encoding="utf-8")
    assert f"fermigibbs {run.json['version']} Seed3" in part(page, "record")
    assert "Of 1 of the paper's 39 numbered statements, 1 holds" in part(page, "summary")
    monkeypatch.chdir(tmp_path)
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        assert cli(*shlex.split(part(page, "command"))[1:]).status == 0
    assert (tmp_path / "a b.html").read_bytes() == path.read_bytes()


def test_a_claim_is_shown_with_all_that_was_found(users_audit):
    page = render(users_audit, "").decode()
    (result,) = users_audit.claims
    shown = part(page, "claim-4.8")
    assert "Our restatement, not the paper's words" in shown and "Only Coq" in shown
    assert page.count("<mark>") == 1 + result.claim.statement.count("[[")
    assert "Definition lemma_4_8_statement" in shown
    for function in result.claim.code:
        if function.__module__.startswith("fermigibbs.reference"):
            assert " ".join(inspect.getsource(function).split()) in shown
    assert "<math" in page and "$" not in shown
    assert "4.3 (not audited)" in shown
    (check,) = [check for check in result.ran if check.name == "alpha_is_bounded"]
    assert check.tally.cases and all(f"{case} (" in shown for case in check.tally.cases)
    (slack,) = check.tally.slack.values()
    assert f"{slack.value:.4g} against {slack.limit:.4g}" in shown
    for found in result.errata:
        text = ERRATA[found.id]
        assert f"As printed</b><br>{html(text.printed)}" in page
        assert f"Should be</b><br>{html(text.repair)}" in page
        for example in found.counterexamples:
            bad, good = (
                ("is not enough", "is enough") if text.only_too_weak else ("fails", "passes")
            )
            assert f"As printed, {bad}:</b> {html(example.printed.found)}" in page
            assert f"Repaired, {good}:</b> {html(example.repaired.found)}" in page
    assert page.count("<figure>") == 1
    assert "Made on the supplied Hamiltonian" in part(page, "plots")


def test_a_failed_audit_gets_its_page_with_a_command_that_repeats_it(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(SOURCE, "sign", lambda row: 1)
    path = tmp_path / "report.html"
    run = cli(
        "audit", "4.7", "--hamiltonian", "kitaev:2,t=1,delta=1/2,mu=1", "--html", path, "--json"
    )
    assert run.status == 1
    page = path.read_text(encoding="utf-8")
    failure = next(c["failure"] for c in json.loads(run.out)["claims"][0]["checks"] if c["failure"])
    assert "1 failed" in part(page, "summary")
    assert failure["command"] in part(page, "failures")
    assert failure["message"] in part(page, "failures")


def test_a_claim_out_of_reach_is_not_said_to_hold(cli, tmp_path):
    path = tmp_path / "report.html"
    assert cli("audit", "4.7", "--hamiltonian", "hubbard:6x6,t=1,U=4", "--html", path).status == 0
    page = path.read_text(encoding="utf-8")
    assert "1 was not checked" in part(page, "summary")
    assert "too large" in part(page, "claim-4.7")
    assert 'id="plots"' not in page


def test_the_whole_page_is_in_order_and_every_reference_has_one_target(staged_audit):
    page = render(staged_audit, "").decode()
    sections = re.findall(r'<section id="(\w+)"', page)
    assert sections == [
        "failures",
        "verdicts",
        "dependencies",
        "errata",
        "plots",
        "claims",
        "terms",
        "coq",
    ]
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    references = re.findall(r'href="([^"]*)"', page) + re.findall(r"url\(([^)]*)\)", page)
    assert set(references) - {f"#{id}" for id in ids} == {"https://arxiv.org/abs/2505.09730v2"}
    assert "<script" not in page and "<img" not in page and "http:" not in page
    assert page.count('role="img" aria-label="') == 5
    assert part(page, "plots").count("built-in instances, not on the supplied Hamiltonian") == 5
    assert "$\\x$ <b>" in part(page, "plots") and "mathdefault" not in page
    paper, own = part(page, "verdicts").split("This project's own claims")
    for result in staged_audit.claims:
        assert (result.claim.heading in own) == result.claim.own != (result.claim.heading in paper)
    assert "not reproduced" in part(page, "erratum-F1")


def test_a_lone_claim_and_a_name_that_is_not_unicode(staged_audit):
    lone = tuple(result for result in staged_audit.claims if result.id == "exact-criterion")
    page = render(replace(staged_audit, claims=lone, hamiltonian="h\udcff"), "").decode()
    assert part(page, "hamiltonian") == "h\\udcff"
    assert "Of this project's own claims, 1 holds." in part(page, "summary")


def test_an_erratum_alone_gets_a_page_with_no_verdicts(cli, tmp_path):
    assert cli("audit", "F2", "--html", tmp_path / "f2.html").status == 0
    page = (tmp_path / "f2.html").read_text(encoding="utf-8")
    assert re.findall(r'<article id="([^"]+)"', page) == ["erratum-F2"]
    assert 'id="verdicts"' not in page


def test_a_bad_path_is_refused_before_the_run(cli, tmp_path, monkeypatch):
    monkeypatch.delattr("fermigibbs.api.auditing.audit")
    assert cli("audit", "--html", tmp_path).refused("cannot write")
    path = tmp_path / "h.txt"
    path.write_text("0.5j (0, 3)")
    assert cli("audit", "--hamiltonian", path, "--html", path).refused("own file")
    assert path.read_text() == "0.5j (0, 3)"


def test_matplotlib_is_loaded_only_for_html():
    script = (
        "import sys; from fermigibbs.cli.audit import audit; audit(['6.2']);"
        "sys.exit('matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
