"""The reference's answer to each operation of docs/porting.md and docs/porting-exact.md."""

from collections.abc import Callable
from fractions import Fraction
from itertools import permutations
from typing import Any

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Replayed
from fermigibbs.crosscheck.oracle.exact.replay import Run, longest_in, proposal_json, recorded
from fermigibbs.crosscheck.oracle.protocol import (
    Json,
    on_the_sites_in_use,
    string_json,
    string_matrix,
)
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference import criterion as formulas
from fermigibbs.reference import exact, majorana, structural, taylor, truncation
from fermigibbs.reference.conditions import PRECISION
from fermigibbs.reference.convex import Draw, Parameters, identity_draw
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.locality import R, d, require_within, structural_limit, walk_limit
from fermigibbs.reference.matrix import identity
from fermigibbs.reference.partition import log_z_series, order_for, z_estimate
from fermigibbs.reference.sample_tree import boltzmann_enclosure
from fermigibbs.reference.series import Series, as_series
from fermigibbs.reference.structural import Node, Step
from fermigibbs.reference.telescoping import Removal
from fermigibbs.reference.tree import leaf_law as leaves_of
from fermigibbs.reference.tree import series_tree
from fermigibbs.reference.walk import mixing_time

_DIGITS = 10**15


def _modes_for(*site_lists: list[int]) -> int:
    return max([0, *(site for sites in site_lists for site in sites)]) // 2 + 1


def _removal(h: Hamiltonian, removed: list[int], site: int) -> Removal:
    return Removal(h, majorana.all_sites(h.modes) - set(removed), site)


def node_from(h: Hamiltonian, node: Json) -> Node:
    S = majorana.all_sites(h.modes) - set(node["removed"])
    Gamma = string_matrix(h.modes, node["gamma"])
    return Node(S, identity(Gamma.size), Gamma, Fraction(node["alpha"]))


def _step_json(node: Node, step: Step) -> Json:
    """What a step did to a node whose sigma is I."""
    (site,), pairs = node.S - step.child.S, majorana.pairs_of(step.before_g.sigma)
    return {
        "site": site,
        "gamma": string_json(step.child.Gamma),
        "alpha": str(step.child.alpha),
        "pair": list(pairs[0]) if pairs else None,
        "factor": str(step.child.sigma.trace / node.sigma.size),
    }


def _listed(law: dict[Any, Any], describe: Callable[[Any], Json], mass: str) -> Json:
    """A law as a list, with outcomes that look alike merged, in an order fixed by their text."""
    merged: dict[str, Json] = {}
    for outcome, value in law.items():
        entry = describe(outcome)
        key = repr(entry)
        merged[key] = entry | {mass: value + (merged[key][mass] if key in merged else 0)}
    return [entry | {mass: str(entry[mass])} for _, entry in sorted(merged.items())]


def multiply(left: Json, right: Json) -> Json:
    modes = _modes_for(left["sites"], right["sites"])
    return string_json(string_matrix(modes, left) @ string_matrix(modes, right))


def adjoint(string: Json) -> Json:
    return string_json(string_matrix(_modes_for(string["sites"]), string).adjoint)


def hermitian_string(sites: list[int]) -> Json:
    return string_json(majorana.hermitian_string(_modes_for(sites), tuple(sites)))


def expectation(modes: int, pairs: list[list[int]], sites: list[int]) -> Json:
    sigma = majorana.matching_product(modes, ((first, second) for first, second in pairs))
    return int(majorana.coefficient(sigma, tuple(sites)))


def covariance(modes: int, pairs: list[list[int]]) -> Json:
    means = (
        (sites, expectation(modes, pairs, list(sites)))
        for sites in permutations(range(2 * modes), 2)
    )
    return [{"sites": list(sites), "c": str(mean)} for sites, mean in means if mean]


