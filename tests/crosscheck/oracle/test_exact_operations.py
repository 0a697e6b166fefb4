"""The exact sampler's deterministic operations see mistakes, and name them."""

import json
import os
import re
import shutil
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import pytest

from fermigibbs import testing
from fermigibbs.crosscheck.oracle.adapter import OPERATIONS, serve
from fermigibbs.crosscheck.oracle.answers import ANSWERS
from fermigibbs.crosscheck.oracle.conform import Options, conform
from fermigibbs.crosscheck.oracle.process import PortProcess
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors

EXAMPLES = Path(__file__).parents[3] / "examples"
CASES = shipped_vectors()["cases"]
C, W, P, R = "criterion", "word_law", "proposal_law", "exact_run"

# The flag, the operations that must name it first, and an edit to the example.
MISTAKES = [
    ("term-weight", [C], "(1 - G.sites.length)", "(-G.sites.length)"),
    ("carries-forgotten", [C], "((1 + kappa) / 2) ** m", "(1 / 2) ** m"),
    ("word-mass", [C], "(1 + m * n)) / (n + 1)", "(1 + m * n)) / (2 * n + 2)"),
    ("word-mass", [P], "(1 + 2 * m * n)) / (2 * (n + 1))", "(1 + 2 * m * n)) / 2"),
    ("word-lengths-cut", [C, P, R], "masses[n] > NEGLIGIBLE * beta * J", "n < 6"),
    ("dropped-commutators", [W, P, R], "if (at === null)", "if (!product)"),
    ("commutator-count", [W, P], '"once", 1 / shared', '"once", 1'),
    ("commutator-sign", [W, P, R], "multiply(G, string)", "multiply(string, G)"),
    ("commuting-term-kept", [W, P, R], "shared % 2 === 0 || ", ""),
    ("product-sign", [W, P, R], "negate(multiply(string, G))", "multiply(string, G)"),
    ("product-side", [W, P, R], "negate(multiply(string, G))", "negate(multiply(G, string))"),
    ("word-budget", [W, R], "G.sites.length - 2", "G.sites.length - 1"),
    ("removed-terms", [W, P, R], "x !== at && removed.has(x)", "!product && removed.has(x)"),
    (
        "hermitian-phase",
        [W, P, R],
        "G: term.G,",
        "G: term.G.sites.length === 6 ? negate(term.G) : term.G,",
    ),
    (
        "terms-cut-short",
        [W, P, R],
        "G: term.G,",
        "G: { ...term.G, sites: term.G.sites.slice(0, 6) },",
    ),
    (
        "sites-too-few-bits",
        [W, P, R],
        "G: term.G,",
        "G: { ...term.G, sites: [...new Uint16Array(term.G.sites)] },",
    ),
    ("missing-adjoint", [R], "adjoint(second.string)", "second.string"),
    ("non-hermitian-kept", [P, R], "!isHermitian(proposed)", "false"),
    ("carry-mass", [P], "chance: kappa * mass", "chance: kappa * kappa * mass"),
    ("carry-budget", [P, R], " + removed.live(middle).length", ""),
    ("budget-kept", [P, R], "T.kappa ** (budget - removed.live(proposed).length)", "1"),
    (
        "pair-orientation",
        [P, R],
        "hermitianString(pair)), pair }",
        "hermitianString(pair)), pair: pair.reverse() }",
    ),
    (
        "pinning-off-by-one",
        [P],
        "proposed.sites.filter((x) => ",
        "proposed.sites.filter((x) => x !== site && ",
    ),
    ("scalar-vote", [R], "return mean([], gamma)", "return 0"),
    ("look-ahead-dropped", [R], "return lookAhead(T, removed, gamma, choices.ahead())", "return 0"),
    ("look-ahead-always", [R], "T.kappa ** gamma.sites.length", "1"),
    ("look-ahead-sign", [R], "mean(pairs, target)", "expectation(pairs, target.sites)"),
    ("look-ahead-not-undone", [R], "removed.undoTo(before);\n  return mean", "return mean"),
    (
        "inner-gamma-unfinished",
        [R],
        "removed.live(gamma ?? target)",
        "[...removed.live(target), ...removed.live(gamma ?? target)]",
    ),
    (
        "nested-look-ahead-dropped",
        [R],
        "function lookAhead(T, removed, target, run) {",
        "function lookAhead(T, removed, target, run) { if (T.in) return 0; T = { ...T, in: 1 };",
    ),
    ("rejection-not-retried", [R], "removed.undoTo(before);\n    return gamma;", "return null;"),
]


