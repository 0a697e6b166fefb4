"""The checks that a Python port imports, tried on the fast side and on spoilt copies of it."""

import json

import numpy as np
import pytest
from hypothesis import given

from fermigibbs import testing
from fermigibbs.crosscheck.oracle.adapter import OPERATIONS, serve
from fermigibbs.crosscheck.oracle.answers import ANSWERS


def rounded(function):
    return lambda **given: json.loads(json.dumps(function(**given), default=float))


def spoilt(op, spoil):
    return {op: lambda **given: spoil(OPERATIONS[op](**given))}


@pytest.mark.parametrize("op", ANSWERS)
def test_the_fast_side_agrees_on_random_inputs(op):
    @given(testing.inputs(op))
    def agrees(case):
        testing.check_input(op, OPERATIONS[op], case)

    agrees()


def test_a_wrong_answer_on_one_input_is_reported():
    with pytest.raises(AssertionError, match="power: expected 2, got 0"):
        testing.check_input(
            "adjoint", lambda string: string, {"string": {"power": 0, "sites": [0, 1]}}
        )


def test_a_float_port_passes_only_if_it_says_so():
    port = {op: rounded(OPERATIONS[op]) for op in ANSWERS}
    testing.check_port(port, "float")
    with pytest.raises(AssertionError, match="declared rationals"):
        testing.check_port(port, "rational")


def test_the_float_tolerance_sees_single_precision():
    port = spoilt("taylor_terms", lambda law: [e | {"c": float(np.float32(e["c"]))} for e in law])
    with pytest.raises(AssertionError, match=r"taylor_terms +FAILED"):
        testing.check_port(port, "float")


def test_a_law_may_be_reordered_and_split():
    halves = spoilt("taylor_terms", lambda law: [e | {"c": e["c"] / 2} for e in law[::-1] * 2])
    testing.check_port(halves)


@pytest.mark.parametrize(
    ("op", "spoil", "message"),
    [
        ("steps", lambda s: s[:2] + [e | {"alpha": 7} for e in s[2:]], "step 3, alpha"),
        ("steps", lambda s: s[:1], "the number of steps"),
        ("step_law", lambda law: law[1:], "probability of"),
        ("draw_law", lambda law: [*law, {"draw": {"t": 9}, "probability": 1}], "should not occur"),
        ("leaf_law", lambda law: [e | {"probability": [1]} for e in law], "numbers"),
        ("gibbs_mean", lambda mean: mean * (1 + 1e-8), "gibbs_mean +FAILED"),
        ("expectation", lambda mean: -mean, "expected 1, got -1\nnot tested"),
        ("covariance", lambda law: [e | {"c": -e["c"]} for e in law], "mistake, pair-orientation"),
        ("expectation", bool, "got true"),
        ("log_z_coefficients", lambda c: ["1e999999999"] * len(c), "expected a number"),
        ("limits", lambda result: None, "got null"),
    ],
)
def test_a_failure_says_where(op, spoil, message):
    with pytest.raises(AssertionError, match=message):
        testing.check_port(spoilt(op, spoil))


def test_accepting_bad_input_fails():
    with pytest.raises(AssertionError, match="must be refused"):
        testing.check_port({"limits": lenient_limits})


def lenient_limits(hamiltonian):
    try:
        return OPERATIONS["limits"](hamiltonian)
    except ValueError:
        return {}


def test_the_adapter_survives_requests_that_make_no_sense():
    requests = [b"rubbish\n", b"\n", b'{"id": 1, "op": "fly"}\n', b'{"id": 2, "op": "adjoint"}\n']
    replies = [json.loads(line) for line in serve([*requests, b'{"id": 3, "op": "hello"}'])]
    assert [(r["id"], "error" in r) for r in replies] == [
        (None, True),
        (1, True),
        (2, True),
        (3, False),
    ]


PAIR = {"format": "fermigibbs.hamiltonian/1", "modes": 1, "terms": []}
STRING = {"power": 0, "sites": [0, 1]}


@pytest.mark.parametrize(
    ("op", "given", "cause"),
    [
        ("limits", {"hamiltonian": "hubbard:2"}, "must be an object"),
        ("multiply", {"left": STRING | {"sites": [1, 0]}, "right": STRING}, "must increase"),
        ("multiply", {"left": STRING}, "lacks right"),
        ("hermitian_string", {"sites": [0, 1, 2]}, "odd"),
        ("expectation", {"modes": 1, "pairs": [[0, 1], [1, 5]], "sites": []}, "out of range"),
        ("log_z_coefficients", {"hamiltonian": PAIR, "order": -1}, "from 0 to 8"),
        ("taylor_terms", {"hamiltonian": PAIR, "removed": [0], "site": 0, "t": 1}, "already"),
        ("adjoint", [], "must be an object"),
    ],
)
def test_the_adapter_refuses_invalid_input(op, given, cause):
    (reply,) = serve([json.dumps({"id": 1, "op": op, "input": given}).encode()])
    assert cause in json.loads(reply)["error"]


def test_the_adapter_ignores_unknown_keys():
    request = {"id": 1, "op": "adjoint", "input": {"string": STRING, "later": 1}}
    (reply,) = serve([json.dumps(request).encode()])
    assert json.loads(reply)["result"] == STRING | {"power": 2}