def limits(hamiltonian: Json) -> Json:
    h = read_document(hamiltonian)
    structural_beta, walk_beta = structural_limit(h), walk_limit(h)
    return {
        "locality": R(h),
        "degree": d(h),
        "structural": structural_beta and str(structural_beta),
        "walk": walk_beta and str(walk_beta),
    }


def taylor_terms(hamiltonian: Json, removed: list[int], site: int, t: int) -> Json:
    terms = taylor.taylor_terms(_removal(read_document(hamiltonian), removed, site), t)
    return _listed(terms, lambda Gamma: {"string": string_json(Gamma)}, "c")


def replayed_step(p: Parameters, node: Node, choice: Json) -> Step:
    """One iteration under the given choices."""
    draws = {label: identity_draw(p) for label in ("first", "second")}
    for label, drawn in ((label, choice[label]) for label in draws if choice[label]):
        scale = Fraction(1, p.N * p.R) ** drawn["t"]
        draws[label] = Draw(drawn["t"], scale, string_matrix(p.h.modes, drawn["string"]))
    script = {"update": [structural.UPDATES.index(choice["update"])], "sign": [choice["sign"]]}
    return structural.step(p, node, Replayed(script, draws))


def steps(hamiltonian: Json, N: int, node: Json, choices: list[Json]) -> Json:
    p = Parameters(read_document(hamiltonian), Fraction(0), N)
    current, taken = node_from(p.h, node), []
    for choice in choices:
        step = replayed_step(p, current, choice)
        taken.append(_step_json(current, step))
        current = step.child._replace(sigma=current.sigma)
    return taken


def _section_five(hamiltonian: Json, beta: str) -> Parameters:
    h = read_document(hamiltonian)
    require_within(Fraction(beta), walk_limit(h), "Theorem 5.11")
    return truncation.parameters(h, Fraction(beta))


def draw_law(hamiltonian: Json, beta: str, t_max: int, removed: list[int], site: int) -> Json:
    p = _section_five(hamiltonian, beta)
    law = truncation.mu_prime(p, _removal(p.h, removed, site), t_max)

    def describe(draw: Draw) -> Json:
        return {"draw": {"t": draw.t, "string": string_json(draw.Lambda)} if draw.Lambda else None}

    return _listed(law, describe, "probability")


def step_law(hamiltonian: Json, beta: str, t_max: int, node: Json) -> Json:
    p = _section_five(hamiltonian, beta)
    start = node_from(p.h, node)
    law = Enumerator().law(truncation.pin_one_site_efficiently, t_max, p, start)
    return _listed(law, lambda step: _step_json(start, step), "probability")


def walk_setup(hamiltonian: Json, beta: str, epsilon: str) -> Json:
    h, given, distance = _section_five(hamiltonian, beta).h, Fraction(beta), Fraction(epsilon)
    return {
        "t_max": truncation.t_max_for(truncation.delta_for(distance, h.modes)),
        "order": order_for(h, given, PRECISION),
        "estimate": str(z_estimate(h, majorana.all_sites(h.modes), given, PRECISION)),
        "length": mixing_time(h, given, distance),
    }


def leaf_law(hamiltonian: Json, order: int) -> Json:
    tree = series_tree(Parameters(read_document(hamiltonian), Series.beta(order)))
    return [
        {"pairs": list(map(list, pairs)), "weight": str(weight), "probability": list(map(str, p))}
        for pairs, weight, p in leaves_of(tree, order)
    ]


def log_z_coefficients(hamiltonian: Json, order: int) -> Json:
    h = read_document(hamiltonian)
    return list(map(str, log_z_series(h, majorana.all_sites(h.modes), order).coefficients))


def outward(interval: Interval, slack: Fraction = Fraction(0)) -> Json:
    low, high = (interval.low - slack) * _DIGITS // 1, -(-(interval.high + slack) * _DIGITS // 1)
    return {"low": str(Fraction(low, _DIGITS)), "high": str(Fraction(high, _DIGITS))}


