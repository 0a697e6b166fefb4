"""The inputs of the test vectors, each flagged with the mistakes that it is built to catch."""

import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from fermigibbs.crosscheck.oracle import answers
from fermigibbs.crosscheck.oracle.answers import Json
from fermigibbs.crosscheck.oracle.runs import Move, made_up_run, node_json
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import structural, taylor, telescoping
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.printed import Printed

FLAGS = {
    "reordering-sign": "Sorting the Majoranas of a product does not flip the sign at each swap.",
    "repeated-site": "A Majorana that occurs twice does not cancel.",
    "adjoint-reversal": "The adjoint does not reverse the Majoranas.",
    "adjoint-phase": "The adjoint does not conjugate the power of i.",
    "hermitian-phase": "A Hermitian string on k sites does not have the phase i^(k/2).",
    "pair-orientation": "The pairs [k, l] and [l, k] are confused.",
    "degree": "d is not the number of other terms overlapped, and at least 1.",
    "units": "The limit on beta ignores the largest coefficient L.",
    "coefficient-sign": "The sign of a negative coefficient is not moved into its string.",
    "removed-terms": "Terms that touch a removed site are still used.",
    "dropped-commutators": "The commutator terms of Lemma 3.1 are left out.",
    "commutator-factor": "A commutator lacks its factor 2.",
    "factorial": "A longer word lacks its factor 1/(t+1).",
    "missing-adjoint": "The second draw is used without its adjoint (erratum F2).",
    "pinning-off-by-one": "The site just removed does not count for pinning (erratum F1).",
    "zero-keeps-alpha": "Alpha is not reset when Gamma is zero (erratum F3).",
    "fixed-removal-order": "Sites are removed in order, instead of Gamma's first.",
    "non-hermitian-kept": "A Gamma that is not Hermitian is not dropped.",
    "branch-probability": "An update of step (d) has the wrong probability or scale.",
    "weights-ignored": "The scalars absorbed in step (g) are lost.",
    "truncation-not-renormalised": "The truncated law is not divided by 1 - 2^-t_max.",
    "dimension-factor": "A trace is not divided by 2^n.",
    "cumulant": "A coefficient of log Z is a moment instead of a cumulant, or is miscounted.",
    "maximally-mixed": "The result is that of the maximally mixed state.",
    "t-max": "t_max does not follow from Algorithm 5.13's delta.",
    "walk-too-short": "The walk's length is not the certified one.",
    "walk-without-z": "The walk's estimate of the partition function is wrong or missing.",
    "first-leaf": "The walk returns the first leaf that it meets.",
    "look-ahead-dropped": "The exact sampler votes 0 instead of looking ahead.",
    "tiny-terms": "A term far smaller than the others is dropped or rounded away.",
    "accepts-bad-input": "Input outside the definitions or past a limit is not refused.",
    "edge-case": "An empty string, a Hamiltonian with no terms or a step that does nothing fails.",
}

NO_TERMS = Hamiltonian.from_terms(1, [])
ONE_TERM = Hamiltonian.from_terms(1, [(1, (0, 1))])
TWO_TERMS = Hamiltonian.from_terms(2, [(1, (0, 1)), (-1, (1, 2))])
CHAIN = Hamiltonian.from_terms(2, [(3, (0, 1)), ("-3/2", (1, 2)), (2, (2, 3))])
MIXED = Hamiltonian.from_terms(
    2, [(1, (0, 2)), ("-1/2", (1, 3)), ("2/3", (0, 3)), ("-3/4", range(4))]
)
QUARTIC = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), ("-1/2", (1, 2, 3, 5)), ("2/3", (0, 4))])
SEXTIC = Hamiltonian.from_terms(3, [(-1, range(6)), ("1/2", (1, 4)), ("1/3", (0, 1, 2, 5))])
ROOT: Json = {"removed": [], "gamma": None, "alpha": "0"}


class Case(NamedTuple):
    """With `far`, the answer is computed on this input, and then both move to those sites."""

    op: str
    input: Json
    flags: tuple[str, ...]
    far: tuple[int, ...] = ()


def _case(op: str, flags: dict[str, object], **given: Json) -> Case:
    """A case with the flags whose conditions are true."""
    if h := given.get("hamiltonian"):
        given["hamiltonian"] = h.to_json() if isinstance(h, Hamiltonian) else h
    return Case(op, given, tuple(flag for flag, met in flags.items() if met) or ("edge-case",))


