"""Serves the fast side through the port protocol, in rationals, from its kernels' own source."""

import inspect
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator, TooManyBranchesError
from fermigibbs.choice.single_paths import Replayed
from fermigibbs.crosscheck.oracle.exact.replay import longest_in
from fermigibbs.crosscheck.oracle.protocol import Json
from fermigibbs.crosscheck.oracle.requests import validated
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.crosscheck.uncompiled.exact import Kernel
from fermigibbs.crosscheck.uncompiled.exact_replay import ReplayedKernel, written
from fermigibbs.fast import mixing, partition, strings, truncation
from fermigibbs.fast.cluster import expansion, orders, quantities
from fermigibbs.fast.exact.criterion import LARGEST_RATIO, largest_ratio, site_couplings, weights
from fermigibbs.fast.exact.sampler import ExactSampler
from fermigibbs.fast.exact.tables import build_tables
from fermigibbs.fast.exact.workspace import new_workspace
from fermigibbs.fast.samplers import StructuralSampler, WalkSampler
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.strings import String
from fermigibbs.problem.beta_limits import require_within, structural_limit, walk_limit
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.numbers import to_rational
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference.series import Series, as_series
from fermigibbs.reference.structural import UPDATES

_MOST_BRANCHES = 20_000
_ROUNDING = 1e-13
OPERATIONS: dict[str, Callable[..., Json]] = {}


def _operation(function: Callable[..., Json]) -> Callable[..., Json]:
    OPERATIONS[function.__name__] = function
    return function


def _read(string: Json) -> String:
    return String(string["power"], tuple(string["sites"]))


def _start(node: Json) -> tuple[set[int], String | None, Fraction]:
    return set(node["removed"]), node["gamma"] and _read(node["gamma"]), to_rational(node["alpha"])


def _step_json(step: fast.Step) -> Json:
    scalars = {"alpha": Fraction(step.alpha), "factor": Fraction(1 + step.absorbed)}
    return {"site": step.site, "gamma": written(step.gamma), "pair": step.pair} | scalars


def _within(
    hamiltonian: Json, beta: str, limit: Callable[[Hamiltonian], Fraction | None]
) -> tuple[Hamiltonian, Fraction]:
    h = read_document(hamiltonian)
    require_within(to_rational(beta), limit(h), "this method")
    return h, to_rational(beta)


@_operation
def multiply(left: Json, right: Json) -> Json:
    return written(strings.multiply(_read(left), _read(right)))


@_operation
def adjoint(string: Json) -> Json:
    return written(strings.adjoint(_read(string)))


@_operation
def hermitian_string(sites: list[int]) -> Json:
    return written(strings.hermitian_string(tuple(sites)))


@_operation
def expectation(modes: int, pairs: Json, sites: list[int]) -> Json:
    return MatchingState(modes, [(first, second) for first, second in pairs]).expectation(sites)


@_operation
def limits(hamiltonian: Json) -> Json:
    h = read_document(hamiltonian)
    betas = {"structural": structural_limit(h), "walk": walk_limit(h)}
    return {"locality": h.locality, "degree": h.degree} | betas


@_operation
def taylor_terms(hamiltonian: Json, removed: list[int], site: int, t: int) -> Json:
    setting = fast.Setting(read_document(hamiltonian), Fraction(0))
    terms = fast.taylor_terms(setting, set(removed), site, t)
    return [{"string": written(string), "c": c} for string, c in terms.items()]


@_operation
def steps(hamiltonian: Json, N: int, node: Json, choices: list[Json]) -> Json:
    setting, taken = fast.Setting(read_document(hamiltonian), Fraction(0), N), []
    removed, gamma, alpha = _start(node)
    for choice in choices:
        draws = {
            label: (d := choice[label]) and fast.Draw(d["t"], _read(d["string"]))
            for label in ("first", "second")
        }
        script = {"update": [UPDATES.index(choice["update"])], "sign": [choice["sign"]]}
        step = fast.step(setting, removed, gamma, alpha, Replayed(script, draws))
        removed, gamma, alpha = removed | {step.site}, step.gamma, step.alpha
        taken.append(_step_json(step))
    return taken


