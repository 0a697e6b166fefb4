"""The shipped vectors as Coq goals about the programs that the theorems speak of."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from fermigibbs.crosscheck.oracle.shipped import shipped_vectors
from fermigibbs.problem.load import load
from fermigibbs.reference.structural import UPDATES

# Sites are unary numbers there. harness/Rationals.v has the same bound.
_SITES = 64
_HEADER = """From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs Rationals ExactRationals.
Close Scope Q_scope.
"""


class _TooManySitesError(Exception):
    pass


def _list(items: Iterable[str]) -> str:
    return f"[:: {'; '.join(items)}]"


def _number(value: str | int | Fraction) -> str:
    return "(Qmake ({})%Z {}%positive)".format(*Fraction(value).as_integer_ratio())


def _site(site: int) -> str:
    if site >= _SITES:
        raise _TooManySitesError
    return f"(s {site})"


def _string(string: Any) -> str:
    return f"({string['power']}, {_list(map(_site, string['sites']))})"


def _optional(string: Any) -> str:
    return "None" if string is None else f"(Some {_string(string)})"


def _draw(draw: Any) -> str:
    return "(1, None)" if draw is None else f"({draw['t']}, {_optional(draw['string'])})"


def _input(given: Any) -> str:
    h = load(given["hamiltonian"])
    terms = (
        f"({_number(abs(c))}, {_string({'power': len(sites) // 2 + 2 * (c < 0), 'sites': sites})})"
        for c, sites in h.terms
    )
    numbers = f"{_number(given.get('N', 25))} {_number(given.get('beta', 0))}"
    return f"(@Input Q 64 rational_arithmetic {_list(terms)} {h.locality} {h.degree} {numbers})"


def _remaining(given: Any, removed: Iterable[int]) -> str:
    return _list(map(_site, sorted(set(range(2 * given["hamiltonian"]["modes"])) - set(removed))))


def _pairs(*pairs: Any) -> str:
    return _list("({}, {})".format(*map(_site, pair)) for pair in pairs if pair)


def _law(outcome: Callable[[Any], str], expected: Any) -> str:
    return _list(f"({_number(x['probability'])}, {outcome(x)})" for x in expected)


def _node(given: Any, removed: Iterable[int], node: Any) -> str:
    return (
        f"(Node {_remaining(given, removed)} {_pairs(node.get('pair'))} "
        f"{_number(node.get('factor', 1))} {_optional(node['gamma'])} {_number(node['alpha'])})"
    )


def _start(given: Any) -> str:
    return _node(given, given["node"]["removed"], given["node"])


def _removal(given: Any) -> str:
    return f"{_remaining(given, given['removed'])} {_site(given['site'])}"


def _exact_input(given: Any) -> str:
    return f"{_input(given)} {_number(given['kappa'])}"


def _proposal(x: Any) -> str:
    return f"({_pairs(x['pair'])}, {_optional(x['gamma'])})"


def _multiply(given: Any, expected: Any) -> str:
    product = f"(multiply_opt {_optional(given['left'])} {_optional(given['right'])})"
    return f"same_string {product} {_optional(expected)}"


def _adjoint(given: Any, expected: Any) -> str:
    return f"same_string (omap (@adjoint _) {_optional(given['string'])}) {_optional(expected)}"


def _taylor_terms(given: Any, expected: Any) -> str:
    terms = _list(f"({_number(term['c'])}, {_string(term['string'])})" for term in expected)
    return (
        f"same_taylor_terms (taylor_terms {_input(given)} {_removal(given)} {given['t']}) {terms}"
    )


def _steps(given: Any, expected: Any) -> str:
    removed, steps = list(given["node"]["removed"]), []
    for choice, step in zip(given["choices"], expected, strict=True):
        removed.append(step["site"])
        update, sign = 1 + UPDATES.index(choice["update"]), str(bool(choice["sign"])).lower()
        chosen = f"({_draw(choice['first'])}, {_draw(choice['second'])}, {update}, {sign})"
        steps.append(f"({chosen}, {_node(given, removed, step)})")
    return f"same_steps {_input(given)} {_start(given)} {_list(steps)}"


def _draw_law(given: Any, expected: Any) -> str:
    """Both Lemma 5.12's law and the law of its algorithm."""
    law = _law(lambda x: _draw(x["draw"]), expected)
    arguments = f"{_input(given)} {given['t_max']} {_removal(given)}"
    return " && ".join(
        f"same_law same_draw ({f} {arguments}) {law}" for f in ("mu'", "sampler_law")
    )


def _step_law(given: Any, expected: Any) -> str:
    law = _law(lambda x: _node(given, [*given["node"]["removed"], x["site"]], x), expected)
    return f"same_law same_node (step_law {_input(given)} {given['t_max']} {_start(given)}) {law}"


def _word_law(given: Any, expected: Any) -> str:
    law = _law(lambda x: f"({_string(x['string'])}, {x['budget']})", expected)
    return f"same_words {_exact_input(given)} {_removal(given)} {given['length']} {law}"


def _proposal_law(given: Any, expected: Any) -> str:
    node = f"{_removal(given)} {_optional(given['gamma'])}"
    law = _law(_proposal, expected)
    return f"same_proposals {_exact_input(given)} {node} {given['longest']} {law}"


def _record(steps: Any) -> str:
    return _list(
        f"Recorded {_site(x['site'])} {_proposal(x)} {_record(x['ahead'])} {_number(x['vote'])} "
        f"{str(x['accepted']).lower()}"
        for x in steps
    )


def _exact_run(given: Any, expected: Any) -> str:
    run = f"{_record(expected['steps'])} {_pairs(*expected['pairs'])}"
    return f"same_run {_exact_input(given)} {_remaining(given, ())} {run}"


GOALS: dict[str, Callable[[Any, Any], str]] = {
    "multiply": _multiply,
    "adjoint": _adjoint,
    "taylor_terms": _taylor_terms,
    "steps": _steps,
    "draw_law": _draw_law,
    "step_law": _step_law,
    "word_law": _word_law,
    "proposal_law": _proposal_law,
    "exact_run": _exact_run,
}


def goals() -> Iterator[str]:
    for case in shipped_vectors()["cases"]:
        marginal = len(case["input"].get("compared", ())) == 1  # Another case has the whole law.
        if case["op"] in GOALS and "expected" in case and not marginal:
            try:
                goal = GOALS[case["op"]](case["input"], case["expected"])
            except _TooManySitesError:
                continue
            name = case["id"].replace("-", "_")
            yield f"Example {name} : ({goal}) = true. Proof. by vm_compute. Qed.\n"


def source() -> str:
    return _HEADER + "".join(goals())
