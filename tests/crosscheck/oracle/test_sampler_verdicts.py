"""The verdict on a sampler, its truths, and `conform --hamiltonian`."""

import json
import sys
from fractions import Fraction
from itertools import combinations, count
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

import fermigibbs
from fermigibbs import testing
from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.crosscheck.oracle import conform, process
from fermigibbs.crosscheck.oracle.adapter import OPERATIONS
from fermigibbs.crosscheck.oracle.answers import expectation
from fermigibbs.crosscheck.oracle.inputs import WITH_A_HAMILTONIAN
from fermigibbs.crosscheck.oracle.own_cases import own_cases
from fermigibbs.crosscheck.oracle.report import as_junit, as_text
from fermigibbs.crosscheck.oracle.samplers.answers import free_fermion_means, no_kappa_allows
from fermigibbs.crosscheck.statistics import Strings
from fermigibbs.crosscheck.topics.shared.closed_forms import FreeFermions
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.problem.readers.native import read_document

ADAPTER = ["--", sys.executable, "-m", "fermigibbs", "adapter"]
CASES = {case["id"]: case for case in conform.standard_cases("sample_exact")}
EXACT = [*CASES.values()]
FIRST = [CASES["sample_exact-1"]]
(INDEPENDENCE,) = [case for case in EXACT if "dependent-samples" in case["flags"]]


def exact(given, **changes):
    return OPERATIONS["sample_exact"](**given | changes)


def run(sampler, cases, **options):
    def port(op, given):
        hello = {"numbers": "float", "operations": ["sample_exact"]}
        return hello if op == "hello" else sampler(given)

    return conform.conform(port, conform.Options(**options), lambda *_: cases)


def with_clock(monkeypatch, step):
    ticks = count(step=step)
    monkeypatch.setattr(conform, "time", SimpleNamespace(monotonic=lambda: next(ticks)))


def test_the_requests_and_the_report_depend_on_neither_speed_nor_merging(monkeypatch):
    def transcript(step, merged):
        sent = []

        def sampler(given):
            sent.append((given["count"], given["seed"]))
            reply = exact(given)
            return (
                reply
                if merged
                else [{"pairs": e["pairs"]} for e in reply for _ in range(e["count"])]
            )

        with_clock(monkeypatch, step)
        report = run(sampler, FIRST)
        return sent, report.passed, as_text(report)

    sent, passed, _ = fast = transcript(0, merged=True)
    assert passed and sum(size for size, _ in sent) == FIRST[0]["input"]["count"] / 32
    assert transcript(1000, merged=False) == fast


def test_a_case_cut_short_is_inconclusive_and_offers_no_mistakes(monkeypatch):
    with_clock(monkeypatch, 1)
    report = run(exact, FIRST, seconds=0.5)
    found, text = report.to_json(), as_text(report)
    assert (found["passed"], found["inconclusive"]) == (False, True)
    (result,) = found["operations"]
    assert (result["passed"], result["failures"], result["suspects"]) == (False, [], [])
    assert result["inconclusive"] == [
        {"id": "sample_exact-1", "samples": 62_528, "needed": 500_000}
    ]
    assert text.endswith("INCONCLUSIVE: allow more time") and "mistake" not in text
    suite = ElementTree.fromstring(as_junit(report))
    assert (suite.get("failures"), suite.get("errors")) == ("0", "1")
    monkeypatch.setattr(conform, "generated_cases", lambda *_: [])
    with pytest.raises(AssertionError, match="INCONCLUSIVE"):
        testing.check_port({"sample_exact": OPERATIONS["sample_exact"]}, seconds=0.5)


def test_a_rejection_before_the_cut_fails_and_ends_the_case(monkeypatch):
    with_clock(monkeypatch, 1)
    asked = []

    def mixed(given):
        asked.append(given["count"])
        return [{"pairs": [], "count": given["count"]}]

    report = run(mixed, FIRST, seconds=20, until_a_failure=True)
    assert report.failed and len(asked) == 1 and report.operations[0].suspects == []