@_operation
def draw_law(hamiltonian: Json, beta: str, t_max: int, removed: list[int], site: int) -> Json:
    setting = fast.truncated(*_within(hamiltonian, beta, walk_limit), t_max)
    law = Enumerator().law(fast.draw, setting, set(removed), site)
    return [
        {"draw": draw and {"t": draw.t, "string": written(draw.string)}, "probability": chance}
        for draw, chance in law.items()
    ]


@_operation
def step_law(hamiltonian: Json, beta: str, t_max: int, node: Json) -> Json:
    setting = fast.truncated(*_within(hamiltonian, beta, walk_limit), t_max)
    removed, gamma, alpha = _start(node)
    law = Enumerator().law(fast.step, setting, removed, gamma, alpha)
    return [_step_json(step) | {"probability": chance} for step, chance in law.items()]


@_operation
def leaf_law(hamiltonian: Json, order: int) -> Json:
    h = read_document(hamiltonian)
    setting, enumerator = fast.Setting(h, Series.beta(order)), Enumerator(order, keep_tail=True)

    def advance(node: Any, chooser: Chooser) -> Any:
        removed, gamma, alpha, pairs, weight = node
        step = fast.step(setting, removed, gamma, alpha, chooser)
        pairs |= {step.pair} - {None}
        return removed | {step.site}, step.gamma, step.alpha, pairs, weight * (1 + step.absorbed)

    level: dict[Any, Any] = {(frozenset(), None, 0, frozenset(), Fraction(1)): as_series(1, order)}
    for _ in range(2 * h.modes):
        above, level = level, {}
        for node, reach in above.items():
            for child, chance in enumerator.law(advance, node, weight=reach).items():
                level[child] = chance + level.get(child, 0)
    return [
        {"pairs": sorted(pairs, key=min), "weight": weight, "probability": chance.coefficients}
        for (*_, pairs, weight), chance in level.items()
    ]


@_operation
def log_z_coefficients(hamiltonian: Json, order: int) -> Json:
    return expansion.log_z_coefficients(read_document(hamiltonian), order, Fraction)


@_operation
def gibbs_mean(hamiltonian: Json, beta: str, sites: list[int], tolerance: str) -> Json:
    h = read_document(hamiltonian)
    string = Hamiltonian.from_terms(h.modes, [(1, sites)])
    quantity = quantities.Mean(h, to_rational(beta), string, "the string")
    return orders.approximate(quantity, float(to_rational(tolerance)), insist=True).value


@_operation
def covariance(modes: int, pairs: Json) -> Json:
    C = MatchingState(modes, [(first, second) for first, second in pairs]).covariance().tocoo()
    entries = zip(C.row.tolist(), C.col.tolist(), C.data.tolist(), strict=True)
    return [{"sites": [row, column], "c": int(value)} for row, column, value in entries]


@_operation
def walk_setup(hamiltonian: Json, beta: str, epsilon: str) -> Json:
    (h, value), distance = _within(hamiltonian, beta, walk_limit), to_rational(epsilon)
    order = partition.order_for(h, value)
    return {
        "t_max": truncation.t_max_for(distance, h.modes),
        "order": order,
        "estimate": prod(partition.build_factors(h, value, order, Fraction).values),
        "length": mixing.certified_steps(h, value, distance),
    }