def boltzmann_mean(h: Hamiltonian, beta: str, sites: tuple[int, ...]) -> Interval:
    """tr(exp(-beta H) G) / 2^n."""
    ball = boltzmann_enclosure(h, majorana.all_sites(h.modes), Fraction(beta))
    return (ball @ majorana.hermitian_string(h.modes, sites)).trace / ball.centre.size


def gibbs_mean(hamiltonian: Json, beta: str, sites: list[int], tolerance: str) -> Json:
    h = read_document(hamiltonian)
    return outward(boltzmann_mean(h, beta, tuple(sites)) / boltzmann_mean(h, beta, ()))


def _within_range(hamiltonian: Json, beta: str, kappa: str) -> Hamiltonian:
    h = read_document(hamiltonian)
    if not 0 < Fraction(kappa) < 1:
        raise InputError(f"kappa = {kappa} is not between 0 and 1")
    if Fraction(beta) < 0 or not formulas.criterion_holds(h, Fraction(kappa), Fraction(beta)):
        raise InputError(f"beta = {beta} is outside the range of kappa = {kappa}")
    return h


def _exact_parameters(hamiltonian: Json, beta: str, kappa: str, order: int) -> exact.Parameters:
    h = _within_range(hamiltonian, beta, kappa)
    return exact.Parameters(h, Series.beta(order), Fraction(kappa))


def _marginal(law: dict[Any, Any], describe: Callable[[Any], Json], keys: list[str]) -> Json:
    """The law of these keys of an outcome."""
    return _listed(law, lambda x: {key: describe(x)[key] for key in keys}, "probability")


def criterion(hamiltonian: Json, beta: str, kappa: str, tolerance: str) -> Json:
    given = _within_range(hamiltonian, beta, kappa), Fraction(kappa)
    limit = formulas.limit_enclosure(*given)
    return {
        "J": str(formulas.J(*given)),
        "W": outward(formulas.W_enclosure(*given, Fraction(beta))),
        "limit": limit and outward(limit),
    }


@on_the_sites_in_use
def word_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    length: int,
    compared: list[str],
) -> Json:
    p = _exact_parameters(hamiltonian, beta, kappa, 1)
    law = Enumerator().law(exact.word, p, _removal(p.h, removed, site), length)
    law = {word: chance for word, chance in law.items() if word}
    return _marginal(law, lambda w: {"string": string_json(w.Lambda), "budget": w.budget}, compared)


@on_the_sites_in_use
def proposal_law(
    hamiltonian: Json,
    beta: str,
    kappa: str,
    removed: list[int],
    site: int,
    gamma: Json,
    longest: int,
    compared: list[str],
) -> Json:
    # Each letter brings one power of beta, so the series' order bounds the total length.
    p = _exact_parameters(hamiltonian, beta, kappa, longest)
    Gamma, chances = string_matrix(p.h.modes, gamma), {}
    law = Enumerator().law(exact.propose, p, _removal(p.h, removed, site), Gamma)
    for proposal, series in law.items():
        coefficients = as_series(series, longest).coefficients
        chance = sum(c * Fraction(beta) ** k for k, c in enumerate(coefficients))
        if proposal.Gamma and chance:
            chances[proposal] = chance
    return _marginal(chances, proposal_json, compared)


@on_the_sites_in_use
def exact_run(hamiltonian: Json, beta: str, kappa: str, record: list[Json]) -> Json:
    p = _exact_parameters(hamiltonian, beta, kappa, longest_in(record))
    run: Any = Run(record, recorded)
    sigma = exact.exact_sample(p, run)
    return {"steps": run.steps, "pairs": list(map(list, majorana.pairs_of(sigma)))}


ANSWERS: dict[str, Callable[..., Json]] = {
    function.__name__: function
    for function in (
        multiply,
        adjoint,
        hermitian_string,
        expectation,
        limits,
        taylor_terms,
        steps,
        draw_law,
        step_law,
        leaf_law,
        log_z_coefficients,
        gibbs_mean,
        covariance,
        walk_setup,
        criterion,
        word_law,
        proposal_law,
        exact_run,
    )
}
