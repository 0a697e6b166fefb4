"""For a Python port's own tests: the checks of `fermigibbs conform`, and Hypothesis strategies.

A port is a function for each operation of docs/porting.md. It takes the input's keys as keyword
arguments, returns the result as plain data, and raises `ValueError` to refuse.
"""

import copy
from collections.abc import Callable, Mapping
from typing import Any

from hypothesis import strategies as st

from fermigibbs.api.arguments import one_of
from fermigibbs.crosscheck.oracle import conform
from fermigibbs.crosscheck.oracle.answers import ANSWERS
from fermigibbs.crosscheck.oracle.compare import shown
from fermigibbs.crosscheck.oracle.inputs import draw_input
from fermigibbs.crosscheck.oracle.process import RefusedError
from fermigibbs.crosscheck.oracle.report import as_text
from fermigibbs.crosscheck.strategies import betas, hamiltonians
from fermigibbs.problem.errors import InputError

__all__ = ["betas", "check_input", "check_port", "hamiltonians", "inputs"]

_NUMBERS = ("rational", "float")


def _as_port(functions: Mapping[str, Callable[..., Any]], numbers: str) -> conform.Port:
    def port(op: str, given: Any) -> Any:
        if op == "hello":
            return {"name": "in this process", "numbers": numbers, "operations": list(functions)}
        try:
            return functions[op](**copy.deepcopy(given))
        except ValueError as error:
            raise RefusedError(shown(str(error))) from error

    one_of(numbers, _NUMBERS, "kind of numbers")
    return port


def check_port(
    functions: Mapping[str, Callable[..., Any]],
    numbers: str = "rational",
    *,
    seed: int = 0,
    seconds: float | None = None,
) -> None:
    """Runs the cases of `conform`, and raises `AssertionError` with the report unless all pass.

    Args:
        functions: The port's function for each operation that it implements.
        numbers: "rational" or "float".
        seed: Fixes the samplers' cases, and the seeds that they are given.
        seconds: The most time for each sampler's case. One that is cut short does not pass.
    """
    if seconds is not None and not seconds > 0:
        raise InputError("seconds must be positive")
    report = conform.conform(_as_port(functions, numbers), conform.Options(seed, seconds))
    if not report.passed:
        raise AssertionError(as_text(report))


def inputs(op: str) -> st.SearchStrategy[Any]:
    """Valid inputs of a deterministic operation, for `check_input`."""
    return st.builds(
        draw_input, st.just(one_of(op, ANSWERS, "operation")), hamiltonians(), st.randoms()
    )


def check_input(
    op: str, function: Callable[..., Any], given: Mapping[str, Any], numbers: str = "rational"
) -> None:
    """Raises `AssertionError` unless `function` agrees with the reference on one input."""
    expected = ANSWERS[one_of(op, ANSWERS, "operation")](**given)
    case = {"op": op, "input": dict(given), "expected": expected}
    port = _as_port({op: function}, numbers)
    if failure := conform.run_case(port, case, numbers == "rational", conform.Options()).failure:
        raise AssertionError(f"{op}: {failure}")
