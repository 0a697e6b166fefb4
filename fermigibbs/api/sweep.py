"""Answers a question at each beta: which method does, and what is said when none does."""

from collections.abc import Iterable
from fractions import Fraction

from fermigibbs.api.arguments import Grid, is_max
from fermigibbs.api.methods import (
    ByDiagonalisation,
    BySampling,
    BySeries,
    Method,
    Progress,
    Question,
)
from fermigibbs.api.results import Result
from fermigibbs.api.rows import Curve, Row
from fermigibbs.fast.cluster.bounds import local_radius
from fermigibbs.fast.cluster.orders import ALWAYS_PROVED
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.problem.beta_limits import as_given, named, walk_limit, worded_in
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.notices import notify
from fermigibbs.waits import doing

_LIMITS = {"sample": exact_limit, "series": walk_limit}
_MOST_LISTED = 6


def _betas(question: Question, grid: Grid) -> list[Fraction]:
    if question.method in _LIMITS:
        with doing(f"finding the {question.method} method's limit on beta"):
            return grid.betas(_LIMITS[question.method](question.h))
    if any(map(is_max, grid.given)):
        why = "no limit on beta" if question.method == "dense" else "no one limit on beta"
        raise InputError(f"beta 'max' has no value: the {question.method} method has {why}")
    return grid.betas(None)


def _is_estimated(results: Iterable[Result]) -> bool:
    return any(result.error_kind == "estimate" for result in results)


def _rank(question: Question, results: list[Result]) -> tuple[bool, float]:
    """Lower is better: first by whether an error is a mere estimate, then by the worst error."""
    units = (float(operator.largest_coefficient) or 1 for _, operator in question.observables)
    errors = (result.error / unit for result, unit in zip(results, units, strict=True))
    return _is_estimated(results), max(errors)


def _may_improve(method: Method, results: list[Result]) -> bool:
    """Only the series may give an estimate, or a bound so large that sampling does better."""
    if not isinstance(method, BySampling) or results[0].method != "series":
        return False
    both = zip(results, method.least_errors(), strict=True)
    return _is_estimated(results) or any(result.error > least for result, least in both)


def _answers(methods: list[Method]) -> tuple[dict[int, list[Result]], dict[int, str]]:
    """Each row's results from the best of the methods, or else why there are none."""
    question, betas = methods[0].question, methods[0].betas
    # The coldest row tends to need the highest order of the series, which holds the lower ones.
    rows = sorted(range(len(betas)), key=betas.__getitem__, reverse=True)
    answers: dict[int, list[Result]] = {}
    reasons: dict[int, list[str]] = {row: [] for row in rows}
    for method in methods:
        with doing(method.activity):
            for row in rows:
                known = answers.get(row)
                if known and not _may_improve(method, known):
                    continue
                try:
                    found = [result._at(betas[row], method.name) for result in method.answer(row)]
                except InputError as refusal:
                    reasons[row].append(
                        f"({method.name}) {refusal}" if methods[1:] else str(refusal)
                    )
                    continue
                if not known or _rank(question, found) < _rank(question, known):
                    answers[row] = found
    opening = "no method can answer: " if methods[1:] else ""
    unanswered = (row for row in range(len(betas)) if row not in answers)
    return answers, {row: opening + "; ".join(reasons[row]) for row in unanswered}


def _advice(question: Question, grid: Grid, able: set[str | None]) -> str:
    """Suggests a method for some betas, given one that can answer at each, or None."""
    if None in able:
        return ""
    name = "auto" if len(able) > 1 else next(iter(able))
    advice = f"; try the {name} method"
    if name != "auto" and question.sampling and question.sampling.chosen:
        advice += ", without the options for sampling"
    return advice + (", with a number in place of max" if any(map(is_max, grid.given)) else "")


def _summary(grid: Grid, rows: list[Row], refused: list[int], reason: str) -> str:
    places = [f"{rows[row].position(grid.axis):.6g}" for row in refused]
    if len(places) > _MOST_LISTED:
        places[_MOST_LISTED - 1 : -1] = ["..."]
    return (
        f"no answer at {len(refused):,} of {len(rows):,} values, {grid.axis} = "
        f"{', '.join(places)}; at {places[0]}: {reason}"
    )


def _notify_of_estimates(question: Question, rows: list[Row], axis: str) -> None:
    betas = [row.beta for row in rows if _is_estimated(row.results)]
    if not betas:
        return
    first, last = min(betas, key=as_given), max(betas, key=as_given)
    where = named(first)
    if betas[1:]:
        where = f"{len(betas):,} values from {where} to {float(as_given(last)):.6g}"
    sure = float(as_given(ALWAYS_PROVED * local_radius(question.h)))
    side = "up" if axis == "beta" else "down"
    notify(
        f"at {where} the series' error is an estimate, not a proved bound; "
        f"{side} to about {axis} = {sure:.3g} its errors are always proved"
    )


def sweep(question: Question, grid: Grid, progress: Progress = lambda done, total: None) -> Curve:
    """A row for each beta. It raises `InputError` only if no row has an answer."""
    betas = _betas(question, grid)
    best_first: list[Method] = [ByDiagonalisation(question, betas), BySeries(question, betas)]
    if question.sampling:
        best_first.append(BySampling(question, betas, question.sampling, progress))
    asked = [method for method in best_first if question.method in (method.name, "auto")]
    with worded_in(grid.axis):
        answers, reasons = _answers(asked)

    able: dict[int, str | None] = {}
    others = [method for method in best_first if method not in asked]
    if reasons:
        with doing("looking for a method that can answer"):
            for row in sorted(reasons, key=betas.__getitem__, reverse=True):
                able[row] = next((other.name for other in others if other.can_answer(row)), None)
                if not answers and able[row] is None:
                    break  # No one method can then be suggested, and no row is shown.
    rows = [
        Row(beta, tuple(answers[row]))
        if row in answers
        else Row(beta, (), reasons[row] + _advice(question, grid, {able.get(row)}))
        for row, beta in enumerate(betas)
    ]
    refusal = None
    if refused := list(reasons):
        refusal = rows[0].refusal
        if rows[1:]:
            # The suggestion is for the whole sweep, so it must hold at the answered rows too.
            wanted = set(able.values())
            if answers and not any(
                wanted == {other.name} and all(map(other.can_answer, answers)) for other in others
            ):
                wanted.add(question.method)
            refusal = _summary(
                grid, rows, refused, reasons[refused[0]] + _advice(question, grid, wanted)
            )
        if not answers:
            raise InputError(refusal)
    with worded_in(grid.axis):
        _notify_of_estimates(question, rows, grid.axis)
    names = tuple(" ".join(name.split()) for name, _ in question.observables)
    return Curve(tuple(rows), refusal, grid.axis, names)
