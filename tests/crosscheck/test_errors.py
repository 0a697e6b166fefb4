"""Only a comparison can fail a claim. A crash is reported as ours, and stops nothing else."""

import json
import os
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from fermigibbs import InputError, audit, processes
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Replayed
from fermigibbs.crosscheck import runner
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.evidence import Evidence
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.registry import CHECKS, COUNTEREXAMPLES
from fermigibbs.crosscheck.statistics import Estimate, judge
from fermigibbs.crosscheck.topics.shared.bridge import matrix_to_string
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import identity

H = "kitaev:1,mu=1"
WIDE, NOISE = Interval.around(1, Fraction(1, 10)), Estimate.of([[1.0], [-1.0]])


def raising(error):
    def fail(*_):
        raise error

    return fail


def refute(tally, *_):
    tally.equal(0, 1, "planted")


ENDINGS = {
    "failed": [
        refute,
        lambda tally: tally.at_most(WIDE, 0, "bound"),
        lambda tally: tally.encloses(WIDE, Fraction(2), "value"),
        lambda _: Enumerator().law(lambda chooser: chooser.coin("coin", Fraction(3, 2))),
        lambda _: Replayed({"coin": [1]}).coin("coin", 0),
        lambda _: Replayed({}).coin("coin", 1),
        lambda _: matrix_to_string(2 * identity(2)),
    ],
    "program error": [
        *map(raising, [AssertionError(), OverflowError(), InputError("ours"), RecursionError()]),
        lambda tally: None,
        lambda tally: tally.at_most(WIDE, 1, "bound"),
        lambda tally: tally.encloses(WIDE, Fraction(1), "value"),
        lambda tally: judge(tally, NOISE, [0], {"near": (NOISE, [0.1])}),
    ],
    "system error": [raising(MemoryError())],
}


@pytest.mark.parametrize(("status", "body"), [(s, b) for s in ENDINGS for b in ENDINGS[s]])
def test_each_way_of_not_passing_has_its_status(status, body):
    assert runner.run_check(check(Evidence.EXACT)(body), runner.Scope()).failure.status == status


@pytest.fixture
def plant(monkeypatch):
    def planted(name, body):
        if name in ERRATA:
            monkeypatch.setitem(COUNTEREXAMPLES, name, body)
        else:
            body.__name__ = name
            monkeypatch.setitem(CHECKS, name, replace(CHECKS[name], function=body))

    return planted


def verdicts(result):
    return {claim["id"]: claim["verdict"] for claim in result["claims"]}


@pytest.mark.parametrize(
    ("name", "claim"), [("taylor_term_bounds", "3.1"), ("G5", "3.3")], ids=["check", "erratum"]
)
def test_a_crash_is_called_failed_nowhere(cli, plant, tmp_path, name, claim):
    arguments = ("audit", "3", "--hamiltonian", H, "--jobs", 1)
    expected = verdicts(cli(*arguments, "--json").json) | {claim: "program error"}
    plant(name, raising(KeyError("planted")))

    text = cli(*arguments, "--strict", "--html", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8").partition("</style>")[2]
    for shown in (text.out, page):
        assert "says nothing about the paper" in " ".join(shown.split()) and "KeyError" in shown
        assert not re.search("failed|not reproduced", shown, re.IGNORECASE)
    assert text.status == 4 and "Traceback" in text.err and "Traceback" not in page

    run = cli(*arguments, "--json")
    result = json.loads(run.out)
    assert (run.status, result["passed"], result["status"]) == (4, False, "program error")
    assert verdicts(result) == expected
    parts = [part for c in result["claims"] for part in c["checks"] + c["errata"]]
    assert [part.get("name", part.get("id")) for part in parts if part["error"]] == [name]
    assert not any(part["failure"] for part in parts)
    assert audit("3", H).to_json() == result


def test_a_failed_comparison_still_shows_beside_a_crash(cli, plant):
    plant("taylor_term_bounds", raising(KeyError("planted")))
    plant("taylor_series_converges", lambda tally, h: refute(tally))
    run = cli("audit", "3.1", "--hamiltonian", H, "--jobs", 1)
    assert run.status == 1
    for said in ("FAILED on 3.1", "FAILED: taylor_series", "PROGRAM ERROR: taylor_term_bounds"):
        assert said in run.out


def test_a_crash_in_an_erratum_that_runs_alone(cli, plant):
    plant("F2", raising(KeyError("planted")))
    run = cli("audit", "F2")
    assert run.status == 4 and "PROGRAM ERROR: F2" in run.out and "reproduced" not in run.out


def test_a_dead_worker_costs_only_its_own_check(cli, monkeypatch):
    arguments = ("audit", "3", "--hamiltonian", H, "--json", "--jobs")
    expected = verdicts(cli(*arguments, 1).json) | {"3.1": "program error"}
    submit = processes._Pool.submit

    def submit_or_die(pool, function, *given):
        fatal = given and "taylor_term_bounds" in given[0]
        return submit(pool, os._exit, 70) if fatal else submit(pool, function, *given)

    monkeypatch.setattr(processes._Pool, "submit", submit_or_die)
    run = cli(*arguments, 2)
    result = json.loads(run.out)
    assert (run.status, result["status"], verdicts(result)) == (3, "system error", expected)
    assert run.err.startswith("error in taylor_term_bounds: a worker") and run.err.count("\n") == 1
