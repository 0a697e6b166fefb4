"""Finds the first place where a port's result differs from the expected one."""

import json
from fractions import Fraction
from typing import Any

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.numbers import to_rational

# Thousands of roundings fit within this, and the smallest planted fault does not.
FLOAT_TOLERANCE = Fraction(1, 10**11)
# Operations whose result is a law: a list in any order, with the key that adds up.
_MASS = {
    "covariance": "c",
    "taylor_terms": "c",
    "draw_law": "probability",
    "step_law": "probability",
    "leaf_law": "probability",
    "word_law": "probability",
    "proposal_law": "probability",
}


class MismatchError(Exception):
    """A result is wrong. The message says where and how."""


def shown(value: Any, width: int = 160) -> str:
    """Any value as one short line of printable text."""
    text = json.dumps(value, default=str)
    return text if len(text) <= width else text[: width - 3] + "..."


def number(value: Any, exact: bool, where: str) -> Fraction:
    if isinstance(value, float) and exact:
        raise MismatchError(f"{where}: {value!r} is a float, from a port that declared rationals")
    try:
        if isinstance(value, bool):
            raise InputError
        return to_rational(value)
    except InputError:
        raise MismatchError(f"{where}: expected a number, got {shown(value)}") from None


def _same(expected: Any, got: Any, exact: bool, where: str, scale: Fraction = Fraction(0)) -> None:
    """In `expected` a str is a rational and an int is a count. Extra keys in `got` are ignored."""
    if isinstance(expected, str):
        wanted = Fraction(expected)
        allowed = 0 if exact else FLOAT_TOLERANCE * max(abs(wanted), scale)
        if abs(number(got, exact, where) - wanted) <= allowed:
            return
    elif isinstance(expected, dict) and isinstance(got, dict):
        for key, value in expected.items():
            if key not in got and value is not None:
                raise MismatchError(f"{where}: the key {key!r} is missing")
            _same(value, got.get(key), exact, f"{where}, {key}")
        return
    elif isinstance(expected, list) and isinstance(got, list | tuple):
        if len(got) == len(expected):
            largest = Fraction(0)
            for index, (value, found) in enumerate(zip(expected, got, strict=True)):
                if not isinstance(value, str):
                    _same(value, found, exact, where)
                    continue
                # A coefficient that should vanish is a difference of numbers like the earlier ones.
                largest = max(largest, abs(Fraction(value)))
                _same(value, found, exact, f"{where}, order {index}", largest or Fraction(1))
            return
    elif expected == got and isinstance(got, bool) == isinstance(expected, bool):
        return
    raise MismatchError(f"{where}: expected {shown(expected)}, got {shown(got)}")


def _matches(expected: Any, got: Any, exact: bool) -> bool:
    try:
        _same(expected, got, exact, "")
    except MismatchError:
        return False
    return True


def _records(got: Any, what: str) -> list[dict[str, Any]]:
    if not isinstance(got, list | tuple) or not all(isinstance(entry, dict) for entry in got):
        raise MismatchError(f"expected a list of {what}, got {shown(got)}")
    return list(got)


def _with_sorted_pairs(entry: dict[str, Any]) -> dict[str, Any]:
    try:
        return entry | {"pairs": sorted(entry["pairs"], key=min)}
    except (KeyError, TypeError, ValueError):
        return entry


def _same_law(expected: list[Any], got: Any, mass: str, exact: bool) -> None:
    """Entries may come in any order, and one outcome may be spread over several."""
    outcomes = [{key: value for key, value in e.items() if key != mass} for e in expected]
    wanted = [e[mass] if isinstance(e[mass], list) else [e[mass]] for e in expected]
    totals = [[Fraction(0)] * len(values) for values in wanted]
    for entry in map(_with_sorted_pairs, _records(got, "outcomes")):
        given = entry.get(mass)
        listed = given if isinstance(given, list | tuple) else [given]
        values = [number(value, exact, f"{mass} of {shown(entry)}") for value in listed]
        index = next((k for k, o in enumerate(outcomes) if _matches(o, entry, exact)), None)
        if index is None:
            if any(values):
                raise MismatchError(f"the outcome {shown(entry, 300)} should not occur")
        elif len(values) != len(totals[index]):
            raise MismatchError(f"{mass} of {shown(entry)}: expected {len(totals[index])} numbers")
        else:
            totals[index] = [a + b for a, b in zip(totals[index], values, strict=True)]
    for outcome, entry, total in zip(outcomes, expected, totals, strict=True):
        found = [str(value) if exact else float(value) for value in total]
        several = isinstance(entry[mass], list)
        _same(
            entry[mass], found if several else found[0], exact, f"{mass} of {shown(outcome, 300)}"
        )


def _enclosed(expected: Any, got: Any, tolerance: str, where: str) -> None:
    low, high, slack = map(Fraction, (expected["low"], expected["high"], tolerance))
    if not low - slack <= number(got, False, where) <= high + slack:
        wanted = f"{float(low)!r} +- {float(slack):g}"
        raise MismatchError(f"{where}: expected {wanted}, got {shown(got)}")


def _same_criterion(expected: Any, got: Any, tolerance: str, exact: bool) -> None:
    _same({"J": expected["J"]}, got, exact, "result")
    for key in ("W", "limit"):
        if expected[key]:
            _enclosed(expected[key], got.get(key), tolerance, f"result, {key}")
        else:
            _same(None, got.get(key), exact, f"result, {key}")


def _same_steps(expected: list[Any], got: Any, exact: bool, within: str = "") -> None:
    """Compares a run in the order in which it happened, so that the cause is named first."""
    taken = _records(got, f"{within}steps")
    for count, (wanted, found) in enumerate(zip(expected, taken, strict=False), start=1):
        where = f"{within}step {count} (site {wanted['site']})"
        _same({key: wanted[key] for key in ("site", "gamma", "pair")}, found, exact, where)
        _same_steps(wanted["ahead"], found.get("ahead") or [], exact, f"{where}, look-ahead ")
        _same({key: wanted[key] for key in ("vote", "accepted")}, found, exact, where)
    if len(taken) != len(expected):
        count = min(len(taken), len(expected))
        due, given = (shown(s[count]) if s[count:] else "none" for s in (expected, taken))
        raise MismatchError(f"{within}step {count + 1}: expected {due}, got {given}")


def _same_run(expected: Any, got: Any, exact: bool) -> None:
    _same({}, got, exact, "result")
    _same_steps(expected["steps"], got.get("steps"), exact)
    _same({"pairs": expected["pairs"]}, _with_sorted_pairs(got), exact, "result")


def compare(op: str, given: Any, expected: Any, got: Any, exact: bool) -> None:
    """Raises `MismatchError` unless `got` is right for this deterministic operation."""
    if op in _MASS:
        _same_law(expected, got, _MASS[op], exact)
    elif op == "steps":
        taken = _records(got, "steps")
        for count, (wanted, found) in enumerate(zip(expected, taken, strict=False), start=1):
            _same(wanted, found, exact, f"step {count}")
        _same(len(expected), len(taken), exact, "the number of steps")
    elif op == "gibbs_mean":
        _enclosed(expected, got, given["tolerance"], "result")
    elif op == "criterion":
        _same_criterion(expected, got, given["tolerance"], exact)
    elif op == "exact_run":
        _same_run(expected, got, exact)
    else:
        _same(expected, got, exact, "result")