def test_a_slow_sampler_gets_time_in_proportion_to_its_last_reply(monkeypatch):
    allowed, ticks = [], count(step=50)

    def exchange(self, _, timeout):
        allowed.append(timeout)
        return json.dumps({"id": len(allowed), "result": []})

    monkeypatch.setattr(process, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    monkeypatch.setattr(process.PortProcess, "_exchange", exchange)
    with process.PortProcess([sys.executable, "-S", "-c", ""], 30) as port:
        for op in ("sample_exact", "sample_exact", "adjoint", "adjoint"):
            port(op, {})
    assert allowed == [240, 400, 30, 30]


def test_repeats_are_seen_in_merged_replies():
    def twice(given):
        half, odd = divmod(given["count"], 2)
        doubled = [e | {"count": 2 * e["count"]} for e in exact(given, count=half)]
        return doubled + exact(given, count=odd, seed=given["seed"] + 1)

    assert "one reply are not independent" in as_text(
        run(twice, [INDEPENDENCE], until_a_failure=True)
    )


def test_sorted_samples_are_not_taken_for_dependent_ones():
    assert run(lambda given: sorted(exact(given), key=str), [INDEPENDENCE]).passed


def test_a_pair_between_copies_is_rejected():
    report = run(lambda given: [{"pairs": [[1, 2]], "count": given["count"]}], [INDEPENDENCE])
    assert "the pair [1, 2], whose sites no terms link" in as_text(report)


def test_string_means_agree_with_the_reference():
    generator = np.random.default_rng(0)
    strings = [s for size in (2, 4, 6) for s in combinations(range(6), size)]
    matchings = [generator.permutation(6).reshape(3, 2)[: 1 + k % 3] for k in range(30)]
    owners = np.repeat(range(30), list(map(len, matchings)))
    owner, string, means = Strings(3, strings).nonzero_means(owners, np.concatenate(matchings))
    found = np.zeros((30, len(strings)), int)
    np.add.at(found, (owner, string), means)
    assert found.tolist() == [[expectation(3, m.tolist(), s) for s in strings] for m in matchings]


def test_the_free_fermion_enclosures_hold_the_diagonalised_means():
    h, beta = read_document(CASES["sample_exact-11"]["input"]["hamiltonian"]), Fraction(49, 1000)
    truth = FreeFermions(h, beta).covariance
    for (_, sites), mean in zip(h.terms, free_fermion_means(h, beta), strict=True):
        assert Fraction(truth[sites]) in mean and mean.width < 1e-8


def test_refusals_are_just_past_what_every_kappa_allows():
    shares = []
    for case in EXACT:
        h, beta = read_document(case["input"]["hamiltonian"]), Fraction(case["input"]["beta"])
        if case.get("refused") and 0 < beta < 1:
            shares.append(beta / exact_limit(h))
            assert not no_kappa_allows(h, beta * Fraction(49, 50))
    assert len(shares) == 3 and all(1 < share < 1.01 for share in shares)


def test_the_adapter_passes_on_a_porters_hamiltonian(cli, tmp_path):
    terms = [("1/3", [0, 1]), (-2, [0, 1, 2, 3]), ("1e-9", [1, 2])]
    listed = [{"coefficient": c, "sites": sites} for c, sites in terms]
    document = {"format": "fermigibbs.hamiltonian/1", "modes": 2, "constant": 5, "terms": listed}
    (file := tmp_path / "h.json").write_text(json.dumps(document))
    own = ["--hamiltonian", file, "--drop-below", "1e-6"]
    report = cli("conform", "--json", "--timeout", 300, *own, *ADAPTER).json
    tested = {result["op"]: result for result in report["operations"]}
    assert report["passed"] and set(tested) >= {
        *WITH_A_HAMILTONIAN,
        "sample_structural",
        "sample_walk",
    }
    assert "against diagonalisation" in tested["sample_exact"]["sampling"][0]["note"]
    assert {entry["op"] for entry in report["left_out"]} == set(report["untested"]) >= {"adjoint"}


def test_a_large_hamiltonian_is_held_against_the_series():
    h = fermigibbs.load("tv:16,t=1,V=2")
    cases = own_cases(h, "sample_exact")
    assert "the cluster series" in cases[0]["note"] and run(exact, cases).passed
    hotter = Fraction(cases[0]["input"]["beta"]) * Fraction(9, 10)
    assert run(lambda given: exact(given, beta=hotter), cases).failed
    for op, reason in (
        ("steps", "too large"),
        ("sample_structural", "too large for the law"),
        ("sample_walk", "too large for the law"),
    ):
        with pytest.raises(OutOfReachError, match=reason):
            own_cases(h, op)
    with pytest.raises(OutOfReachError, match="steps, and the most is"):
        own_cases(fermigibbs.load("hubbard:3,U=4"), "sample_walk")


def test_a_run_that_tests_nothing_does_not_pass(cli):
    done = cli("conform", "--hamiltonian", "hubbard:4x4", "--only", "steps", *ADAPTER)
    assert done.status == 1 and "left out: too large" in done.out
    assert done.out.endswith("INCONCLUSIVE: nothing could be tested\n")
    assert cli("conform", "--drop-below", "1", *ADAPTER).refused("needs --hamiltonian")