def _tallied(
    sampler: StructuralSampler | WalkSampler | ExactSampler, count: int, seed: int
) -> Json:
    """Equal samples are sent once. Building a state for each would take longer than drawing it."""
    seen = Counter[tuple[bytes, float | None]]()
    for batch in sampler.batches(count, np.random.default_rng(seed)):
        seen.update(batch.outcomes())
    return [
        {"pairs": memoryview(data).cast("i", (len(data) // 8, 2)).tolist() if data else []}
        | {"count": times}
        | ({} if log_weight is None else {"log_weight": log_weight})
        for (data, log_weight), times in seen.items()
    ]


@_operation
def sample_structural(hamiltonian: Json, beta: str, count: int, seed: int) -> Json:
    return _tallied(StructuralSampler(*_within(hamiltonian, beta, structural_limit)), count, seed)


@_operation
def sample_walk(hamiltonian: Json, beta: str, epsilon: str, count: int, seed: int) -> Json:
    given = *_within(hamiltonian, beta, walk_limit), to_rational(epsilon)
    return _tallied(WalkSampler(*given, mixing.certified_steps(*given)), count, seed)


@_operation
def sample_exact(hamiltonian: Json, beta: str, kappa: str, count: int, seed: int) -> Json:
    return _tallied(ExactSampler(read_document(hamiltonian), to_rational(beta)), count, seed)


def _within_range(
    hamiltonian: Json, beta: str, kappa: str
) -> tuple[Hamiltonian, Fraction, float | None]:
    """The Hamiltonian, J and this kappa's limit."""
    h, k = read_document(hamiltonian), to_rational(kappa)
    if not 0 < k < 1:
        raise InputError("kappa must be above 0 and below 1")
    sizes = np.array([abs(term.coefficient) for term in h.terms], dtype=object)
    J, m = site_couplings(h, weights(sizes, np.diff(h.starts), k)).max(), k * (h.locality - 1)
    limit = float(largest_ratio(float(k), float(m)) / (m * J)) if J else None
    coldest = min(limit * (1 + _ROUNDING), LARGEST_RATIO / (m * J)) if limit else np.inf
    if not 0 <= to_rational(beta) <= coldest:
        raise InputError(f"beta = {beta} is not between 0 and {float(coldest):.6g}")
    return h, Fraction(J), limit


def _kernel(hamiltonian: Json, beta: str, kappa: str, longest: int) -> Kernel:
    h, _, _ = _within_range(hamiltonian, beta, kappa)
    tables = build_tables(h, to_rational(beta), to_rational(kappa), longest)
    return Kernel(h, tables, _MOST_BRANCHES)


def _law(enumeration: Callable[..., dict[Any, Any]], *arguments: Any) -> dict[Any, Any]:
    try:
        return enumeration(*arguments)
    except TooManyBranchesError as error:
        raise InputError(f"this law has {error}; ask for shorter words") from None


@_operation
def criterion(hamiltonian: Json, beta: str, kappa: str, tolerance: str) -> Json:
    h, J, limit = _within_range(hamiltonian, beta, kappa)
    # W is read from the tables that the sampler uses, which refuse a beta rounded past the limit.
    below = min(float(to_rational(beta)), limit * (1 - _ROUNDING)) if limit else 0.0
    busy = build_tables(h, below, float(to_rational(kappa))).busy
    return {"J": J, "W": float(2 / (2 - busy)), "limit": limit}


@_operation
def word_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    length: int,
    compared: Json,
) -> Json:
    kernel = _kernel(hamiltonian, beta, kappa, 1)
    return [
        {"string": written(string), "budget": budget, "probability": chance}
        for (budget, string), chance in _law(kernel.words, removed, site, length).items()
        if string
    ]


@_operation
def proposal_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    gamma: Json,
    longest: int,
    compared: Json,
) -> Json:
    kernel = _kernel(hamiltonian, beta, kappa, longest)
    string = gamma and _read(gamma)
    return [
        {"gamma": written(new), "pair": pair, "probability": chance}
        for (new, pair), chance in _law(kernel.proposals, removed, site, string).items()
        if new
    ]


@_operation
def exact_run(hamiltonian: Json, beta: str, kappa: str, record: list[Json]) -> Json:
    kernel = _kernel(hamiltonian, beta, kappa, longest_in(record))
    return ReplayedKernel(kernel.tables, new_workspace(kernel.h)).sample(record)


def _answer(op: object, given: Json) -> Json:
    if op == "hello":
        return {"name": "fermigibbs.fast", "numbers": "rational", "operations": list(OPERATIONS)}
    if not isinstance(op, str) or op not in OPERATIONS:
        raise InputError(f"there is no operation {quote(op)}")
    return OPERATIONS[op](**validated(given, inspect.signature(OPERATIONS[op]).parameters))


def serve(requests: Iterable[bytes]) -> Iterator[str]:
    """One reply for each request. A request that makes no sense gets an error."""
    for line in filter(bytes.strip, requests):
        reply: Json = {"id": None}
        try:
            request = json.loads(line)
            if not isinstance(request, dict):
                raise InputError("a request must be a JSON object")
            reply["id"] = request.get("id")
            reply["result"] = _answer(request.get("op"), request.get("input", {}))
        except InputError as error:
            reply["error"] = str(error)
        except (ArithmeticError, RecursionError, ValueError) as error:
            reply["error"] = f"the request could not be served: {type(error).__name__}: {error}"
        yield json.dumps(reply, default=str)