def _strings() -> Iterator[Case]:
    supports = [list(c) for k in (0, 2, 4) for c in combinations(range(4), k)]
    supports += [[1, 4], [0, 2, 3, 5], [0, 1, 2, 3, 4, 5]]
    for count, (a, b) in enumerate(product(supports, supports)):
        left, right = {"power": count % 4, "sites": a}, {"power": count // 4 % 4, "sites": b}
        swapped = answers.multiply(left, right)["power"] != (count + count // 4) % 4
        flags: dict[str, object] = {"reordering-sign": swapped, "repeated-site": set(a) & set(b)}
        yield _case("multiply", flags, left=left, right=right)
    for sites, power in product(([], [0, 1], [0, 1, 2, 3], list(range(6))), range(4)):
        flags = {"adjoint-reversal": len(sites) % 4, "adjoint-phase": power % 2}
        yield _case("adjoint", flags, string={"power": power, "sites": sites})
    shuffled = [[1, 0], [3, 0], [1, 0, 2, 3], [3, 2, 1, 0], [2, 0, 3, 1], [5, 0, 1, 2, 3, 4]]
    for sites in [*supports, *shuffled, list(range(8))]:
        swapped = answers.hermitian_string(sites)["power"] != len(sites) // 2 % 4
        flags = {"hermitian-phase": len(sites) > 2, "reordering-sign": swapped}
        yield _case("hermitian_string", flags, sites=sites)
    matchings: Json = (
        [],
        [[0, 1]],
        [[1, 0]],
        [[0, 2], [1, 3]],
        [[0, 3], [2, 1]],
        [[4, 0], [1, 5], [2, 3]],
    )
    for pairs, sites in product(
        matchings, ([], [0, 1], [1, 2], [2, 0], [0, 1, 2, 3], supports[-1])
    ):
        mean = answers.expectation(3, pairs, sites)
        flags = {"pair-orientation": mean and len(sites) % 4, "reordering-sign": mean and sites[2:]}
        yield _case("expectation", flags, modes=3, pairs=pairs, sites=sites)


def _hamiltonians() -> Iterator[Case]:
    for h in (NO_TERMS, ONE_TERM, TWO_TERMS, CHAIN, MIXED, QUARTIC, SEXTIC):
        units = h.largest_coefficient not in (0, 1)
        yield _case("limits", {"degree": len(h) > 1, "units": units}, hamiltonian=h)
    for coefficient, sites in (
        ("1", [0]),
        ("1", [0, 1, 2]),
        ("1", [1, 1]),
        ("1", [0, 4]),
        ("1", [-1, 0]),
        ("1/0", [0, 1]),
    ):
        broken = TWO_TERMS.to_json() | {"terms": [{"coefficient": coefficient, "sites": sites}]}
        yield _case("limits", {"accepts-bad-input": True}, hamiltonian=broken)


def _taylor_terms() -> Iterator[Case]:
    removals = [(NO_TERMS, [0]), (ONE_TERM, [0]), (ONE_TERM, [0, 1]), (TWO_TERMS, [0])]
    removals += [(h, s) for h in (CHAIN, MIXED, QUARTIC, SEXTIC) for s in ([0], [1], [0, 2])]
    for (h, sites), t in product(removals, range(5)):
        removal = telescoping.removals(h, sites)[-1]
        first = taylor.taylor_terms(removal, 1)
        commutator = t > 1 and any(taylor.T_1(removal, Gamma) for Gamma in first)
        on_site = [term for term in h.terms if sites[-1] in term.sites]
        flags: dict[str, object] = {
            "dropped-commutators": commutator,
            "commutator-factor": commutator,
            "factorial": t > 1 and first,
            "coefficient-sign": t == 1
            and any(h.terms[a].coefficient < 0 for a in taylor.T_2(removal)),
            "hermitian-phase": t == 1
            and any(len(h.terms[a].sites) > 2 for a in taylor.T_2(removal)),
            "removed-terms": t and len(on_site) > len(taylor.T_2(removal)),
        }
        yield _case("taylor_terms", flags, hamiltonian=h, removed=sites[:-1], site=sites[-1], t=t)


def _step_flags(p: Parameters, move: Move) -> dict[str, object]:
    node, choice, step = move
    flags: dict[str, object] = {
        flag: answers.replayed_step(p._replace(printed=frozenset([switch])), node, choice) != step
        for flag, switch in (
            ("pinning-off-by-one", Printed.F1),
            ("missing-adjoint", Printed.F2),
            ("zero-keeps-alpha", Printed.F3),
        )
    }
    first = choice["first"] and answers.string_matrix(p.h.modes, choice["first"]["string"])
    return flags | {
        "fixed-removal-order": structural.next_removal(p.h, node).i != min(node.S),
        "non-hermitian-kept": choice["update"] == "ii" and first and first != first.adjoint,
        "pair-orientation": step.before_g.sigma != node.sigma,
        "branch-probability": step.before_g.alpha,
        "weights-ignored": step.before_g != step.child,
    }


def _steps() -> Iterator[Case]:
    # Of this generator, only `random()` is promised to stay the same in later Pythons.
    source, seen = random.Random(0), Counter[object]()
    for h, N in ((ONE_TERM, 24), (CHAIN, 24), (MIXED, 25), (QUARTIC, 24), (SEXTIC, 25)):
        p = Parameters(h, Fraction(0), N)
        for run in range(120):
            moves = list(made_up_run(h, N, lambda k: int(source.random() * k)))
            flags = [_step_flags(p, move) for move in moves]
            for move, met in zip(moves, flags, strict=True):
                case = _case(
                    "steps",
                    met,
                    hamiltonian=h,
                    N=N,
                    node=node_json(h, move.node),
                    choices=[move.choice],
                )
                seen[kind := (move.choice["update"], case.flags)] += 1
                if seen[kind] <= 2:
                    yield case
            if run < 6:
                merged: dict[str, object] = {
                    flag: any(met[flag] for met in flags) for flag in flags[0]
                }
                choices = [move.choice for move in moves]
                yield _case("steps", merged, hamiltonian=h, N=N, node=ROOT, choices=choices)


def _laws() -> Iterator[Case]:
    for h, t_max in product((ONE_TERM, TWO_TERMS, MIXED), (1, 2, 3)):
        given = {"hamiltonian": h, "beta": str(walk_limit(h)), "t_max": t_max}
        flags: dict[str, object] = {"truncation-not-renormalised": True, "factorial": t_max > 1}
        yield _case("draw_law", flags, **given, removed=[], site=0)
        carried = {"removed": [0], "gamma": {"power": 1, "sites": [0, 1]}, "alpha": "6/25"}
        for node in (ROOT, carried) if t_max < 3 else ():
            flags = {"truncation-not-renormalised": True, "branch-probability": True}
            yield _case("step_law", flags, **given, node=node)
    for h, order in (
        (NO_TERMS, 2),
        (ONE_TERM, 1),
        (ONE_TERM, 4),
        (TWO_TERMS, 3),
        (MIXED, 2),
        (QUARTIC, 2),
    ):
        flags = {
            "dimension-factor": True,
            "weights-ignored": len(h),
            "missing-adjoint": h is TWO_TERMS,
        }
        yield _case("leaf_law", flags, hamiltonian=h, order=order)
    for h in (NO_TERMS, ONE_TERM, TWO_TERMS, CHAIN, MIXED, QUARTIC, SEXTIC):
        flags = {"dimension-factor": True, "cumulant": len(h)}
        yield _case("log_z_coefficients", flags, hamiltonian=h, order=6)
        for sites in [
            *(term.sites for term in h.terms[:2]),
            *([(3, 2, 0, 1)] if len(h) > 2 else []),
        ]:
            given = {"hamiltonian": h, "beta": str(structural_limit(h)), "sites": list(sites)}
            mean = answers.gibbs_mean(h.to_json(), str(given["beta"]), list(sites), "0")
            flags = {"maximally-mixed": abs(Fraction(mean["low"])) > Fraction(1, 10**10)}
            yield _case("gibbs_mean", flags, **given, tolerance="1/1000000000000")


def _covariances() -> Iterator[Case]:
    for pairs in ([], [[0, 1]], [[1, 0]], [[4, 0], [1, 5], [2, 3]]):
        yield _case("covariance", {"pair-orientation": pairs}, modes=3, pairs=pairs)


def _walk_setups() -> Iterator[Case]:
    # Ten separate terms are the fewest that need the order 3.
    separate = Hamiltonian.from_terms(10, [(1, (2 * k, 2 * k + 1)) for k in range(10)])
    for h, epsilon in product((NO_TERMS, TWO_TERMS, CHAIN, QUARTIC, separate), ("1", "1/1000")):
        flags: dict[str, object] = {"t-max": True, "walk-too-short": True, "walk-without-z": len(h)}
        beta = str(walk_limit(h) or 1)
        yield _case("walk_setup", flags, hamiltonian=h, beta=beta, epsilon=epsilon)


def all_cases() -> Iterator[Case]:
    for family in (
        _strings,
        _hamiltonians,
        _taylor_terms,
        _steps,
        _laws,
        _covariances,
        _walk_setups,
    ):
        yield from family()