@pytest.mark.skipif(
    shutil.which("node") is None and "CI" not in os.environ, reason="node is not installed"
)
@pytest.mark.parametrize(("flag", "ops", "old", "new"), MISTAKES, ids=[m[0] for m in MISTAKES])
def test_a_mistake_in_the_example_is_named_first(tmp_path, flag, ops, old, new):
    planted = shutil.copytree(EXAMPLES, tmp_path / "port") / "exact.mjs"
    source = planted.read_text()
    assert source.count(old) == 1
    planted.write_text(source.replace(old, new))
    with PortProcess(["node", str(planted.with_name("port.mjs"))], 60) as port:
        report = conform(port, Options(only=ops))
    assert not report.broken
    assert {r.op: r.suspects[:1] for r in report.operations} == {op: [flag] for op in ops}


def flip_an_inner_pair(result):
    for inner in (inner for step in result["steps"] for inner in step["ahead"]):
        inner["pair"] = inner["pair"] and inner["pair"][::-1]
    return result


@pytest.mark.parametrize(
    ("op", "spoil", "message"),
    [
        (R, flip_an_inner_pair, r"step \d \(site \d\), look-ahead step \d \(site \d\), pair"),
        (R, lambda run: run | {"steps": run["steps"][:1]}, "step 2: expected .*, got none"),
        (R, lambda run: run | {"pairs": []}, "result, pairs"),
        (R, lambda run: run | {"steps": [s | {"accepted": 1} for s in run["steps"]]}, "accepted"),
        (R, lambda run: run["steps"], "result: expected"),
        (C, lambda result: result | {"W": result["W"] + 1e-10}, "result, W"),
        (C, lambda result: result | {"limit": result["limit"] or 1}, "limit: expected null"),
        (C, lambda result: None, "got null"),
    ],
)
def test_a_failure_says_where(op, spoil, message):
    with pytest.raises(AssertionError, match=message):
        testing.check_port({op: lambda **given: spoil(OPERATIONS[op](**given))})


def test_the_enclosures_hold_the_closed_forms():
    """With m = 2, both W squared and the limit are rational."""
    terms = [{"coefficient": "8/27", "sites": [0, 1, 2, 3]}]
    h = {"format": "fermigibbs.hamiltonian/1", "modes": 2, "terms": terms}
    answer = ANSWERS[C](h, "19/200", "2/3", "0")
    assert answer["J"] == "1"
    for key, truth in (("W", Fraction(10, 9)), ("limit", Fraction(11, 72))):
        low, high = Fraction(answer[key]["low"]), Fraction(answer[key]["high"])
        assert low <= truth <= high < low + Fraction(1, 10**14)


GUIDE = (EXAMPLES.parent / "docs" / "porting-exact.md").read_text()


def test_the_guides_run_is_right():
    record, result = map(json.loads, re.findall(r"```json\n(.*?)```", GUIDE, re.S))
    terms = [{"coefficient": "1", "sites": [0, 1]}]
    h = {"format": "fermigibbs.hamiltonian/1", "modes": 1, "terms": terms}
    assert ANSWERS[R](hamiltonian=h, beta="1/10", kappa="1/2", record=record) == result


def test_the_guide_lists_the_flags_that_look_alike():
    alike = defaultdict(list)
    for op in (C, W, P, R):
        for flag in sorted(shipped_vectors()["flags"]):
            if ids := tuple(c["id"] for c in CASES if c["op"] == op and flag in c["flags"]):
                alike[op, ids].append(flag)
    found = {(op, *flags) for (op, _), flags in alike.items() if len(flags) > 1}
    assert found == set(re.findall(r"^\| `(\w+)` \| `([\w-]+)`, `([\w-]+)` \| `", GUIDE, re.M))


def first_input(op, flag):
    return next(c["input"] for c in CASES if c["op"] == op and flag in c["flags"])


def with_attempt(**changes):
    given = first_input(R, "product-sign")
    return given | {"record": [given["record"][0] | changes]}


@pytest.mark.parametrize(
    ("op", "given", "cause"),
    [
        (W, first_input(W, "product-sign") | {"kappa": "1"}, "kappa must be"),
        (W, first_input(W, "product-sign") | {"beta": "1"}, "beta = 1 is not between"),
        (W, first_input(W, "product-sign") | {"length": 17}, "from 0 to 16"),
        (P, first_input(P, "carry-mass") | {"gamma": {"power": 0, "sites": [0, 1]}}, "Hermitian"),
        (P, first_input(P, "carry-mass") | {"gamma": {"power": 0, "sites": []}}, "least in S"),
        (R, with_attempt(words=[[]]), "two words"),
        (R, with_attempt(words=[[{"at": 1, "term": [0, 1]}], []]), "start with a commutator"),
        (R, with_attempt(words=[[{"at": None, "term": [0, 9]}], []]), "out of range"),
        (R, with_attempt(accept="1"), "below 1"),
        (R, with_attempt(carry=0), "true or false"),
        (R, with_attempt(ahead=[{}]), "an attempt lacks"),
    ],
)
def test_the_adapter_refuses_invalid_input(op, given, cause):
    (reply,) = serve([json.dumps({"id": 1, "op": op, "input": given}).encode()])
    assert cause in json.loads(reply)["error"]
